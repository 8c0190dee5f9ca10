/* What a registration says of the track and of the sonar's calibration, as a factor. */
#pragma once

#include "registration.h"
#include "submap.h"

enum {
  TIE_SIZE = 3 + CALIBRATION_SIZE
};

typedef struct {
  gint64 times[2]; /* at which the vehicle passed the overlap */
  Vec2 offsets[2]; /* from the vehicle then to the overlap's middle: forward and right */
  Pose2 measured;  /* the vehicle at the later time, in its frame at the earlier, as registered */

  /* Of how the true pose differs from that one, and then of the calibration. Where the singular information has
   * next to nothing, the mean may be many turns or miles, so it must not be folded into the pose. */
  double mean[TIE_SIZE];
  double information[TIE_SIZE * TIE_SIZE];
} Tie;

/* @calibration is that with which both sub-maps were placed. */
Tie tie_measure (const Submap *const submaps[2], const Registration *registration,
                 const double calibration[CALIBRATION_SIZE]);

/* On the knots of a Link, and then the calibration. */
typedef struct {
  Link link;
  double mean[TIE_SIZE];
} TieData;
extern const FactorType factor_tie[LINK_MOST_KNOTS + 1];

/* Returns the factor. @calibration is the variable. */
guint tie_add (const Tie *tie, Model *model, guint calibration);
