/* How a small vehicle moves when nothing measures it: its speeds in its own axes, and its rate of turn, change
 * slowly and stay small. The graph and the particles share this account. */
#pragma once

#include "model.h"
#include "sensor-errors.h"

#define FREE_SPEED_SIGMA 0.45 /* m/s, forward */
#define FREE_SWAY_SHARE 0.5   /* of that, sideways */
#define FREE_SPEED_TIME 60.0  /* s over which a speed is forgotten: it can gain 0.5 m/s in one turn of the head */
#define FREE_RATE_SIGMA (8 * DEGREE) /* per second */
#define FREE_RATE_TIME 10.0          /* s */
#define HEADING_WALK (0.15 * DEGREE) /* per root of a second, of a heading that is measured */
#define HEADING_SLIP (1.5 * DEGREE)  /* per root of a radian of turn: a compass's error depends on the heading */

/* Of the error that a measured heading gains. */
static inline double
heading_walk_sigma (double seconds, double turn)
{
  return sqrt (HEADING_WALK * HEADING_WALK * fabs (seconds) + HEADING_SLIP * HEADING_SLIP * fabs (turn));
}

/* For trails whose points all stand at the start: without a heading, and with one. */
extern const ModelClass free_model, steered_model;

/* On three knots in a row. The residual is the second leg's speeds, forward and right, and its rate of turn, each
 * less what is kept of the first leg's. */
typedef struct {
  double plain_heading[3]; /* not wrapped */
  double duration[2];
  double keep[3];
} SteadyLegs;
extern const FactorType factor_steady_legs;
