/* For the benchmark: `dives KIND logs|file FIRST_SEED COUNT` prints a line of JSON for each seeded dive. */
#include "dive.h"

#include "angle.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Words in @kind choose the ground and the trouble. The head's offsets and the lines' heading vary with the seed.
 */
static DivePlan
make_plan (const char *kind, guint seed)
{
  DivePlan plan = dive_plan (seed, strstr (kind, "flat")     ? SIM_TERRAIN_FLAT
                                   : strstr (kind, "ridges") ? SIM_TERRAIN_RIDGES
                                                             : SIM_TERRAIN_MOUND);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  plan.sim.lines = 4;
  plan.sim.line_length = 130;
  plan.sim.heading = g_rand_double_range (random, -G_PI, G_PI);
  plan.sim.multibeam.head_roll = g_rand_double_range (random, -2, 2) * DEGREE;
  plan.sim.multibeam.head_pitch = g_rand_double_range (random, -1, 1) * DEGREE;
  plan.sim.multibeam.roughness *= strstr (kind, "gentle") ? 0.25 : strstr (kind, "steep") ? 3 : 1;
  plan.sim.multibeam.roughness *= strstr (kind, "faint") ? 0.08 : 1;
  plan.sim.multibeam.noise *= strstr (kind, "noisy") ? 4 : 1;
  plan.sim.multibeam.spikes = 0;
  plan.sim.slope = strstr (kind, "sloping") ? 10 * DEGREE : 0;
  plan.sim.dvl_loss_duration = strstr (kind, "dropout") ? 30 : 0;
  plan.sim.line_spacing = strstr (kind, "apart") ? 70 : plan.sim.line_spacing;
  plan.sim.error_scale = strstr (kind, "worse") ? 2 : 1;
  return plan;
}

int
main (int argc, char **argv)
{
  if (argc != 5)
    return 2;

  guint first = strtoul (argv[3], NULL, 10), count = strtoul (argv[4], NULL, 10);
  for (guint seed = first; seed < first + count; seed++) {
    DivePlan plan = make_plan (argv[1], seed);
    plan.logs = g_str_equal (argv[2], "logs");
    g_autoptr (Dive) dive = dive_run (&plan);
    TrackError before = track_error (dive->survey, dive->original), after = track_error (dive->survey, dive->final);
    guint verdicts[SUBSEA_LINK_CONTRADICTED + 1] = { 0 };
    for (guint i = 0; i < dive->links->len; i++)
      verdicts[g_array_index (dive->links, SubseaSubmapLink, i).verdict]++;

    printf ("{\"before\": %.3f, \"after\": %.3f, \"absolute_before\": %.3f, \"absolute_after\": %.3f, "
            "\"roll\": %.4f, \"pitch\": %.3f, \"directions\": [%u, %u, %u], \"refused\": [%u, %u, %u, %u], "
            "\"roll_sigma\": %.4f, \"pitch_sigma\": %.3f}\n",
            before.aligned_rms, after.aligned_rms, before.rms, after.rms,
            degrees (dive->heads[0].roll - plan.sim.multibeam.head_roll),
            degrees (dive->heads[0].pitch - plan.sim.multibeam.head_pitch), dive_count_links (dive, 0),
            dive_count_links (dive, 1), dive_count_links (dive, 2), verdicts[1], verdicts[2], verdicts[3],
            verdicts[4], degrees (dive->heads[0].sigma_roll), degrees (dive->heads[0].sigma_pitch));
  }
  return 0;
}
