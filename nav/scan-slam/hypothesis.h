/* One guess of where the vehicle is: its particles, and the evidence for and against it.
 *
 * Particles say where the vehicle is if the guess is right. They cannot say whether it is, and they bunch up even
 * along a wall that shows nothing. So the last turn's beams are also judged against the map, at the estimate and at
 * poses a little beside it.
 */
#pragma once

#include "particle-cloud.h"

#define HYPOTHESIS_SIDES 16

/* Beams by their verdict. */
typedef struct {
  double beams[VERDICT_COUNT];
} Tally;

typedef struct {
  ParticleCloud *cloud;
  Estimate estimate;   /* its spread includes the slack */
  double age;          /* in turns of the head */
  double doubt;        /* by how much it has fitted worse than the best, summed over the turns */
  gboolean is_trusted; /* it comes from a known start, or a search has found no rival to it */

  Tally tally;                             /* these two fade within a turn */
  double side_conflicts[HYPOTHESIS_SIDES]; /* at the poses beside it */
  double slack[HYPOTHESIS_SIDES / 2];      /* m that it may have slid toward each side since a wall last held it */
} Hypothesis;

/* Takes over @cloud. */
Hypothesis *hypothesis_new (ParticleCloud *cloud, Pose2 pose, double slack);
void hypothesis_free (Hypothesis *hypothesis);

/* With no @field it only moves. */
void hypothesis_advance (Hypothesis *hypothesis, const Sector *sector, const ScanAid *aid, const WallField *field);

/* Of @rays in the frame of @pose. */
Tally tally_rays (const WallField *field, const ScanRay *rays, guint count, Pose2 pose);

/* From 0 to 1: the share of the beams that agree with the map, of those that say anything. */
double tally_fit (const Tally *tally);
