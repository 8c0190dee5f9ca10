/* Evens out a swath's brightness, so that ordinary seabed has an echo of 1 at every range, and removes the blind
 * zone. */
#pragma once

#include "stage.h"

typedef enum {
  GAIN_LEARNT, /* curves by angle and by range, learnt over many pings */
  GAIN_SPLINE, /* each ping's own smoothed curve: it shows shadows well, but erases wide changes of seabed */
  GAIN_BEAM,   /* the beam pattern of the transducer and Lambert's law */
} GainMethod;

typedef enum {
  BLIND_WATER, /* up to the first bottom return */
  BLIND_BEAM,  /* up to where the main lobe meets the seabed (Haraldstad 4.6 and 4.7) */
} BlindZone;

typedef struct {
  GainMethod method;
  BlindZone blind_zone;
  guint warm_up; /* pings that the first gain is learnt from before any goes on: enough to cross several seabeds */
  guint memory;  /* pings over which it forgets, so that it follows a change of the sonar's settings */
  double smoothing;    /* the spline's p */
  gboolean evens_gain; /* steps in the sonar's own gain are undone */
} NormalizeOptions;

extern const NormalizeOptions normalize_defaults;

/* Its pings need an altitude. Those that are normalised already pass through, and so do downward ones. */
Stage *normalize_new (const NormalizeOptions *options, Notes *notes);
