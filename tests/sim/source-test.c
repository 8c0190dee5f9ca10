/* The simulated stream as a whole. */
#include "angle.h"
#include "lens.h"
#include "short-survey.h"
#include "sim-source.h"
#include "support.h"

static Capture *
run (const SimOptions *options)
{
  Capture *capture = capture_new ();
  g_autoptr (Stage) source = capture_attach (capture, sim_source_new (options, NULL, capture->notes));
  stage_run (source);
  return capture;
}

static void
test_the_stream_is_whole_and_in_order (void)
{
  SimOptions options = short_survey ();
  options.lines = 0;
  options.rest = 30;
  options.pings = TRUE;
  options.samples = 33;
  options.fixes = SIM_FIXES_ENDS;
  g_autoptr (Capture) capture = run (&options);

  guint counts[SUBSEA_KIND_PING + 1] = { 0 };
  gint64 time = SIM_START_TIME;
  for (guint i = 0; i < capture->records->len; i++) {
    const SubseaRecord *record = capture->records->pdata[i];
    g_assert_true (record_is_sound (record, record->size));
    g_assert_cmpint (record->time, >=, time);
    time = record->time;
    counts[record->kind]++;
  }

  g_assert_cmpuint (counts[SUBSEA_KIND_IMU], ==, 3001);
  g_assert_cmpuint (counts[SUBSEA_KIND_DVL], ==, 151);
  g_assert_cmpuint (counts[SUBSEA_KIND_DEPTH], ==, 301);
  g_assert_cmpuint (counts[SUBSEA_KIND_ATTITUDE], ==, 301);
  g_assert_cmpuint (counts[SUBSEA_KIND_FIX], ==, 20);
  g_assert_cmpuint (counts[SUBSEA_KIND_PING], ==, 421);
}

static gboolean
have_the_same_pings (const Capture *a, const Capture *b)
{
  g_autoptr (GPtrArray) first = capture_select (a, SUBSEA_KIND_PING);
  g_autoptr (GPtrArray) second = capture_select (b, SUBSEA_KIND_PING);
  g_assert_cmpuint (first->len, >, 0);
  g_assert_cmpuint (first->len, ==, second->len);

  for (guint i = 0; i < first->len; i++)
    if (memcmp (first->pdata[i], second->pdata[i], ((SubseaRecord *) first->pdata[i])->size) != 0)
      return FALSE;
  return TRUE;
}

static void
test_a_seed_repeats_whichever_sensors_are_on (void)
{
  SimOptions options = short_survey ();
  options.pings = TRUE;
  options.samples = 32;
  g_autoptr (Capture) all = run (&options);
  options.imu = options.dvl = options.depth = options.attitude = FALSE;
  g_autoptr (Capture) alone = run (&options);
  options.seed++;
  g_autoptr (Capture) other = run (&options);

  g_assert_true (have_the_same_pings (all, alone));
  g_assert_false (have_the_same_pings (alone, other));
  g_assert_cmpuint (alone->records->len, ==,
                    ((SubseaPing *) alone->records->pdata[alone->records->len - 1])->number + 1);
}

static void
assert_refused (SimOptions options, const char *reason)
{
  g_autoptr (Capture) capture = run (&options);
  g_assert_error (notes_error (capture->notes), NAV_ERROR, NAV_ERROR_SETTING);
  assert_holds (notes_error (capture->notes)->message, reason);
  g_assert_cmpuint (capture->records->len, ==, 0);
}

static void
test_impossible_surveys_are_refused (void)
{
  SimOptions shallow = short_survey (), swept = shallow, endless = shallow, unknown = shallow;
  shallow.slope = -25 * DEGREE;
  shallow.lines = 4;
  swept.current = 2;
  endless.lines = 1000;
  endless.line_length = 10000;
  unknown.speed = NAN;

  assert_refused (shallow, "leave the water");
  assert_refused (swept, "current");
  assert_refused (endless, "duration");
  assert_refused (unknown, "nan");
}

static void
test_a_lens_keeps_the_size_that_it_was_measured_at (void)
{
  g_autoptr (Vehicle) vehicle = vehicle_new ("[camera]\nfocal=1200;1200\nsize=1920;1080\n", "given", NULL);
  SimOptions options = short_survey ();
  options.payload = SIM_PAYLOAD_CAMERA;
  g_autoptr (SimSurvey) survey = sim_survey_new (&options, vehicle, NULL);

  assert_near (lens_for_picture (&survey->vehicle, 320, 180, 1).focal.x, 200, 1e-9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/the-stream-is-whole-and-in-order", test_the_stream_is_whole_and_in_order);
  g_test_add_func ("/sim/a-seed-repeats-whichever-sensors-are-on", test_a_seed_repeats_whichever_sensors_are_on);
  g_test_add_func ("/sim/impossible-surveys-are-refused", test_impossible_surveys_are_refused);
  g_test_add_func ("/sim/a-lens-keeps-the-size-that-it-was-measured-at",
                   test_a_lens_keeps_the_size_that_it_was_measured_at);
  return g_test_run ();
}
