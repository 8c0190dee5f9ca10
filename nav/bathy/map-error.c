/* Roman's map-to-map error. */
#include "map-error.h"

#define BIN_SPACINGS 3 /* at least, so that a piece that covers a bin has soundings in it */
#define LARGEST_BIN 64
#define MOST_POINTS 32 /* of one piece in one bin; of more, a fair sample */
#define MOST_PIECES 12 /* in one bin */
#define DRAWS 3        /* instances of equation 5.3 that are averaged */

typedef struct {
  float x, y, z; /* metres */
} Point;

/* What one piece has in one bin. */
typedef struct _Share Share;
struct _Share {
  Share *next;
  guint piece, seen;
  Point points[MOST_POINTS];
};

struct _MapError {
  guint bin, side; /* in cells, and in bins with the margin */
  float resolution;
  Share **bins;
};

guint
map_error_choose_bin (double spacing, double resolution)
{
  guint bin = 2;
  while (bin * resolution < BIN_SPACINGS * spacing && bin < LARGEST_BIN)
    bin *= 2;
  return bin;
}

MapError *
map_error_new (guint bin, double resolution)
{
  guint side = TILE_SIDE / bin + 2;
  MapError error = { bin, side, resolution, g_new0 (Share *, (gsize) side * side) };
  return g_memdup2 (&error, sizeof error);
}

void
map_error_reset (MapError *error)
{
  for (guint i = 0; i < error->side * error->side; i++) {
    while (error->bins[i]) {
      g_autofree Share *share = error->bins[i];
      error->bins[i] = share->next;
    }
  }
}

void
map_error_free (MapError *error)
{
  map_error_reset (error);
  g_free (error->bins);
  g_free (error);
}

/* Pieces come in order, so a point's own is the first in the list, or else new. */
static Share *
get_share (Share **bin, guint piece)
{
  if (*bin && (*bin)->piece == piece)
    return *bin;

  guint count = 0;
  for (const Share *share = *bin; share; share = share->next)
    count++;
  if (count == MOST_PIECES)
    return NULL;

  Share *share = g_new (Share, 1);
  share->next = *bin;
  share->piece = piece;
  share->seen = 0;
  return *bin = share;
}

void
map_error_add (MapError *error, const TilePoint *points, guint count)
{
  for (const TilePoint *point = points; point < points + count; point++) {
    guint column = (guint) point->column / error->bin, row = (guint) point->row / error->bin;
    Share *share =
        MAX (column, row) < error->side ? get_share (&error->bins[row * error->side + column], point->piece) : NULL;
    if (!share)
      continue;

    /* Reservoir sampling, with a hash for the dice so that each run gives the same. */
    guint seen = share->seen++, dice = seen * 2654435761u;
    guint slot = seen < MOST_POINTS ? seen : (guint64) dice * (seen + 1) >> 32;
    if (slot < MOST_POINTS)
      share->points[slot] =
          (Point){ point->column * error->resolution, point->row * error->resolution, point->depth };
  }
}

/* What one piece has in a bin and in the eight around it. */
typedef struct {
  const Share *shares[9];
} Block;

/* FALSE unless the piece is in all nine: near its border, the nearest of its points would be far for no fault. */
static gboolean
find_block (const MapError *error, guint column, guint row, guint piece, Block *block)
{
  for (guint i = 0; i < G_N_ELEMENTS (block->shares); i++) {
    const Share *share = error->bins[(row + i / 3) * error->side + column + i % 3];
    while (share && share->piece != piece)
      share = share->next;
    if (!share)
      return FALSE;
    block->shares[i] = share;
  }
  return TRUE;
}

static float
distance_to_block (Point from, const Block *block)
{
  float least = INFINITY;

  for (guint i = 0; i < G_N_ELEMENTS (block->shares); i++) {
    const Share *share = block->shares[i];
    for (const Point *to = share->points; to < share->points + MIN (share->seen, MOST_POINTS); to++) {
      float x = to->x - from.x, y = to->y - from.y, z = to->z - from.z, squared = x * x + y * y + z * z;
      least = MIN (least, squared);
    }
  }
  return sqrtf (least);
}

float
map_error_get (const MapError *error, guint column, guint row)
{
  const Share *shares = error->bins[(row + 1) * error->side + column + 1];
  float worst[DRAWS] = { 0 }, sum = 0;
  gboolean is_measured = FALSE;
  Block block;

  for (const Share *to = shares; to && shares->next; to = to->next) {
    if (!find_block (error, column, row, to->piece, &block))
      continue;

    is_measured = TRUE;
    for (const Share *from = shares; from; from = from->next) {
      guint count = MIN (from->seen, MOST_POINTS);
      for (guint draw = 0; draw < DRAWS && from != to; draw++)
        worst[draw] =
            fmaxf (worst[draw], distance_to_block (from->points[(2 * draw + 1) * count / (2 * DRAWS)], &block));
    }
  }

  for (guint draw = 0; draw < DRAWS; draw++)
    sum += worst[draw];
  return is_measured ? sum / DRAWS : NAN;
}
