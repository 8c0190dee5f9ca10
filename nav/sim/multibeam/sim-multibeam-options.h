/* All that can be chosen about the multibeam payload. */
#pragma once

#include <glib.h>

typedef enum {
  SIM_TERRAIN_MOUND,  /* rough ground, with a mound in the middle of the survey */
  SIM_TERRAIN_FLAT,   /* a plane */
  SIM_TERRAIN_RIDGES, /* straight and evenly spaced, so that they fix one direction, and that only to a spacing */
} SimTerrain;

/* Metres, radians and hertz. */
typedef struct {
  double rate;
  guint beams;
  double swath;                 /* from the first beam to the last */
  double head_roll, head_pitch; /* that neither the soundings nor the vehicle file allow for */
  double noise;                 /* the sigma of a range straight down, as a share of it */
  double spikes, invalid;       /* shares of the beams */

  SimTerrain terrain;
  double roughness; /* the root mean square of the rough ground or of the ridges */
  double ridge_heading, ridge_spacing;
} SimMultibeamOptions;

#define SIM_MULTIBEAM_DEFAULTS                                                                                     \
  {                                                                                                                \
    .rate = 5, .beams = 128, .swath = 120 * DEGREE, .head_roll = 0.7 * DEGREE, .noise = 0.0015, .spikes = 0.005,   \
    .invalid = 0.02, .roughness = 0.6, .ridge_heading = 20 * DEGREE, .ridge_spacing = 14                           \
  }
