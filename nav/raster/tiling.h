/* Ways to divide a part of the Earth into square pictures, each of which divides into four at the next zoom. */
#pragma once

#include "mosaic.h"

#define TILING_SIDE 256 /* pixels */

/* One of the 2^zoom by 2^zoom tiles, which are counted from the north-west. */
typedef struct {
  int zoom;
  gint64 column, row;
} Tile;

/* In degrees. Across the antimeridian, its east is past 180. */
typedef struct {
  double west, south, east, north;
} GeoBox;

typedef struct {
  gboolean is_mercator;
  GeoBox root;       /* of the one tile at zoom 0 */
  GeoBox box;        /* of the mosaic */
  int finest_zoom;   /* at which a pixel is about as small as a cell */
  int overview_zoom; /* at which the mosaic is no wider than a tile */
} Tiling;

/* That of web maps, which ends at latitude 85. @name is for the message. */
gboolean tiling_init_mercator (Tiling *tiling, const Mosaic *mosaic, const char *name, GError **error);

/* Even in latitude and longitude, with one tile around the mosaic as its root. */
gboolean tiling_init_local (Tiling *tiling, const Mosaic *mosaic, const char *name, GError **error);

/* The place that is these shares of the way @across and @down @tile. */
GeoPoint tiling_find_point (const Tiling *tiling, Tile tile, double across, double down);
GeoBox tiling_find_box (const Tiling *tiling, Tile tile);

/* The tile at @zoom that holds the mosaic's north-west corner. */
Tile tiling_find_first (const Tiling *tiling, int zoom);
gboolean tiling_meets_mosaic (const Tiling *tiling, Tile tile);

/* @part is 0 to 3: north-west, north-east, south-west, south-east. */
static inline Tile
tile_part (Tile tile, int part)
{
  return (Tile){ tile.zoom + 1, 2 * tile.column + part % 2, 2 * tile.row + part / 2 };
}
