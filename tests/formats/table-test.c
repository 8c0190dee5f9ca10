/* The table reader: files as people save them, damage, and what it refuses to guess. */
#include "angle.h"
#include "support.h"
#include "table.h"

#include <string.h>

#define JUNE_16 (1718532000 * SUBSEA_SECOND) /* 2024-06-16T10:00:00Z */
#define MILLISECOND 1000000

typedef struct {
  Capture *capture;
  GArray *rows;
  const char *error, *warnings;
} Result;

static void
result_clear (Result *result)
{
  capture_free (result->capture);
  g_array_unref (result->rows);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Result, result_clear)

static void
keep_row (const TableRow *row, gpointer data)
{
  g_array_append_vals (data, row, 1);
}

static Result
read_pieces (const char *bytes, gsize size, gsize piece, const LogSettings *settings)
{
  Result result = { capture_new (), g_array_new (FALSE, FALSE, sizeof (TableRow)) };
  TableOptions options = {
    .name = "log.csv",
    .group = "depth",
    .settings = settings,
    .main = COLUMN_BIT (COLUMN_DEPTH),
    .optional = COLUMN_RUN (COLUMN_ROLL, 3) | COLUMN_BIT (COLUMN_VALID),
    .row = keep_row,
    .data = result.rows,
  };
  g_autoptr (Table) table = table_new (&options, result.capture->notes);

  for (gsize done = 0; done < size; done += piece) {
    g_autofree guint8 *copy = g_memdup2 (bytes + done, MIN (piece, size - done));
    table_feed (table, copy, MIN (piece, size - done));
  }
  table_finish (table);
  notes_flush (result.capture->notes);

  const GError *error = notes_error (result.capture->notes);
  result.error = error ? error->message : NULL;
  result.warnings = result.capture->warnings->str;
  return result;
}

static Result
read_text (const char *text)
{
  return read_pieces (text, strlen (text), G_MAXINT, NULL);
}

static const TableRow *
row_at (const Result *result, guint index)
{
  g_assert_cmpstr (result->error, ==, NULL);
  g_assert_cmpuint (index, <, result->rows->len);
  return &g_array_index (result->rows, TableRow, index);
}

static void
assert_two_rows (const Result *result)
{
  g_assert_cmpint (row_at (result, 0)->time, ==, JUNE_16 + 250 * MILLISECOND);
  g_assert_cmpint (row_at (result, 1)->time, ==, JUNE_16 + 500 * MILLISECOND);
  assert_near (row_at (result, 0)->values[COLUMN_DEPTH], 1234.5, 1e-9);
  assert_near (row_at (result, 1)->values[COLUMN_DEPTH], -0.125, 1e-9);
  g_assert_cmpuint (result->rows->len, ==, 2);
  g_assert_cmpstr (result->warnings, ==, "");
}

static void
test_reads_files_as_people_save_them (void)
{
  static const char *const texts[] = {
    "time,depth\n1718532000.25,1234.5\n1718532000.5,-0.125\n",
    "\xef\xbb\xbftime,depth\r\n1718532000.25,1234.5\r\n1718532000.5,-.125",
    "time,depth\r1718532000.25,1234.5\r\r  \r1718532000.5,-0.125\r,\r\x1a",
    "sep=;\nDive 7;\nTime;10:00\n;\nTIME ;Depth \n1718532000,25;1234,5\n1718532000,5;-0,125\n",
    "depth\tnote\ttime\n1.2345e3\t\t1718532000.25\n-125E-3\ta, b\t1.7185320005e9\n",
    "\"time\",note,depth\n\"1718532000,25\",\"a \"\"b\"\", c\",\"1234,5\"\n\"1718532000,5\",\"\",\"-0,125\"\n",
    "time, depth,\n1718532000.25, \"1,234.5\",\n1718532000.5, \u22120.125,\n",
    "time;depth\n1718532000.25;1234,500\n1718532000.5;(0,125)\n",
    "time,depth\n1718532000.25,1234.5\n1718532000.5,0.125-\n",
    "time;depth\n1718532000,25;1.234,5\n1718532000,5;-0,125\n",
    "time;depth\n1718532000,25;1\u00a0234,5\n1718532000,5;-0,125\n",
    "# time  depth\n  1718532000.25   +1234.5\n# paused\n1718532000.5\t-0.125\n",
    "timestamp,depth_cm\n1718532000250,123450\n1718532000500,-12.5\n",
    "%time,field.depth\n1718532000250000000,1234.5\n1718532000500000000,-0.125\n",
    "Time [us],DEPTH (mm)\n1718532000250000,1234500\n1718532000500000,-125\n",
    "time,depth\ns,cm\n1718532000.25,123450\n1718532000.5,-12.5\n",
    "time,depth\n1718532000.25,1234.5\ndepth_cm,time\n-12.5,1718532000.5\n",
    "Date;Time (UTC);Depth\n16.06.2024;10:00:00,25;1234,5\n16.06.2024;10:00:00,5;-0,125\n",
    "date,depth\n2024-06-16T10:00:00.25Z,1234.5\n2024-06-16T10:00:00.5Z,-0.125\n",
  };

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    for (gsize piece = 1; piece < 1000; piece *= 7) {
      g_auto (Result) result = read_pieces (texts[i], strlen (texts[i]), piece, NULL);
      assert_two_rows (&result);
    }
}

static void
test_reads_utf16 (void)
{
  static const char *const charsets[] = { "UTF-16", "UTF-16LE", "UTF-16BE" };
  const char *text = "time\troll [°]\tdepth\r\n1718532000.25\t90\t1234.5\r\n1718532000.5\t0\t\u22120.125\r\n";

  for (guint i = 0; i < G_N_ELEMENTS (charsets); i++) {
    gsize size;
    g_autofree char *bytes = g_convert (text, -1, charsets[i], "UTF-8", NULL, &size, NULL);
    g_auto (Result) result = read_pieces (bytes, size, 3, NULL);
    assert_two_rows (&result);
    assert_near (row_at (&result, 0)->values[COLUMN_ROLL], G_PI / 2, 1e-15);
  }
}

static void
test_reads_every_spelling_of_a_date (void)
{
  static const char *const spellings[] = {
    "2024-06-16T10:00:00Z",      "2024-06-16 10:00:00",     "2024/06/16 10:00",
    "2024-06-16T12:30:00+02:30", "2024-06-16 05:00:00-05",  "20240616T100000.000Z",
    "16/06/2024 10:00:00",       "6/16/2024 10:00:00 AM",   "16.06.2024 10:00:00",
    "16 Jun 2024 10:00:00 UTC",  "\"June 16, 2024 10:00\"", "16-JUN-2024 12:00:00 pm +0200",
  };

  for (guint i = 0; i < G_N_ELEMENTS (spellings); i++) {
    g_autofree char *text = g_strdup_printf ("time,depth\n%s,1\n", spellings[i]);
    g_auto (Result) result = read_text (text);
    g_assert_cmpint (row_at (&result, 0)->time, ==, JUNE_16);
  }
}

static void
test_does_not_take_seconds_for_a_date (void)
{
  g_auto (Result) result = read_text ("time,depth\n2024.0616100000,1\n");
  g_assert_cmpint (row_at (&result, 0)->time, ==, 2024061610000);
}

static void
test_runs_on_past_midnight (void)
{
  static const char *const texts[] = {
    "time,depth\n23:59:59,1\n00:00:01,1\n",
    "time,depth\n31/01/2024 23:59:59,1\n01/02/2024 00:00:01,1\n",
    "time,depth\n06/06/2024 23:59:59,1\n06/07/2024 00:00:01,1\n",
    "time,depth\n06/06/2024 23:59:59,1\n07/06/2024 00:00:01,1\n",
  };

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_auto (Result) result = read_text (texts[i]);
    g_assert_cmpint (row_at (&result, 1)->time - row_at (&result, 0)->time, ==, 2 * SUBSEA_SECOND);
  }
}

static void
test_follows_the_vehicle_file (void)
{
  LogSettings settings = { .clock_offset = -7200, .date_order = DATE_ORDER_MONTH_FIRST };
  strcpy (settings.names[COLUMN_TIME].text, "Klokke");
  strcpy (settings.names[COLUMN_DEPTH].text, "z [ft]");

  const char *text = "depth,Z,klokke\n5,10,06/07/2024 12:00\n";
  g_auto (Result) result = read_pieces (text, strlen (text), 100, &settings);
  g_assert_cmpint (row_at (&result, 0)->time, ==, JUNE_16 - 9 * 86400 * SUBSEA_SECOND);
  assert_near (row_at (&result, 0)->values[COLUMN_DEPTH], 3.048, 1e-12);
}

static void
test_agrees_with_strtod (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GString) text = g_string_new ("time [ms],depth\n");
  static const char *const formats[] = { "%.3f", "%.17g", "%.9e", "%.25f" };
  double wanted[4000];

  for (guint i = 0; i < G_N_ELEMENTS (wanted); i++) {
    char number[64];
    g_ascii_formatd (number, sizeof number, formats[i % 4], pow (10, g_rand_double_range (random, -9, 4)));
    wanted[i] = g_ascii_strtod (number, NULL);
    g_string_append_printf (text, "%u,%s\n", i, number);
  }

  g_auto (Result) result = read_text (text->str);
  for (guint i = 0; i < G_N_ELEMENTS (wanted); i++)
    assert_near (row_at (&result, i)->values[COLUMN_DEPTH], wanted[i], i % 2 ? 4.5e-16 * wanted[i] : 0);
}

static void
test_counts_what_it_leaves_out (void)
{
  /* The depth of each row that should be kept is its place among them. */
  static const struct {
    const char *rows, *warning;
    guint kept;
  } cases[] = {
    { "1,1\n1,9\n2,2\n2,9\n", "line 3: the time repeats. Kept the first row with it. (2 times in all.)", 2 },
    { "1,1\n2,2\n3,3\n1.5,9\n2.5,9\n4,4\n", "line 5: the time steps back by 1.500 s", 4 },
    { "1,1\n2,2\n900,9\n3,3\n4,4\n", "line 4: the time is far from those of the rows around it", 4 },
    { "1,1\n2,2\n90000,9\n90001,9\n90002,9\n3,3\n", "(3 times in all.)", 3 },
    { "900,9\n1,1\n2,2\n", "line 2: the time is far", 2 },
    { "0,9\n1718532000,1\n1718532001,2\n", "line 2: the time is far", 2 },
    { "1,1\n2,2\n3,3\n4000000,9\n", "line 5: the time is far", 3 },
    { "1,1\n2,2\nTotal,3\n", "line 4: \"Total\" is not a time", 2 },
    { "1,1\n,9\n2,2\n", "line 3: \"\" is not a time", 2 },
    { "1,1\n2,2\n3", "line 4: the row has 1 cell but the header has 2", 2 },
    { "1,1\n1.5,92,9\n2,2\n", "line 3: the row has 3 cells", 2 },
    { "1,1\n2,2\n900,3\n901,4\n", "", 4 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = g_strconcat ("time [s],depth\n", cases[i].rows, NULL);
    g_auto (Result) result = read_text (text);
    assert_holds (result.warnings, cases[i].warning);
    g_assert_cmpuint (result.rows->len, ==, cases[i].kept);
    for (guint k = 0; k < cases[i].kept; k++)
      assert_near (row_at (&result, k)->values[COLUMN_DEPTH], k + 1, 0);
  }
}

static void
test_gives_nan_for_bad_cells (void)
{
  g_auto (Result) result =
      read_text ("time,depth\n1,NaN\n2,\n3,inf\n4,ca. 3\n5,-9999\n6,1e999\n7,1.2.3\n8,5-1\n9,0x10\n");

  for (guint i = 0; i < 9; i++)
    g_assert_true (isnan (row_at (&result, i)->values[COLUMN_DEPTH]));
  assert_holds (result.warnings, "line 4: \"inf\" under \"depth\" is not a number. Left it out. (5 times in all.)");
  assert_holds (result.warnings, "line 6: -9999 is out of range for \"depth\"");
}

static void
test_says_what_it_assumes (void)
{
  static const char *const cases[][2] = {
    { "time\tdepth\n1\t35,388\n", "took the comma in \"35,388\" as a decimal mark" },
    { "timestamp,time,depth\n5,1,2\n", "both \"time\" and \"timestamp\" could hold the time. Used \"time\"" },
    { "time,depth\n0,1\n100,1\n200,1\n", "took \"time\" to be in seconds, which puts 100.0 s between rows" },
    { "time,depth,roll\n0,1,0.02\n", "took \"roll\" to be in degrees" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_auto (Result) result = read_text (cases[i][0]);
    g_assert_cmpstr (result.error, ==, NULL);
    assert_holds (result.warnings, cases[i][1]);
  }
}

static void
test_refuses_with_the_cause (void)
{
  static const char *const cases[][2] = {
    { "", "log.csv: the file is empty" },
    { "1.5,2\n2.5,3\n", "no line names the columns" },
    { "time,depth\n", "line 1: there are no rows below the header" },
    { "Dive 7\nt,u,v\n1,2,3\n", "line 2: no column for depth. Found \"t\", \"u\", \"v\"; name them under [depth]" },
    { "time\n1\n", "no column for depth" },
    { "klokke,depth\n1,2\n", "no column for time" },
    { "time,depth [furlong]\n1,2\n", "the unit of \"depth [furlong]\" is not known" },
    { "time,depth\ns,furlong\n1,2\n", "the unit of \"depth\" is not known" },
    { "time (local),depth\n1,2\n", "the unit of \"time (local)\" is not known" },
    { "time,depth\n01/02/2024 10:00:00,2\n",
      "line 2: \"01/02/2024 10:00:00\" could have the day or the month first" },
    { "time,depth\n2024-02-30 10:00:00,2\n", "is not a time" },
    { "time,depth\n2024-06-16 10:00:00 CEST,2\n", "is not a time" },
    { "date,time,depth\n2024-06-16,5.5,2\n", "is not a time" },
    { "time,depth\n1,5,2,5\n", "decimal commas stand between commas" },
    { "time;depth\n1,5;1.234\n", "\"1.234\" could have decimals or thousands" },
    { "time;depth\n1;1.5\n2;1,234\n", "\"1,234\" could have decimals or thousands" },
    { "time,depth,heading\n1,2,3.1\n2,2,-3.1\n", "could be in radians or in degrees" },
    { "time,depth\n45459.41667,1\n45459.41668,1\n", "seems to count days" },
    { "time,depth\n3,1\n2,1\n1,1\n", "Sort the rows by time" },
    { "time,depth\n1.71853E+09,1\n1.71853E+09,2\n1.71853E+09,3\n", "a spreadsheet has rounded it" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_auto (Result) result = read_text (cases[i][0]);
    assert_holds (result.error, cases[i][1]);
  }
}

static void
test_passes_over_an_endless_line (void)
{
  g_autofree char *filler = g_strnfill (LINE_LIMIT + 1, '7');
  g_autofree char *text = g_strconcat ("time,depth\n1,1\n", filler, "\n2,2\n", NULL);
  g_auto (Result) result = read_pieces (text, strlen (text), 5000, NULL);

  assert_holds (result.warnings, "line 3: longer than the limit");
  assert_near (row_at (&result, 1)->values[COLUMN_DEPTH], 2, 0);
}

static void
test_reads_damage_alike_in_any_pieces (void)
{
  static const char *const wholes[] = {
    "time,depth [m],valid,note\r\n1.5,2.25,1,a\r\n2.5,3.25,y,\"b,c\"\r\n3.5,4.25,0,\r\n4.5,5e1,1,d\r\n",
    "date;time;depth\n16.06.2024;10:00:00,5;1.234,5\n16.06.2024;10:00:01+01;2,5\n17 Jun 2024;1:00 pm;3\n",
  };
  static const char marks[] = "\n\r,;\"-+.e09 :#[\xff\xe2";
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int trial = 0; trial < 1500; trial++) {
    g_autofree char *text = g_strdup (wholes[trial % 2]);
    gsize size = strlen (text) - trial % 5;
    for (int i = 0; i <= trial % 3; i++)
      text[g_rand_int_range (random, 0, size)] = marks[g_rand_int_range (random, 0, sizeof marks)];

    g_auto (Result) whole = read_pieces (text, size, size, NULL);
    g_auto (Result) cut = read_pieces (text, size, 1 + trial % 7, NULL);
    g_assert_cmpstr (whole.error, ==, cut.error);
    g_assert_cmpstr (whole.warnings, ==, cut.warnings);
    g_assert_cmpmem (whole.rows->data, whole.rows->len * sizeof (TableRow), cut.rows->data,
                     cut.rows->len * sizeof (TableRow));
    for (guint i = 1; i < whole.rows->len && !whole.error; i++)
      g_assert_cmpint (row_at (&whole, i)->time, >, row_at (&whole, i - 1)->time);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/table/reads-files-as-people-save-them", test_reads_files_as_people_save_them);
  g_test_add_func ("/table/reads-utf16", test_reads_utf16);
  g_test_add_func ("/table/reads-every-spelling-of-a-date", test_reads_every_spelling_of_a_date);
  g_test_add_func ("/table/does-not-take-seconds-for-a-date", test_does_not_take_seconds_for_a_date);
  g_test_add_func ("/table/runs-on-past-midnight", test_runs_on_past_midnight);
  g_test_add_func ("/table/follows-the-vehicle-file", test_follows_the_vehicle_file);
  g_test_add_func ("/table/agrees-with-strtod", test_agrees_with_strtod);
  g_test_add_func ("/table/counts-what-it-leaves-out", test_counts_what_it_leaves_out);
  g_test_add_func ("/table/gives-nan-for-bad-cells", test_gives_nan_for_bad_cells);
  g_test_add_func ("/table/says-what-it-assumes", test_says_what_it_assumes);
  g_test_add_func ("/table/refuses-with-the-cause", test_refuses_with_the_cause);
  g_test_add_func ("/table/passes-over-an-endless-line", test_passes_over_an_endless_line);
  g_test_add_func ("/table/reads-damage-alike-in-any-pieces", test_reads_damage_alike_in_any_pieces);
  return g_test_run ();
}
