/* Finds out what helps the sonar to navigate, and gives its beams a pose to start from if nothing else has. */
#pragma once

#include "stage.h"
#include "vehicle.h"

typedef struct {
  gboolean has_speed; /* the poses are dead reckoning; otherwise they all stand at the start */
  gboolean has_turns; /* their heading follows the vehicle's */
  gboolean has_north; /* and is from north */
  gboolean has_depth;
} ScanAid;

/* Holds back the first seconds of records, and sets @aid, which must outlive it, before it lets one through.
 * Without a speed it drops the track points of the filter, whose positions then mean nothing. Fails if no beam
 * comes. */
Stage *scan_aid_finder_new (ScanAid *aid, const Vehicle *vehicle, Notes *notes);

/* For SLAM, whose map has no north but the vehicle's. */
void scan_aid_warn_of_north (const ScanAid *aid, const Vehicle *vehicle, Notes *notes);
