/* Keeps the mapper's patches as tiles of a live map, in bounded memory. */
#include "live-tiles.h"

#include "message.h"
#include "order.h"
#include "projection.h"

#define HALVINGS 5        /* at most: cells of 5 cm end as 1.6 m */
#define BLOCK_BITS 8      /* tiles that start in one square of 256 cells are joined as they are halved */
#define TILE_OVERHEAD 200 /* bytes that it takes to keep a tile, beyond its message */
#define BASELINE 100      /* cells over which the grid's axes are measured */

/* A weight travels as a byte, with eight steps for each doubling. */
#define UNIT_WEIGHT 160
#define STEPS_A_DOUBLING 8

/* In the cells of its stretch. */
typedef struct {
  gint64 column, row;
  guint width, height;
} CellBox;

typedef struct {
  CellBox box;
  GBytes *message; /* ends with the levels and then the weights */
  guint64 number;  /* on the board */
} Tile;

typedef struct {
  guint64 id;
  gint64 anchor_time;
  SubseaGrid grid;
  guint halvings;

  /* A corner of a cell of the grid, its place, and the metres from one column and one row to the next. */
  gint64 column, row;
  GeoPoint corner;
  Vec2 right, down;

  GArray *tiles;
} Stretch;

struct _LiveTiles {
  Board *board;
  gsize most_bytes;
  Projection *projection;
  guint epsg;

  GQueue stretches[HALVINGS + 1]; /* by their halvings, the oldest first */
  gsize bytes[HALVINGS + 1];
  guint64 last_id, forget_number;
  float echoes[256]; /* by level */
};

LiveTiles *
live_tiles_new (Board *board, gsize most_bytes)
{
  LiveTiles *self = g_new0 (LiveTiles, 1);
  self->board = board;
  self->most_bytes = most_bytes;

  for (guint level = 0; level < G_N_ELEMENTS (self->echoes); level++)
    self->echoes[level] = echo_from_level (level);
  return self;
}

static void
take_down (LiveTiles *self, GArray *tiles, guint halvings)
{
  for (guint i = 0; i < tiles->len; i++) {
    Tile *tile = &g_array_index (tiles, Tile, i);
    self->bytes[halvings] -= g_bytes_get_size (tile->message) + TILE_OVERHEAD;
    board_unpin (self->board, LANE_TILES, tile->number);
    g_bytes_unref (tile->message);
  }
  g_array_unref (tiles);
}

void
live_tiles_free (LiveTiles *self)
{
  for (guint halvings = 0; halvings <= HALVINGS; halvings++)
    for (Stretch *stretch; (stretch = g_queue_pop_head (&self->stretches[halvings])); g_free (stretch))
      take_down (self, stretch->tiles, halvings);

  g_clear_pointer (&self->projection, projection_free);
  g_free (self);
}

static gsize
count_cells (CellBox box)
{
  return (gsize) box.width * box.height;
}

static void
describe_step (GString *message, const char *name, Vec2 step)
{
  message_json (message, name, "[");
  json_append_number (message, step.x, 7);
  g_string_append_c (message, ',');
  json_append_number (message, step.y, 7);
  g_string_append_c (message, ']');
}

static void
pin_tile (LiveTiles *self, Stretch *stretch, CellBox box, const guint8 *cells)
{
  double scale = 1 << stretch->halvings;
  Vec2 offset = vec2_add (vec2_scale (stretch->right, box.column * scale - stretch->column),
                          vec2_scale (stretch->down, box.row * scale - stretch->row));

  GString *message = message_new ("tile");
  message_number (message, "stretch", stretch->id, 0);
  message_number (message, "halvings", stretch->halvings, 0);
  message_time (message, "time", stretch->anchor_time);
  message_place (message, geo_move (stretch->corner, offset));
  describe_step (message, "right", vec2_scale (stretch->right, scale));
  describe_step (message, "down", vec2_scale (stretch->down, scale));
  message_number (message, "width", box.width, 0);
  message_number (message, "height", box.height, 0);

  Tile tile = { box, message_end_binary (message, cells, 2 * count_cells (box)) };
  board_pin (self->board, LANE_TILES, &tile.number, g_bytes_ref (tile.message));
  g_array_append_val (stretch->tiles, tile);
  self->bytes[stretch->halvings] += g_bytes_get_size (tile.message) + TILE_OVERHEAD;
}

/* Making room. */

typedef struct {
  float echo;
  guint16 weight, count;
} CellSum;

static int
compare_blocks (gconstpointer a, gconstpointer b)
{
  const CellBox *first = &((const Tile *) a)->box, *second = &((const Tile *) b)->box;
  int by_row = COMPARE (first->row >> BLOCK_BITS, second->row >> BLOCK_BITS);
  return by_row ? by_row : COMPARE (first->column >> BLOCK_BITS, second->column >> BLOCK_BITS);
}

static CellBox
cover_halved (const Tile *tiles, guint count)
{
  gint64 left = G_MAXINT64, top = G_MAXINT64, right = G_MININT64, bottom = G_MININT64;

  for (const Tile *tile = tiles; tile < tiles + count; tile++) {
    left = MIN (left, tile->box.column >> 1);
    top = MIN (top, tile->box.row >> 1);
    right = MAX (right, (tile->box.column + tile->box.width + 1) >> 1);
    bottom = MAX (bottom, (tile->box.row + tile->box.height + 1) >> 1);
  }
  return (CellBox){ left, top, right - left, bottom - top };
}

static void
add_halved (const LiveTiles *self, const Tile *tile, CellBox cover, CellSum *sums)
{
  gsize size, cells = count_cells (tile->box);
  const guint8 *levels = g_bytes_get_data (tile->message, &size);
  levels += size - 2 * cells;

  for (gint64 row = tile->box.row; row < tile->box.row + tile->box.height; row++) {
    for (gint64 column = tile->box.column; column < tile->box.column + tile->box.width; column++) {
      CellSum *sum = &sums[((row >> 1) - cover.row) * cover.width + (column >> 1) - cover.column];
      if (*levels > 0)
        *sum = (CellSum){ sum->echo + self->echoes[*levels], sum->weight + levels[cells], sum->count + 1 };
      levels++;
    }
  }
}

static void
pin_halved (LiveTiles *self, Stretch *stretch, const Tile *tiles, guint count)
{
  CellBox cover = cover_halved (tiles, count);
  gsize cells = count_cells (cover);
  g_autofree CellSum *sums = g_new0 (CellSum, cells);
  g_autofree guint8 *layers = g_malloc0 (2 * cells);

  for (guint i = 0; i < count; i++)
    add_halved (self, &tiles[i], cover, sums);

  for (gsize i = 0; i < cells; i++) {
    if (sums[i].count > 0) {
      layers[i] = echo_to_level (sums[i].echo / sums[i].count);
      layers[cells + i] = sums[i].weight / sums[i].count;
    }
  }
  pin_tile (self, stretch, cover, layers);
}

static void
halve (LiveTiles *self, Stretch *stretch)
{
  GArray *fine = stretch->tiles;
  stretch->tiles = g_array_new (FALSE, FALSE, sizeof (Tile));
  g_queue_push_tail (&self->stretches[++stretch->halvings], stretch);

  g_array_sort (fine, compare_blocks);
  for (guint first = 0, end = 0; first < fine->len; first = end) {
    const Tile *block = &g_array_index (fine, Tile, first);
    while (end < fine->len && compare_blocks (block, &g_array_index (fine, Tile, end)) == 0)
      end++;
    pin_halved (self, stretch, block, end - first);
  }
  take_down (self, fine, stretch->halvings - 1);
}

static void
forget (LiveTiles *self, Stretch *stretch)
{
  GString *message = message_new ("forget");
  message_number (message, "stretch", stretch->id, 0);
  board_pin (self->board, LANE_MAP, &self->forget_number, message_end (message));

  take_down (self, stretch->tiles, stretch->halvings);
  g_free (stretch);
}

/* Each resolution gets the same share of the memory, so each spans four times as long as the one before it. */
static void
make_room (LiveTiles *self)
{
  for (;;) {
    gsize total = 0;
    guint fullest = 0;
    for (guint halvings = 0; halvings <= HALVINGS; halvings++) {
      total += self->bytes[halvings];
      fullest = self->bytes[halvings] > self->bytes[fullest] ? halvings : fullest;
    }
    if (total <= self->most_bytes)
      return;

    Stretch *oldest = g_queue_pop_head (&self->stretches[fullest]);
    if (fullest < HALVINGS)
      halve (self, oldest);
    else
      forget (self, oldest);
  }
}

/* New patches. */

static gboolean
locate (LiveTiles *self, const SubseaGrid *grid, double column, double row, GeoPoint *place)
{
  if (grid->epsg != self->epsg) {
    g_clear_pointer (&self->projection, projection_free);
    self->projection = projection_new_epsg (grid->epsg, NULL);
    self->epsg = grid->epsg;
  }

  MapPoint point = { column * grid->cell_width, -row * grid->cell_height };
  return self->projection && projection_inverse (self->projection, point, place);
}

static Stretch *
find_stretch (LiveTiles *self, const SubseaPatch *patch)
{
  const SubseaGrid *grid = &patch->grid;
  Stretch *last = g_queue_peek_tail (&self->stretches[0]);
  if (last && last->anchor_time == patch->anchor_time && last->grid.epsg == grid->epsg &&
      last->grid.cell_width == grid->cell_width && last->grid.cell_height == grid->cell_height)
    return last;

  GeoPoint corner, right, below;
  double column = patch->column, row = patch->row;
  if (!locate (self, grid, column, row, &corner) || !locate (self, grid, column + BASELINE, row, &right) ||
      !locate (self, grid, column, row + BASELINE, &below))
    return NULL;

  Stretch *stretch = g_new (Stretch, 1);
  *stretch = (Stretch){
    .id = ++self->last_id,
    .anchor_time = patch->anchor_time,
    .grid = *grid,
    .column = patch->column,
    .row = patch->row,
    .corner = corner,
    .right = vec2_scale (geo_offset (corner, right), 1.0 / BASELINE),
    .down = vec2_scale (geo_offset (corner, below), 1.0 / BASELINE),
    .tiles = g_array_new (FALSE, FALSE, sizeof (Tile)),
  };
  g_queue_push_tail (&self->stretches[0], stretch);
  return stretch;
}

gboolean
live_tiles_add (LiveTiles *self, const SubseaPatch *patch)
{
  CellBox box = { patch->column, patch->row, patch->width, patch->height };
  gsize cells = count_cells (box);
  Stretch *stretch = cells > 0 ? find_stretch (self, patch) : NULL;
  if (!stretch)
    return cells == 0;

  const float *sums = subsea_patch_layer (patch, 0), *weights = subsea_patch_layer (patch, 1);
  g_autofree guint8 *layers = g_malloc0 (2 * cells);
  for (gsize i = 0; i < cells; i++) {
    if (weights[i] > 0) {
      float weight = UNIT_WEIGHT + STEPS_A_DOUBLING * log2f (weights[i]);
      layers[i] = echo_to_level (sums[i] / weights[i]);
      layers[cells + i] = CLAMP (weight, 1, 255);
    }
  }

  pin_tile (self, stretch, box, layers);
  make_room (self);
  return TRUE;
}
