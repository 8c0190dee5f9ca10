/* --jobs and --slurm: hands the command line to a job, and shows how it goes. */
#include "jobs.h"

#include "assembly.h"
#include "job.h"
#include "plan.h"
#include "player.h"
#include "shares.h"

#include <glib-unix.h>

typedef struct {
  Console *console;
  gboolean is_quiet, has_unused_input, is_interrupted;
} Watcher;

static void
show_note (NoteKind kind, const char *text, gpointer data)
{
  Watcher *watcher = data;
  console_warn (watcher->console, "%s", text);
  watcher->has_unused_input |= kind == NOTE_UNUSED_INPUT;
}

static void
announce (const char *text, gpointer data)
{
  Watcher *watcher = data;
  if (!watcher->is_quiet)
    console_notice (watcher->console, text);
}

static gboolean
on_interrupt (gpointer data)
{
  ((Watcher *) data)->is_interrupted = TRUE;
  return G_SOURCE_CONTINUE;
}

/* From the pipeline that each share will make. */
static gboolean
find_plan (const char *text, const char *name, const Flags *flags, Plan *plan, GError **error)
{
  g_autoptr (Variables) values = variables_copy (flags->values);
  variables_append (values, PARTIAL, "1/1");

  g_autoptr (Description) chosen = description_new (text, name, values, error);
  g_autoptr (GstElement) pipeline = chosen ? assembly_new (chosen, values, error) : NULL;
  if (pipeline)
    *plan = plan_of_pipeline (GST_BIN (pipeline));
  return pipeline != NULL;
}

/* Each flag that was given goes to the merge if it has such a flag, and otherwise to the shares. */
static void
divide_arguments (const Flags *flags, JobOptions *options)
{
  g_autofree char *text = description_load_command ("merge");
  g_autoptr (Description) merge = description_new (text, "merge", NULL, NULL);
  g_autoptr (GStrvBuilder) mapping = g_strv_builder_new (), merging = g_strv_builder_new ();

  for (char **word = flags->given; *word; word++) {
    g_autofree char *flag = g_strndup (*word + 2, strcspn (*word + 2, "="));
    g_strv_builder_add (description_uses (merge, flag) ? merging : mapping, *word);
  }
  for (char **input = g_hash_table_lookup (flags->values, INPUTS); *input; input++) {
    g_autofree char *word = g_strconcat (**input == '-' ? "./" : "", *input, NULL);
    g_strv_builder_add (mapping, word);
  }

  options->mapping_arguments = g_strv_builder_end (mapping);
  options->merging_arguments = g_strv_builder_end (merging);
}

static void
follow_job (const JobOptions *options, Watcher *watcher, Notes *notes)
{
  guint signals[] = { g_unix_signal_add (SIGINT, on_interrupt, watcher),
                      g_unix_signal_add (SIGTERM, on_interrupt, watcher) };
  Stage *job = job_new (options, notes);

  for (double progress = 0; progress < 1 && !notes_error (notes);) {
    progress = job->klass->produce (job);
    console_progress (watcher->console, job, progress);

    g_main_context_iteration (NULL, FALSE);
    if (watcher->is_interrupted && progress < 1)
      notes_fail (notes, NAV_ERROR_INPUT, "Interrupted before the map was whole.");
  }

  stage_free (job);
  for (guint i = 0; i < G_N_ELEMENTS (signals); i++)
    g_source_remove (signals[i]);
}

static gboolean
check_flags (const Flags *flags, GError **error)
{
  const JobFlags *job = &flags->job;

  if (g_hash_table_contains (flags->values, PARTIAL))
    g_set_error (error, USAGE_ERROR, "--partial makes one share, and --jobs and --slurm make all. Choose one.");
  else if (!job->slurm && (job->processes == 0 || job->slurm_options))
    g_set_error (error, USAGE_ERROR,
                 job->slurm_options ? "--slurm-option needs --slurm." : "--shares needs --jobs or --slurm.");
  else if (job->processes < 0 || job->shares < 0 || job->shares > MOST_SHARES)
    g_set_error (error, USAGE_ERROR, "--jobs and --shares must be from 1 to %d.", MOST_SHARES);
  return *error == NULL;
}

int
jobs_run (const char *text, const char *name, const Flags *flags, Console *console)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  Plan plan;
  if (!check_flags (flags, &error) || !find_plan (text, name, flags, &plan, &error)) {
    console_error (console, error->message);
    return STATUS_USAGE;
  }

  Watcher watcher = { console, flags->quiet };
  JobOptions options = {
    .program = program ? program : "subsea",
    .output = *(char **) g_hash_table_lookup (flags->values, "output"),
    .shares = flags->job.shares > 0 ? (guint) flags->job.shares : job_suggest_shares (plan.files, plan.bytes),
    .processes = flags->job.processes,
    .uses_slurm = flags->job.slurm,
    .slurm_options = flags->job.slurm_options,
    .announce = announce,
    .data = &watcher,
  };
  memcpy (options.plan, plan.digest, PLAN_SIZE);
  divide_arguments (flags, &options);

  g_autoptr (Notes) notes = notes_new (show_note, &watcher);
  follow_job (&options, &watcher, notes);
  g_strfreev (options.mapping_arguments);
  g_strfreev (options.merging_arguments);

  g_autoptr (GVariant) figures = g_variant_ref_sink (notes_summary (notes));
  console_add_figures (console, figures);
  if (!notes_error (notes))
    return watcher.has_unused_input ? STATUS_FAILED : 0;

  console_error (console, notes_error (notes)->message);
  return notes_error (notes)->code == NAV_ERROR_SETTING ? STATUS_USAGE : STATUS_FAILED;
}
