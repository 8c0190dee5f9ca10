/* The least-squares plane z = a + b x + c y through weighted points. */
#pragma once

#include "covariance2.h"
#include "vec3.h"

/* Weighted sums over the points. Zero it to start. */
typedef struct {
  double weight, x, y, z, xx, xy, yy, xz, yz, zz;
} PlaneSums;

/* The points' mean, and their covariances about it. */
typedef struct {
  Vec3 mean;
  Covariance2 spread; /* of x and y */
  Vec2 lean;          /* of those two with z */
  double variance;    /* of z */
} PlaneFit;

static inline void
plane_sums_add_point (PlaneSums *sums, Vec3 point, double weight)
{
  Vec3 weighted = vec3_scale (point, weight);

  sums->weight += weight;
  sums->x += weighted.x;
  sums->y += weighted.y;
  sums->z += weighted.z;
  sums->xx += weighted.x * point.x;
  sums->xy += weighted.x * point.y;
  sums->yy += weighted.y * point.y;
  sums->xz += weighted.x * point.z;
  sums->yz += weighted.y * point.z;
  sums->zz += weighted.z * point.z;
}

/* Adds the points of @more, with their weights times @share. */
static inline void
plane_sums_add (PlaneSums *sums, const PlaneSums *more, double share)
{
  sums->weight += share * more->weight;
  sums->x += share * more->x;
  sums->y += share * more->y;
  sums->z += share * more->z;
  sums->xx += share * more->xx;
  sums->xy += share * more->xy;
  sums->yy += share * more->yy;
  sums->xz += share * more->xz;
  sums->yz += share * more->yz;
  sums->zz += share * more->zz;
}

/* The sums of the same points, each moved by @step. */
static inline PlaneSums
plane_sums_move (PlaneSums sums, Vec2 step)
{
  sums.xx += step.x * (2 * sums.x + sums.weight * step.x);
  sums.xy += step.x * sums.y + step.y * (sums.x + sums.weight * step.x);
  sums.yy += step.y * (2 * sums.y + sums.weight * step.y);
  sums.xz += step.x * sums.z;
  sums.yz += step.y * sums.z;
  sums.x += sums.weight * step.x;
  sums.y += sums.weight * step.y;
  return sums;
}

/* There must be a point. */
static inline PlaneFit
plane_fit_from_sums (const PlaneSums *sums)
{
  double share = 1 / sums->weight, x = sums->x * share, y = sums->y * share, z = sums->z * share;

  return (PlaneFit){
    .mean = { x, y, z },
    .spread = { sums->xx * share - x * x, sums->xy * share - x * y, sums->yy * share - y * y },
    .lean = { sums->xz * share - x * z, sums->yz * share - y * z },
    .variance = sums->zz * share - z * z,
  };
}

/* Along a direction in which the points' variance is only @damping, half of the slope is believed. With a damping
 * of 0, they must not lie in one line. */
static inline Vec2
plane_fit_slope (const PlaneFit *fit, double damping)
{
  Covariance2 damped = covariance2_add (fit->spread, covariance2_round (damping));
  return covariance2_apply (covariance2_invert (damped), fit->lean);
}

/* These two are of the plane that has @slope and goes through the mean. */

static inline double
plane_fit_height_at (const PlaneFit *fit, Vec2 slope, Vec2 place)
{
  return fit->mean.z + vec2_dot (slope, vec2_sub (place, vec2 (fit->mean.x, fit->mean.y)));
}

/* The variance of z about it. */
static inline double
plane_fit_misfit (const PlaneFit *fit, Vec2 slope)
{
  return MAX (fit->variance - 2 * vec2_dot (slope, fit->lean) + covariance2_along (fit->spread, slope), 0);
}
