/* What the cloth of a simulated net looks like. */
#pragma once

#include "sim-noise.h"
#include "sim-options.h"

typedef struct {
  SimNetLook look;
  SimNoise regions, patches, fringes, grain; /* of the growth, from coarse to fine */
} SimNet;

SimNet sim_net_make (const SimOptions *options);

/* The share of light that @place in the cloth sends back, where a pixel is @blur metres wide. The water behind the
 * mesh gives about 0.5. */
double sim_net_brightness (const SimNet *net, Vec2 place, double blur);
