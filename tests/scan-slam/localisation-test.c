/* The particle filter, in the map of another simulated dive. tests/bench/scan_bench.py has many more seeds. */
#include "support.h"
#include "trial.h"

static char *basin_map;

/* The basin looks the same from either end, and only a compass or a known start tells them apart. */
static DivePlan
basin_plan (guint seed, double duration, ParticleStart start)
{
  DivePlan plan = dive_plan (SIM_SITE_BASIN, seed, duration);

  if (!basin_map) {
    basin_map = scratch_path ("basin.bt");
    dive_make_map (&plan, 50, basin_map);
  }
  plan.aid = AID_RECKONING;
  plan.map = basin_map;
  plan.start = start;
  plan.sim.scanning.anywhere = start == PARTICLE_START_UNKNOWN;
  return plan;
}

static void
test_known_start (void)
{
  DivePlan plan = basin_plan (1, 30, PARTICLE_START_KNOWN);
  DiveResult result = dive_run (&plan), again = dive_run (&plan);

  g_assert_cmpfloat (result.final.rms, <, 0.15);
  g_assert_cmpfloat (result.confident, >, 0.9);
  g_assert_cmpuint (result.fewest_particles, <, result.most_particles / 2);
  g_assert_cmpfloat (again.final.rms, ==, result.final.rms);
}

static void
test_unknown_start (void)
{
  DivePlan plan = basin_plan (1, 36, PARTICLE_START_UNKNOWN);
  plan.aid = AID_LOGS;
  DiveResult result = dive_run (&plan);

  g_assert_cmpfloat (result.found_after_turns, <, 4);
  g_assert_cmpfloat (result.live.rms, >, 0.5);
  g_assert_cmpfloat (result.final.rms, <, 0.15);
  g_assert_cmpuint (result.wrongly_confident, ==, 0);
}

static void
assert_never_confident (const DivePlan *plan)
{
  DiveResult result = dive_run (plan);

  g_assert_true (isnan (result.found_after_turns));
  g_assert_cmpfloat (result.confident, ==, 0);
  g_assert_cmpfloat (result.final.inside, >, 0.99);
  g_assert_cmpuint (result.warnings, ==, 1);
}

static void
test_symmetry (void)
{
  DivePlan plan = basin_plan (2, 36, PARTICLE_START_UNKNOWN);
  plan.aid = AID_NONE;
  plan.sim.scanning.speed = 0;
  assert_never_confident (&plan);
}

static void
test_another_place (void)
{
  DivePlan plan = basin_plan (3, 36, PARTICLE_START_UNKNOWN);
  plan.sim.scanning.site = SIM_SITE_HARBOUR;
  assert_never_confident (&plan);
}

static void
test_kidnapping (void)
{
  DivePlan plan = basin_plan (4, 115, PARTICLE_START_KNOWN);
  plan.kidnapped_at = 15;
  DiveResult result = dive_run (&plan);

  g_assert_cmpfloat (result.reckoned.rms, >, 3);
  g_assert_cmpfloat (result.end_error, <, 0.3);
  g_assert_cmpfloat (result.confident, >, 0.5);
  g_assert_cmpuint (result.wrongly_confident, ==, 0);
}

static void
test_one_wall (void)
{
  g_autofree char *path = scratch_path ("wall.bt");
  DivePlan plan = dive_plan (SIM_SITE_WALL, 1, 40);
  dive_make_map (&plan, 40, path);
  plan.aid = AID_RECKONING;
  plan.map = path;
  DiveResult result = dive_run (&plan);

  g_assert_cmpfloat (result.end_sigma, >, 0.3);
  g_assert_cmpfloat (result.final.inside, >, 0.99);
  g_assert_cmpuint (result.wrongly_confident, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/particle-filter/follows-from-a-known-start-and-repeats", test_known_start);
  g_test_add_func ("/particle-filter/finds-an-unknown-start", test_unknown_start);
  g_test_add_func ("/particle-filter/doubts-a-symmetric-basin", test_symmetry);
  g_test_add_func ("/particle-filter/doubts-the-map-of-another-place", test_another_place);
  g_test_add_func ("/particle-filter/recovers-from-kidnapping", test_kidnapping);
  g_test_add_func ("/particle-filter/claims-nothing-along-one-wall", test_one_wall);

  int status = g_test_run ();
  g_free (basin_map);
  return status;
}
