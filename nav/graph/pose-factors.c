/* Residuals and Jacobians of the factors that need no sensor. */
#include "pose-factors.h"

#include <string.h>

typedef struct {
  guint size;
  double mean[VARIABLE_MAX_SIZE];
} VectorPrior;

static void
vector_prior (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const VectorPrior *prior = data;

  for (guint i = 0; i < prior->size; i++) {
    residual[i] = values[0][i] - prior->mean[i];
    if (jacobians)
      jacobians[0][i * prior->size + i] = 1;
  }
}

guint
graph_add_vector_prior (Graph *graph, guint variable, const double *mean, const double *sigmas)
{
  VectorPrior prior = { graph_variable_size (graph, variable) };
  memcpy (prior.mean, mean, prior.size * sizeof (double));

  FactorType type = { vector_prior, prior.size, 1, sizeof prior };
  return graph_add_factor (graph, &(Factor){ &type, { variable }, &prior, .sigmas = sigmas });
}

guint
graph_add_unknown (Graph *graph, guint size, const double *mean, const double *sigmas)
{
  static const double zeros[VARIABLE_MAX_SIZE];
  guint variable = graph_add_vector (graph, size, mean ? mean : zeros);

  graph_add_vector_prior (graph, variable, mean ? mean : zeros, sigmas);
  return variable;
}

/* The @offset of a point from a pose, in a frame at @angle that turns with the pose. Fills in two rows of the
 * Jacobians, unless they are NULL; that by the point has @point_size columns. */
static Vec2
view_from (Vec2 offset, double angle, double *by_pose, double *by_point, guint point_size)
{
  Vec2 x_axis = vec2_from_angle (angle), y_axis = vec2_swing (x_axis);
  Vec2 seen = vec2 (vec2_dot (x_axis, offset), vec2_dot (y_axis, offset));

  if (by_pose) {
    vec3_store (vec3 (-x_axis.x, -x_axis.y, seen.y), by_pose);
    vec3_store (vec3 (-y_axis.x, -y_axis.y, -seen.x), by_pose + 3);
    by_point[0] = x_axis.x;
    by_point[1] = x_axis.y;
    by_point[point_size] = y_axis.x;
    by_point[point_size + 1] = y_axis.y;
  }
  return seen;
}

static void
between_poses2 (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const Pose2 *measured = data;
  Pose2 a = pose2_load (values[0]), b = pose2_load (values[1]);

  Vec2 seen = view_from (vec2_sub (b.position, a.position), a.angle + measured->angle,
                         jacobians ? jacobians[0] : NULL, jacobians ? jacobians[1] : NULL, 3);
  Vec2 error = vec2_sub (seen, vec2_rotate (measured->position, -measured->angle));
  pose2_store ((Pose2){ error, angle_wrap (b.angle - a.angle - measured->angle) }, residual);

  if (jacobians) {
    jacobians[0][8] = -1;
    jacobians[1][8] = 1;
  }
}

static void
pose2_prior (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  double world[3] = { 0 }, by_world[9];
  between_poses2 (data, (const double *[]){ world, values[0] }, residual,
                  jacobians ? (double *[]){ by_world, jacobians[0] } : NULL);
}

static void
pose2_point (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const Vec2 *measured = data;
  Pose2 pose = pose2_load (values[0]);

  Vec2 seen = view_from (vec2_sub (vec2 (values[1][0], values[1][1]), pose.position), pose.angle,
                         jacobians ? jacobians[0] : NULL, jacobians ? jacobians[1] : NULL, 2);
  residual[0] = seen.x - measured->x;
  residual[1] = seen.y - measured->y;
}

/* Writes @block at @row and @column of a Jacobian that has @width columns. */
static void
put_block (double *jacobian, guint width, guint row, guint column, Mat3 block)
{
  for (guint i = 0; i < 3; i++)
    memcpy (jacobian + (row + i) * width + column, block.at[i], sizeof block.at[i]);
}

static void
between_poses3 (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const Pose3 *measured = data;
  Pose3 a = pose3_load (values[0]), b = pose3_load (values[1]);

  Vec3 seen = quat_unrotate (a.rotation, vec3_sub (b.position, a.position));
  Quat measured_from_world = quat_inverse (quat_multiply (a.rotation, measured->rotation));
  Quat error = quat_multiply (measured_from_world, b.rotation);
  Vec3 axis = vec3_scale (vec3 (error.x, error.y, error.z), error.w < 0 ? -1 : 1);
  vec3_store (quat_unrotate (measured->rotation, vec3_sub (seen, measured->position)), residual);
  vec3_store (vec3_scale (axis, 2), residual + 3);
  if (!jacobians)
    return;

  Mat3 by_position = mat3_from_quat (measured_from_world);
  Mat3 measured_from_a = mat3_from_quat (quat_inverse (measured->rotation));
  Mat3 by_turn = mat3_add (mat3_diagonal (fabs (error.w), fabs (error.w), fabs (error.w)), mat3_skew (axis));
  put_block (jacobians[0], 6, 0, 0, mat3_scale (by_position, -1));
  put_block (jacobians[0], 6, 0, 3, mat3_multiply (measured_from_a, mat3_skew (seen)));
  put_block (jacobians[0], 6, 3, 3, mat3_scale (mat3_multiply (mat3_transpose (by_turn), measured_from_a), -1));
  put_block (jacobians[1], 6, 0, 0, by_position);
  put_block (jacobians[1], 6, 3, 3, by_turn);
}

static void
pose3_prior (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  double world[7] = { 0, 0, 0, 1 }, by_world[36];
  between_poses3 (data, (const double *[]){ world, values[0] }, residual,
                  jacobians ? (double *[]){ by_world, jacobians[0] } : NULL);
}

const FactorType factor_pose2_prior = { pose2_prior, 3, 1, sizeof (Pose2) };
const FactorType factor_pose2_between = { between_poses2, 3, 2, sizeof (Pose2) };
const FactorType factor_pose2_point = { pose2_point, 2, 2, sizeof (Vec2) };
const FactorType factor_pose3_prior = { pose3_prior, 6, 1, sizeof (Pose3) };
const FactorType factor_pose3_between = { between_poses3, 6, 2, sizeof (Pose3) };
