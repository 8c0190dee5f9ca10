/* What a registration says of the track and of the sonar's calibration, as a factor. */
#pragma once

#include "registration.h"
#include "submap.h"

enum { TIE_SIZE = 3 + CALIBRATION_SIZE };

typedef struct {
  gint64 times[2]; /* at which the vehicle passed the overlap */
  Vec2 offsets[2]; /* from the vehicle then to the overlap's middle: forward and right */
  Pose2 measured;  /* the vehicle at the later time, in its frame at the earlier */
  double calibration[CALIBRATION_SIZE];
  double information[TIE_SIZE * TIE_SIZE]; /* of those two together; it is singular */
} Tie;

/* @calibration is that with which both sub-maps were placed. */
Tie tie_measure (const Submap *const submaps[2], const Registration *registration,
                 const double calibration[CALIBRATION_SIZE]);

/* On the knots of a Link, and then the calibration. */
typedef struct {
  Link link;
  double calibration[CALIBRATION_SIZE];
} TieData;
extern const FactorType factor_tie[LINK_MOST_KNOTS + 1];

/* Returns the factor. @calibration is the variable. */
guint tie_add (const Tie *tie, Model *model, guint calibration);
