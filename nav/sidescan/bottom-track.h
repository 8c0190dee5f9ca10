/* Finds each ping's altitude from its first bottom return. */
#pragma once

#include "stage.h"

typedef enum {
  ALTITUDE_ECHOES, /* the first bottom return; the logged altitude only where the echoes show none */
  ALTITUDE_LOGGED, /* the logged altitude; the echoes only where there is none */
} AltitudeSource;

typedef struct {
  AltitudeSource source;
  guint look_ahead; /* pings that are seen before one is decided: longer than a fish or a wake lasts */
  double least_altitude, greatest_altitude; /* m; 0 is no limit */
} BottomOptions;

extern const BottomOptions bottom_defaults;

/* Pings whose bottom is tracked already pass through. */
Stage *bottom_track_new (const BottomOptions *options, Notes *notes);
