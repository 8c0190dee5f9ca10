/* What the cloth of a simulated net looks like. */
#pragma once

#include "sim-options.h"

/* The share of light that @place in the cloth sends back, where a pixel is @blur metres wide. The water behind the
 * mesh gives about 0.5. */
double sim_net_brightness (const SimOptions *options, Vec2 place, double blur);
