/* Sub-map SLAM on simulated dives, against their truth. */
#include "angle.h"
#include "dive.h"
#include "soundings.h"

/* A coarser sonar, which is quicker. */
static DivePlan
quick_plan (guint seed, SimTerrain terrain)
{
  DivePlan plan = dive_plan (seed, terrain);
  plan.sim.multibeam.beams = 80;
  plan.sim.multibeam.rate = 2.5;
  plan.sim.multibeam.spikes = 0;
  return plan;
}

static void
assert_roll_is_found (const Dive *dive)
{
  g_assert_cmpfloat_with_epsilon (dive->heads[0].roll, dive->survey->options.multibeam.head_roll, 0.05 * DEGREE);
}

static void
assert_drift_is_gone (const Dive *dive)
{
  g_assert_cmpfloat (track_error (dive->survey, dive->original).aligned_rms, >, 0.7);
  g_assert_cmpfloat (track_error (dive->survey, dive->final).aligned_rms, <, 0.3);
  assert_roll_is_found (dive);
}

/* The greatest correction along @direction. */
static double
correction_along (const Dive *dive, double direction)
{
  double greatest = 0;

  g_assert_cmpuint (dive->final->poses->len, >, 100);
  for (guint i = 0; i < dive->final->poses->len; i++) {
    Vec2 shift = geo_offset (pose_position (&track_at (dive->original, i)->pose),
                             pose_position (&track_at (dive->final, i)->pose));
    greatest = fmax (greatest, fabs (vec2_dot (shift, vec2_from_angle (direction))));
  }
  return greatest;
}

static void
test_corrects_track_and_head (void)
{
  DivePlan plan = quick_plan (3, SIM_TERRAIN_MOUND);
  plan.logs = TRUE;
  plan.sim.multibeam.head_roll = -1.6 * DEGREE;
  plan.sim.multibeam.head_pitch = 1 * DEGREE;
  g_autoptr (Dive) dive = dive_run (&plan);

  assert_drift_is_gone (dive);
  g_assert_cmpfloat_with_epsilon (dive->heads[0].pitch, 1 * DEGREE, 0.3 * DEGREE);
  g_assert_cmpfloat (track_error (dive->survey, dive->final).inside, >, 0.9);
}

static void
test_a_given_heading_outweighs_the_compass (void)
{
  DivePlan plan = quick_plan (3, SIM_TERRAIN_MOUND);
  plan.logs = TRUE;
  plan.sim.lines = 2;
  plan.sim.crossing = FALSE;
  plan.sim.heading = 30 * DEGREE;
  plan.vehicle = "[start]\nheading-deg=30\nheading-sigma-deg=0.1\n[attitude]\nheading-bias-sigma-deg=6\n";
  g_autoptr (Dive) dive = dive_run (&plan);
  const TimedPose *first = track_at (dive->final, 0);

  g_assert_true (first->pose.flags & SUBSEA_POSE_CORRECTED);
  g_assert_cmpfloat_with_epsilon (first->pose.heading, 30 * DEGREE, 0.2 * DEGREE);
  g_assert_cmpfloat (first->pose.sigma_heading, <, 0.2 * DEGREE);
}

static void
test_works_as_the_data_arrives (void)
{
  DivePlan plan = quick_plan (3, SIM_TERRAIN_MOUND);
  g_autoptr (Dive) dive = dive_run (&plan);

  g_assert_cmpfloat (track_error (dive->survey, dive->live).aligned_rms, <,
                     track_error (dive->survey, dive->original).aligned_rms / 2);
  g_assert_cmpint (g_array_index (dive->submaps, SubseaSubmap, 0).header.time, <,
                   SIM_START_TIME + 30 * SUBSEA_SECOND);
}

static void
test_leaves_a_flat_seabed_alone (void)
{
  DivePlan plan = quick_plan (2, SIM_TERRAIN_FLAT);
  plan.logs = TRUE;
  plan.sim.multibeam.head_pitch = 1 * DEGREE;
  g_autoptr (Dive) dive = dive_run (&plan);

  g_assert_cmpfloat (correction_along (dive, 0) + correction_along (dive, G_PI_2), ==, 0);
  g_assert_cmpuint (dive_count_links (dive, 1) + dive_count_links (dive, 2), ==, 0);
  g_assert_cmpfloat (dive->heads[0].pitch, ==, 0);
  for (guint i = 0; i < dive->links->len; i++)
    g_assert_cmpuint (g_array_index (dive->links, SubseaSubmapLink, i).verdict, !=, SUBSEA_LINK_CONTRADICTED);
  g_assert_nonnull (strstr (notes_warnings (dive->notes)[0], "too flat"));
  assert_roll_is_found (dive);
}

static void
test_corrects_only_across_ridges (void)
{
  DivePlan plan = quick_plan (3, SIM_TERRAIN_RIDGES);
  g_autoptr (Dive) dive = dive_run (&plan);
  double across = correction_along (dive, plan.sim.multibeam.ridge_heading + G_PI_2);

  g_assert_cmpfloat (across, >, 1);
  g_assert_cmpfloat (correction_along (dive, plan.sim.multibeam.ridge_heading), <, 0.1 * across);
  g_assert_cmpuint (dive_count_links (dive, 2), ==, 0);
  g_assert_cmpfloat (fabs (dive->heads[0].pitch), <, 2.5 * dive->heads[0].sigma_pitch);
  g_assert_cmpfloat (track_error (dive->survey, dive->final).aligned_rms, <,
                     track_error (dive->survey, dive->original).aligned_rms);
}

static void
raise_the_tide (SubseaRecord *record, gpointer data)
{
  if (record_as_soundings (record))
    record_as_soundings (record)->pose.depth += 0.001 * sim_seconds (record->time);
}

static void
test_bears_tide_and_spikes (void)
{
  DivePlan plan = quick_plan (2, SIM_TERRAIN_MOUND);
  plan.sim.slope = 8 * DEGREE;
  plan.sim.multibeam.spikes = 0.005;
  plan.meddle = raise_the_tide;
  g_autoptr (Dive) dive = dive_run (&plan);
  assert_drift_is_gone (dive);
}

static void
state_the_error (SubseaRecord *record, gpointer data)
{
  if (record_as_soundings (record))
    record_as_soundings (record)->pose.sigma_north = record_as_soundings (record)->pose.sigma_east = 0.05;
}

static void
test_only_calibrates_on_a_sure_track (void)
{
  for (guint asked = 0; asked < 2; asked++) {
    DivePlan plan = quick_plan (4, SIM_TERRAIN_MOUND);
    plan.sim.ping_pose = SIM_POSE_TRUE;
    plan.sim.crossing = FALSE;
    plan.sim.multibeam.head_pitch = -0.8 * DEGREE;
    plan.slam.correct_track = !asked;
    plan.meddle = asked ? NULL : state_the_error;
    g_autoptr (Dive) dive = dive_run (&plan);

    g_assert_cmpfloat (correction_along (dive, 1), ==, 0);
    g_assert_cmpfloat_with_epsilon (dive->heads[0].pitch, -0.8 * DEGREE, 0.2 * DEGREE);
    assert_roll_is_found (dive);
  }
}

/* The second line becomes a second head's, which is rolled by a degree more. */
static void
swap_the_head (SubseaRecord *record, gpointer data)
{
  SubseaSoundings *ping = record_as_soundings (record);
  if (!ping || sim_seconds (record->time) < 70 || sim_seconds (record->time) > 140)
    return;

  record->sensor = 1;
  for (guint beam = 0; beam < ping->count; beam++)
    soundings_set (ping, beam, quat_rotate (quat_exp (vec3 (-DEGREE, 0, 0)), soundings_get (ping, beam)));
}

static void
test_calibrates_two_heads (void)
{
  DivePlan plan = quick_plan (3, SIM_TERRAIN_MOUND);
  plan.meddle = swap_the_head;
  g_autoptr (Dive) dive = dive_run (&plan);

  assert_roll_is_found (dive);
  g_assert_cmpfloat_with_epsilon (dive->heads[1].roll, plan.sim.multibeam.head_roll + DEGREE, 0.08 * DEGREE);
}

static void
test_submaps_end_for_a_reason (void)
{
  const struct {
    SimTerrain terrain;
    const char *vehicle;
    SubseaSubmapEnd end;
  } cases[] = {
    { SIM_TERRAIN_RIDGES, "", SUBSEA_SUBMAP_RELIEF },
    { SIM_TERRAIN_FLAT, "", SUBSEA_SUBMAP_SIZE },
    { SIM_TERRAIN_FLAT, "[dvl]\nsigma=0.2\n", SUBSEA_SUBMAP_DRIFT },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    DivePlan plan = quick_plan (1, cases[i].terrain);
    plan.sim.lines = 1;
    plan.sim.crossing = FALSE;
    plan.vehicle = cases[i].vehicle;
    g_autoptr (Dive) dive = dive_run (&plan);

    g_assert_cmpuint (g_array_index (dive->submaps, SubseaSubmap, 0).end, ==, cases[i].end);
    g_assert_cmpuint (g_array_index (dive->submaps, SubseaSubmap, dive->submaps->len - 1).end, ==,
                      SUBSEA_SUBMAP_BREAK);
  }
}

static void
wreck_the_ping (SubseaRecord *record, gpointer data)
{
  SubseaSoundings *ping = record_as_soundings (record);
  if (!ping || ping->number % 40 != 7)
    return;

  double *values[] = { &ping->pose.latitude, &ping->pose.heading, &ping->pose.depth,
                       &ping->pose.roll,     &ping->water_level,  &ping->position[1] };
  *values[ping->number / 40 % G_N_ELEMENTS (values)] = ping->number / 240 % 2 ? INFINITY : NAN;
  soundings_set (ping, 0, vec3 (0, -4e4, 4e4));
}

static void
test_survives_wrecked_pings (void)
{
  DivePlan plan = quick_plan (3, SIM_TERRAIN_MOUND);
  plan.meddle = wreck_the_ping;
  g_autoptr (Dive) dive = dive_run (&plan);
  assert_drift_is_gone (dive);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/submap-slam/corrects-track-and-head", test_corrects_track_and_head);
  g_test_add_func ("/submap-slam/a-given-heading-outweighs-the-compass",
                   test_a_given_heading_outweighs_the_compass);
  g_test_add_func ("/submap-slam/works-as-the-data-arrives", test_works_as_the_data_arrives);
  g_test_add_func ("/submap-slam/leaves-a-flat-seabed-alone", test_leaves_a_flat_seabed_alone);
  g_test_add_func ("/submap-slam/corrects-only-across-ridges", test_corrects_only_across_ridges);
  g_test_add_func ("/submap-slam/bears-tide-and-spikes", test_bears_tide_and_spikes);
  g_test_add_func ("/submap-slam/only-calibrates-on-a-sure-track", test_only_calibrates_on_a_sure_track);
  g_test_add_func ("/submap-slam/calibrates-two-heads", test_calibrates_two_heads);
  g_test_add_func ("/submap-builder/submaps-end-for-a-reason", test_submaps_end_for_a_reason);
  g_test_add_func ("/submap-slam/survives-wrecked-pings", test_survives_wrecked_pings);
  return g_test_run ();
}
