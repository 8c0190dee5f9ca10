/* Small functions of plain numbers. */
#pragma once

#include <math.h>

static inline double
square (double x)
{
  return x * x;
}

static inline double
lerp (double from, double to, double fraction)
{
  return from + fraction * (to - from);
}

/* Unknown values are NaN. */
static inline double
known_or (double value, double fallback)
{
  return isfinite (value) ? value : fallback;
}

/* The first of ... 0.1, 0.2, 0.5, 1, 2, 5, 10 ... that is not below @least, which is positive. */
static inline double
round_step_up (double least)
{
  int power = floor (log10 (least));
  double leading = least / pow (10, power) * 0.999; /* so that rounding does not push it past a step */
  double digit = leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10;

  return power < 0 ? digit / pow (10, -power) : digit * pow (10, power);
}

/* The middle one of @values, which it sorts, or NaN if there are none. */
static inline double
median_of_few (double *values, unsigned count)
{
  for (unsigned i = 1; i < count; i++)
    for (unsigned j = i; j > 0 && values[j] < values[j - 1]; j--) {
      double greater = values[j - 1];
      values[j - 1] = values[j];
      values[j] = greater;
    }
  return count > 0 ? values[count / 2] : NAN;
}
