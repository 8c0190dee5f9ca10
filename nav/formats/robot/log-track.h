/* The track in a vehicle's log, in a receiver's, or in a GPX file: whatever log-src reads. */
#pragma once

#include "notes.h"
#include "track.h"
#include "vehicle.h"

/* Whether @location is such a file, or a folder that holds one. */
gboolean log_track_suits (const char *location, const Vehicle *vehicle);

/* Takes the vehicle's own estimate, or else its fixes, or else its odometry, and fills in the angles and depths
 * that those lack from its sensors. @topic, if not NULL, names the positions. Returns NULL after notes_fail. */
Track *log_track_read (const char *location, const char *topic, const Vehicle *vehicle, Notes *notes);
