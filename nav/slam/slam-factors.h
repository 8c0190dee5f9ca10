/* The factors of side-scan SLAM. */
#pragma once

#include "drift-factors.h"

/* The numbers of the sonar's calibration. */
enum {
  RANGE_SCALE,
  RANGE_OFFSET, /* of the places that the detector gives to objects */
  SONAR_SIZE,
};

/* What goes with each knot of a towed survey. */
enum {
  TOW_NORTH, /* the slow error of the fixes, with the swing of the cable */
  TOW_EAST,
  TOW_CRAB, /* the course less the heading */
  TOW_SIZE,
};

/* On a knot, the navigation and the knot's tow. A towed body points at its ship. The data is the plain heading. */
extern const FactorType factor_towed_fix;

/* On two knots and the second's tow: a fish goes where it points. The residual is forward and right. */
typedef struct {
  Vec2 step; /* plain */
  double heading, distance;
} TowedLeg;
extern const FactorType factor_towed_leg;

static inline Vec2
true_offset (Vec2 offset, double outward, const double sonar[SONAR_SIZE])
{
  return vec2 (offset.x, offset.y * (1 - sonar[RANGE_SCALE]) - outward * sonar[RANGE_OFFSET]);
}

/* On two knots, the sonar and the point that it sees. */
typedef struct {
  Instant instant;
  Vec2 offset;    /* forward and right */
  double outward; /* 1 or -1 for an object to starboard or to port, and 0 for a view that no detector placed */
} Beside;
extern const FactorType factor_view;

/* On two points that are one. There is no data. */
extern const FactorType factor_same_point;
