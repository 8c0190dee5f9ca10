/* What a stream has told of a dive with a scanning sonar: its files, its track, and how far that can be believed.
 */
#pragma once

#include "records.h"
#include "slam-outcome.h"

typedef struct {
  GPtrArray *files;  /* the names of the sonar's */
  Track *came;       /* the beams' own poses */
  SlamOutcome *slam; /* for its final track */
  GArray *beliefs;   /* of SubseaScanBelief: the final ones */
} ScanOutcome;

ScanOutcome scan_outcome_make (void);
void scan_outcome_clear (ScanOutcome *outcome);

/* Takes any record. */
void scan_outcome_update (ScanOutcome *outcome, const SubseaRecord *record);

/* Takes the beams' own poses for the final track, if no revision came. */
void scan_outcome_end (ScanOutcome *outcome);
