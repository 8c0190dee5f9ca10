/* Text, time, queues, tracks, small fits, workers and output files. */
#include "cholesky.h"
#include "floats.h"
#include "local-fit.h"
#include "output-file.h"
#include "pings.h"
#include "projection.h"
#include "scalar.h"
#include "text.h"
#include "track.h"
#include "utc.h"
#include "workers.h"

static void
test_numbers_as_text (void)
{
  g_assert_cmpstr (text_count (1398784).text, ==, "1,398,784");
  g_assert_cmpstr (text_count (1000).text, ==, "1,000");
  g_assert_cmpstr (text_count (0).text, ==, "0");
  g_assert_cmpstr (text_number (-0.0004, 3).text, ==, "0.000");
  g_assert_cmpstr (text_number (-9.9996, 3).text, ==, "-10.000");
  g_assert_cmpstr (text_number (1718532000.08, 3).text, ==, "1718532000.080");
  g_assert_cmpstr (text_number (1e30, 2).text, ==, "1e+30");
  assert_near (round_step_up (0.029), 0.05, 0);
  assert_near (round_step_up (0.1), 0.1, 0);
  assert_near (round_step_up (6), 10, 0);
}

static void
test_calendar_agrees_with_glib (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  gint64 time;

  for (int i = 0; i < 500; i++) {
    g_autoptr (GDateTime) date = g_date_time_new_from_unix_utc (g_rand_double_range (random, 0, 7e9));
    g_assert_true (utc_from_calendar (g_date_time_get_year (date), g_date_time_get_month (date),
                                      g_date_time_get_day_of_month (date), g_date_time_get_hour (date),
                                      g_date_time_get_minute (date), g_date_time_get_second (date), &time));
    g_assert_cmpint (time, ==, g_date_time_to_unix (date) * SUBSEA_SECOND);
  }
  g_assert_false (utc_from_calendar (2023, 2, 29, 0, 0, 0, &time));
  g_assert_false (utc_from_calendar (2023, 13, 1, 0, 0, 0, &time));

  g_autofree char *text = utc_to_iso (PING_EPOCH + 79999999);
  g_assert_cmpstr (text, ==, "2024-06-16T10:00:00.080Z");
}

static void
test_queue_keeps_order (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (RecordQueue) queue = record_queue_new ();
  g_autofree SubseaRecord *record = g_malloc0 (400000);
  gint64 pushed = 0, popped = 0;

  for (int i = 0; i < 5000; i++) {
    if (g_rand_boolean (random)) {
      *record = (SubseaRecord){ .size = 8 * g_rand_int_range (random, 3, i % 50 ? 4000 : 50000), .time = pushed };
      ((gint64 *) record)[record->size / 8 - 1] = pushed++;
      record_queue_push (queue, record);
    } else if (popped < pushed) {
      const SubseaRecord *out = record_queue_pop (queue);
      g_assert_cmpint (out->time, ==, popped);
      g_assert_cmpint (((const gint64 *) out)[out->size / 8 - 1], ==, popped++);
    }
    g_assert_cmpint (record_queue_length (queue), ==, pushed - popped);
  }
}

static void
test_unsound_records (void)
{
  SubseaPing model = ping_model (0);
  g_autofree SubseaPing *ping = ping_new (&model, NULL, NULL);

  g_assert_true (record_is_sound (&ping->header, ping->header.size));
  g_assert_false (record_is_sound (&ping->header, ping->header.size - 8));
  ping->swath[SUBSEA_STARBOARD].count += 2;
  g_assert_false (record_is_sound (&ping->header, ping->header.size));
  g_assert_false (record_is_sound (&(SubseaRecord){ .size = 0, .kind = SUBSEA_KIND_USER }, 16));
}

static void
test_kinds_need_their_layout (void)
{
  static const SubseaKind kinds[] = { SUBSEA_KIND_IMU,         SUBSEA_KIND_BEAM_ECHOES, SUBSEA_KIND_SUBMAP_LINK,
                                      SUBSEA_KIND_SCAN_BELIEF, SUBSEA_KIND_VIEW,        SUBSEA_KIND_HEALTH,
                                      SUBSEA_KIND_CONTROL };
  for (guint i = 0; i < G_N_ELEMENTS (kinds); i++)
    g_assert_false (record_is_sound (&RECORD_HEADER (SubseaRecord, kinds[i], 0), sizeof (SubseaRecord)));
  g_assert_true (record_is_sound (&RECORD_HEADER (SubseaRecord, SUBSEA_KIND_USER, 0), sizeof (SubseaRecord)));

  SubseaHealth health = { RECORD_HEADER (SubseaHealth, SUBSEA_KIND_HEALTH, 0) };
  g_assert_true (record_is_sound (&health.header, sizeof health));
  memset (health.detail, 'x', sizeof health.detail);
  g_assert_false (record_is_sound (&health.header, sizeof health));
}

static void
test_track_has_gaps (void)
{
  g_autoptr (Track) track = track_new ("track");
  SubseaPose pose;
  for (int second = 0; second <= 100; second++)
    if (second <= 20 || second >= 80)
      track_append (track, second * SUBSEA_SECOND, &(SubseaPose){ .depth = 2 * second });

  const double inside[] = { -0.5, 0, 7.25, 20, 20.5, 79.5, 100, 100.5 }, outside[] = { -2, 22, 50, 78, 102 };
  for (guint i = 0; i < G_N_ELEMENTS (inside); i++) {
    g_assert_true (track_find_pose (track, utc_from_seconds (inside[i]), &pose));
    assert_near (pose.depth, 2 * inside[i], 1e-9);
  }
  for (guint i = 0; i < G_N_ELEMENTS (outside); i++)
    g_assert_false (track_find_pose (track, utc_from_seconds (outside[i]), &pose));
}

static void
test_fit_finds_a_parabola (void)
{
  LocalFit fit = { { 0 } };
  for (int i = -3; i < 9; i++)
    local_fit_add (&fit, i / 10.0, vec2 (2 - 3 * i / 10.0 + 5 * square (i / 10.0), 1), bell_weight (i / 10.0));

  Parabola parabola = local_fit_solve (&fit, 2);
  assert_near (parabola.value.x, 2, 1e-9);
  assert_near (parabola.slope.x, -3, 1e-9);
  assert_near (parabola.bend.x, 5, 1e-9);
  assert_near (parabola.value.y, 1, 1e-9);
}

static void
test_cholesky (void)
{
  double matrix[] = { 4, 0, 0, 2, 5, 0, -2, 1, 6 }, vector[] = { 2, 15, 18 }, indefinite[] = { 1, 0, 2, 1 };

  g_assert_true (cholesky_solve (matrix, vector, 3));
  for (int i = 0; i < 3; i++)
    assert_near (vector[i], i + 1, 1e-12);
  g_assert_false (cholesky_solve (indefinite, vector, 2));
}

static void
test_resampling_takes_means (void)
{
  const float in[] = { 1, 3, 5, 7 };
  float out[4];

  floats_resample (in, 4, 0.5, 1.5, out, 4);
  assert_near (out[0], (0.5 * 1 + 3) / 1.5, 1e-6);
  assert_near (out[1], (5 + 0.5 * 7) / 1.5, 1e-6);
  assert_near (out[2], 7, 1e-6);
  assert_near (out[3], 0, 0);
}

static void
test_names_of_a_zone (void)
{
  /* 9 degrees east is the central meridian of zone 32, and the meridian is 6,654,072.82 m long up to 60 north. */
  const char *names[] = { "EPSG:32632", "32632", "utm32n", "32N", "UTM 32N", "+proj=utm +zone=32 +datum=WGS84",
                          "EPSG:25832" };
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autoptr (Projection) projection = projection_new (names[i], NULL);
    MapPoint point;
    g_assert_true (projection_forward (projection, PING_ORIGIN, &point));
    assert_near (point.x, 500000, 0.01);
    assert_near (point.y, 0.9996 * 6654072.82, 0.01);
  }

  const char *wrong[] = { "", "32", "61N", "foo", "EPSG:1", "EPSG:4978" };
  for (guint i = 0; i < G_N_ELEMENTS (wrong); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (projection_new (wrong[i], &error));
    assert_holds (error->message, "such as EPSG:32632");
  }
  g_assert_cmpint (projection_default_epsg ((GeoPoint){ radians (-42.9), radians (147.3) }), ==, 32755);
  g_assert_cmpint (projection_default_epsg ((GeoPoint){ radians (88), 0 }), ==, 32661);
}

static void
count_job (guint job, guint worker, gpointer data)
{
  ((int *) data)[job]++;
}

static void
test_each_job_runs_once (void)
{
  g_autoptr (Workers) workers = workers_new ();
  int counts[50] = { 0 };

  for (guint jobs = 0; jobs <= 50; jobs++)
    workers_run (workers, jobs, count_job, counts);
  for (int job = 0; job < 50; job++)
    g_assert_cmpint (counts[job], ==, 50 - job);
}

static void
test_output_appears_whole (void)
{
  g_autofree char *path = scratch_path ("result.txt"), *folder = g_path_get_dirname (path);
  g_file_set_contents (path, "old", -1, NULL);

  for (int commits = 0; commits < 2; commits++) {
    OutputFile *file = output_file_new (path, NULL);
    fputs ("new", output_file_stream (file));
    if (commits)
      g_assert_true (output_file_commit (file, NULL));
    output_file_free (file);

    g_autofree char *contents = NULL;
    g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);
    g_file_get_contents (path, &contents, NULL, NULL);
    g_assert_cmpstr (contents, ==, commits ? "new" : "old");
    g_assert_cmpstr (g_dir_read_name (entries), ==, "result.txt");
    g_assert_null (g_dir_read_name (entries));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/text/numbers", test_numbers_as_text);
  g_test_add_func ("/utc/calendar-agrees-with-glib", test_calendar_agrees_with_glib);
  g_test_add_func ("/records/queue-keeps-order", test_queue_keeps_order);
  g_test_add_func ("/records/unsound-ones-are-found", test_unsound_records);
  g_test_add_func ("/records/kinds-need-their-layout", test_kinds_need_their_layout);
  g_test_add_func ("/track/has-no-pose-in-a-gap", test_track_has_gaps);
  g_test_add_func ("/local-fit/finds-a-parabola", test_fit_finds_a_parabola);
  g_test_add_func ("/cholesky/solves-or-refuses", test_cholesky);
  g_test_add_func ("/floats/resampling-takes-means", test_resampling_takes_means);
  g_test_add_func ("/projection/names-of-a-zone", test_names_of_a_zone);
  g_test_add_func ("/workers/each-job-runs-once", test_each_job_runs_once);
  g_test_add_func ("/output-file/appears-only-when-whole", test_output_appears_whole);
  return g_test_run ();
}
