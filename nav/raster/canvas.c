/* An endless map of echoes. */
#include "canvas.h"

#include "scalar.h"
#include "tile-cache.h"

#include <string.h>

/* Cells. A map this large starts at a tile's corner, so that each tile is read for only one of the output's. */
#define LEAST_ALIGNED 8192
#define HISTOGRAM_STRIDE 13 /* cells of each patch */

/* A canvas without an extra layer keeps only the cells. */
typedef struct {
  MapCell cells[TILE_CELLS];
  float extras[TILE_CELLS];
} Tile;

struct _Canvas {
  SubseaExtraLayer extra;
  TileCache *tiles;
  CellBox bounds;
  EchoHistogram histogram;
};

CellBox
cell_box_union (CellBox a, CellBox b)
{
  if (a.width == 0 || b.width == 0)
    return a.width == 0 ? b : a;

  gint64 column = MIN (a.column, b.column), row = MIN (a.row, b.row);
  return (CellBox){ column, row, MAX (a.column + a.width, b.column + b.width) - column,
                    MAX (a.row + a.height, b.row + b.height) - row };
}

CellBox
cell_box_intersection (CellBox a, CellBox b)
{
  gint64 column = MAX (a.column, b.column), row = MAX (a.row, b.row);
  CellBox both = { column, row, MIN (a.column + a.width, b.column + b.width) - column,
                   MIN (a.row + a.height, b.row + b.height) - row };
  return both.width > 0 && both.height > 0 ? both : (CellBox){ 0 };
}

Canvas *
canvas_new (SubseaExtraLayer extra, gsize memory, const char *near)
{
  Canvas *canvas = g_new0 (Canvas, 1);
  canvas->extra = extra;
  canvas->tiles =
      tile_cache_new (extra == SUBSEA_EXTRA_NONE ? offsetof (Tile, extras) : sizeof (Tile), memory, near);
  return canvas;
}

void
canvas_free (Canvas *canvas)
{
  tile_cache_free (canvas->tiles);
  g_free (canvas);
}

CellBox
canvas_get_bounds (const Canvas *canvas)
{
  CellBox bounds = canvas->bounds;
  if (MIN (bounds.width, bounds.height) < LEAST_ALIGNED)
    return bounds;

  return cell_box_union (bounds, (CellBox){ bounds.column & -TILE_SIZE, bounds.row & -TILE_SIZE, 1, 1 });
}

Tone
canvas_choose_tone (const Canvas *canvas)
{
  return tone_from_histogram (&canvas->histogram);
}

guint
canvas_count_tiles (const Canvas *canvas)
{
  return tile_cache_count (canvas->tiles);
}

gboolean
canvas_set_memory (Canvas *canvas, gsize memory, GError **error)
{
  return tile_cache_set_memory (canvas->tiles, memory, error);
}

/* The part of a box that lies in one tile. Shifts round down, also for cells left of and above the origin. */
typedef struct {
  CellBox box;
  TilePlace place;
  gsize in_tile, in_box; /* the index of the part's first cell */
  int width, height;
} Overlap;

static Overlap
overlap_at (CellBox box, gint64 column, gint64 row)
{
  gint64 left = MAX (box.column, column * TILE_SIZE), top = MAX (box.row, row * TILE_SIZE);

  return (Overlap){
    box,
    { column, row },
    .in_tile = (top - row * TILE_SIZE) * TILE_SIZE + left - column * TILE_SIZE,
    .in_box = (top - box.row) * box.width + left - box.column,
    .width = MIN (box.column + box.width, (column + 1) * TILE_SIZE) - left,
    .height = MIN (box.row + box.height, (row + 1) * TILE_SIZE) - top,
  };
}

static Overlap
first_overlap (CellBox box)
{
  return overlap_at (box, box.column >> TILE_BITS, box.row >> TILE_BITS);
}

/* After the last, its height is not positive. */
static Overlap
next_overlap (Overlap part)
{
  Overlap beside = overlap_at (part.box, part.place.column + 1, part.place.row);
  return beside.width > 0 ? beside : overlap_at (part.box, part.box.column >> TILE_BITS, part.place.row + 1);
}

#define FOR_EACH_OVERLAP(part, box)                                                                                \
  for (Overlap part = first_overlap (box); (part).width > 0 && (part).height > 0; (part) = next_overlap (part))

/* Merging. A tile's extra is a variance, or for a probability the same sum as in a patch. */

static float *
extra_of (const MapCell *cell)
{
  return (float *) (gpointer) (cell + TILE_CELLS);
}

/* One cell of a patch. */
typedef struct {
  float sum, weight, extra;
} Look;

/* Of the cell before the look is added to it. */
static float
blend_extra (SubseaExtraLayer kind, MapCell cell, float extra, Look look)
{
  if (kind == SUBSEA_EXTRA_PROBABILITY)
    return extra + look.extra;

  float echo = look.sum / look.weight, share = look.weight / (look.weight + map_cell_weight (cell));
  float variance = MAX (look.extra / look.weight - echo * echo, 0);
  return lerp (extra, variance, share) + share * (1 - share) * square (echo - map_cell_echo (cell));
}

static void
merge_look (MapCell *cell, const SubseaPatch *patch, Look look)
{
  MapCell before = *cell;
  gboolean blends = patch->overlap == SUBSEA_OVERLAP_BLEND;
  float weight = map_cell_weight (map_cell_new (0, look.weight)), kept = map_cell_weight (before);
  if (weight == 0 || !(blends || weight > kept || (weight == kept && patch->overlap == SUBSEA_OVERLAP_LAST)))
    return;

  *cell = map_cell_blend (blends ? before : 0, look.sum, look.weight);
  if (patch->extra != SUBSEA_EXTRA_NONE)
    *extra_of (cell) = blend_extra (patch->extra, blends ? before : 0, blends ? *extra_of (cell) : 0, look);
}

static void
merge_row (MapCell *cells, const SubseaPatch *patch, gsize first, int count)
{
  const float *sums = subsea_patch_layer (patch, 0) + first, *weights = subsea_patch_layer (patch, 1) + first;
  const float *extras = patch->extra == SUBSEA_EXTRA_NONE ? NULL : subsea_patch_layer (patch, 2) + first;

  if (patch->overlap == SUBSEA_OVERLAP_BLEND && !extras)
    kernels ()->blend (cells, sums, weights, count);
  else
    for (int i = 0; i < count; i++)
      merge_look (&cells[i], patch, (Look){ sums[i], weights[i], extras ? extras[i] : 0 });
}

static void
count_echoes (EchoHistogram *histogram, const SubseaPatch *patch)
{
  const float *sums = subsea_patch_layer (patch, 0), *weights = subsea_patch_layer (patch, 1);

  for (gsize i = 0; i < (gsize) patch->width * patch->height; i += HISTOGRAM_STRIDE)
    if (weights[i] > 0)
      echo_histogram_add (histogram, echo_to_code (sums[i] / weights[i]));
}

gboolean
canvas_merge (Canvas *canvas, const SubseaPatch *patch, GError **error)
{
  CellBox box = { patch->column, patch->row, patch->width, patch->height };
  g_assert (patch->extra == canvas->extra);

  FOR_EACH_OVERLAP (part, box) {
    MapCell *cells = tile_cache_use (canvas->tiles, part.place, error);
    if (!cells)
      return FALSE;
    for (int row = 0; row < part.height; row++)
      merge_row (cells + part.in_tile + row * TILE_SIZE, patch, part.in_box + row * box.width, part.width);
  }

  count_echoes (&canvas->histogram, patch);
  canvas->bounds = cell_box_union (canvas->bounds, box);
  return TRUE;
}

/* Reading. */

/* The first cell of @part. NULL if the scratch file fails. */
static const MapCell *
look_at (const Canvas *canvas, Overlap part, gboolean needs_extras, gpointer *room)
{
  static Tile empty;
  gsize end = part.in_tile + (gsize) (part.height - 1) * TILE_SIZE + part.width + (needs_extras ? TILE_CELLS : 0);
  const MapCell *cells =
      tile_cache_has (canvas->tiles, part.place)
          ? tile_cache_look (canvas->tiles, part.place, part.in_tile * sizeof *cells, end * sizeof *cells, room)
          : empty.cells;

  return cells ? cells + part.in_tile : NULL;
}

gboolean
canvas_read (const Canvas *canvas, CellBox box, MapCell *cells, float *extras)
{
  g_autofree gpointer room = NULL;
  g_assert (!extras || canvas->extra != SUBSEA_EXTRA_NONE);

  FOR_EACH_OVERLAP (part, box) {
    const MapCell *kept = look_at (canvas, part, extras != NULL, &room);
    if (!kept)
      return FALSE;

    for (gsize row = 0, out = part.in_box; row < (gsize) part.height; row++, kept += TILE_SIZE, out += box.width) {
      memcpy (cells + out, kept, part.width * sizeof *cells);
      for (int i = 0; i < part.width && extras; i++)
        extras[out + i] =
            canvas->extra == SUBSEA_EXTRA_VARIANCE ? extra_of (kept)[i] : -expm1f (-extra_of (kept)[i]);
    }
  }
  return TRUE;
}

gboolean
canvas_read_greys (const Canvas *canvas, CellBox box, Tone tone, guint8 *greys)
{
  g_autofree gpointer room = NULL;

  FOR_EACH_OVERLAP (part, box) {
    const MapCell *kept = look_at (canvas, part, FALSE, &room);
    if (!kept)
      return FALSE;
    for (int row = 0; row < part.height; row++)
      kernels ()->shade (kept + row * TILE_SIZE, greys + part.in_box + row * box.width, part.width, tone);
  }
  return TRUE;
}

gboolean
canvas_touches (const Canvas *canvas, CellBox box)
{
  FOR_EACH_OVERLAP (part, box)
    if (tile_cache_has (canvas->tiles, part.place))
      return TRUE;
  return FALSE;
}

void
canvas_advise (const Canvas *canvas, CellBox box, gboolean is_needed)
{
  FOR_EACH_OVERLAP (part, box)
    tile_cache_advise (canvas->tiles, part.place, is_needed);
}
