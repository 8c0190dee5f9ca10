/* The navigation chain with sensors that fail or lie. */
#include "angle.h"
#include "fault.h"

static gboolean
imu_stops (SubseaRecord *record, double seconds)
{
  return !IS (IMU) || seconds < 30;
}

static gboolean
imu_starts_late (SubseaRecord *record, double seconds)
{
  return !IS (IMU) || seconds >= 30;
}

static gboolean
imu_has_gaps (SubseaRecord *record, double seconds)
{
  return !IS (IMU) || fmod (seconds, 20) < 17;
}

static gboolean
imu_misses_samples (SubseaRecord *record, double seconds)
{
  return !IS (IMU) || fmod (seconds, 7) < 6.6;
}

static gboolean
imu_is_slow (SubseaRecord *record, double seconds)
{
  return !IS (IMU) || record->time % SUBSEA_SECOND == 0;
}

static gboolean
imu_has_unknowns (SubseaRecord *record, double seconds)
{
  if (IS (IMU) && seconds >= 10 && seconds < 10.045)
    IMU->specific_force[1] = seconds < 10.02 ? NAN : 1e30;
  return TRUE;
}

static gboolean
compass_stops (SubseaRecord *record, double seconds)
{
  return !IS (ATTITUDE) || seconds < 40;
}

static gboolean
compass_starts_late (SubseaRecord *record, double seconds)
{
  return !IS (ATTITUDE) || seconds >= 10;
}

static gboolean
compass_is_disturbed (SubseaRecord *record, double seconds)
{
  if (IS (ATTITUDE) && seconds > 20 && seconds < 28)
    ATTITUDE->heading += 40 * DEGREE;
  return TRUE;
}

static gboolean
compass_jumps (SubseaRecord *record, double seconds)
{
  if (IS (ATTITUDE) && seconds < 5)
    ATTITUDE->heading += 150 * DEGREE;
  return TRUE;
}

static gboolean
dvl_starts_late (SubseaRecord *record, double seconds)
{
  return !IS (DVL) || seconds >= 8;
}

static gboolean
dvl_stops (SubseaRecord *record, double seconds)
{
  return !IS (DVL) || seconds < 70;
}

static gboolean
dvl_reads_zeros (SubseaRecord *record, double seconds)
{
  if (IS (DVL) && seconds >= 30 && seconds < 40)
    vec3_store (vec3 (0, 0, 0), DVL->velocity);
  return TRUE;
}

static gboolean
dvl_goes_stale (SubseaRecord *record, double seconds)
{
  static Vec3 last;

  if (IS (DVL) && seconds >= 30 && seconds < 40)
    vec3_store (last, DVL->velocity);
  else if (IS (DVL))
    last = vec3_load (DVL->velocity);
  return TRUE;
}

static gboolean
depth_starts_late (SubseaRecord *record, double seconds)
{
  return !IS (DEPTH) || seconds >= 20;
}

static gboolean
depth_jumps (SubseaRecord *record, double seconds)
{
  if (IS (DEPTH) && seconds < 20)
    DEPTH->depth += 5;
  return TRUE;
}

static gboolean
imu_is_knocked (SubseaRecord *record, double seconds)
{
  if (IS (IMU) && seconds >= 20 && seconds < 20.1)
    IMU->specific_force[1] += 20;
  return TRUE;
}

static gboolean
gyro_saturates (SubseaRecord *record, double seconds)
{
  if (IS (IMU) && seconds >= 10 && seconds < 11)
    IMU->rate[2] += 0.5;
  return TRUE;
}

static gboolean
some_come_late (SubseaRecord *record, double seconds)
{
  if (IS (DVL) && seconds >= 30 && seconds < 36) {
    record->flags |= SUBSEA_RECORD_LATE;
    DVL->velocity[0] += 1;
  }
  return TRUE;
}

static const Fault faults[] = {
  { "/faults/imu-stops", imu_stops, NULL, 3, "The IMU stops" },
  { "/faults/imu-starts-late", imu_starts_late, NULL, 3, "The IMU starts 30.0 s after" },
  { "/faults/imu-has-gaps", imu_has_gaps, NULL, 3, "The IMU has 4 gaps" },
  { "/faults/imu-misses-samples", imu_misses_samples, NULL, 3, NULL },
  { "/faults/imu-is-slow", imu_is_slow, NULL, 3, "too far to follow the motion by" },
  { "/faults/imu-has-unknowns", imu_has_unknowns, NULL, 3, "5 of the" },
  { "/faults/imu-is-knocked", imu_is_knocked, NULL, 5, "the DVL had long been" },
  { "/faults/gyro-saturates", gyro_saturates, NULL, 5, "had long been" },
  { "/faults/compass-stops", compass_stops, NULL, 3, "The attitude sensor stops" },
  { "/faults/compass-starts-late", compass_starts_late, NULL, 3, "The attitude sensor starts 10.0 s after" },
  { "/faults/compass-is-disturbed", compass_is_disturbed, NULL, 3, NULL },
  { "/faults/compass-jumps", compass_jumps, NULL, 0, "the compass had long been 1" },
  { "/faults/dvl-starts-late", dvl_starts_late, NULL, 6, "The DVL starts 8.0 s after" },
  { "/faults/dvl-stops", dvl_stops, NULL, 3, "The DVL stops" },
  { "/faults/dvl-reads-zeros", dvl_reads_zeros, NULL, 3,
    "exactly zero, which was taken as no bottom lock. (50 times" },
  { "/faults/dvl-goes-stale", dvl_goes_stale, NULL, 3, "last speed, which was taken as no bottom lock. (50 times" },
  { "/faults/depth-starts-late", depth_starts_late, NULL, 3, "The depth sensor starts 20.0 s after" },
  { "/faults/depth-jumps", depth_jumps, NULL, 3, "the depth sensor had long been" },
  { "/faults/late-records-are-skipped", some_come_late, NULL, 3, "The DVL has 1 gap" },
};

static void
move_the_start (Vehicle *vehicle)
{
  vehicle->start = geo_move (vehicle->start, vec2 (300, -400));
}

static gboolean
fixes_start_late (SubseaRecord *record, double seconds)
{
  return !IS (FIX) || seconds >= 20;
}

static void
test_fixes_overrule_a_wrong_start (void)
{
  Trial trial = trial_new (1);
  trial.sim.fixes = SIM_FIXES_GNSS;
  trial.misinform = move_the_start;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_warned (outcome, "from the first fixes, which were used instead");
  assert_good_track (outcome, 0.5);

  trial.tamper = fixes_start_late;
  g_autoptr (Outcome) late = trial_run (&trial);
  assert_warned (late, "the GNSS had long been");
  g_assert_cmpfloat (vec2_norm (outcome_at (late, 30)->error), <, 1);
}

/* Made-up logs have no noise, so a steady speed repeats itself and rest reads zero. */
static gboolean
round_the_dvl (SubseaRecord *record, double seconds)
{
  for (guint i = 0; IS (DVL) && i < 3; i++)
    DVL->velocity[i] = round (DVL->velocity[i] * 1000) / 1000;
  return TRUE;
}

static void
test_steady_speed_is_not_stale (void)
{
  Trial trial = trial_new (1);
  trial.sim.error_scale = trial.sim.roll = trial.sim.pitch = trial.sim.yaw = trial.sim.heave = trial.sim.relief = 0;
  trial.tamper = round_the_dvl;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 0.1);
  g_assert_cmpfloat (summary_figure (outcome->capture->notes, "coasting_s"), ==, 0);
  g_assert_null (strstr (outcome->capture->warnings->str, "axis"));
}

static void
test_heading_wraps (void)
{
  for (int heading_deg = 0; heading_deg <= 180; heading_deg += 180) {
    Trial trial = trial_new (1);
    trial.sim.heading = radians (heading_deg);
    trial.sim.yaw = 8 * DEGREE;
    trial.navigation.smooth = TRUE;
    g_autoptr (Outcome) outcome = trial_run (&trial);

    assert_good_track (outcome, 3);
    g_assert_cmpfloat (summary_figure (outcome->capture->notes, "heading_wraps"), >=, 2);
    g_assert_cmpfloat (summary_figure (outcome->capture->notes, "heading_rejected"), <=, 1);
  }
}

static void
check_crossing (double border_deg, const char *warning)
{
  Trial trial = trial_new (1);
  trial.sim.start = geo_move ((GeoPoint){ -17 * DEGREE, radians (border_deg) }, vec2 (0, -30));
  trial.sim.fixes = SIM_FIXES_GNSS;
  trial.navigation.smooth = TRUE;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 0.3);
  assert_warned (outcome, warning);
  assert_warned (outcome, "(2 times in all.)");
}

static void
test_crosses_the_date_line (void)
{
  check_crossing (180, "crosses the date line");
}

static void
test_crosses_a_utm_border (void)
{
  check_crossing (12, "crosses the border of a UTM zone");
}

static gboolean
all_logs_pause (SubseaRecord *record, double seconds)
{
  return IS (PING) || seconds < 25 || seconds >= 55;
}

static void
test_all_logs_pause (void)
{
  Trial trial = trial_new (1);
  trial.sim.pings = TRUE;
  trial.tamper = all_logs_pause;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  assert_good_track (outcome, 4);
  assert_warned (outcome, "has no navigation at its time");
  assert_near (outcome_at (outcome, 31)->seconds, 55, 0.01);
  g_assert_cmpfloat (fabs (outcome_at (outcome, 60)->heading_error), <, 8 * DEGREE);

  trial.sim.pings = FALSE;
  g_autoptr (Outcome) without_pings = trial_run (&trial);
  assert_good_track (without_pings, 50);
}

static gboolean
dvl_after_a_minute (SubseaRecord *record, double seconds)
{
  return !IS (DVL) || seconds >= 70;
}

static void
test_unaided_logs_leave_the_pings_alone (void)
{
  Trial trial = trial_new (1);
  trial.sim.pings = TRUE;
  trial.sim.ping_pose = SIM_POSE_TRUE;
  trial.tamper = dvl_after_a_minute;
  trial.navigation.smooth = TRUE;
  g_autoptr (Outcome) late = trial_run (&trial);

  assert_near (outcome_at (late, 0)->seconds, 70, 0.5);
  g_assert_cmpfloat (late->rms, <, 1);
  g_assert_cmpuint (late->passed, ==, late->pushed);

  trial.sim.dvl = FALSE;
  trial.sim.line_length = 10;
  g_autoptr (Outcome) never = trial_run (&trial);

  g_assert_cmpuint (never->points->len + never->pings->len, ==, 0);
  g_assert_cmpuint (never->passed, ==, never->pushed);
  assert_warned (never, "the logs cannot place the pings");
}

static GRand *generator;

static gboolean
scramble (SubseaRecord *record, double seconds)
{
  static const double oddities[] = {
    NAN, INFINITY, -INFINITY, 0, 1e300, -1e300, 1e-300, 1e9, 15, -3, G_PI_2, 1e-9
  };
  guint count = IS (PING) ? 6 : (record->size - sizeof *record) / sizeof (double);

  if (count > 0 && g_rand_int_range (generator, 0, IS (IMU) ? 100 : 5) == 0)
    ((double *) (record + 1))[g_rand_int_range (generator, 0, count)] =
        oddities[g_rand_int_range (generator, 0, G_N_ELEMENTS (oddities))];
  return TRUE;
}

static void
test_any_values_give_a_finite_track (void)
{
  for (guint seed = 0; seed < (g_test_thorough () ? 1000 : 16); seed++) {
    g_autoptr (GRand) seeded = generator = g_rand_new_with_seed (seed);
    Trial trial = trial_new (seed);
    trial.sim.line_length = 10;
    trial.sim.pings = TRUE;
    trial.sim.fixes = SIM_FIXES_USBL;
    trial.sim.imu = seed % 4 != 1;
    trial.sim.attitude = seed % 4 != 2;
    trial.navigation.smooth = seed & 4 ? TRUE : FALSE;
    trial.misinform = seed & 8 ? forget_the_place : NULL;
    trial.tamper = scramble;
    g_autoptr (Outcome) outcome = trial_run (&trial);

    g_assert_no_error (notes_error (outcome->capture->notes));
    g_assert_cmpuint (outcome->passed, ==, outcome->pushed);
    g_assert_true (isfinite (outcome->rms + outcome->depth_rms + outcome->heading_rms));
  }
}

static gboolean
dvl_after_the_rest (SubseaRecord *record, double seconds)
{
  return IS (DVL) ? seconds >= 20 && seconds <= 30 : seconds <= 10;
}

static gboolean
pings_after_the_rest (SubseaRecord *record, double seconds)
{
  return IS (PING) ? seconds >= 20 && seconds <= 30 : seconds <= 10;
}

static gboolean
only_pings_and_depth (SubseaRecord *record, double seconds)
{
  return IS (PING) || IS (DEPTH);
}

static void
check_refusal (Tamper tamper, const char *cause, const char *span, const char *other_span)
{
  Trial trial = trial_new (1);
  trial.sim.pings = TRUE;
  trial.tamper = tamper;
  g_autoptr (Outcome) outcome = trial_run (&trial);

  const GError *error = notes_error (outcome->capture->notes);
  g_assert_error (error, NAV_ERROR, NAV_ERROR_INPUT);
  assert_holds (error->message, cause);
  assert_holds (error->message, span);
  assert_holds (error->message, other_span);
}

static void
test_refuses_logs_that_do_not_overlap (void)
{
  const char *imu_span = "IMU: 2025-06-01T10:00:00.000Z to 2025-06-01T10:00:10.000Z";

  check_refusal (dvl_after_the_rest, "do not overlap", imu_span, "DVL: 2025-06-01T10:00:20");
  check_refusal (pings_after_the_rest, "do not overlap", imu_span, "pings: 2025-06-01T10:00:20");
}

static void
test_refuses_pings_without_logs (void)
{
  check_refusal (only_pings_and_depth, "needs an IMU's log", "depth sensor: 2025", "pings: 2025");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_fault_tests (faults, G_N_ELEMENTS (faults));
  g_test_add_func ("/faults/fixes-overrule-a-wrong-start", test_fixes_overrule_a_wrong_start);
  g_test_add_func ("/faults/steady-speed-is-not-stale", test_steady_speed_is_not_stale);
  g_test_add_func ("/faults/heading-wraps", test_heading_wraps);
  g_test_add_func ("/faults/crosses-the-date-line", test_crosses_the_date_line);
  g_test_add_func ("/faults/crosses-a-utm-border", test_crosses_a_utm_border);
  g_test_add_func ("/faults/any-values-give-a-finite-track", test_any_values_give_a_finite_track);
  g_test_add_func ("/faults/unaided-logs-leave-the-pings-alone", test_unaided_logs_leave_the_pings_alone);
  g_test_add_func ("/faults/all-logs-pause", test_all_logs_pause);
  g_test_add_func ("/faults/refuses-logs-that-do-not-overlap", test_refuses_logs_that_do_not_overlap);
  g_test_add_func ("/faults/refuses-pings-without-logs", test_refuses_pings_without_logs);
  return g_test_run ();
}
