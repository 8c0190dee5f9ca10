/* The navigation chain with sound sensors, in each combination and from each kind of start. */
#include "angle.h"
#include "trial.h"

static void
test_perfect_sensors_give_the_truth (void)
{
  Trial trial = trial_new (1);
  trial.sim.error_scale = 0;
  trial.sim.pings = TRUE;
  trial.sim.roll = 8 * DEGREE;
  trial.sim.current = 0.4;
  trial.vehicle.imu.mount.body_from_sensor = quat_from_euler ((Euler){ G_PI, 0.1, 1 });
  trial.vehicle.dvl.mount.body_from_sensor = quat_from_euler ((Euler){ 0.1, 0.2, G_PI_4 });
  trial.vehicle.attitude.mount.body_from_sensor = quat_from_euler ((Euler){ 0.2, -0.1, 2 });
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 0.05);
  g_assert_cmpuint (outcome->pings->len, >=, (guint) (outcome->duration * trial.sim.ping_rate));
  for (guint i = 6; i < outcome->pings->len; i++) {
    const Miss *ping = &g_array_index (outcome->pings, Miss, i);
    g_assert_cmpfloat (vec2_norm (ping->error), <, 0.08);
    g_assert_cmpfloat (fabs (ping->depth_error), <, 0.005);
    g_assert_cmpfloat (ping->tilt_error, <, 0.02 * DEGREE);
    g_assert_cmpuint (ping->pose.flags, ==, SUBSEA_POSE_DEAD_RECKONED);
  }
  g_assert_cmpfloat (outcome_at (outcome, 45)->speed_error, <, 0.003);
}

static void
test_learns_the_dvl_scale_and_the_compass (void)
{
  Trial trial = trial_new (2);
  trial.sim.fixes = SIM_FIXES_GNSS;
  trial.sim.crossing = TRUE;
  trial.sim.compass_slow_share = 0;
  trial.vehicle.dvl.scale_sigma = 0.05;
  trial.vehicle.attitude.heading_bias_sigma = 5 * DEGREE;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 0.3);
  g_assert_cmpfloat (fabs (outcome->errors.dvl_scale), >, 0.01);
  assert_near (summary_figure (outcome->capture->notes, "dvl_scale"), 1 + outcome->errors.dvl_scale, 0.004);
  assert_near (summary_figure (outcome->capture->notes, "compass_deviation_deg"),
               degrees (hypot (outcome->errors.compass_cos, outcome->errors.compass_sin)), 1.5);
  g_assert_cmpuint (outcome_at (outcome, 50)->pose.flags, ==, 0);
}

static void
doubt_the_scale (Vehicle *vehicle)
{
  vehicle->dvl.scale_sigma = 0.02;
}

/* Here the IMU's noise is greater than any true change of speed. */
static void
test_slow_vehicle_keeps_its_dvl_scale (void)
{
  Trial trial = trial_new (1);
  trial.sim.speed = 0.3;
  trial.sim.lines = 1;
  trial.sim.line_length = 90;
  trial.sim.heave = trial.sim.relief = trial.sim.roll = trial.sim.pitch = 0;
  trial.vehicle.dvl.scale_sigma = 0;
  trial.misinform = doubt_the_scale;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_near (summary_figure (outcome->capture->notes, "dvl_scale"), 1, 0.015);
}

static gboolean
lose_the_bottom (SubseaRecord *record, double seconds)
{
  if (record->kind == SUBSEA_KIND_DVL && seconds >= 65 && seconds < 75)
    ((SubseaDvl *) record)->velocity[0] = NAN;
  return TRUE;
}

static void
test_ten_seconds_without_the_dvl (gconstpointer smooth)
{
  for (guint seed = 1; seed <= 3; seed++) {
    Trial trial = trial_new (seed);
    trial.navigation.smooth = smooth != NULL;
    g_autoptr (Outcome) whole = trial_run (&trial);
    trial.tamper = lose_the_bottom;
    g_autoptr (Outcome) broken = trial_run (&trial);

    for (guint i = 0; i < whole->points->len; i++)
      g_assert_cmpfloat (vec2_distance (g_array_index (whole->points, Miss, i).error,
                                        g_array_index (broken->points, Miss, i).error),
                         <, smooth ? 0.3 : 1);
    g_assert_true (outcome_at (broken, 72)->pose.flags & SUBSEA_POSE_COASTING);
    g_assert_false (outcome_at (broken, 76)->pose.flags & SUBSEA_POSE_COASTING);
    assert_warned (broken, "The DVL has 1 gap, of 10.2 s");
  }
}

static void
test_smoothing_between_dive_and_surfacing (void)
{
  double filtered = 0, smoothed = 0;

  for (guint seed = 1; seed <= 3; seed++) {
    Trial trial = trial_new (seed);
    trial.sim.lines = 1;
    trial.sim.line_length = 250;
    trial.sim.fixes = SIM_FIXES_ENDS;
    trial.sim.pings = TRUE;
    trial.misinform = forget_the_place;
    g_autoptr (Outcome) filter = trial_run (&trial);
    trial.navigation.smooth = TRUE;
    g_autoptr (Outcome) smoother = trial_run (&trial);

    assert_good_track (smoother, 1.5);
    filtered += filter->rms;
    smoothed += smoother->rms;

    const Miss *ping = &g_array_index (smoother->pings, Miss, 300), *point = outcome_at (smoother, ping->seconds);
    g_assert_true (ping->pose.flags & SUBSEA_POSE_SMOOTHED);
    g_assert_cmpfloat (vec2_distance (ping->error, point->error), <, 0.01);
    g_assert_cmpfloat (point->pose.sigma_north, <, outcome_at (filter, ping->seconds)->pose.sigma_north / 2);
  }
  g_assert_cmpfloat (smoothed, <, filtered / 2);
}

static void
test_usbl_with_outliers (void)
{
  Trial trial = trial_new (3);
  trial.sim.fixes = SIM_FIXES_USBL;
  trial.sim.usbl_outliers = 0.1;
  trial.sim.dvl_outliers = 0.03;
  trial.misinform = forget_the_place;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 0.7);
  g_assert_cmpfloat (summary_figure (outcome->capture->notes, "usbl_rejected"), >=, 3);
  g_assert_cmpfloat (summary_figure (outcome->capture->notes, "dvl_rejected"), >=, 5);
}

static void
test_without_an_imu (void)
{
  Trial trial = trial_new (4);
  trial.sim.imu = FALSE;
  trial.sim.pings = TRUE;
  trial.sim.dvl_outliers = 0.02;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 3);
  assert_no_warning (outcome);
  g_assert_cmpfloat (outcome->depth_rms, <, 0.03);
  g_assert_cmpfloat (g_array_index (outcome->pings, Miss, 100).tilt_error, <, 1 * DEGREE);
}

static void
doubt_the_compass (Vehicle *vehicle)
{
  vehicle->attitude.heading_bias_sigma = 5 * DEGREE;
}

static void
test_turns_without_gyros_teach_no_deviation (void)
{
  Trial trial = trial_new (4);
  trial.sim.imu = FALSE;
  trial.sim.crossing = TRUE;
  trial.vehicle.attitude.heading_bias_sigma = 0;
  trial.misinform = doubt_the_compass;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  g_assert_cmpfloat (summary_figure (outcome->capture->notes, "compass_deviation_deg"), <, 0.3);
  assert_good_track (outcome, 1.5);
}

static gboolean
keep_only_headings (SubseaRecord *record, double seconds)
{
  if (record->kind == SUBSEA_KIND_ATTITUDE)
    ((SubseaAttitude *) record)->roll = ((SubseaAttitude *) record)->pitch = NAN;
  return TRUE;
}

static void
test_with_a_bare_compass (void)
{
  for (gboolean imu = FALSE; imu <= TRUE; imu++) {
    Trial trial = trial_new (4);
    trial.sim.imu = imu;
    trial.tamper = keep_only_headings;
    g_autoptr (Outcome) outcome = trial_run (&trial);
    assert_good_track (outcome, 3);
  }
}

static void
give_the_heading (Vehicle *vehicle)
{
  vehicle->start_pose.heading = sim_options_default.heading;
}

static Trial
trial_without_a_compass (guint seed)
{
  Trial trial = trial_new (seed);
  trial.sim.attitude = FALSE;
  trial.vehicle.imu.gyro_bias_sigma = 3e-4;
  return trial;
}

static void
test_without_a_compass (void)
{
  Trial trial = trial_without_a_compass (5);
  trial.misinform = give_the_heading;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 2);
  assert_no_warning (outcome);
}

static void
test_heading_from_fixes (void)
{
  Trial trial = trial_without_a_compass (6);
  trial.sim.heading = 200 * DEGREE;
  trial.sim.rest = 15;
  trial.sim.fixes = SIM_FIXES_ENDS;
  trial.navigation.smooth = TRUE;
  trial.misinform = forget_the_place;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 1);
  g_assert_cmpfloat (outcome->heading_rms, <, 2 * DEGREE);
}

static gboolean
keep_late_fixes (SubseaRecord *record, double seconds)
{
  return record->kind != SUBSEA_KIND_FIX || seconds > 70;
}

static void
test_start_from_a_late_fix (void)
{
  Trial trial = trial_new (7);
  trial.sim.fixes = SIM_FIXES_GNSS;
  trial.tamper = keep_late_fixes;
  trial.misinform = forget_the_place;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 3);
  assert_warned (outcome, "does not tell the vehicle's position");
}

static gboolean
keep_later_pings (SubseaRecord *record, double seconds)
{
  return record->kind != SUBSEA_KIND_PING || seconds > 10;
}

static void
test_start_from_the_pings (void)
{
  Trial trial = trial_new (8);
  trial.sim.pings = TRUE;
  trial.sim.ping_pose = SIM_POSE_TRUE;
  trial.tamper = keep_later_pings;
  trial.misinform = forget_the_place;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 3);
  g_assert_cmpfloat (vec2_norm (g_array_index (outcome->pings, Miss, 0).error), <, 0.1);
}

static gboolean
drop_the_first_attitude (SubseaRecord *record, double seconds)
{
  return record->kind != SUBSEA_KIND_ATTITUDE || seconds > 0.05;
}

static void
test_first_pose_is_as_sure_as_the_compass (void)
{
  Trial trial = trial_new (1);
  trial.sim.line_length = 5;
  trial.tamper = drop_the_first_attitude;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_near (outcome_at (outcome, 0)->pose.sigma_heading, trial.vehicle.attitude.heading_bias_sigma,
               0.1 * DEGREE);
}

static void
test_start_from_nothing (void)
{
  Trial trial = trial_without_a_compass (9);
  trial.misinform = forget_the_place;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_warned (outcome, "starts at 0 N 0 E");
  assert_warned (outcome, "starts toward the north");
  Vec2 place = geo_offset ((GeoPoint){ 0, 0 }, pose_position (&outcome_at (outcome, 20)->pose));
  assert_near (place.x, 20 * trial.sim.speed, 1.5);
  assert_near (place.y, 0, 1.5);
}

static gboolean
state_the_noise (SubseaRecord *record, double seconds)
{
  if (record->kind == SUBSEA_KIND_DVL)
    memcpy (((SubseaDvl *) record)->covariance, (double[]){ 1e-4, 0, 0, 1e-4, 0, 1e-4 }, 6 * sizeof (double));
  if (record->kind == SUBSEA_KIND_DEPTH)
    ((SubseaDepth *) record)->sigma = 0.02;
  if (record->kind == SUBSEA_KIND_FIX)
    ((SubseaFix *) record)->sigma = 0.5;
  return TRUE;
}

static void
overstate_the_noise (Vehicle *vehicle)
{
  vehicle->dvl.sigma = vehicle->depth.sigma = vehicle->gnss.sigma = 10;
}

static void
test_uses_a_sensors_own_figure (void)
{
  Trial trial = trial_new (10);
  trial.sim.fixes = SIM_FIXES_GNSS;
  trial.tamper = state_the_noise;
  trial.misinform = overstate_the_noise;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_near (summary_figure (outcome->capture->notes, "dvl_nis"), 1, 0.15);
  assert_near (summary_figure (outcome->capture->notes, "depth_nis"), 1, 0.15);
  assert_near (summary_figure (outcome->capture->notes, "gnss_nis"), 1, 0.3);
}

/* Far north, true north turns by a degree in a few kilometres. */
static void
test_long_line_near_the_pole (void)
{
  Trial trial = trial_new (11);
  trial.sim.start.latitude = 89 * DEGREE;
  trial.sim.lines = 1;
  trial.sim.speed = 8;
  trial.sim.line_length = 2000;
  trial.sim.imu_rate = 50;
  trial.sim.error_scale = 0;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 1);
  g_assert_cmpfloat (outcome->heading_rms, <, 0.05 * DEGREE);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/navigation/perfect-sensors-give-the-truth", test_perfect_sensors_give_the_truth);
  g_test_add_func ("/navigation/learns-the-dvl-scale-and-the-compass", test_learns_the_dvl_scale_and_the_compass);
  g_test_add_data_func ("/navigation/ten-seconds-without-the-dvl", NULL, test_ten_seconds_without_the_dvl);
  g_test_add_func ("/navigation/slow-vehicle-keeps-its-dvl-scale", test_slow_vehicle_keeps_its_dvl_scale);
  g_test_add_func ("/navigation/usbl-with-outliers", test_usbl_with_outliers);
  g_test_add_func ("/navigation/without-an-imu", test_without_an_imu);
  g_test_add_func ("/navigation/turns-without-gyros-teach-no-deviation",
                   test_turns_without_gyros_teach_no_deviation);
  g_test_add_func ("/navigation/with-a-bare-compass", test_with_a_bare_compass);
  g_test_add_func ("/navigation/without-a-compass", test_without_a_compass);
  g_test_add_func ("/navigation/uses-a-sensors-own-figure", test_uses_a_sensors_own_figure);
  g_test_add_func ("/navigation/long-line-near-the-pole", test_long_line_near_the_pole);
  g_test_add_func ("/start/heading-from-fixes", test_heading_from_fixes);
  g_test_add_func ("/start/from-a-late-fix", test_start_from_a_late_fix);
  g_test_add_func ("/start/from-the-pings", test_start_from_the_pings);
  g_test_add_func ("/start/first-pose-is-as-sure-as-the-compass", test_first_pose_is_as_sure_as_the_compass);
  g_test_add_func ("/start/from-nothing", test_start_from_nothing);
  g_test_add_data_func ("/smoother/ten-seconds-without-the-dvl", "smooth", test_ten_seconds_without_the_dvl);
  g_test_add_func ("/smoother/between-dive-and-surfacing", test_smoothing_between_dive_and_surfacing);
  return g_test_run ();
}
