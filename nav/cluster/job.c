/* Runs the shares of a mosaic that are not done, again if they fail, and then their merge. */
#include "job.h"

#include "mosaic-writer.h"
#include "partial-source.h"
#include "runner.h"

#include <glib/gstdio.h>

#define MOST_ROUNDS 3
#define SHARE_BYTES 1e9 /* of input: long enough for a share's context to cost little */
#define USUAL_LEAST_SHARES 8
#define USUAL_MOST_SHARES 1000 /* Slurm's default limit for an array */
#define LOOK_INTERVAL 500000   /* µs between looks into the folder */
#define MERGE_WORK 0.1         /* of the progress bar */

typedef struct {
  Stage stage;
  const JobOptions *options;
  JobFolder *folder;
  Runner *runner;

  guint checked;   /* shares whose old files have been looked at */
  GArray *missing; /* numbers of shares */
  guint rounds, reused, rerun;
  gint64 next_look;
  gboolean is_done;
} Job;

guint
job_suggest_shares (guint files, guint64 bytes)
{
  guint by_size = CLAMP (bytes / SHARE_BYTES, USUAL_LEAST_SHARES, USUAL_MOST_SHARES);
  return CLAMP (files, 1, by_size);
}

static void
remove_file (const Job *self, guint task, const char *extension)
{
  g_autofree char *path = job_folder_find (self->folder, task, extension);
  g_unlink (path);
}

/* What an earlier run left is kept only if it is whole, and was made from the same inputs with the same options. */
static void
check_old_share (Job *self, guint number)
{
  g_autofree char *path = job_folder_find (self->folder, number, "partial");
  SubseaShare wanted = { .number = number, .count = self->options->shares };
  memcpy (wanted.plan, self->options->plan, PLAN_SIZE);

  if (partial_file_holds (path, &wanted)) {
    self->reused++;
  } else {
    g_unlink (path);
    g_array_append_val (self->missing, number);
  }
}

/* Those of a run with more shares. The merge reads the whole folder. */
static void
remove_further_shares (const Job *self)
{
  g_autoptr (GDir) entries = g_dir_open (self->folder->path, 0, NULL);

  for (const char *entry; entries && (entry = g_dir_read_name (entries));) {
    guint64 number = g_ascii_strtoull (entry, NULL, 10);
    if (number > self->options->shares && number <= MOST_SHARES)
      remove_file (self, number, "partial");
  }
}

static void
look_for_new_shares (Job *self)
{
  for (guint i = self->missing->len; i > 0; i--) {
    g_autofree char *path = job_folder_find (self->folder, g_array_index (self->missing, guint, i - 1), "partial");
    if (g_file_test (path, G_FILE_TEST_EXISTS))
      g_array_remove_index (self->missing, i - 1);
  }
  self->next_look = g_get_monotonic_time () + LOOK_INTERVAL;
}

static void
start_round (Job *self)
{
  job_folder_remove (self->folder, JOB_DRAFTS);
  remove_file (self, MERGE_TASK, "json");
  for (guint i = 0; i < self->missing->len; i++)
    remove_file (self, g_array_index (self->missing, guint, i), "json");

  self->rounds++;
  self->runner->start (self->runner, self->missing);
}

static void
begin (Job *self)
{
  g_autofree char *text = g_strdup_printf ("Resuming: %u of the %u shares in %s are done.", self->reused,
                                           self->options->shares, self->folder->name);
  if (self->reused > 0)
    self->options->announce (text, self->options->data);

  remove_further_shares (self);
  start_round (self);
}

/* What the task gave as its error, or NULL if it did not get that far. */
static char *
find_error (const Job *self, guint task)
{
  g_autoptr (GVariant) outcome = job_folder_read_outcome (self->folder, task);
  char *error = NULL;

  if (outcome)
    g_variant_lookup (outcome, "error", "s", &error);
  return error;
}

static char *
explain_failure (const Job *self, guint task, const char *error)
{
  GString *text = g_string_new ("The merge");

  if (task != MERGE_TASK)
    g_string_printf (text, "Share %u/%u", task, self->options->shares);
  if (self->missing->len > 1)
    g_string_append_printf (text, " and %u more", self->missing->len - 1);

  if (error)
    g_string_append_printf (text, " failed: %s", error);
  else
    g_string_append_printf (text, " failed: killed, out of time or memory, or unable to start. See %s/%u.log.",
                            self->folder->name, task);
  return g_string_free (text, FALSE);
}

static void
retry (Job *self)
{
  guint failed = self->missing->len, task = failed > 0 ? g_array_index (self->missing, guint, 0) : MERGE_TASK;
  g_autofree char *error = find_error (self, task);
  g_autofree char *failure = explain_failure (self, task, error);

  /* If every share fails, and with a reason, that lies in the options or the inputs. */
  if (self->rounds == MOST_ROUNDS || (error && failed == self->options->shares)) {
    notes_fail (self->stage.notes, NAV_ERROR_INPUT, "%s", failure);
    return;
  }

  g_autofree char *text = g_strconcat (failure, " Trying again.", NULL);
  self->options->announce (text, self->options->data);
  self->rerun += failed;
  start_round (self);
}

/* Says what the merge said, which includes what the shares did. */
static void
repeat_outcome (Job *self, GVariant *outcome)
{
  Notes *notes = self->stage.notes;
  g_autoptr (GVariant) warnings = g_variant_lookup_value (outcome, "warnings", G_VARIANT_TYPE ("av"));
  gboolean has_skipped = g_variant_lookup (outcome, "unused_inputs", "x", NULL);

  for (gsize i = 0; warnings && i < g_variant_n_children (warnings); i++) {
    g_autoptr (GVariant) text = NULL;
    g_variant_get_child (warnings, i, "v", &text);
    (has_skipped ? notes_unused_input : notes_warn) (notes, "%s", g_variant_get_string (text, NULL));
  }

  GVariantIter figures;
  const char *name;
  GVariant *value;
  for (g_variant_iter_init (&figures, outcome); g_variant_iter_loop (&figures, "{&sv}", &name, &value);) {
    if (g_str_equal (name, "error"))
      notes_fail (notes, NAV_ERROR_INPUT, "%s", g_variant_get_string (value, NULL));
    else if (!g_str_equal (name, "warnings"))
      notes_figure (notes, name, value);
  }
  notes_figure (notes, "reused_shares", g_variant_new_uint64 (self->reused));
  notes_figure (notes, "rerun_shares", g_variant_new_uint64 (self->rerun));
}

static void
end_round (Job *self)
{
  self->runner->stop (self->runner);
  g_autoptr (GVariant) outcome =
      self->missing->len == 0 ? job_folder_read_outcome (self->folder, MERGE_TASK) : NULL;

  /* A merge that is interrupted still writes what it has, but does not come to count its shares. */
  gboolean has_ended = outcome && (g_variant_lookup (outcome, "shares", "x", NULL) ||
                                   g_variant_lookup (outcome, "error", "s", NULL));
  if (has_ended)
    repeat_outcome (self, outcome);
  else
    retry (self);
  self->is_done = has_ended && !notes_error (self->stage.notes);
}

static void
follow_round (Job *self)
{
  Phase phase = self->runner->poll (self->runner);

  if (phase != PHASE_SHARES || g_get_monotonic_time () >= self->next_look)
    look_for_new_shares (self);
  if (phase == PHASE_OVER || (phase == PHASE_MERGE && self->missing->len > 0))
    end_round (self);
}

static double
produce (Stage *stage)
{
  Job *self = (Job *) stage;

  if (self->checked < self->options->shares)
    check_old_share (self, ++self->checked);
  else if (self->rounds == 0)
    begin (self);
  else
    follow_round (self);
  return self->is_done ? 1 : (1 - MERGE_WORK) * (self->checked - self->missing->len) / self->options->shares;
}

static void
announce_kept (Job *self)
{
  look_for_new_shares (self);
  guint done = self->checked - self->missing->len;
  g_autofree char *text = g_strdup_printf ("%u of the %u shares are kept in %s. The same command resumes the job.",
                                           done, self->options->shares, self->folder->name);
  if (done > 0)
    self->options->announce (text, self->options->data);
}

static void
clear (Stage *stage)
{
  Job *self = (Job *) stage;

  if (self->runner) {
    self->runner->stop (self->runner);
    job_folder_remove (self->folder, JOB_DRAFTS);
    if (self->is_done)
      job_folder_remove (self->folder, JOB_TASK_FILES);
    else
      announce_kept (self);
  }
  g_free (self->runner);
  g_clear_pointer (&self->folder, job_folder_free);
  g_array_unref (self->missing);
}

/* A map that cannot be written is found out now, and not after all the shares. */
static void
try_output (const char *output, Notes *notes)
{
  MosaicOptions options = mosaic_defaults;
  options.location = (char *) output;
  stage_free (mosaic_writer_new (&options, notes));
}

Stage *
job_new (const JobOptions *options, Notes *notes)
{
  static const StageClass klass = { .produce = produce, .clear = clear };
  Job *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  self->options = options;
  self->missing = g_array_new (FALSE, FALSE, sizeof (guint));
  try_output (options->output, notes);
  self->folder = notes_error (notes) ? NULL : job_folder_new (options->output, &error);
  if (error)
    notes_take_error (notes, error);
  if (self->folder)
    self->runner = (options->uses_slurm ? slurm_runner_new : local_runner_new) (options, self->folder, notes);
  return &self->stage;
}
