/* Follows the vehicle through a map, with a hypothesis for each place that it may be in. */
#pragma once

#include "hypothesis.h"

#define BELIEF_RADIUS 0.5 /* m */

typedef struct {
  Estimate estimate; /* of the best hypothesis; its spread is wide enough for its rivals, or for being lost */
  double confidence; /* that the vehicle is within BELIEF_RADIUS of that */
  double fit;        /* as tally_fit */
  guint hypotheses, particles;
} Belief;

typedef struct _Localiser Localiser;

/* The first two arguments must outlive it. Unless it @is_known, the start is only where a search is centred. */
Localiser *localiser_new (const ParticleOptions *options, const ScanAid *aid, const Estimate *start,
                          gboolean is_known);
void localiser_free (Localiser *localiser);

/* @compass is the heading as the navigation has it. */
Belief localiser_advance (Localiser *localiser, const Sector *sector, double compass, const WallField *field);

/* What can be believed of a lone hypothesis. */
Belief belief_in (const Hypothesis *hypothesis);
