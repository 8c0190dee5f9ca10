/* What a stream has told of a multibeam survey by its end, besides the soundings. */
#pragma once

#include "records.h"
#include "slam-outcome.h"

#define LEAST_MOVE 0.001 /* m; less is no correction */

typedef struct {
  SlamOutcome *slam;                       /* the files, and the final revision */
  Track *unrevised;                        /* that revision's points as they came to SLAM, once it is settled */
  GTree *links;                            /* the latest SubseaSubmapLink of each id */
  SubseaHeadOffsets heads[G_MAXUINT8 + 1]; /* the latest of each head; zeros if none came */
  gboolean has_turned_heads;
  double largest_move; /* m, of the track; known once it is settled */
} BathyOutcome;

BathyOutcome *bathy_outcome_new (void);
void bathy_outcome_free (BathyOutcome *outcome);

/* Takes any record. */
void bathy_outcome_update (BathyOutcome *outcome, const SubseaRecord *record);

/* Call it once, at the end of the stream. Returns whether SLAM has moved anything. */
gboolean bathy_outcome_settle (BathyOutcome *outcome);

/* The ping's own pose, moved as SLAM has moved the track at its time. */
SubseaPose bathy_outcome_correct (const BathyOutcome *outcome, const SubseaSoundings *soundings);

/* The correction of the mount of the head that made @soundings. */
Quat bathy_outcome_turn_head (const BathyOutcome *outcome, const SubseaSoundings *soundings);
