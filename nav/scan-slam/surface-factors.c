/* Residuals of echoes against walls and piles. */
#include "surface-factors.h"

#include "cholesky.h"
#include "prediction.h"
#include "scalar.h"

#include <string.h>

/* Where the echo lies along each of the @axes, with the Jacobians of that by the two knots. */
static Vec2
locate_along (const SurfaceEcho *echo, const double *const *values, const Vec2 *axes, guint count,
              double *const *jacobians)
{
  double slopes[2][6] = { { 0 } };
  Vec2 place = instant_locate (&echo->instant, echo->echo, values, (double *[]){ slopes[0], slopes[1] });

  for (guint knot = 0; jacobians && knot < 2; knot++)
    for (guint i = 0; i < 3 * count; i++)
      jacobians[knot][i] = vec2_dot (axes[i / 3], vec2 (slopes[knot][i % 3], slopes[knot][3 + i % 3]));
  return place;
}

static void
wall_echo (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const SurfaceEcho *echo = data;
  const double *wall = values[2], *calibration = values[3];
  Vec2 normal = vec2_from_angle (wall[WALL_NORMAL]);
  Vec2 place = vec2_sub (locate_along (echo, values, &normal, 1, jacobians), echo->anchor);

  residual[0] = vec2_dot (normal, place) - wall[WALL_OFFSET] - calibration[ECHO_LEAD] * echo->squareness -
                calibration[ECHO_EDGE] * echo->sideways;
  if (!jacobians)
    return;

  jacobians[2][WALL_NORMAL] = vec2_dot (vec2_swing (normal), place);
  jacobians[2][WALL_OFFSET] = -1;
  jacobians[3][ECHO_LEAD] = -echo->squareness;
  jacobians[3][ECHO_EDGE] = -echo->sideways;
}

static void
pile_echo (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const SurfaceEcho *echo = data;
  Vec2 outward = vec2_rotate (echo->outward, instant_heading (&echo->instant, values)),
       axes[] = { outward, vec2_swing (outward) };
  Vec2 place = vec2_sub (locate_along (echo, values, axes, 2, jacobians), vec2_load (values[2]));

  residual[0] = vec2_dot (axes[0], place) + values[2][PILE_RADIUS];
  residual[1] = vec2_dot (axes[1], place);
  if (!jacobians)
    return;

  /* The axes turn with the vehicle. Held still, they would tell of north. */
  for (guint knot = 0; knot < 2; knot++) {
    double share = knot ? echo->instant.share : 1 - echo->instant.share;
    jacobians[knot][2] += share * vec2_dot (axes[1], place);
    jacobians[knot][5] -= share * vec2_dot (axes[0], place);
  }
  vec2_store (vec2_scale (axes[0], -1), jacobians[2]);
  vec2_store (vec2_scale (axes[1], -1), jacobians[2] + PILE_SIZE);
  jacobians[2][PILE_RADIUS] = 1;
}

const FactorType factor_wall_echo = { wall_echo, 1, 4, sizeof (SurfaceEcho) };
const FactorType factor_pile_echo = { pile_echo, 2, 3, sizeof (SurfaceEcho) };

Innovation
surface_innovation (Graph *graph, const Factor *factors, guint count, double slack)
{
  double residuals[PREDICTION_MOST_ROWS], solved[PREDICTION_MOST_ROWS];
  double covariance[PREDICTION_MOST_ROWS * PREDICTION_MOST_ROWS];
  gsize rows = graph_predict (graph, factors, count, residuals, covariance);
  Innovation innovation = { 0 };

  gsize diagonal = 0;
  for (const Factor *factor = factors; factor < factors + count; factor++)
    for (guint i = 0; i < factor->type->size; i++, diagonal += rows + 1) {
      innovation.sigma = fmax (innovation.sigma, sqrt (fmax (covariance[diagonal], 0)));
      covariance[diagonal] += square (factor->sigmas[i]) + square (slack);
    }

  memcpy (solved, residuals, rows * sizeof (double));
  if (!cholesky_solve (covariance, solved, (int) rows))
    return (Innovation){ INFINITY, INFINITY, INFINITY };
  for (gsize row = 0; row < rows; row++) {
    innovation.chi2 += solved[row] * residuals[row];
    innovation.vagueness += 2 * log (covariance[row * rows + row]);
  }
  return innovation;
}
