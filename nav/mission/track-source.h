/* A source that gives the rows of a track file as track points. */
#pragma once

#include "stage.h"
#include "vehicle.h"

/* @topic, if not NULL, names the positions in a log. Returns NULL after notes_fail. */
Stage *track_source_new (const char *location, const char *topic, const Vehicle *vehicle, Notes *notes);
