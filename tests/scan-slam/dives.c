/* For the benchmark: runs many seeds of one kind of dive, and prints a line of JSON for each.
 *
 *   dives SITE AID FIRST-SEED LAST-SEED SCRATCH-FOLDER [WORD...]
 *
 * Each seed has a layout of its own. The words are rest, buoy, heading, particles, known, unknown, kidnapped and
 * elsewhere; the last four localise in a map, and the very last in that of another layout.
 */
#include "trial.h"

#include "angle.h"
#include "scalar.h"

#include <stdio.h>
#include <stdlib.h>

/* A compass and a DVL as poor as those of a small ROV. */
#define VEHICLE                                                                                                    \
  "[attitude]\nheading-bias-sigma-deg=6\n[dvl]\nscale-sigma=0.02\n[scanning-sonar]\nposition=0.25;0.1;-0.2\n"

static const char *const sites[] = { "harbour", "tank", "basin", "canal", "wall", NULL };
static const char *const aids[] = { "logs", "reckoning", "compass", "none", NULL };
static const double durations[] = { 240, 120, 160, 420, 120 };

static int
index_of (const char *const *names, const char *name)
{
  for (int i = 0; names[i]; i++)
    if (g_str_equal (names[i], name))
      return i;
  g_error ("Unknown: %s", name);
}

static void
print (guint seed, const DiveResult *result)
{
  printf ("{\"seed\": %u, \"reckoned_m\": %.3f, \"rms_m\": %.3f, \"aligned_m\": %.3f, \"live_m\": %.3f, "
          "\"heading_deg\": %.2f, \"inside\": %.2f, \"end_m\": %.2f, \"end_sigma_m\": %.2f, \"turns\": %.1f, "
          "\"confident\": %.2f, \"wrong\": %u, \"closures\": %u, \"warnings\": %u, \"hidden\": %.1f}\n",
          seed, result->reckoned.aligned_rms, result->final.rms, result->final.aligned_rms, result->live.rms,
          degrees (result->final.heading_rms), result->final.inside, result->end_error, result->end_sigma,
          known_or (result->found_after_turns, 999), result->confident, result->wrongly_confident,
          result->loop_closures, result->warnings, known_or (result->hidden_percent, 0));
}

int
main (int argc, char **argv)
{
  g_assert_cmpint (argc, >=, 6);
  const char *const *words = (const char *const *) argv + 6;
  SimSiteKind site = index_of (sites, argv[1]);
  g_autofree char *map = g_build_filename (argv[5], "map.bt", NULL);

  for (guint seed = strtoul (argv[3], NULL, 10); seed <= strtoul (argv[4], NULL, 10); seed++) {
    DivePlan plan = dive_plan (site, seed, durations[site]);
    plan.aid = index_of (aids, argv[2]);
    plan.vehicle = VEHICLE;
    plan.method = g_strv_contains (words, "particles") ? SCAN_METHOD_PARTICLES : SCAN_METHOD_GRAPH;
    plan.knows_heading = g_strv_contains (words, "heading");
    plan.start = g_strv_contains (words, "unknown") ? PARTICLE_START_UNKNOWN : PARTICLE_START_KNOWN;
    plan.kidnapped_at = g_strv_contains (words, "kidnapped") ? 40 : 0;
    plan.sim.scanning.layout = seed;
    plan.sim.scanning.speed = g_strv_contains (words, "rest") ? 0 : -1;
    plan.sim.scanning.buoy = g_strv_contains (words, "buoy");
    plan.sim.scanning.anywhere = plan.start == PARTICLE_START_UNKNOWN;

    if (plan.start == PARTICLE_START_UNKNOWN || g_strv_contains (words, "known") || plan.kidnapped_at > 0) {
      dive_make_map (&plan, MIN (durations[site], 180), map);
      plan.map = map;
      plan.sim.scanning.duration = MIN (durations[site], 160);
      plan.sim.scanning.layout += g_strv_contains (words, "elsewhere") ? 100 : 0;
    }

    DiveResult result = dive_run (&plan);
    print (seed, &result);
  }
  return 0;
}
