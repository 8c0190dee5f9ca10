/* Sorts a cloud's points into square tiles, so that a survey of any size can be gridded a tile at a time. What does
 * not fit in its memory waits in a scratch file. */
#pragma once

#include "cloud.h"
#include "tiff-file.h"

#define TILE_SIDE TIFF_TILE_SIZE

typedef struct {
  float column, row; /* from the top left corner of the tile's margin */
  float depth;
  guint32 piece;
} TilePoint;

typedef struct _TileStore TileStore;

/* Tile 0, 0 starts at the corner of the cloud's box. Each also gets the points within @margin cells around it. A
 * failure of the disk ends the run through @notes. */
TileStore *tile_store_new (const Cloud *cloud, gboolean is_corrected, guint margin, const char *near, Notes *notes);
void tile_store_free (TileStore *store);

/* The cells that have points. */
CellBox tile_store_get_bounds (const TileStore *store);

/* Of CellBox: the tiles that have points, row by row. */
GArray *tile_store_list (const TileStore *store);

/* Calls @func with the points of the tile that starts at the corner of @box, some at a time and in their order.
 * FALSE if it has none. */
typedef void (*TilePointsFunc) (const TilePoint *points, guint count, gpointer data);
gboolean tile_store_read (const TileStore *store, CellBox box, TilePointsFunc func, gpointer data);
