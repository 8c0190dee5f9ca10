/* Draws a short stretch of track, one tile a job on every core. */
#include "stretch.h"

#include "order.h"
#include "paint.h"
#include "ping.h"
#include "workers.h"

#include <string.h>

#define JOBS_AT_ONCE 64 /* bounds the memory, however many tiles a stretch has */

/* One line that reaches one tile. */
typedef struct {
  gint64 row, column; /* of the tile */
  SubseaSide side;
  guint line;
} Touch;

typedef struct {
  const Touch *first, *end;
  RecordSlot patch;
  gboolean is_empty;
} Job;

struct _StretchPainter {
  const MapperOptions *options;
  Workers *workers;
  Sheet *sheets; /* one for each worker */
  GArray *touches;
  Job jobs[JOBS_AT_ONCE];

  const LineRange *sides;
  const SubseaPatch *model;
};

StretchPainter *
stretch_painter_new (const MapperOptions *options)
{
  StretchPainter *painter = g_new0 (StretchPainter, 1);
  painter->options = options;
  painter->workers = workers_new ();
  painter->sheets = g_new0 (Sheet, workers_count (painter->workers));
  painter->touches = g_array_new (FALSE, FALSE, sizeof (Touch));
  return painter;
}

void
stretch_painter_free (StretchPainter *painter)
{
  for (int i = 0; i < JOBS_AT_ONCE; i++)
    record_slot_clear (&painter->jobs[i].patch);
  workers_free (painter->workers);
  g_array_unref (painter->touches);
  g_free (painter->sheets);
  g_free (painter);
}

static gint64
tile_of (double cell)
{
  return (gint64) floor (cell + 0.5) >> TILE_BITS;
}

/* Adds the tiles that a convex outline reaches, row of tiles by row. */
static void
add_touches (GArray *touches, const Vec2 corners[4], SubseaSide side, guint line)
{
  double top = MIN (MIN (corners[0].y, corners[1].y), MIN (corners[2].y, corners[3].y));
  double bottom = MAX (MAX (corners[0].y, corners[1].y), MAX (corners[2].y, corners[3].y));

  for (gint64 row = tile_of (top); row <= tile_of (bottom); row++) {
    double from = row * TILE_SIZE - 0.5, to = from + TILE_SIZE, left = INFINITY, right = -INFINITY;

    for (int i = 0; i < 4; i++) {
      Vec2 a = corners[i], b = corners[(i + 1) % 4];
      if (MAX (a.y, b.y) < from || MIN (a.y, b.y) > to)
        continue;

      double slope = a.y == b.y ? 0 : (b.x - a.x) / (b.y - a.y);
      double at_a = a.x + slope * (CLAMP (a.y, from, to) - a.y), at_b = b.x + slope * (CLAMP (b.y, from, to) - b.y);
      left = MIN (left, MIN (at_a, at_b));
      right = MAX (right, MAX (at_a, at_b));
    }

    for (gint64 column = left <= right ? tile_of (left) : 0; left <= right && column <= tile_of (right); column++)
      g_array_append_val (touches, ((Touch){ row, column, side, line }));
  }
}

static int
compare_tiles (gconstpointer a, gconstpointer b)
{
  const Touch *first = a, *second = b;
  return first->row != second->row ? COMPARE (first->row, second->row) : COMPARE (first->column, second->column);
}

typedef struct {
  int left, top, right, bottom; /* the last two are one past the end */
} Extent;

static Extent
find_extent (const Sheet *sheet)
{
  Extent extent = { 0, TILE_SIZE, TILE_SIZE, 0 };
  guint32 in_column[TILE_SIZE][2] = { 0 };

  for (int row = 0; row < TILE_SIZE; row++) {
    if (kernels ()->mark_filled (&sheet->pairs[row * PAIRS_A_ROW].sum, in_column[0], TILE_SIZE)) {
      extent.top = MIN (extent.top, row);
      extent.bottom = row + 1;
    }
  }

  while (extent.left < TILE_SIZE && !(in_column[extent.left][0] | in_column[extent.left][1]))
    extent.left++;
  while (extent.right > extent.left && !(in_column[extent.right - 1][0] | in_column[extent.right - 1][1]))
    extent.right--;
  return extent;
}

/* Moves the filled part of @sheet into the job's patch. */
static void
cut_patch (Job *job, Sheet *sheet, const SubseaPatch *model)
{
  Extent extent = find_extent (sheet);
  job->is_empty = extent.right <= extent.left;
  if (job->is_empty)
    return;

  gsize width = extent.right - extent.left, height = extent.bottom - extent.top;
  gsize size = subsea_record_round_size (sizeof *model +
                                         subsea_patch_count_layers (model) * width * height * sizeof (float));
  SubseaPatch *patch = record_slot_reserve (&job->patch, size);

  memset ((guint8 *) patch + size - sizeof (float), 0, sizeof (float));
  *patch = *model;
  patch->header.size = size;
  patch->offset = sizeof *patch;
  patch->column = job->first->column * TILE_SIZE + extent.left;
  patch->row = job->first->row * TILE_SIZE + extent.top;
  patch->width = width;
  patch->height = height;

  for (gsize row = 0; row < height; row++) {
    gsize first = (extent.top + row) * TILE_SIZE + extent.left;
    kernels ()->unzip (&sheet->pairs[pair_of_cell (first)].sum, subsea_patch_layer (patch, 0) + row * width,
                       subsea_patch_layer (patch, 1) + row * width, width);
    if (patch->extra != SUBSEA_EXTRA_NONE)
      memcpy (subsea_patch_layer (patch, 2) + row * width, sheet->extras + first, width * sizeof (float));
  }

  if (patch->extra != SUBSEA_EXTRA_NONE)
    memset (sheet->extras + extent.top * TILE_SIZE, 0, height * TILE_SIZE * sizeof *sheet->extras);
}

static void
draw_tile (guint number, guint worker, gpointer data)
{
  StretchPainter *painter = data;
  Job *job = &painter->jobs[number];
  Sheet *sheet = &painter->sheets[worker];
  Vec2 corner = vec2 (job->first->column * TILE_SIZE, job->first->row * TILE_SIZE);

  for (const Touch *touch = job->first; touch < job->end; touch++)
    paint_line (sheet, corner, painter->sides[touch->side], touch->line, painter->options);
  if (painter->model->overlap == SUBSEA_OVERLAP_FIRST || painter->model->overlap == SUBSEA_OVERLAP_LAST)
    paint_rank_looks (sheet, painter->model->extra);
  cut_patch (job, sheet, painter->model);
}

static void
list_touches (StretchPainter *painter)
{
  g_array_set_size (painter->touches, 0);

  FOR_EACH_SIDE (side) {
    Vec2 corners[4];
    for (guint line = painter->sides[side].first; line < painter->sides[side].end; line++)
      if (paint_find_outline (painter->sides[side], line, painter->options, corners))
        add_touches (painter->touches, corners, side, line);
  }
  g_array_sort (painter->touches, compare_tiles); /* stable, so each tile's lines stay in order */
}

guint
stretch_painter_draw (StretchPainter *painter, const LineRange sides[2], const SubseaPatch *model, Stage *stage)
{
  painter->sides = sides;
  painter->model = model;
  list_touches (painter);

  const Touch *touches = (const Touch *) painter->touches->data;
  guint next = 0, patches = 0;

  while (next < painter->touches->len) {
    guint count = 0;
    for (; count < JOBS_AT_ONCE && next < painter->touches->len; count++) {
      Job *job = &painter->jobs[count];
      job->first = &touches[next];
      while (next < painter->touches->len && compare_tiles (job->first, &touches[next]) == 0)
        next++;
      job->end = &touches[next];
    }

    workers_run (painter->workers, count, draw_tile, painter);
    for (const Job *job = painter->jobs; job < painter->jobs + count; job++) {
      if (!job->is_empty)
        stage_emit (stage, job->patch.record);
      patches += !job->is_empty;
    }
  }
  return patches;
}
