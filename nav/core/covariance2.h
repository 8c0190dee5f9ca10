/* Covariances in the plane, with the axes of Vec2. */
#pragma once

#include "vec2.h"

#include <glib.h>

typedef struct {
  double xx, xy, yy;
} Covariance2;

typedef struct {
  double major, minor; /* standard deviations */
  double orientation;  /* of the major axis, from x toward y: 0 to π */
} Ellipse;

static inline Covariance2
covariance2_load (const double values[3])
{
  return (Covariance2){ values[0], values[1], values[2] };
}

static inline void
covariance2_store (Covariance2 a, double values[3])
{
  values[0] = a.xx;
  values[1] = a.xy;
  values[2] = a.yy;
}

/* The same in every direction. */
static inline Covariance2
covariance2_round (double variance)
{
  return (Covariance2){ variance, 0, variance };
}

static inline Covariance2
covariance2_outer (Vec2 a)
{
  return (Covariance2){ a.x * a.x, a.x * a.y, a.y * a.y };
}

static inline Covariance2
covariance2_add (Covariance2 a, Covariance2 b)
{
  return (Covariance2){ a.xx + b.xx, a.xy + b.xy, a.yy + b.yy };
}

static inline Covariance2
covariance2_scale (Covariance2 a, double factor)
{
  return (Covariance2){ a.xx * factor, a.xy * factor, a.yy * factor };
}

static inline Vec2
covariance2_apply (Covariance2 a, Vec2 b)
{
  return vec2 (a.xx * b.x + a.xy * b.y, a.xy * b.x + a.yy * b.y);
}

/* The variance along the unit vector @direction. */
static inline double
covariance2_along (Covariance2 a, Vec2 direction)
{
  return vec2_dot (direction, covariance2_apply (a, direction));
}

static inline Covariance2
covariance2_invert (Covariance2 a)
{
  return covariance2_scale ((Covariance2){ a.yy, -a.xy, a.xx }, 1 / (a.xx * a.yy - a.xy * a.xy));
}

/* The square of @error in standard deviations. */
static inline double
covariance2_mahalanobis (Covariance2 a, Vec2 error)
{
  return vec2_dot (error, covariance2_apply (covariance2_invert (a), error));
}

/* That of a vector which vec2_rotate has turned by @angle. */
static inline Covariance2
covariance2_rotate (Covariance2 a, double angle)
{
  double mean = (a.xx + a.yy) / 2;
  Vec2 rest = vec2_rotate (vec2 ((a.xx - a.yy) / 2, a.xy), 2 * angle);
  return (Covariance2){ mean + rest.x, rest.y, mean - rest.x };
}

static inline Ellipse
covariance2_ellipse (Covariance2 a)
{
  double mean = (a.xx + a.yy) / 2;
  Vec2 rest = vec2 ((a.xx - a.yy) / 2, a.xy);
  return (Ellipse){ sqrt (mean + vec2_norm (rest)), sqrt (fmax (mean - vec2_norm (rest), 0)),
                    fmod (vec2_angle (rest) / 2 + G_PI, G_PI) };
}
