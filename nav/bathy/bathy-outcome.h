/* What a stream has told of a multibeam survey by its end, besides the soundings. */
#pragma once

#include "slam-outcome.h"
#include "soundings.h"
#include "submap-records.h"

typedef struct {
  SlamOutcome *slam;  /* the files, and the final revision */
  Track *unrevised;   /* that revision's points as they came to SLAM */
  GTree *links;  /* the latest SubseaSubmapLink of each id */
  Quat head_turns[G_MAXUINT8 + 1];
  gboolean has_turned_heads;
} BathyOutcome;

BathyOutcome *bathy_outcome_new (void);
void bathy_outcome_free (BathyOutcome *outcome);

/* Takes any record. */
void bathy_outcome_update (BathyOutcome *outcome, const SubseaRecord *record);

/* Call it once, at the end of the stream. Returns whether SLAM has moved anything. */
gboolean bathy_outcome_settle (BathyOutcome *outcome);

/* The ping's own pose, moved as SLAM has moved the track at its time. */
SubseaPose bathy_outcome_correct (const BathyOutcome *outcome, const SubseaSoundings *soundings);
