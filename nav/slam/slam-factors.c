/* Residuals and Jacobians. */
#include "slam-factors.h"

static void
towed_fix (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  Vec2 bow = vec2_from_angle (*(const double *) data + values[0][2]);
  Vec2 cable = vec2_scale (bow, values[1][LAYBACK]);

  vec2_store (vec2_add (vec2_add (vec2_load (values[0]), vec2_load (values[2])), cable), residual);
  if (!jacobians)
    return;

  jacobian_set_identity (jacobians[0], 3, 1);
  jacobian_set_column (jacobians[0], 3, 2, vec2_swing (cable));
  jacobian_set_column (jacobians[1], NAVIGATION_SIZE, LAYBACK, bow);
  jacobian_set_identity (jacobians[2], TOW_SIZE, 1);
}

static void
towed_leg (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const TowedLeg *leg = data;
  const double *from = values[0], *to = values[1];
  double course = leg->heading + (from[2] + to[2]) / 2 + values[2][TOW_CRAB];
  Vec2 step = vec2_rotate (vec2_add (leg->step, vec2_sub (vec2_load (to), vec2_load (from))), -course);

  vec2_store (vec2_sub (step, vec2 (leg->distance, 0)), residual);
  if (!jacobians)
    return;

  for (guint end = 0; end < 2; end++) {
    Vec2 by_north = vec2_scale (vec2_from_angle (-course), end ? 1 : -1);
    jacobian_set_column (jacobians[end], 3, 0, by_north);
    jacobian_set_column (jacobians[end], 3, 1, vec2_swing (by_north));
    jacobian_set_column (jacobians[end], 3, 2, vec2_scale (vec2_swing (step), -0.5));
  }
  jacobian_set_column (jacobians[2], TOW_SIZE, TOW_CRAB, vec2_scale (vec2_swing (step), -1));
}

static void
view (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const Beside *beside = data;
  Vec2 offset = true_offset (beside->offset, beside->outward, values[2]);

  vec2_store (vec2_sub (instant_locate (&beside->instant, offset, values, jacobians), vec2_load (values[3])),
              residual);
  if (!jacobians)
    return;

  Vec2 right = vec2_swing (vec2_from_angle (instant_heading (&beside->instant, values)));
  jacobian_set_column (jacobians[2], SONAR_SIZE, RANGE_SCALE, vec2_scale (right, -beside->offset.y));
  jacobian_set_column (jacobians[2], SONAR_SIZE, RANGE_OFFSET, vec2_scale (right, -beside->outward));
  jacobian_set_identity (jacobians[3], 2, -1);
}

static void
same_point (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  factor_decay[2].evaluate ((double[]){ 1, 1 }, values, residual, jacobians);
}

const FactorType factor_towed_fix = { towed_fix, 2, 3, sizeof (double) };
const FactorType factor_towed_leg = { towed_leg, 2, 3, sizeof (TowedLeg) };
const FactorType factor_view = { view, 2, 4, sizeof (Beside) };
const FactorType factor_same_point = { same_point, 2, 2, 0 };
