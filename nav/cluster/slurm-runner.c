/* Runs a job's shares as a Slurm job array, and its merge as a job that depends on the array.
 *
 * Both are named after the job's folder. So they are found again without Slurm's accounting, which a cluster need
 * not have, and by a later run if this one is cut off.
 */
#include "runner.h"

#include "cluster-resources.h"
#include "text.h"

#include <gio/gio.h>

#define NAP 50000 /* µs */
/* The longest time between two questions to the controller, which all users share. */
#define LONGEST_INTERVAL (30 * G_USEC_PER_SEC)
#define PATIENCE 20      /* times the interval is how long the job has run */
#define MOST_SILENCES 20 /* questions in a row that a busy controller may leave unanswered */

typedef struct {
  Runner runner;
  char name_option[40];
  guint64 array_job; /* 0 if there is none */
  gboolean has_submitted;

  Phase phase;
  gint64 start_time, next_question;
  guint silences;
} SlurmRunner;

/* Returns what the command printed. No shell reads its words. */
static char *
ask_slurm (const char *const *command, GError **error)
{
  g_autofree char *printed = NULL, *complaint = NULL;
  g_autoptr (GError) failure = NULL;
  int status;

  if (!g_spawn_sync (NULL, (char **) command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &printed, &complaint, &status,
                     &failure)) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_OUTPUT,
                 "Slurm's %s cannot be run: %s. Use --slurm on a cluster's login node, or --jobs on this machine.",
                 command[0], failure->message);
    return NULL;
  }
  if (g_spawn_check_wait_status (status, NULL))
    return g_steal_pointer (&printed);

  g_autofree char *shown = text_for_display (g_strdelimit (g_strstrip (complaint), "\n", ' '));
  g_set_error (error, NAV_ERROR, NAV_ERROR_OUTPUT, "Slurm's %s failed: %s", command[0], shown);
  return NULL;
}

static char *
write_script (const JobFolder *folder, GError **error)
{
  g_autoptr (GBytes) script =
      g_resource_lookup_data (cluster_get_resource (), "/subsea/cluster/slurm-task.sh", 0, NULL);
  g_autofree char *path = g_build_filename (folder->path, "job.sh", NULL);

  return g_file_set_contents (path, g_bytes_get_data (script, NULL), -1, error) ? g_steal_pointer (&path) : NULL;
}

/* Returns the job's id, or 0. Our options come after the user's, and so prevail. */
static guint64
submit (SlurmRunner *self, const char *option, const char *task, GStrv arguments)
{
  const JobOptions *options = self->runner.options;
  GError *error = NULL;
  g_autofree char *script = write_script (self->runner.folder, &error);
  g_autofree char *shares = g_strdup_printf ("%u", options->shares);
  g_autoptr (GStrvBuilder) words = g_strv_builder_new ();

  g_strv_builder_add_many (words, "sbatch", "--output=/dev/null", NULL);
  if (options->slurm_options)
    g_strv_builder_addv (words, (const char **) options->slurm_options);
  g_strv_builder_add_many (words, "--parsable", "--kill-on-invalid-dep=yes", "--job-name",
                           self->name_option + strlen ("--name="), option, NULL);
  g_strv_builder_add_many (words, script, self->runner.folder->path, options->program, shares, task, NULL);
  g_strv_builder_addv (words, (const char **) arguments);

  g_auto (GStrv) command = g_strv_builder_end (words);
  g_autofree char *printed = script ? ask_slurm ((const char *const *) command, &error) : NULL;
  guint64 id = printed ? g_ascii_strtoull (printed, NULL, 10) : 0;
  if (error)
    notes_take_error (self->runner.notes, g_error_new_literal (NAV_ERROR, NAV_ERROR_OUTPUT, error->message));
  else if (id == 0)
    notes_fail (self->runner.notes, NAV_ERROR_SETTING, "sbatch submitted no job. Check each --slurm-option.");

  g_clear_error (&error);
  self->has_submitted |= id > 0;
  return id;
}

/* As in --array=1-3,7%2. */
static char *
spell_array (const GArray *shares, guint processes)
{
  const guint *numbers = (const guint *) shares->data;
  GString *option = g_string_new ("--array=");

  for (guint first = 0, last = 0; first < shares->len; first = ++last) {
    while (last + 1 < shares->len && numbers[last + 1] == numbers[last] + 1)
      last++;
    g_string_append_printf (option, "%s%u-%u", first > 0 ? "," : "", numbers[first], numbers[last]);
  }
  if (processes > 0)
    g_string_append_printf (option, "%%%u", processes);
  return g_string_free (option, FALSE);
}

static void
cancel (const SlurmRunner *self)
{
  g_free (ask_slurm ((const char *[]){ "scancel", "--user", g_get_user_name (), self->name_option, NULL }, NULL));
}

/* A merge whose array had a failure never starts, even if that task is requeued. So each start submits both anew.
 */
static void
start (Runner *runner, const GArray *shares)
{
  SlurmRunner *self = (SlurmRunner *) runner;
  g_autofree char *array = spell_array (shares, runner->options->processes);

  self->array_job = shares->len > 0 ? submit (self, array, "share", runner->options->mapping_arguments) : 0;
  if (notes_error (runner->notes))
    return;

  g_autofree char *dependency =
      self->array_job ? g_strdup_printf ("--dependency=afterok:%" G_GUINT64_FORMAT, self->array_job) : NULL;
  guint64 merge_job = submit (self, dependency, "merge", runner->options->merging_arguments);
  g_autofree char *text = self->array_job
                              ? g_strdup_printf ("Slurm job %" G_GUINT64_FORMAT
                                                 " maps %u share%s, and job %" G_GUINT64_FORMAT " merges.",
                                                 self->array_job, shares->len, text_plural (shares->len), merge_job)
                              : g_strdup_printf ("Slurm job %" G_GUINT64_FORMAT " merges.", merge_job);
  if (merge_job)
    runner->options->announce (text, runner->options->data);

  self->phase = PHASE_SHARES;
  self->start_time = self->next_question = g_get_monotonic_time ();
}

static void
ask_phase (SlurmRunner *self)
{
  const char *command[] = { "squeue", "--me", "--noheader", "--all", "--format=%F", self->name_option, NULL };
  g_autoptr (GError) error = NULL;
  g_autofree char *printed = ask_slurm (command, &error);

  self->silences = printed ? 0 : self->silences + 1;
  if (self->silences == MOST_SILENCES)
    notes_take_error (self->runner.notes, g_steal_pointer (&error));
  if (!printed)
    return;

  g_auto (GStrv) jobs = g_strsplit (g_strstrip (printed), "\n", -1);
  self->phase = *jobs ? PHASE_MERGE : PHASE_OVER;
  for (char **job = jobs; *job; job++)
    if (g_ascii_strtoull (*job, NULL, 10) == self->array_job)
      self->phase = PHASE_SHARES;
}

static Phase
poll_tasks (Runner *runner)
{
  SlurmRunner *self = (SlurmRunner *) runner;

  g_usleep (NAP);
  if (g_get_monotonic_time () >= self->next_question) {
    ask_phase (self);
    gint64 now = g_get_monotonic_time ();
    self->next_question = now + CLAMP ((now - self->start_time) / PATIENCE, G_USEC_PER_SEC / 2, LONGEST_INTERVAL);
  }
  return self->phase;
}

static void
stop (Runner *runner)
{
  SlurmRunner *self = (SlurmRunner *) runner;

  if (self->has_submitted && self->phase != PHASE_OVER)
    cancel (self);
  self->has_submitted = FALSE;
  self->phase = PHASE_SHARES;
}

Runner *
slurm_runner_new (const JobOptions *options, const JobFolder *folder, Notes *notes)
{
  SlurmRunner *self = g_new0 (SlurmRunner, 1);
  g_autofree char *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA256, folder->path, -1);

  self->runner = (Runner){ options, folder, notes, start, poll_tasks, stop };
  g_snprintf (self->name_option, sizeof self->name_option, "--name=subsea-%.12s", digest);
  cancel (self); /* what a run that was cut off has left in the queue */
  return &self->runner;
}
