/* The edits and the record as files. */
#include "edits.h"
#include "run-inputs.h"
#include "support.h"

#include <math.h>
#include <string.h>

#define START (1718532000 * SUBSEA_SECOND)

static Edits *
read_text (const char *text, GError **error)
{
  g_autofree char *path = scratch_text ("edits.txt", text);
  return edits_read (path, error);
}

static void
test_edits_of_version_1_are_read (void)
{
  g_autoptr (Edits) edits = edits_read (g_test_get_filename (G_TEST_DIST, "survey/data/edits-1.txt", NULL), NULL);
  const KnownContact *anchor = edits_obtain (edits, "100020P13");

  g_assert_cmpuint (edits_count (edits), ==, 4);
  g_assert_cmpstr (anchor->name, ==, "Ærø's anchor");
  g_assert_cmpstr (anchor->note, ==, "Two lines,\nwith \"quotes\" and a \\");
  g_assert_cmpfloat (anchor->height, ==, -0.4);
  g_assert_cmpint (g_array_index (anchor->anchors, Anchor, 0).time, ==, START + 20 * SUBSEA_SECOND);
  g_assert_cmpint (edits_obtain (edits, "100010S11")->status, ==, CONTACT_REJECTED);
  g_assert_cmpuint (edits_obtain (edits, "100010S11")->anchors->len, ==, 2);
  g_assert_true (edits_obtain (edits, "A1")->is_added);
  g_assert_cmpfloat (edits_find_bottom (edits, START + 5 * SUBSEA_SECOND), ==, 5.5);
  g_assert_true (isnan (edits_find_bottom (edits, START + 7 * SUBSEA_SECOND)));
}

static void
test_a_record_of_version_1_follows_its_folder (void)
{
  const char *path = g_test_get_filename (G_TEST_DIST, "survey/data/record-1.txt", NULL);
  g_autoptr (RunRecord) record = run_record_read (path, NULL);
  g_auto (GStrv) arguments = run_record_prepare_repeat (record, path, NULL);
  g_autofree char *input = g_canonicalize_filename ("../edits-1.txt", path),
                  *edits = g_strconcat ("--edits=", input, NULL);

  g_assert_cmpstrv (arguments,
                    ((const char *[]){ "survey", "--resolution=0.5", "--no-texture", input, edits, NULL }));
}

static void
test_any_text_reads_back (void)
{
  static const char *const pieces[] = { "\"", "\\",       "\n",   "\r", "\t", " ", "#",
                                        "=",  "[bottom]", "\001", "ø",  "7",  "n" };

  for (int round = 0; round < 100; round++) {
    g_autoptr (Edits) edits = edits_new ();
    GString *note = g_string_new (NULL);
    for (int i = g_test_rand_int_range (1, 6); i > 0; i--)
      g_string_append (note, pieces[g_test_rand_int_range (0, G_N_ELEMENTS (pieces))]);
    edits_obtain (edits, "A1")->note = g_string_free (note, FALSE);

    g_autoptr (GString) text = edits_spell (edits);
    g_autoptr (Edits) again = read_text (text->str, NULL);
    g_assert_cmpstr (edits_obtain (again, "A1")->note, ==, edits_obtain (edits, "A1")->note);
  }
}

static void
test_faults_name_their_line (void)
{
  static const char *const cases[][2] = {
    { "", "line 1: it does not start with \"subsea-edits 1\"" },
    { "subsea-edits 2\n", "line 1: a newer Subsea" },
    { "subsea-edits 1\n[contact =1]\n", "line 2: a contact needs an id" },
    { "subsea-edits 1\n[contact A1]\nstatus = gone\n", "line 3: \"gone\" is none of open, accepted, rejected" },
    { "subsea-edits 1\n[contact A1]\nnmae = x\n", "line 3: [contact] has no key \"nmae\"" },
    { "subsea-edits 1\n[contact A1]\nlook = 10:00:01 port 5\n", "line 3: \"10:00:01\" is not a time" },
    { "subsea-edits 1\n[contact A1]\nlook = 5\n", "line 3: a look needs" },
    { "subsea-edits 1\n[contact A1]\nlength = -1\n", "line 3: \"-1\" is not a length" },
    { "subsea-edits 1\n[bottom]\npoint = 2024-06-16T10:00:00Z 5\n", "fewer than two points" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (read_text (cases[i][0], &error));
    assert_holds (error->message, cases[i][1]);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/survey-files/edits-of-version-1-are-read", test_edits_of_version_1_are_read);
  g_test_add_func ("/survey-files/a-record-of-version-1-follows-its-folder",
                   test_a_record_of_version_1_follows_its_folder);
  g_test_add_func ("/survey-files/any-text-reads-back", test_any_text_reads_back);
  g_test_add_func ("/survey-files/faults-name-their-line", test_faults_name_their_line);
  return g_test_run ();
}
