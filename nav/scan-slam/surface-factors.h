/* The factors that tie echoes to upright surfaces, and the test of whether they belong there. */
#pragma once

#include "drift-factors.h"

/* A wall is a line. Its normal points into the water, and its offset is along that from a fixed anchor. */
enum {
  WALL_NORMAL,
  WALL_OFFSET,
  WALL_SIZE,
};

enum {
  PILE_NORTH,
  PILE_EAST,
  PILE_RADIUS,
  PILE_SIZE,
};

/* By how much the echoes of a wall come too early. */
enum {
  ECHO_LEAD, /* metres */
  ECHO_EDGE, /* the angle from the beam's axis to the edge that meets a slanting wall first */
  ECHO_SIZE,
};

typedef struct {
  Instant instant;
  Vec2 echo;    /* forward and right */
  Vec2 outward; /* the beam's direction, in the same axes */

  /* Only for a wall. The last two hardly change, so they count as known. */
  Vec2 anchor;
  double squareness; /* the cosine of the incidence */
  double sideways;   /* m along the wall from the head to the echo */
} SurfaceEcho;

/* On two knots, a wall and the echoes' calibration. The residual is how far the echo lies before the wall. */
extern const FactorType factor_wall_echo;

/* On two knots and a pile. The residual is from the pile's near side to the echo: along the sight, and across. */
extern const FactorType factor_pile_echo;

typedef struct {
  double chi2;
  double vagueness; /* the log of the determinant of the residuals' covariance */
  double sigma;     /* the greatest that the graph's own uncertainty gives any of them */
} Innovation;

#define INNOVATION_MOST_FACTORS 4

/* How well factors of those two types, which are not yet in @graph, fit it together. @slack is added to each of
 * their sigmas. */
Innovation surface_innovation (Graph *graph, const Factor *factors, guint count, double slack);
