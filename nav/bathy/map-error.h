/* Roman's map-to-map error (5.3.1): in each bin of a tile, how far a sounding of one piece of the survey can lie
 * from the nearest sounding of another. It never falls below about half the spacing of the soundings. */
#pragma once

#include "tile-store.h"

typedef struct _MapError MapError;

/* The side of a bin in cells: a few soundings wide, and a factor of a tile's. */
guint map_error_choose_bin (double spacing, double resolution);

/* The margin of the tile's points must be one bin. */
MapError *map_error_new (guint bin, double resolution);
void map_error_free (MapError *error);

void map_error_add (MapError *error, const TilePoint *points, guint count);

/* In metres, for the bin with these numbers. NaN where the ground was seen only once. */
float map_error_get (const MapError *error, guint column, guint row);

/* Empties it for the next tile. */
void map_error_reset (MapError *error);
