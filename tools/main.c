/* The subsea command. Each subcommand is a description from pipelines/; no algorithm lives here. */
#include "assembly.h"
#include "flags.h"
#include "jobs.h"
#include "launch-line.h"
#include "player.h"
#include "repeat.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <locale.h>
#include <malloc.h>
#include <signal.h>
#include <string.h>

#define DESCRIPTION_LIMIT (1 << 20)

GST_PLUGIN_STATIC_DECLARE (subsea);

static void
print_commands (FILE *stream)
{
  g_auto (GStrv) names = description_list_commands ();

  fputs ("Usage: subsea COMMAND [FILE...] [OPTION...]\n\n", stream);
  for (char **name = names; *name; name++) {
    g_autofree char *text = description_load_command (*name);
    fprintf (stream, "  %-10s %.*s\n", *name, (int) strcspn (text + 2, "\n"), text + 2);
  }
  fprintf (stream, "  %-10s %s\n", "repeat", REPEAT_SUMMARY);
  fprintf (stream, "  %-10s %s\n", "run", "Run a pipeline description of your own.");
  fputs ("\nsubsea COMMAND --help lists a command's options.\n", stream);
}

static char *
load_own_description (const char *path, GError **error)
{
  if (!path || *path == '-') {
    g_set_error (error, USAGE_ERROR, "Name a description: subsea run DESCRIPTION [FILE...] [--VARIABLE VALUE...].");
    return NULL;
  }

  g_autofree char *text = g_malloc0 (DESCRIPTION_LIMIT + 1);
  FILE *stream = g_fopen (path, "rb");
  gsize length = stream ? fread (text, 1, DESCRIPTION_LIMIT, stream) : 0;
  const char *fault = !stream || ferror (stream) ? g_strerror (errno)
                      : length == DESCRIPTION_LIMIT || !g_utf8_validate_len (text, length, NULL)
                          ? "it is not a short text in UTF-8"
                          : NULL;
  if (stream)
    fclose (stream);
  if (!fault)
    return g_strdup (text + (g_str_has_prefix (text, "\xef\xbb\xbf") ? 3 : 0));

  g_set_error (error, SUBSEA_PIPELINE_ERROR, SUBSEA_PIPELINE_ERROR_FAILED,
               "%s: cannot be read as a pipeline description: %s.", path, fault);
  return NULL;
}

static void
warn_of_idle_flags (const Description *whole, const Description *chosen, const Flags *flags, Console *console)
{
  GHashTableIter given;

  g_hash_table_iter_init (&given, flags->values);
  for (gpointer name; g_hash_table_iter_next (&given, &name, NULL);)
    if (description_uses (whole, name) && !description_uses (chosen, name) &&
        !g_hash_table_contains (whole->defaults, name))
      console_warn (console, "--%s has no effect with these inputs and options.", (const char *) name);
}

/* Returns the exit status. @repeated is the record of the run that this one repeats, or NULL. */
static int
run_description (const char *text, const char *name, GStrv arguments, const RunRecord *repeated, Flags *flags,
                 GError **error)
{
  g_autoptr (Description) whole = description_new (text, name, NULL, error);
  if (!whole || !flags_parse (flags, whole, arguments, error))
    return STATUS_USAGE;

  g_autoptr (Description) chosen = description_new (text, name, flags->values, error);
  g_autoptr (GstElement) pipeline = chosen ? assembly_new (chosen, flags->values, error) : NULL;
  if (!pipeline)
    return STATUS_USAGE;

  g_autoptr (Console) console = console_new (flags->quiet);
  warn_of_idle_flags (whole, chosen, flags, console);
  if (flags->print_pipeline) {
    g_autofree char *line = launch_line_new (chosen, flags->values);
    puts (line);
    return 0;
  }

  int status = flags_ask_for_job (flags) ? jobs_run (text, name, flags, console) : player_run (pipeline, console);
  if (repeated && !console_has_error (console))
    repeat_compare (repeated, *(GStrv) g_hash_table_lookup (flags->values, "output"), console);
  if (flags->json)
    console_print_json (console);
  else if (!flags->quiet && !console_has_error (console))
    console_print_summary (console);
  return status;
}

static int
run_command (GStrv arguments, const RunRecord *repeated, GError **error)
{
  gboolean is_own = g_str_equal (arguments[0], "run");
  g_autofree char *text =
      is_own ? load_own_description (arguments[1], error) : description_load_command (arguments[0]);
  if (!text && !is_own)
    g_set_error (error, USAGE_ERROR, "There is no command \"%s\". See subsea --help.", arguments[0]);
  if (!text)
    return g_error_matches (*error, USAGE_ERROR) ? STATUS_USAGE : STATUS_FAILED;

  g_autofree char *program = g_strjoin (" ", "subsea", arguments[0], is_own ? arguments[1] : NULL, NULL);
  g_set_prgname (program);
  gst_init (NULL, NULL);
  GST_PLUGIN_STATIC_REGISTER (subsea);

  g_auto (Flags) flags = { NULL };
  return run_description (text, arguments[is_own], arguments + is_own, repeated, &flags, error);
}

static int
repeat_command (GStrv arguments, GError **error)
{
  if (g_strv_contains ((const char *const *) arguments, "--help") ||
      g_strv_contains ((const char *const *) arguments, "-h")) {
    puts ("Usage:\n  subsea repeat RECORD -o FOLDER [--json] [--quiet] [--print-pipeline]\n\n" REPEAT_SUMMARY
          "\n\n  subsea repeat package/" RUN_RECORD_NAME " -o again");
    return 0;
  }

  g_autoptr (RunRecord) record = NULL;
  g_auto (GStrv) recorded = repeat_prepare (arguments, &record, error);
  if (!recorded)
    return g_error_matches (*error, USAGE_ERROR) ? STATUS_USAGE : STATUS_FAILED;
  return run_command (recorded, record, error);
}

int
main (int argc, char **argv)
{
  /* Only the character set: messages and numbers are the same everywhere. */
  setlocale (LC_CTYPE, "");
  /* A write past the limit of file size then fails, and is reported, like one to a full disk. */
  signal (SIGXFSZ, SIG_IGN);
#ifdef M_ARENA_MAX
  /* What one thread frees, another can then use without fresh pages. */
  mallopt (M_ARENA_MAX, 1);
  mallopt (M_MMAP_THRESHOLD, 4 << 20);
  mallopt (M_TRIM_THRESHOLD, 64 << 20);
#endif

  if (argc < 2) {
    print_commands (stderr);
    return STATUS_USAGE;
  }
  if (g_strv_contains ((const char *[]){ "help", "--help", "-h", NULL }, argv[1])) {
    print_commands (stdout);
    return 0;
  }
  if (g_str_equal (argv[1], "--version")) {
    puts ("subsea " SUBSEA_VERSION);
    return 0;
  }

  g_autoptr (GError) error = NULL;
  int status =
      g_str_equal (argv[1], "repeat") ? repeat_command (argv + 1, &error) : run_command (argv + 1, NULL, &error);
  if (error) {
    g_autoptr (Console) console = console_new (TRUE);
    console_error (console, error->message);
  }
  return status;
}
