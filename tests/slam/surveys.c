/* For the benchmark: runs SLAM on seeded surveys of one kind, and prints a line of JSON for each.
 *
 *   surveys KIND logs|file FIRST-SEED COUNT
 */
#include "angle.h"
#include "trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

/* A kind is any of these words joined together, as in "rows-bare". */
static void
shape (TrialPlan *plan, const char *kind)
{
  SimOptions *sim = &plan->sim;

  if (strstr (kind, "empty"))
    sim->scene = SIM_SCENE_EMPTY;
  if (strstr (kind, "rows"))
    sim->scene = SIM_SCENE_ROWS;
  if (strstr (kind, "wreck"))
    sim->scene = SIM_SCENE_WRECK;
  if (strstr (kind, "pipeline"))
    sim->scene = SIM_SCENE_PIPELINE;
  if (strstr (kind, "bare"))
    sim->contrast = 0;
  if (strstr (kind, "sparse"))
    sim->object_density = 8;
  if (strstr (kind, "dense"))
    sim->object_density = 150;
  if (strstr (kind, "apart")) {
    sim->line_spacing = 80;
    sim->crossing = FALSE;
  }
  if (strstr (kind, "parallel"))
    sim->crossing = FALSE;
  if (strstr (kind, "cable")) {
    sim->layback = 30;
    sim->line_length = 200;
  }
  if (strstr (kind, "towed"))
    sim->ping_pose = SIM_POSE_TOWED;
  if (strstr (kind, "hull")) {
    sim->ping_pose = SIM_POSE_TOWED;
    sim->layback = 0;
    plan->vehicle = "[gnss]\nsigma=0.3\n";
  }
  if (strstr (kind, "true"))
    sim->ping_pose = SIM_POSE_TRUE;
  if (strstr (kind, "current"))
    sim->current = 0.3;
  if (strstr (kind, "worse"))
    sim->error_scale = 2;
  if (strstr (kind, "dropout"))
    sim->dvl_loss_duration = 40;
  if (strstr (kind, "usbl"))
    sim->fixes = SIM_FIXES_USBL;
  if (strstr (kind, "ends"))
    sim->fixes = SIM_FIXES_ENDS;
  if (strstr (kind, "fine")) {
    sim->samples = sim_options_default.samples;
    sim->ping_rate = sim_options_default.ping_rate;
    sim->imu_rate = sim_options_default.imu_rate;
  }
  if (strstr (kind, "once")) {
    sim->lines = 4;
    sim->line_length = 130;
  }
  if (strstr (kind, "tenfold")) {
    sim->lines = 17;
    sim->line_length = 410;
  }
}

static void
print_trial (const Trial *trial, guint seed)
{
  TrackError before = track_error (trial->survey, trial->original),
             after = track_error (trial->survey, trial->final);
  struct rusage usage;
  getrusage (RUSAGE_SELF, &usage);

  printf ("{\"seed\": %u, \"before_m\": %.3f, \"after_m\": %.3f, \"absolute_before_m\": %.3f, "
          "\"absolute_after_m\": %.3f, \"inside\": %.2f, \"corrected\": %.0f, \"fixed\": %d, \"objects\": %.0f, "
          "\"texture\": %.0f, \"retracted\": %.0f, \"false\": %u, \"mission_s\": %.0f, \"slam_s\": %.3f, "
          "\"slowest_ms\": %.1f, \"memory_mb\": %.0f}\n",
          seed, before.aligned_rms, after.aligned_rms, before.rms, after.rms, after.inside,
          summary_figure (trial->notes, "corrected"), isfinite (summary_figure (trial->notes, "layback_m")),
          summary_figure (trial->notes, "object_matches"), summary_figure (trial->notes, "texture_matches"),
          summary_figure (trial->notes, "retracted_matches"), trial_count_false_closures (trial),
          (double) (trial->survey->end_time - SIM_START_TIME) / SUBSEA_SECOND, trial->total_time,
          1e3 * trial->slowest_push, (double) usage.ru_maxrss / 1024);
}

int
main (int argc, char **argv)
{
  if (argc != 5)
    return 2;

  guint first = strtoul (argv[3], NULL, 10), count = strtoul (argv[4], NULL, 10);
  for (guint seed = first; seed < first + count; seed++) {
    TrialPlan plan = trial_plan (seed);
    plan.logs = g_str_equal (argv[2], "logs");
    plan.sim.heading = radians (47.0 * seed);
    shape (&plan, argv[1]);

    g_autoptr (Trial) trial = trial_run (&plan);
    print_trial (trial, seed);
  }
  return 0;
}
