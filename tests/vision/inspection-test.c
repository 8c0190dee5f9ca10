/* Short simulated inspections, from frames to the corrected track. The benchmark has more scenes and seeds. */
#include "support.h"
#include "trial.h"

static SimOptions
short_dive (const char *scene, guint seed)
{
  SimOptions options = trial_options (scene, seed);

  options.imu_rate = 10;
  options.camera.passes = 1;
  options.camera.pass_length = 4.5;
  return options;
}

static void
test_finds_the_clock_and_closes_loops (void)
{
  SimOptions options = short_dive ("fouled", 1);
  Outcome outcome = trial_run (&options);

  assert_near (outcome.clock_error, 0, 0.05);
  g_assert_cmpuint (outcome.loops, >=, 5);
  g_assert_cmpuint (outcome.false_loops, ==, 0);
  g_assert_cmpfloat (outcome.error, <, 0.03);
}

static void
test_claims_no_clock_that_the_pictures_refute (void)
{
  SimOptions options = short_dive ("fouled", 1);
  options.camera.pass_length = 3;
  options.camera.clock_offset = 12;
  Outcome outcome = trial_run (&options);

  g_assert_true (isnan (outcome.clock_error));
  g_assert_false (outcome.is_corrected);
}

static void
test_leaves_the_track_alone (gconstpointer scene)
{
  SimOptions options = short_dive (scene, 2);
  Outcome outcome = trial_run (&options);

  g_assert_cmpuint (outcome.keyframes, >, 30);
  g_assert_cmpuint (outcome.loops, ==, 0);
  g_assert_false (outcome.is_corrected);
  g_assert_cmpfloat (outcome.error, ==, outcome.navigation_error);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/visual-slam/finds-the-clock-and-closes-loops", test_finds_the_clock_and_closes_loops);
  g_test_add_func ("/visual-slam/claims-no-clock-that-the-pictures-refute",
                   test_claims_no_clock_that_the_pictures_refute);
  g_test_add_data_func ("/visual-slam/leaves-the-track-alone-along-one-rope", "rope", test_leaves_the_track_alone);
  return g_test_run ();
}
