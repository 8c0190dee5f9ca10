/* Each file in findings/TARGET once broke that target's parser. The sanitizers and the target's checks judge. */
#include "support.h"
#include "targets.h"

static void
test_target (gconstpointer target)
{
  g_autofree char *scratch = scratch_path ("input");
  g_autofree char *folder = g_test_build_filename (G_TEST_DIST, "fuzz", "findings", target, NULL);
  g_autoptr (GDir) findings = g_dir_open (folder, 0, NULL);

  fuzz_run_target (target, (const guint8 *) "", 0, scratch);
  for (const char *name; findings && (name = g_dir_read_name (findings));) {
    g_autofree char *path = g_build_filename (folder, name, NULL), *bytes = NULL;
    gsize size;

    g_test_message ("%s", name);
    g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
    fuzz_run_target (target, (const guint8 *) bytes, size, scratch);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);

  g_auto (GStrv) targets = fuzz_list_targets ();
  for (char **target = targets; *target; target++) {
    g_autofree char *name = g_strdup_printf ("/fuzz/%s/survives-nothing-and-its-findings", *target);
    g_test_add_data_func (name, *target, test_target);
  }
  return g_test_run ();
}
