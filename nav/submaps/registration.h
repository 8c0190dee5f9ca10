/* Registers one surface to another, and says which directions the ground fixes. */
#pragma once

#include "covariance2.h"
#include "records.h"
#include "rigid.h"
#include "surface.h"

/* A node of the later surface, and the earlier surface under it. All is in the earlier frame. */
typedef struct {
  Vec2 place;
  double depth;      /* of the earlier */
  double difference; /* the later less the earlier, before any lift or tilt */
  Vec2 slopes[2];    /* the earlier first */
  double weight;
  guint32 pings[2];
} Pair;

typedef struct {
  SubseaLinkVerdict verdict;
  Pose2 pose;   /* of the later frame in the earlier */
  Vec2 centre;  /* of the overlap */
  double depth; /* the mean of the earlier surface there */
  double lift;  /* that the later surface needs there, */
  Vec2 tilt;    /* and the slope */

  GArray *pairs;
  double area;
  double misfit;   /* the weighted root mean square of the differences that are left */
  double variance; /* of a difference of unit weight, enlarged because neighbours share their errors */

  guint directions;
  Covariance2 seen; /* projects a vector on to those directions */
  Vec2 mean_slope;
} Registration;

/* @guess is the later frame in the earlier, and @doubt is the covariance of the shift between the two where they
 * overlap. With no doubt there is no search. */
Registration *registration_new (const Surface *earlier, const Surface *later, Pose2 guess, Covariance2 doubt);
void registration_free (Registration *registration);

/* Roughly, the area that the two have in common at @pose, or 0 if it is too small to register, and its @centre. */
double surfaces_overlap (const Surface *earlier, const Surface *later, Pose2 pose, Vec2 *centre);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Registration, registration_free)
