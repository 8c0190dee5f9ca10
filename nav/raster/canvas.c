/* An endless raster of a few layers of floats. */
#include "canvas.h"

#include "kernels.h"
#include "output-file.h"
#include "prefault.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* Bytes of the scratch file that the system may keep in its cache. A huge map would push all else out of it. */
#define MOST_CACHED (128 << 20)

typedef struct {
  gint64 column, row; /* in tiles */
  float *values;      /* NULL while it is in the scratch file */
  gint64 file_offset; /* -1 until it has been there */
  GList link;         /* in the canvas's list of those in memory */
} Tile;

struct _Canvas {
  guint layers;
  gsize tile_bytes, memory;
  CellBox bounds;
  GHashTable *tiles;
  GQueue in_memory; /* the most recently used first */

  float *spare; /* the values of the tile that was spilled last */

  char *near;
  FILE *scratch;
  gint64 scratch_size;
  gint traffic; /* tiles to and from it; atomic */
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
  g_free (((Tile *) data)->values);
  g_free (data);
}

Canvas *
canvas_new (guint layers, gsize memory, const char *near)
{
  g_assert (layers >= 2 && layers <= CANVAS_MOST_LAYERS);

  Canvas *canvas = g_new0 (Canvas, 1);
  canvas->layers = layers;
  canvas->tile_bytes = sizeof (float) * layers * TILE_CELLS;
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
  return canvas->bounds;
}

guint
canvas_count_tiles (const Canvas *canvas)
{
  return g_hash_table_size (canvas->tiles);
}

/* The advice starts to write out what is new, and drops what is written. */
static void
count_traffic (Canvas *canvas)
{
  guint moved = g_atomic_int_add (&canvas->traffic, 1);
  if (moved % (MOST_CACHED / canvas->tile_bytes) != 0 || canvas->scratch_size < 2 * (gint64) MOST_CACHED)
    return;

  posix_fadvise (fileno (canvas->scratch), 0, 0, POSIX_FADV_DONTNEED);
  posix_fadvise (fileno (canvas->scratch), 0, 0, POSIX_FADV_RANDOM);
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
  }

  errno = ENOSPC; /* a short write sets none */
  if (pwrite (fileno (canvas->scratch), tile->values, canvas->tile_bytes, tile->file_offset) !=
      (gssize) canvas->tile_bytes)
    return output_error ("The map's scratch file", error);

  count_traffic (canvas);
  g_queue_unlink (&canvas->in_memory, &tile->link);
  g_free (canvas->spare);
  canvas->spare = g_steal_pointer (&tile->values);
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

static gboolean
read_spilled (const Canvas *canvas, const Tile *tile, float *values)
{
  errno = EIO;
  return pread (fileno (canvas->scratch), values, canvas->tile_bytes, tile->file_offset) ==
         (gssize) canvas->tile_bytes;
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

  if (tile->values) {
    g_queue_unlink (&canvas->in_memory, &tile->link);
  } else {
    if (!canvas_set_memory (canvas, canvas->memory, error))
      return NULL;
    tile->values = canvas->spare ? g_steal_pointer (&canvas->spare) : prefaulted_malloc (canvas->tile_bytes);
    memset (tile->values, 0, canvas->tile_bytes);
    if (tile->file_offset >= 0 && !read_spilled (canvas, tile, tile->values)) {
      output_error ("The map's scratch file", error);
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

static void
keep_best (float *kept, const float *values, gsize box_cells, int count, guint layers, gboolean last_wins)
{
  for (int i = 0; i < count; i++) {
    float added = values[box_cells + i], weight = kept[TILE_CELLS + i];
    if (added > weight || (last_wins && added == weight))
      for (guint layer = 0; layer < layers; layer++)
        kept[layer * TILE_CELLS + i] = values[layer * box_cells + i];
  }
}

gboolean
canvas_merge (Canvas *canvas, CellBox box, const float *values, SubseaOverlap overlap, GError **error)
{
  gsize box_cells = box.width * box.height;

  for (Overlap part = first_overlap (box); part.width > 0 && part.height > 0; part = next_overlap (part)) {
    Tile *tile = use_tile (canvas, part.column, part.row, error);
    if (!tile)
      return FALSE;

    for (int row = 0; row < part.height; row++) {
      float *kept = tile->values + part.in_tile + row * TILE_SIZE;
      const float *added = values + part.in_box + row * box.width;

      if (overlap != SUBSEA_OVERLAP_BLEND)
        keep_best (kept, added, box_cells, part.width, canvas->layers, overlap == SUBSEA_OVERLAP_LAST);
      for (guint layer = 0; layer < canvas->layers && overlap == SUBSEA_OVERLAP_BLEND; layer++)
        kernels ()->add (kept + layer * TILE_CELLS, added + layer * box_cells, part.width);
    }
  }

  canvas->bounds = cell_box_union (canvas->bounds, box);
  return TRUE;
}

gboolean
canvas_read (const Canvas *canvas, CellBox box, float *values)
{
  gsize box_cells = box.width * box.height;
  g_autofree float *spilled = canvas->scratch ? g_malloc (canvas->tile_bytes) : NULL;

  for (Overlap part = first_overlap (box); part.width > 0 && part.height > 0; part = next_overlap (part)) {
    const Tile *tile = find_tile (canvas, part.column, part.row);
    if (tile && !tile->values && !read_spilled (canvas, tile, spilled))
      return FALSE;

    const float *kept = !tile ? NULL : tile->values ? tile->values : spilled;
    for (guint layer = 0; layer < canvas->layers; layer++) {
      for (int row = 0; row < part.height; row++) {
        float *out = values + layer * box_cells + part.in_box + row * box.width;
        if (kept)
          memcpy (out, kept + layer * TILE_CELLS + part.in_tile + row * TILE_SIZE, part.width * sizeof *out);
        else
          memset (out, 0, part.width * sizeof *out);
      }
    }
  }
  return TRUE;
}

gboolean
canvas_touches (const Canvas *canvas, CellBox box)
{
  for (Overlap part = first_overlap (box); part.width > 0 && part.height > 0; part = next_overlap (part))
    if (find_tile (canvas, part.column, part.row))
      return TRUE;
  return FALSE;
}

void
canvas_prefetch (Canvas *canvas, CellBox box)
{
  for (Overlap part = first_overlap (box); part.width > 0 && part.height > 0; part = next_overlap (part)) {
    const Tile *tile = find_tile (canvas, part.column, part.row);
    if (tile && !tile->values) {
      count_traffic (canvas);
      posix_fadvise (fileno (canvas->scratch), tile->file_offset, canvas->tile_bytes, POSIX_FADV_WILLNEED);
    }
  }
}
