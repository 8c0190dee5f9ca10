/* Gives each ping a clean pose: from the positions in its file, or from a track. */
#pragma once

#include "rig.h"
#include "stage.h"
#include "track.h"

typedef enum {
  HEADING_AUTO,   /* the logged heading, and the course where there is none */
  HEADING_COURSE, /* always the course over the ground */
} HeadingSource;

typedef struct {
  HeadingSource heading;
  double smoothing; /* seconds on either side of a ping that shape its position */
  RigOptions rig;
} GeoreferenceOptions;

extern const GeoreferenceOptions georeference_defaults;

/* Cleans the pings' own poses. Pings that are georeferenced already pass through. */
Stage *georeference_new (const GeoreferenceOptions *options, Notes *notes);

/* Replaces the pings' poses with those of @track, which it takes over. What the pings' files say of
 * layback and antenna is about their own positions, so only the rig of @options moves them. */
Stage *georeference_new_from_track (Track *track, const GeoreferenceOptions *options, Notes *notes);
