/* Residuals and Jacobians. */
#include "drift-factors.h"

#include "scalar.h"

static void
decay (guint size, const double *keep, const double *const *values, double *residual, double *const *jacobians)
{
  for (guint i = 0; i < size; i++) {
    residual[i] = values[1][i] - keep[i] * values[0][i];
    if (jacobians) {
      jacobians[0][i * size + i] = -keep[i];
      jacobians[1][i * size + i] = 1;
    }
  }
}

static void
decay1 (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  decay (1, data, values, residual, jacobians);
}

static void
decay2 (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  decay (2, data, values, residual, jacobians);
}

static void
decay3 (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  decay (3, data, values, residual, jacobians);
}

static void
reckoned_step (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const double *from = values[0], *to = values[1], *navigation = values[2];
  Vec2 plain = *(const Vec2 *) data;
  double scale = 1 / (1 + navigation[SPEED_SCALE]);
  Vec2 step = vec2_scale (vec2_rotate (plain, (from[2] + to[2]) / 2 + navigation[SPEED_ANGLE]), scale);

  vec2_store (vec2_sub (vec2_add (plain, vec2_sub (vec2_load (to), vec2_load (from))), step), residual);
  if (!jacobians)
    return;

  for (guint end = 0; end < 2; end++) {
    jacobian_set_identity (jacobians[end], 3, end ? 1 : -1);
    jacobian_set_column (jacobians[end], 3, 2, vec2_scale (vec2_swing (step), -0.5));
  }
  jacobian_set_column (jacobians[2], NAVIGATION_SIZE, SPEED_SCALE, vec2_scale (step, scale));
  jacobian_set_column (jacobians[2], NAVIGATION_SIZE, SPEED_ANGLE, vec2_scale (vec2_swing (step), -1));
}

/* The slow error at one @end of a leg, times @factor. It adds to the Jacobians that are not NULL. */
static double
slow_error (const CompassLeg *leg, guint end, double factor, const double *knot, const double *navigation,
            double *by_knot, double *by_navigation)
{
  Vec2 bow = vec2_from_angle (leg->heading[end]);

  if (by_knot) {
    by_knot[2] = -factor;
    by_navigation[COMPASS_OFFSET] -= factor;
    by_navigation[COMPASS_COSINE] -= factor * bow.x;
    by_navigation[COMPASS_SINE] -= factor * bow.y;
  }
  return factor * (leg->reading[end] - knot[2] - navigation[COMPASS_OFFSET] - navigation[COMPASS_COSINE] * bow.x -
                   navigation[COMPASS_SINE] * bow.y);
}

static void
compass_leg (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const CompassLeg *leg = data;

  *residual = 0;
  for (guint end = 0; end < 2; end++)
    *residual += slow_error (leg, end, end ? 1 : -leg->keep, values[end], values[2],
                             jacobians ? jacobians[end] : NULL, jacobians ? jacobians[2] : NULL);
}

static void
compass_start (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  *residual = slow_error (data, 1, 1, values[0], values[1], jacobians ? jacobians[0] : NULL,
                          jacobians ? jacobians[1] : NULL);
}

static void
gyro_leg (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const GyroLeg *leg = data;
  double turn = leg->plain_turn + values[1][2] - values[0][2];

  *residual = turn + values[2][GYRO_SCALE] * leg->plain_turn + values[3][0] * leg->duration - leg->gyro_turn;
  if (!jacobians)
    return;

  jacobians[0][2] = -1;
  jacobians[1][2] = 1;
  jacobians[2][GYRO_SCALE] = leg->plain_turn;
  jacobians[3][0] = leg->duration;
}

double
instant_heading (const Instant *instant, const double *const *knots)
{
  return instant->plain.angle + lerp (knots[0][2], knots[1][2], instant->share);
}

Vec2
instant_locate (const Instant *instant, Vec2 offset, const double *const *knots, double *const *jacobians)
{
  Vec2 arm = vec2_rotate (offset, instant_heading (instant, knots));

  for (guint end = 0; jacobians && end < 2; end++) {
    double weight = end ? instant->share : 1 - instant->share;
    jacobian_set_identity (jacobians[end], 3, weight);
    jacobian_set_column (jacobians[end], 3, 2, vec2_scale (vec2_swing (arm), weight));
  }
  return vec2_add (vec2_add (instant->plain.position, arm),
                   vec2_lerp (vec2_load (knots[0]), vec2_load (knots[1]), instant->share));
}

static void
fix (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const FixAt *at = data;
  Vec2 antenna = instant_locate (&at->instant, at->antenna, values, jacobians);

  vec2_store (vec2_sub (vec2_add (antenna, vec2_load (values[2])), at->fix), residual);
  if (jacobians)
    jacobian_set_identity (jacobians[2], 2, 1);
}

static void
relative_pose (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const Link *link = data;
  Pose2 ends[] = { link->plain[0], link->plain[1] };

  for (guint end = 0; end < 2; end++)
    for (guint i = 0; i < link->knot_count; i++) {
      ends[end].position = vec2_add (ends[end].position, vec2_scale (vec2_load (values[i]), link->weights[end][i]));
      ends[end].angle += values[i][2] * link->weights[end][i];
    }

  Vec2 step = vec2_rotate (vec2_sub (ends[1].position, ends[0].position), -ends[0].angle);
  vec2_store (vec2_sub (step, link->measured.position), residual);
  residual[2] = angle_wrap (ends[1].angle - ends[0].angle - link->measured.angle);

  for (guint i = 0; jacobians && i < link->knot_count; i++) {
    double gain = link->weights[1][i] - link->weights[0][i];
    Vec2 by_north = vec2_scale (vec2_from_angle (-ends[0].angle), gain);
    jacobian_set_column (jacobians[i], 3, 0, by_north);
    jacobian_set_column (jacobians[i], 3, 1, vec2_swing (by_north));
    jacobian_set_column (jacobians[i], 3, 2, vec2_scale (vec2_swing (step), -link->weights[0][i]));
    jacobians[i][8] = gain;
  }
}

const FactorType factor_decay[4] = {
  [1] = { decay1, 1, 2, sizeof (double[1]) },
  [2] = { decay2, 2, 2, sizeof (double[2]) },
  [3] = { decay3, 3, 2, sizeof (double[3]) },
};
const FactorType factor_reckoned_step = { reckoned_step, 2, 3, sizeof (Vec2) };
const FactorType factor_compass_leg = { compass_leg, 1, 3, sizeof (CompassLeg) };
const FactorType factor_compass_start = { compass_start, 1, 2, sizeof (CompassLeg) };
const FactorType factor_gyro_leg = { gyro_leg, 1, 4, sizeof (GyroLeg) };
const FactorType factor_fix = { fix, 2, 3, sizeof (FixAt) };
const FactorType factor_link[LINK_MOST_KNOTS + 1] = {
  [2] = { relative_pose, 3, 2, sizeof (Link) },
  [3] = { relative_pose, 3, 3, sizeof (Link) },
  [4] = { relative_pose, 3, 4, sizeof (Link) },
};
