/* Prints the outcome of one simulated inspection as JSON, for the benchmark.
 *
 *   pens SCENE SEED PASSES PASS_LENGTH [RADIUS]
 */
#include "trial.h"

#include <stdio.h>

int
main (int argc, char **argv)
{
  if (argc < 5)
    return 2;

  SimOptions options = trial_options (argv[1], g_ascii_strtoull (argv[2], NULL, 10));
  options.camera.passes = g_ascii_strtoull (argv[3], NULL, 10);
  options.camera.pass_length = g_ascii_strtod (argv[4], NULL);
  if (argc > 5)
    options.camera.radius = g_ascii_strtod (argv[5], NULL);

  Outcome outcome = trial_run (&options);
  printf ("{\"keyframes\": %u, \"links\": %u, \"loops\": %u, \"false_loops\": %u, \"clock_error\": %.4f, "
          "\"error\": %.3f, \"navigation_error\": %.3f, \"revisit\": %.3f, \"navigation_revisit\": %.3f, "
          "\"share\": %.4f, \"true_share\": %.4f, \"seconds\": %.3f}\n",
          outcome.keyframes, outcome.links, outcome.loops, outcome.false_loops, outcome.clock_error, outcome.error,
          outcome.navigation_error, outcome.revisit, outcome.navigation_revisit, outcome.share, outcome.true_share,
          outcome.seconds);
  return 0;
}
