/* The simulated seabed. It is computed from the seed wherever it is asked for, so it has no edge and no raster.
 * Places are metres north and east of the start. */
#pragma once

#include "sim-options.h"

typedef struct {
  double depth;
  double reflectivity; /* a factor on the echo's amplitude; about 1 */
} SimGround;

typedef struct _SimSeabed SimSeabed;

/* @objects is an array of SimObject, which must outlive the seabed. */
SimSeabed *sim_seabed_new (const SimOptions *options, const GArray *objects);
void sim_seabed_free (SimSeabed *seabed);

/* Of the slope, the hills and any mound, without ripples and objects. */
double sim_seabed_depth (const SimSeabed *seabed, Vec2 place);

/* What a multibeam sees: with the rough ground or the ridges, which a vehicle does not follow. */
double sim_seabed_terrain (const SimSeabed *seabed, Vec2 place);

/* With ripples and objects. */
SimGround sim_seabed_at (const SimSeabed *seabed, Vec2 place);

/* The same, but quicker, for @count places that lie @step apart from @start on. */
void sim_seabed_profile (const SimSeabed *seabed, Vec2 start, Vec2 step, guint count, SimGround *profile);
