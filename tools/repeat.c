/* subsea repeat. */
#include "repeat.h"

#include "description.h"
#include "run-inputs.h"
#include "text.h"

GStrv
repeat_prepare (GStrv arguments, RunRecord **record, GError **error)
{
  if (!arguments[1] || *arguments[1] == '-' || !arguments[2]) {
    g_set_error (error, USAGE_ERROR,
                 "Name a record and a folder: subsea repeat RESULTS/" RUN_RECORD_NAME " -o FOLDER.");
    return NULL;
  }

  gboolean is_folder = g_file_test (arguments[1], G_FILE_TEST_IS_DIR);
  g_autofree char *location =
      is_folder ? g_build_filename (arguments[1], RUN_RECORD_NAME, NULL) : g_strdup (arguments[1]);
  *record = run_record_read (location, error);
  g_auto (GStrv) recorded = *record ? run_record_prepare_repeat (*record, location, error) : NULL;
  if (!recorded)
    return NULL;

  g_autoptr (GStrvBuilder) all = g_strv_builder_new ();
  g_strv_builder_addv (all, (const char **) recorded);
  g_strv_builder_addv (all, (const char **) arguments + 2);
  return g_strv_builder_end (all);
}

void
repeat_compare (const RunRecord *record, const char *output, Console *console)
{
  g_autofree char *path = g_build_filename (output, RUN_RECORD_NAME, NULL);
  g_autoptr (RunRecord) again = run_record_read (path, NULL);
  g_autofree char *different = again ? run_record_compare_outputs (record, again) : g_strdup (RUN_RECORD_NAME);
  g_autofree char *version = text_for_display (record->version ? record->version : "unknown");

  if (different)
    console_warn (
        console,
        "These results are not the recorded ones: %s. The record is of Subsea %s, and this is " SUBSEA_VERSION ".",
        different, version);

  g_autoptr (GVariant) figures =
      g_variant_ref_sink (g_variant_new_parsed ("{'same_as_recorded': <%b>}", different == NULL));
  console_add_figures (console, figures);
}
