/* Cuts a mosaic into PNG tiles. The finest are sampled from the cells, and each other is made from the four that it
 * covers, depth first. */
#include "tile-tree.h"

#include "greys.h"
#include "png-writer.h"
#include "scalar.h"
#include "workers.h"

#include <string.h>

#define SIDE TILING_SIDE
#define HALF (SIDE / 2)
#define WARP_STEPS 4 /* the projection is exact at the corners of this many squares across a tile */
#define BATCH 32     /* tiles that are packed together, on every core */

typedef struct {
  Tile tile;
  guint parts;
  guint8 greys[SIDE * SIDE];
  GBytes *png;
} Waiting;

typedef struct {
  const Mosaic *mosaic;
  const Tiling *tiling;
  TileFunc func;
  gpointer data;

  Workers *workers;
  Waiting batch[BATCH];
  guint waiting;
  gboolean has_failed;
} Cutter;

/* Greys too get a palette, since some readers know no other transparency. */
static void
pack_tile (guint job, guint worker, gpointer data)
{
  Cutter *self = data;
  Waiting *tile = &self->batch[job];
  tile->png = png_from_pixels (tile->greys, SIDE, SIDE, PNG_PIXELS_MASKED_LEVELS, self->mosaic->colours);
}

static void
flush (Cutter *self)
{
  workers_run (self->workers, self->waiting, pack_tile, self);
  for (Waiting *tile = self->batch; tile < self->batch + self->waiting; tile++) {
    self->has_failed = self->has_failed || !self->func (tile->tile, tile->parts, tile->png, self->data);
    g_bytes_unref (tile->png);
  }
  self->waiting = 0;
}

/* Where the corners of a tile's squares lie, in cells, with the centre of cell (0, 0) at the origin. */
typedef struct {
  Vec2 corners[WARP_STEPS + 1][WARP_STEPS + 1];
  CellBox box; /* of all cells that its pixels touch */
} Warp;

static gboolean
find_warp (const Cutter *self, Tile tile, Warp *warp)
{
  const Mosaic *mosaic = self->mosaic;
  warp->box = (CellBox){ 0 };

  for (int down = 0; down <= WARP_STEPS; down++) {
    for (int across = 0; across <= WARP_STEPS; across++) {
      GeoPoint point =
          tiling_find_point (self->tiling, tile, (double) across / WARP_STEPS, (double) down / WARP_STEPS);
      MapPoint place;
      if (!projection_forward (mosaic->projection, point, &place))
        return FALSE;

      Vec2 cell = vec2 (place.x / mosaic->grid.cell_width - 0.5, -place.y / mosaic->grid.cell_height - 0.5);
      warp->corners[down][across] = cell;
      warp->box = cell_box_union (warp->box, (CellBox){ floor (cell.x) - 1, floor (cell.y) - 1, 4, 4 });
    }
  }
  return TRUE;
}

/* Between the cells around @place that hold data, if those are most of them. */
static guint8
sample_cells (const guint8 *cells, CellBox box, Vec2 place)
{
  double x = place.x - box.column, y = place.y - box.row;
  if (!(x >= 0 && y >= 0 && x < box.width - 1 && y < box.height - 1))
    return 0;

  const guint8 *upper = cells + (gsize) y * box.width + (gsize) x, *lower = upper + box.width;
  double right = x - (gsize) x, down = y - (gsize) y;
  double sum = lerp (lerp (upper[0], upper[1], right), lerp (lower[0], lower[1], right), down);
  double share = lerp (lerp (!!upper[0], !!upper[1], right), lerp (!!lower[0], !!lower[1], right), down);
  return share >= 0.5 ? round_grey (sum / share) : 0;
}

static void
sample_tile (Cutter *self, const Warp *warp, guint8 *greys)
{
  const int step = SIDE / WARP_STEPS;
  CellBox bounds = canvas_get_bounds (self->mosaic->canvas);
  CellBox box = cell_box_intersection (
      warp->box, (CellBox){ bounds.column - 1, bounds.row - 1, bounds.width + 2, bounds.height + 2 });
  g_autofree guint8 *cells = g_malloc0 (box.width * box.height);
  self->has_failed |= !mosaic_read_greys (self->mosaic, box, cells);

  for (int row = 0; row < SIDE; row++) {
    const Vec2 *upper = warp->corners[row / step], *lower = warp->corners[row / step + 1];
    double down = (row % step + 0.5) / step;

    for (int square = 0; square < WARP_STEPS; square++) {
      Vec2 left = vec2_lerp (upper[square], lower[square], down);
      Vec2 right = vec2_lerp (upper[square + 1], lower[square + 1], down);
      for (int column = 0; column < step; column++)
        *greys++ = sample_cells (cells, box, vec2_lerp (left, right, (column + 0.5) / step));
    }
  }
}

static gboolean
is_blank (const guint8 *greys)
{
  return greys[0] == 0 && memcmp (greys, greys + 1, SIDE * SIDE - 1) == 0;
}

/* Draws @tile and all below it. Returns its greys, or NULL if it shows nothing. */
static guint8 *
make_tile (Cutter *self, Tile tile)
{
  Warp warp = { 0 };
  if (self->has_failed || !tiling_meets_mosaic (self->tiling, tile))
    return NULL;

  /* A tile larger than the survey may reach beyond what the mosaic's projection can hold. */
  if (tile.zoom >= MIN (self->tiling->overview_zoom + 1, self->tiling->finest_zoom) &&
      !(find_warp (self, tile, &warp) && canvas_touches (self->mosaic->canvas, warp.box)))
    return NULL;

  g_autofree guint8 *greys = g_malloc0 (SIDE * SIDE);
  if (tile.zoom == self->tiling->finest_zoom)
    sample_tile (self, &warp, greys);

  guint parts = 0;
  for (int part = 0; part < 4 && tile.zoom < self->tiling->finest_zoom; part++) {
    g_autofree guint8 *finer = make_tile (self, tile_part (tile, part));
    if (finer)
      greys_halve (finer, SIDE, greys + (part / 2 * SIDE + part % 2) * HALF, SIDE);
    parts |= (finer != NULL) << part;
  }
  if (is_blank (greys))
    return NULL;

  Waiting *waiting = &self->batch[self->waiting++];
  waiting->tile = tile;
  waiting->parts = parts;
  memcpy (waiting->greys, greys, sizeof waiting->greys);
  if (self->waiting == BATCH)
    flush (self);
  return g_steal_pointer (&greys);
}

gboolean
tile_tree_make (const Mosaic *mosaic, const Tiling *tiling, int coarsest_zoom, TileFunc func, gpointer data)
{
  g_autoptr (Workers) workers = workers_new ();
  g_autofree Cutter *self = g_new0 (Cutter, 1);
  self->mosaic = mosaic;
  self->tiling = tiling;
  self->func = func;
  self->data = data;
  self->workers = workers;

  for (Tile first = tiling_find_first (tiling, coarsest_zoom); tiling_meets_mosaic (tiling, first); first.row++)
    for (Tile tile = first; tiling_meets_mosaic (tiling, tile); tile.column++)
      g_free (make_tile (self, tile));

  flush (self);
  return !self->has_failed;
}
