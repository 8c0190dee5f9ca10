/* Cuts a mosaic into PNG tiles at every zoom. */
#pragma once

#include "tiling.h"

/* Bit n of @parts is set if part n of @tile was made too. Returns FALSE, with errno set, to give up. */
typedef gboolean (*TileFunc) (Tile tile, guint parts, GBytes *png, gpointer data);

/* Calls @func for each tile that shows anything, from the finest zoom out to @coarsest_zoom. It holds only a few
 * tiles at a time. FALSE, with errno set, if it could not finish. */
gboolean tile_tree_make (const Mosaic *mosaic, const Tiling *tiling, int coarsest_zoom, TileFunc func,
                         gpointer data);
