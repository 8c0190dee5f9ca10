/* The graph of a vehicle whose speed is not measured. A knot's correction is then its whole position. */
#include "free-motion.h"

#include "pose-factors.h"
#include "utc.h"

#include <string.h>

#define EXACT 1e-3       /* m or radians: the start is the origin, by definition */
#define ANY_SPEED 100.0  /* m/s or rad/s: says nothing */
#define START_SPEED 0.03 /* m/s: a dive usually starts at rest, and the kernel lets the walls say otherwise */
#define START_RATE (1 * DEGREE) /* per second */

static const Kernel manoeuvre_kernel = { KERNEL_HUBER, 2 };

static void
steady_legs (const void *data, const double *const *knots, double *residual, double *const *jacobians)
{
  const SteadyLegs *legs = data;
  memset (residual, 0, 3 * sizeof *residual);

  for (guint leg = 0; leg < 2; leg++) {
    double from = legs->plain_heading[leg] + knots[leg][2], to = legs->plain_heading[leg + 1] + knots[leg + 1][2];
    double heading = (from + to) / 2;
    Vec2 step = vec2_rotate (vec2_sub (vec2_load (knots[leg + 1]), vec2_load (knots[leg])), -heading);
    double motion[3] = { step.x, step.y, to - from };

    for (guint row = 0; row < 3; row++) {
      double weight = (leg ? 1 : -legs->keep[row]) / legs->duration[leg];
      residual[row] += weight * motion[row];

      for (guint end = 0; jacobians && end < 2; end++) {
        double sign = end ? 1 : -1;
        const double slopes[3][3] = { { sign * cos (heading), sign * sin (heading), step.y / 2 },
                                      { -sign * sin (heading), sign * cos (heading), -step.x / 2 },
                                      { 0, 0, sign } };
        for (guint column = 0; column < 3; column++)
          jacobians[leg + end][3 * row + column] += weight * slopes[row][column];
      }
    }
  }
}

const FactorType factor_steady_legs = { steady_legs, 3, 3, sizeof (SteadyLegs) };

static double
leg_duration (const Knot *knot)
{
  return utc_to_seconds (knot->time - knot[-1].time);
}

static double
leg_turn (const Knot *knot)
{
  return angle_wrap (knot->plain.angle - knot[-1].plain.angle);
}

/* Ties a knot to the one before, with these sigmas of its position and heading. */
static void
add_walk (Model *model, guint index, double position, double heading)
{
  graph_add_factor (model->graph, &(Factor){ &factor_decay[3],
                                             { model_knot (model, index - 1), model_knot (model, index) },
                                             (double[]){ 1, 1, 1 },
                                             (double[]){ position, position, heading },
                                             .kernel = manoeuvre_kernel });
}

static void
add_steadiness (Model *model, guint index, gboolean is_steered)
{
  const Knot *knot = trail_knot (model->trail, index);
  double duration = (leg_duration (knot - 1) + leg_duration (knot)) / 2;
  double speed_keep = markov_keep (duration, FREE_SPEED_TIME), rate_keep = markov_keep (duration, FREE_RATE_TIME);
  double speed = markov_noise (FREE_SPEED_SIGMA, speed_keep), middle = knot[-1].plain.angle;

  SteadyLegs legs = { { middle - leg_turn (knot - 1), middle, middle + leg_turn (knot) },
                      { leg_duration (knot - 1), leg_duration (knot) },
                      { speed_keep, speed_keep, rate_keep } };
  double sigmas[] = { speed, FREE_SWAY_SHARE * speed,
                      is_steered ? ANY_SPEED : markov_noise (FREE_RATE_SIGMA, rate_keep) };
  graph_add_factor (model->graph, &(Factor){ &factor_steady_legs,
                                             { model_knot (model, index - 2), model_knot (model, index - 1),
                                               model_knot (model, index) },
                                             &legs,
                                             sigmas,
                                             .kernel = manoeuvre_kernel });
}

static void
add_knot (Model *model, guint index)
{
  const Knot *knot = trail_knot (model->trail, index);
  gboolean is_steered = model->klass == &steered_model;

  if (index == 0) {
    double heading = is_steered ? fmax (model->trail->vehicle.attitude.heading_bias_sigma, EXACT) : EXACT;
    graph_add_vector_prior (model->graph, model_knot (model, 0), (double[3]){ 0 },
                            (double[]){ EXACT, EXACT, heading });
    return;
  }

  double duration = leg_duration (knot), position = duration * (index == 1 ? START_SPEED : ANY_SPEED);
  if (is_steered || index == 1)
    add_walk (model, index, position,
              is_steered ? heading_walk_sigma (duration, leg_turn (knot)) : START_RATE * duration);
  if (index > 1)
    add_steadiness (model, index, is_steered);
}

const ModelClass free_model = { "free", .add_knot = add_knot };
const ModelClass steered_model = { "steered", .add_knot = add_knot };
