/* Adds the variables and factors of a slowly changing error. */
#include "wander.h"

#include "drift-factors.h"
#include "pose-factors.h"
#include "sensor-errors.h"
#include "utc.h"

#define LEAST_NOISE 1e-4 /* since a vehicle file may say that there is no such error */

void
wander_extend (Wander *wander, Graph *graph, gint64 time, guint size, const double *keep, const double *sigmas)
{
  guint variable;

  if (wander->begun) {
    variable = graph_add_vector (graph, size, graph_value (graph, wander->variable));
    graph_add_factor (graph, &(Factor){ &factor_decay[size], { wander->variable, variable }, keep, sigmas });
  } else {
    variable = graph_add_unknown (graph, size, NULL, sigmas);
  }
  *wander = (Wander){ TRUE, variable, time };
}

void
wander_extend_markov (Wander *wander, Graph *graph, gint64 time, guint size, double sigma, double lasting)
{
  double keep = wander->begun ? markov_keep (utc_to_seconds (time - wander->time), lasting) : 0;
  double noise = fmax (markov_noise (sigma, keep), LEAST_NOISE);

  wander_extend (wander, graph, time, size, (double[]){ keep, keep, keep }, (double[]){ noise, noise, noise });
}
