/* SLAM with a scanning sonar, on simulated dives. tests/bench/scan_bench.py has many more seeds. */
#include "octomap-file.h"
#include "sim-site.h"
#include "support.h"
#include "trial.h"

#define POOR_COMPASS "[attitude]\nheading-bias-sigma-deg=6\n[scanning-sonar]\nposition=0.25;0.1;-0.2\n"

static void
test_harbour (void)
{
  DivePlan plan = dive_plan (SIM_SITE_HARBOUR, 2, 90);
  plan.vehicle = POOR_COMPASS "rotation-deg=180;0;30\n";
  DiveResult result = dive_run (&plan);

  g_assert_cmpfloat (result.reckoned.aligned_rms, >, 0.2);
  g_assert_cmpfloat (result.final.aligned_rms, <, 0.05);
  g_assert_cmpfloat (result.final.inside, >, 0.9);
  g_assert_cmpfloat (result.hidden_percent, <, 1);
}

static void
test_without_speed (gconstpointer aid)
{
  DivePlan plan = dive_plan (SIM_SITE_HARBOUR, 6, 60);
  plan.aid = GPOINTER_TO_INT (aid);

  g_assert_cmpfloat (dive_run (&plan).final.aligned_rms, <, 0.1);
}

/* In this harbour a quay has a slight bend, which looks like a turn of the vehicle. */
static void
test_bent_track (void)
{
  DivePlan plan = dive_plan (SIM_SITE_HARBOUR, 7, 200);
  plan.aid = AID_NONE;
  plan.vehicle = POOR_COMPASS;
  plan.sim.scanning.layout = 7;
  DiveResult result = dive_run (&plan);

  g_assert_cmpuint (result.warnings, ==, result.final.aligned_rms > 0.2);
}

static void
test_tank_under_way (void)
{
  DivePlan plan = dive_plan (SIM_SITE_TANK, 1, 50);
  plan.aid = AID_NONE;

  g_assert_cmpfloat (dive_run (&plan).final.rms, <, 0.1);
}

static void
test_given_heading (void)
{
  DivePlan plan = dive_plan (SIM_SITE_TANK, 7, 30);
  plan.vehicle = POOR_COMPASS;
  plan.knows_heading = TRUE;

  g_assert_cmpfloat (degrees (dive_run (&plan).final.heading_rms), <, 1.5);
}

static gboolean
is_occupied_near (const Octree *map, Vec2 place)
{
  for (int i = 0; i < 25; i++) {
    const int steps[] = { i % 5 - 2, i / 5 - 2 };
    if (odds_are_occupied (octree_get (
            map, octree_cell_at (map, vec3 (place.y + 0.1 * steps[0], place.x + 0.1 * steps[1], -0.9)))))
      return TRUE;
  }
  return FALSE;
}

static void
test_buoy (void)
{
  g_autofree char *path = scratch_path ("tank.bt");
  DivePlan plan = dive_plan (SIM_SITE_TANK, 2, 110);
  plan.aid = AID_NONE;
  plan.sim.scanning.speed = 0;
  plan.sim.scanning.buoy = TRUE;
  plan.map_made = path;
  DiveResult result = dive_run (&plan);

  g_assert_cmpfloat (result.final.rms, <, 0.05);
  g_assert_cmpfloat (degrees (result.final.heading_rms), <, 1);

  g_autoptr (Octree) map = octomap_read (path, NULL);
  g_assert_true (is_occupied_near (map, vec2 (2.08, 0)));
  for (guint seconds = 0; seconds <= 70; seconds += 10)
    g_assert_false (is_occupied_near (map, sim_site_buoy (&plan.sim.scanning, seconds).centre));
}

static void
test_one_wall (void)
{
  DivePlan plan = dive_plan (SIM_SITE_WALL, 1, 50);
  plan.aid = AID_NONE;
  DiveResult result = dive_run (&plan);

  g_assert_cmpfloat (result.end_error, >, 5);
  g_assert_cmpfloat (result.end_sigma, >, result.end_error / 2);
  g_assert_cmpfloat (result.final.inside, >, 0.99);
}

static void
test_loop (void)
{
  DivePlan plan = dive_plan (SIM_SITE_CANAL, 2, 200);
  plan.aid = AID_RECKONING;
  plan.vehicle = POOR_COMPASS;
  plan.sim.scanning.layout = 2;
  plan.sim.scanning.speed = 1.2;
  DiveResult result = dive_run (&plan);

  g_assert_cmpuint (result.loop_closures, >=, 1);
  g_assert_cmpfloat (result.reckoned.aligned_rms, >, 1.5);
  g_assert_cmpfloat (result.final.aligned_rms, <, 0.5);
}

static void
test_particles (void)
{
  DivePlan plan = dive_plan (SIM_SITE_HARBOUR, 2, 90);
  plan.aid = AID_RECKONING;
  plan.vehicle = POOR_COMPASS;
  plan.method = SCAN_METHOD_PARTICLES;
  DiveResult result = dive_run (&plan);

  g_assert_cmpfloat (result.final.aligned_rms, <, fmin (0.15, result.reckoned.aligned_rms / 2));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/scan-slam/corrects-a-harbour-with-the-head-upside-down", test_harbour);
  g_test_add_data_func ("/scan-slam/needs-no-dvl", GINT_TO_POINTER (AID_COMPASS), test_without_speed);
  g_test_add_data_func ("/scan-slam/needs-only-the-sonar", GINT_TO_POINTER (AID_NONE), test_without_speed);
  g_test_add_func ("/scan-slam/warns-if-the-track-is-bent", test_bent_track);
  g_test_add_func ("/scan-slam/follows-a-vehicle-around-the-tank", test_tank_under_way);
  g_test_add_func ("/scan-slam/a-given-heading-outweighs-the-compass", test_given_heading);
  g_test_add_func ("/scan-slam/a-buoy-neither-stays-nor-turns-the-heading", test_buoy);
  g_test_add_func ("/scan-slam/claims-nothing-along-one-wall", test_one_wall);
  g_test_add_func ("/scan-slam/closes-a-long-loop", test_loop);
  g_test_add_func ("/scan-slam/particles-correct-a-harbour", test_particles);
  return g_test_run ();
}
