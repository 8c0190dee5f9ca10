/* Sorts a cloud's points into square tiles. */
#include "tile-store.h"

#include "order.h"
#include "output-file.h"
#include "scratch.h"

#define MOST_HELD (1 << 20) /* points in memory, over all tiles: 16 MB */

typedef struct {
  gint64 offset;
  guint count;
} Chunk;

typedef struct {
  gint64 row, column; /* in tiles */
  GArray *chunks;     /* in the scratch file */
  GArray *held;       /* of TilePoint, which come after those; or NULL */
} Tile;

struct _TileStore {
  CellBox origin, bounds;
  guint margin;
  GTree *tiles;
  Tile *latest;
  guint held;

  char *near;
  FILE *file;
  Notes *notes;
};

static int
compare_tiles (gconstpointer a, gconstpointer b, gpointer unused)
{
  const Tile *first = a, *second = b;
  return first->row != second->row ? COMPARE (first->row, second->row) : COMPARE (first->column, second->column);
}

static void
free_tile (gpointer data)
{
  Tile *tile = data;
  g_array_unref (tile->chunks);
  g_clear_pointer (&tile->held, g_array_unref);
  g_free (tile);
}

static Tile *
get_tile (TileStore *store, gint64 column, gint64 row)
{
  Tile wanted = { row, column };
  if (!store->latest || store->latest->column != column || store->latest->row != row)
    store->latest = g_tree_lookup (store->tiles, &wanted);

  if (!store->latest) {
    wanted.chunks = g_array_new (FALSE, FALSE, sizeof (Chunk));
    store->latest = g_memdup2 (&wanted, sizeof wanted);
    g_tree_insert (store->tiles, store->latest, store->latest);
  }
  if (!store->latest->held)
    store->latest->held = g_array_new (FALSE, FALSE, sizeof (TilePoint));
  return store->latest;
}

static void
fail (const TileStore *store)
{
  GError *error = NULL;
  scratch_error (store->near, &error);
  notes_take_error (store->notes, error);
}

static gboolean
spill_tile (gpointer key, gpointer value, gpointer data)
{
  TileStore *store = data;
  Tile *tile = value;
  g_autoptr (GArray) held = g_steal_pointer (&tile->held);

  if (held && store->file) {
    Chunk chunk = { ftello (store->file), held->len };
    g_array_append_val (tile->chunks, chunk);
    if (fwrite (held->data, sizeof (TilePoint), held->len, store->file) != held->len)
      fail (store);
  }
  return FALSE;
}

static void
spill (TileStore *store)
{
  GError *error = NULL;

  store->file = store->file ? store->file : scratch_file_new (store->near, &error);
  if (error)
    notes_take_error (store->notes, error);
  g_tree_foreach (store->tiles, spill_tile, store);
  store->held = 0;
}

static gint64
find_tile (gint64 cell)
{
  return (cell - (cell < 0 ? TILE_SIDE - 1 : 0)) / TILE_SIDE;
}

static void
add_points (const CloudPoint *points, guint count, guint piece, gpointer data)
{
  TileStore *store = data;
  gint64 margin = store->margin;

  for (const CloudPoint *point = points; point < points + count; point++) {
    Vec2 at = vec2_sub (point->cell, vec2 (store->origin.column, store->origin.row));
    gint64 x = floor (at.x), y = floor (at.y);
    store->bounds =
        cell_box_union (store->bounds, (CellBox){ store->origin.column + x, store->origin.row + y, 1, 1 });

    for (gint64 row = find_tile (y - margin); row <= find_tile (y + margin); row++) {
      for (gint64 column = find_tile (x - margin); column <= find_tile (x + margin); column++) {
        TilePoint stored = { at.x - column * TILE_SIDE + margin, at.y - row * TILE_SIDE + margin, point->depth,
                             piece };
        g_array_append_val (get_tile (store, column, row)->held, stored);
        store->held++;
      }
    }
  }
  if (store->held >= MOST_HELD)
    spill (store);
}

TileStore *
tile_store_new (const Cloud *cloud, gboolean is_corrected, guint margin, const char *near, Notes *notes)
{
  TileStore *store = g_new0 (TileStore, 1);
  store->origin = cloud->box;
  store->margin = margin;
  store->tiles = g_tree_new_full (compare_tiles, NULL, NULL, free_tile);
  store->near = g_strdup (near);
  store->notes = notes;

  cloud_play (cloud, is_corrected, add_points, store);
  return store;
}

void
tile_store_free (TileStore *store)
{
  g_clear_pointer (&store->file, fclose);
  g_tree_unref (store->tiles);
  g_free (store->near);
  g_free (store);
}

CellBox
tile_store_get_bounds (const TileStore *store)
{
  return store->bounds;
}

GArray *
tile_store_list (const TileStore *store)
{
  GArray *boxes = g_array_new (FALSE, FALSE, sizeof (CellBox));

  for (GTreeNode *node = g_tree_node_first (store->tiles); node; node = g_tree_node_next (node)) {
    const Tile *tile = g_tree_node_value (node);
    CellBox box = { store->origin.column + tile->column * TILE_SIDE, store->origin.row + tile->row * TILE_SIDE,
                    TILE_SIDE, TILE_SIDE };
    g_array_append_val (boxes, box);
  }
  return boxes;
}

gboolean
tile_store_read (const TileStore *store, CellBox box, TilePointsFunc func, gpointer data)
{
  Tile wanted = { find_tile (box.row - store->origin.row), find_tile (box.column - store->origin.column) };
  const Tile *tile = g_tree_lookup (store->tiles, &wanted);
  if (!tile)
    return FALSE;

  for (guint i = 0; i < tile->chunks->len; i++) {
    Chunk chunk = g_array_index (tile->chunks, Chunk, i);
    g_autofree TilePoint *points = g_new (TilePoint, chunk.count);

    if (fseeko (store->file, chunk.offset, SEEK_SET) == 0 &&
        fread (points, sizeof *points, chunk.count, store->file) == chunk.count)
      func (points, chunk.count, data);
    else
      fail (store);
  }
  if (tile->held)
    func (&g_array_index (tile->held, TilePoint, 0), tile->held->len, data);
  return TRUE;
}
