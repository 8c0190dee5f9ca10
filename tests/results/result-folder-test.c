/* A set of results appears whole or not at all. */
#include "result-folder.h"
#include "support.h"

#include <glib/gstdio.h>

static const char *const names[] = { "first.txt", "second.txt", NULL };

static void
draft (ResultFolder *folder, guint index, const char *text)
{
  g_assert_true (g_file_set_contents (result_folder_get_draft (folder, index), text, -1, NULL));
}

static void
write_set (const char *path, const char *text)
{
  g_autoptr (ResultFolder) folder = result_folder_new (path, names, NULL);
  draft (folder, 0, text);
  draft (folder, 1, text);
  g_assert_true (result_folder_commit (folder, NULL));
}

static void
assert_holds_only_set (const char *path, const char *wanted)
{
  g_autoptr (GDir) entries = g_dir_open (path, 0, NULL);
  guint count = 0;

  for (const char *name; (name = g_dir_read_name (entries)); count++) {
    g_autofree char *file = g_build_filename (path, name, NULL), *text = file_text (file);
    g_assert_true (g_strv_contains (names, name));
    g_assert_cmpstr (text, ==, wanted);
  }
  g_assert_cmpuint (count, ==, 2);
}

static void
test_replaces_the_earlier_set (void)
{
  g_autofree char *path = scratch_path ("deep/down");
  write_set (path, "old");
  write_set (path, "new");
  assert_holds_only_set (path, "new");
}

static void
test_keeps_the_earlier_set_if_a_file_is_missing (void)
{
  g_autofree char *path = scratch_path ("out");
  g_autoptr (GError) error = NULL;
  write_set (path, "old");

  ResultFolder *folder = result_folder_new (path, names, NULL);
  draft (folder, 0, "new");
  g_assert_false (result_folder_commit (folder, &error));
  result_folder_free (folder);

  assert_holds (error->message, "second.txt");
  assert_holds_only_set (path, "old");
}

static void
test_leaves_no_folder_for_nothing (void)
{
  g_autofree char *path = scratch_path ("out");
  ResultFolder *folder = result_folder_new (path, names, NULL);
  draft (folder, 0, "new");
  result_folder_free (folder);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

static void
test_refuses_a_second_run_and_spares_the_first (void)
{
  g_autofree char *path = scratch_path ("out");
  g_autoptr (GError) error = NULL;
  g_autoptr (ResultFolder) first = result_folder_new (path, names, NULL);
  draft (first, 0, "first");
  draft (first, 1, "first");

  g_assert_null (result_folder_new (path, names, &error));
  assert_holds (error->message, "another run");
  g_assert_true (result_folder_commit (first, NULL));
  assert_holds_only_set (path, "first");
}

static void
test_clears_up_after_a_killed_run (void)
{
  g_autofree char *path = scratch_path ("out"), *drafts = scratch_path ("out/.subsea-unfinished");
  g_autofree char *stale = g_build_filename (drafts, "stale", NULL);
  g_mkdir_with_parents (drafts, 0777);
  g_assert_true (g_file_set_contents (stale, "", 0, NULL));

  write_set (path, "new");
  assert_holds_only_set (path, "new");
}

static void
test_refuses_a_folder_in_a_files_place_at_once (void)
{
  g_autofree char *path = scratch_path ("out"), *place = scratch_path ("out/second.txt");
  g_autoptr (GError) error = NULL;
  g_mkdir_with_parents (place, 0777);

  g_assert_null (result_folder_new (path, names, &error));
  assert_holds (error->message, "second.txt: cannot be written");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/result-folder/replaces-the-earlier-set", test_replaces_the_earlier_set);
  g_test_add_func ("/result-folder/keeps-the-earlier-set-if-a-file-is-missing",
                   test_keeps_the_earlier_set_if_a_file_is_missing);
  g_test_add_func ("/result-folder/leaves-no-folder-for-nothing", test_leaves_no_folder_for_nothing);
  g_test_add_func ("/result-folder/refuses-a-second-run-and-spares-the-first",
                   test_refuses_a_second_run_and_spares_the_first);
  g_test_add_func ("/result-folder/clears-up-after-a-killed-run", test_clears_up_after_a_killed_run);
  g_test_add_func ("/result-folder/refuses-a-folder-in-a-files-place-at-once",
                   test_refuses_a_folder_in_a_files_place_at_once);
  return g_test_run ();
}
