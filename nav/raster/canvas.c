/* An endless map of echoes. */
#include "canvas.h"

#include "output-file.h"
#include "prefault.h"
#include "scalar.h"
#include "scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* Bytes at the end of the scratch file that stay in the system's cache, for the next line to use. A huge map would
 * push all else out of it, and pages that are used again cost less than fresh ones. */
#define MOST_CACHED (512 << 20)
#define UNCACHING_STEP (8 << 20)
/* Cells. A map this large starts at a tile's corner, so that each tile is read for only one of the output's. */
#define LEAST_ALIGNED 8192
#define HISTOGRAM_STRIDE 13 /* cells of each patch */

typedef struct {
  gint64 column, row; /* in tiles */
  MapCell *cells;     /* with any extras after them; NULL while it is in the scratch file */
  gint64 file_offset; /* -1 until it has been there */
  GList link;         /* in the canvas's list of those in memory */
} Tile;

struct _Canvas {
  SubseaExtraLayer extra;
  EchoHistogram histogram;
  gsize tile_bytes, memory;
  CellBox bounds;
  GHashTable *tiles;
  GQueue in_memory; /* the most recently used first */

  MapCell *spare; /* the cells of the tile that was spilled last */

  char *near;
  FILE *scratch;
  gint64 scratch_size;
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

static guint
hash_tile (gconstpointer data)
{
  const Tile *tile = data;
  return (guint64) tile->column * 2654435761u + (guint64) tile->row;
}

static gboolean
tiles_are_equal (gconstpointer a, gconstpointer b)
{
  const Tile *first = a, *second = b;
  return first->column == second->column && first->row == second->row;
}

static void
free_tile (gpointer data)
{
  g_free (((Tile *) data)->cells);
  g_free (data);
}

Canvas *
canvas_new (SubseaExtraLayer extra, gsize memory, const char *near)
{
  Canvas *canvas = g_new0 (Canvas, 1);
  canvas->extra = extra;
  canvas->tile_bytes = TILE_CELLS * (sizeof (MapCell) + (extra == SUBSEA_EXTRA_NONE ? 0 : sizeof (float)));
  canvas->memory = memory;
  canvas->tiles = g_hash_table_new_full (hash_tile, tiles_are_equal, free_tile, NULL);
  canvas->near = g_strdup (near);
  return canvas;
}

void
canvas_free (Canvas *canvas)
{
  if (canvas->scratch)
    fclose (canvas->scratch);
  g_hash_table_unref (canvas->tiles);
  g_free (canvas->spare);
  g_free (canvas->near);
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
  return g_hash_table_size (canvas->tiles);
}

/* The advice starts to write out what is new and drops what is written, so each part gets it several times. */
static void
uncache_old_tiles (const Canvas *canvas)
{
  gint64 end = canvas->scratch_size - MOST_CACHED, start = MAX (end - 8 * (gint64) UNCACHING_STEP, 0);

  if (end > 0 && end % UNCACHING_STEP == 0)
    posix_fadvise (fileno (canvas->scratch), start, end - start, POSIX_FADV_DONTNEED);
}

static gboolean
spill_oldest (Canvas *canvas, GError **error)
{
  if (!canvas->scratch && !(canvas->scratch = scratch_file_new (canvas->near, error)))
    return FALSE;

  Tile *tile = canvas->in_memory.tail->data;
  if (tile->file_offset < 0) {
    tile->file_offset = canvas->scratch_size;
    canvas->scratch_size += canvas->tile_bytes;
    uncache_old_tiles (canvas);
  }

  errno = ENOSPC; /* a short write sets none */
  if (pwrite (fileno (canvas->scratch), tile->cells, canvas->tile_bytes, tile->file_offset) !=
      (gssize) canvas->tile_bytes)
    return scratch_error (canvas->near, error);

  g_queue_unlink (&canvas->in_memory, &tile->link);
  g_free (canvas->spare);
  canvas->spare = g_steal_pointer (&tile->cells);
  return TRUE;
}

gboolean
canvas_set_memory (Canvas *canvas, gsize memory, GError **error)
{
  canvas->memory = memory;
  while (canvas->in_memory.length * canvas->tile_bytes > memory)
    if (!spill_oldest (canvas, error))
      return FALSE;
  return TRUE;
}

/* Reads @size bytes from @start on in the tile, to the same place in @cells. */
static gboolean
read_spilled (const Canvas *canvas, const Tile *tile, gsize start, gsize size, MapCell *cells)
{
  errno = EIO;
  return pread (fileno (canvas->scratch), (guint8 *) cells + start, size, tile->file_offset + start) ==
         (gssize) size;
}

static Tile *
find_tile (const Canvas *canvas, gint64 column, gint64 row)
{
  return g_hash_table_lookup (canvas->tiles, &(Tile){ column, row });
}

static Tile *
use_tile (Canvas *canvas, gint64 column, gint64 row, GError **error)
{
  Tile *tile = find_tile (canvas, column, row);
  if (!tile) {
    tile = g_new (Tile, 1);
    *tile = (Tile){ column, row, NULL, -1, { tile } };
    g_hash_table_add (canvas->tiles, tile);
  }

  if (tile->cells) {
    g_queue_unlink (&canvas->in_memory, &tile->link);
  } else {
    if (!canvas_set_memory (canvas, canvas->memory, error))
      return NULL;
    tile->cells = canvas->spare ? g_steal_pointer (&canvas->spare) : prefaulted_malloc (canvas->tile_bytes);
    if (tile->file_offset < 0) {
      memset (tile->cells, 0, canvas->tile_bytes);
    } else if (!read_spilled (canvas, tile, 0, canvas->tile_bytes, tile->cells)) {
      scratch_error (canvas->near, error);
      canvas->spare = g_steal_pointer (&tile->cells);
      return NULL;
    }
  }

  g_queue_push_head_link (&canvas->in_memory, &tile->link);
  return tile;
}

/* The part of a box that lies in one tile. Shifts round down, also for cells left of and above the origin. */
typedef struct {
  CellBox box;
  gint64 column, row;    /* of the tile */
  gsize in_tile, in_box; /* the index of the part's first cell */
  int width, height;
} Overlap;

static Overlap
overlap_at (CellBox box, gint64 column, gint64 row)
{
  gint64 left = MAX (box.column, column * TILE_SIZE), top = MAX (box.row, row * TILE_SIZE);

  return (Overlap){
    box,
    column,
    row,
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
  Overlap beside = overlap_at (part.box, part.column + 1, part.row);
  return beside.width > 0 ? beside : overlap_at (part.box, part.box.column >> TILE_BITS, part.row + 1);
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
    Tile *tile = use_tile (canvas, part.column, part.row, error);
    if (!tile)
      return FALSE;
    for (int row = 0; row < part.height; row++)
      merge_row (tile->cells + part.in_tile + row * TILE_SIZE, patch, part.in_box + row * box.width, part.width);
  }

  count_echoes (&canvas->histogram, patch);
  canvas->bounds = cell_box_union (canvas->bounds, box);
  return TRUE;
}

/* Reading. */

typedef struct {
  MapCell cells[TILE_CELLS];
  float extras[TILE_CELLS];
} TileCopy;

/* The first cell of @part, which is in @room unless its tile is in memory. NULL if the scratch file fails. */
static const MapCell *
look_at (const Canvas *canvas, Overlap part, gboolean needs_extras, TileCopy *room)
{
  static TileCopy empty;
  const Tile *tile = find_tile (canvas, part.column, part.row);
  if (!tile || tile->cells)
    return (tile ? tile->cells : empty.cells) + part.in_tile;

  gsize start = part.in_tile * sizeof (MapCell);
  gsize size = ((part.height - 1) * TILE_SIZE + part.width) * sizeof (MapCell);
  gboolean is_read = read_spilled (canvas, tile, start, size, room->cells) &&
                     (!needs_extras || read_spilled (canvas, tile, sizeof room->cells + start, size, room->cells));
  return is_read ? room->cells + part.in_tile : NULL;
}

gboolean
canvas_read (const Canvas *canvas, CellBox box, MapCell *cells, float *extras)
{
  g_autofree TileCopy *room = canvas->scratch ? g_new (TileCopy, 1) : NULL;
  g_assert (!extras || canvas->extra != SUBSEA_EXTRA_NONE);

  FOR_EACH_OVERLAP (part, box) {
    const MapCell *kept = look_at (canvas, part, extras != NULL, room);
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
  g_autofree TileCopy *room = canvas->scratch ? g_new (TileCopy, 1) : NULL;

  FOR_EACH_OVERLAP (part, box) {
    const MapCell *kept = look_at (canvas, part, FALSE, room);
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
    if (find_tile (canvas, part.column, part.row))
      return TRUE;
  return FALSE;
}

static void
advise (const Canvas *canvas, CellBox box, int advice)
{
  FOR_EACH_OVERLAP (part, box) {
    const Tile *tile = find_tile (canvas, part.column, part.row);
    if (tile && !tile->cells && tile->file_offset < canvas->scratch_size - MOST_CACHED)
      posix_fadvise (fileno (canvas->scratch), tile->file_offset, canvas->tile_bytes, advice);
  }
}

void
canvas_prefetch (const Canvas *canvas, CellBox box)
{
  advise (canvas, box, POSIX_FADV_WILLNEED);
}

void
canvas_uncache (const Canvas *canvas, CellBox box)
{
  advise (canvas, box, POSIX_FADV_DONTNEED);
}
