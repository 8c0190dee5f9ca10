/* Runs a job's tasks as processes of this machine. */
#include "runner.h"

#include "workers.h"

#include <gio/gio.h>
#include <signal.h>
#include <sys/prctl.h>

#define POLL_INTERVAL 5000 /* µs */

typedef struct {
  Runner runner;
  GQueue waiting; /* numbers of shares */
  GQueue running; /* of GSubprocess */
  gboolean has_begun_merge;
} LocalRunner;

/* If the job is killed, its tasks end too. */
static void
follow_parent (gpointer data)
{
  prctl (PR_SET_PDEATHSIG, SIGTERM);
}

static GStrv
make_command (const Runner *runner, guint task)
{
  const JobOptions *options = runner->options;
  g_autoptr (GStrvBuilder) words = g_strv_builder_new ();

  if (task == MERGE_TASK) {
    g_strv_builder_add_many (words, options->program, "merge", "--json", runner->folder->path, NULL);
    g_strv_builder_addv (words, (const char **) options->merging_arguments);
  } else {
    g_autofree char *share = g_strdup_printf ("%u/%u", task, options->shares);
    g_autofree char *partial = job_folder_find (runner->folder, task, "partial");
    g_strv_builder_add_many (words, options->program, "mosaic", "--json", "--partial", share, "-o", partial, NULL);
    g_strv_builder_addv (words, (const char **) options->mapping_arguments);
  }
  return g_strv_builder_end (words);
}

static void
divide_cores (GSubprocessLauncher *launcher, guint processes)
{
  g_autofree char *threads = g_strdup_printf ("%u", MAX (workers_count_cores () / processes, 1));
  g_subprocess_launcher_setenv (launcher, "SUBSEA_THREADS", threads, TRUE);
}

static void
launch (LocalRunner *self, guint task)
{
  Runner *runner = &self->runner;
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_NONE);
  g_autofree char *outcome = job_folder_find (runner->folder, task, "json");
  g_autofree char *log = job_folder_find (runner->folder, task, "log");
  g_auto (GStrv) command = make_command (runner, task);
  g_autoptr (GError) error = NULL;

  g_subprocess_launcher_set_stdout_file_path (launcher, outcome);
  g_subprocess_launcher_set_stderr_file_path (launcher, log);
  g_subprocess_launcher_set_child_setup (launcher, follow_parent, NULL, NULL);
  if (task != MERGE_TASK)
    divide_cores (launcher, MIN (runner->options->processes, runner->options->shares));

  GSubprocess *process = g_subprocess_launcher_spawnv (launcher, (const char *const *) command, &error);
  if (process)
    g_queue_push_tail (&self->running, process);
  else
    notes_fail (runner->notes, NAV_ERROR_OUTPUT, "A task could not be started: %s.", error->message);
}

static void
start (Runner *runner, const GArray *shares)
{
  LocalRunner *self = (LocalRunner *) runner;

  for (guint i = 0; i < shares->len; i++)
    g_queue_push_tail (&self->waiting, GUINT_TO_POINTER (g_array_index (shares, guint, i)));
  self->has_begun_merge = FALSE;
}

static void
forget_ended (GQueue *running)
{
  for (guint left = running->length; left > 0; left--) {
    GSubprocess *process = g_queue_pop_head (running);
    if (g_subprocess_get_identifier (process))
      g_queue_push_tail (running, process);
    else
      g_object_unref (process);
  }
}

static Phase
poll_tasks (Runner *runner)
{
  LocalRunner *self = (LocalRunner *) runner;

  forget_ended (&self->running);
  while (self->waiting.length > 0 && self->running.length < runner->options->processes)
    launch (self, GPOINTER_TO_UINT (g_queue_pop_head (&self->waiting)));

  if (self->running.length == 0 && self->has_begun_merge)
    return PHASE_OVER;
  if (self->running.length == 0) {
    launch (self, MERGE_TASK);
    self->has_begun_merge = TRUE;
  }

  g_usleep (POLL_INTERVAL);
  return self->has_begun_merge ? PHASE_MERGE : PHASE_SHARES;
}

/* Asked to end, a share removes its draft, and so does a merge that has not read all. */
static void
stop (Runner *runner)
{
  LocalRunner *self = (LocalRunner *) runner;

  g_queue_clear (&self->waiting);
  for (GList *link = self->running.head; link; link = link->next)
    g_subprocess_send_signal (link->data, SIGTERM);
  for (GSubprocess *process; (process = g_queue_pop_head (&self->running)); g_object_unref (process))
    g_subprocess_wait (process, NULL, NULL);
}

Runner *
local_runner_new (const JobOptions *options, const JobFolder *folder, Notes *notes)
{
  LocalRunner *self = g_new0 (LocalRunner, 1);
  self->runner = (Runner){ options, folder, notes, start, poll_tasks, stop };
  return &self->runner;
}
