/* Reads a track: from a table with time, latitude and longitude, and optionally depth, angles and sigmas; or from a
 * log, as log-track.h tells. */
#pragma once

#include "notes.h"
#include "track.h"
#include "vehicle.h"

/* @vehicle, which may be NULL, gives the origin of relative times. What the file lacks is NaN. Returns NULL after
 * notes_fail; counted warnings wait for notes_flush. */
Track *track_read (const char *location, const Vehicle *vehicle, Notes *notes);
