/* Residuals of echoes against walls and piles. */
#include "surface-factors.h"

#include "cholesky.h"
#include "scalar.h"

#include <string.h>

enum {
  MOST_ROWS = 2 * INNOVATION_MOST_FACTORS,
  MOST_VARIABLES = 4 * INNOVATION_MOST_FACTORS,
  MOST_COLUMNS = 3 * MOST_VARIABLES,
};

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

/* Several factors as one linear system over all their variables. */
typedef struct {
  guint variables[MOST_VARIABLES], starts[MOST_VARIABLES];
  guint variable_count, rows, columns;
  double jacobian[MOST_ROWS][MOST_COLUMNS], residual[MOST_ROWS], sigmas[MOST_ROWS];
} System;

static guint
find_columns (System *system, const Graph *graph, guint variable)
{
  for (guint i = 0; i < system->variable_count; i++)
    if (system->variables[i] == variable)
      return system->starts[i];

  system->variables[system->variable_count] = variable;
  system->starts[system->variable_count] = system->columns;
  system->columns += graph_variable_size (graph, variable);
  return system->starts[system->variable_count++];
}

static void
add_rows (System *system, Graph *graph, const Factor *factor)
{
  const FactorType *type = factor->type;
  const double *values[4];
  double slopes[4][6] = { { 0 } };

  for (guint i = 0; i < type->variable_count; i++)
    values[i] = graph_value (graph, factor->variables[i]);
  type->evaluate (factor->data, values, system->residual + system->rows,
                  (double *[]){ slopes[0], slopes[1], slopes[2], slopes[3] });

  for (guint row = 0; row < type->size; row++, system->rows++) {
    system->sigmas[system->rows] = factor->sigmas[row];
    for (guint i = 0; i < type->variable_count; i++) {
      guint size = graph_variable_size (graph, factor->variables[i]);
      memcpy (system->jacobian[system->rows] + find_columns (system, graph, factor->variables[i]),
              slopes[i] + row * size, size * sizeof (double));
    }
  }
}

Innovation
surface_innovation (Graph *graph, const Factor *factors, guint count, double slack)
{
  System system = { .rows = 0 };
  for (guint i = 0; i < count; i++)
    add_rows (&system, graph, &factors[i]);

  guint rows = system.rows, columns = system.columns;
  double joint[MOST_COLUMNS * MOST_COLUMNS], covariance[MOST_ROWS * MOST_ROWS] = { 0 }, solved[MOST_ROWS];
  Innovation innovation = { 0 };
  graph_joint_covariance (graph, system.variables, system.variable_count, joint);

  for (guint row = 0; row < rows; row++) {
    for (guint column = 0; column < columns; column++) {
      double spread = 0;
      for (guint i = 0; i < columns; i++)
        spread += system.jacobian[row][i] * joint[column * columns + i];
      for (guint other = 0; other <= row; other++)
        covariance[row * rows + other] += spread * system.jacobian[other][column];
    }
    innovation.sigma = fmax (innovation.sigma, sqrt (fmax (covariance[row * rows + row], 0)));
    covariance[row * rows + row] += square (system.sigmas[row]) + square (slack);
    solved[row] = system.residual[row];
  }

  if (!cholesky_solve (covariance, solved, (int) rows))
    return (Innovation){ INFINITY, INFINITY, INFINITY };
  for (guint row = 0; row < rows; row++) {
    innovation.chi2 += solved[row] * system.residual[row];
    innovation.vagueness += 2 * log (covariance[row * rows + row]);
  }
  return innovation;
}
