/* Grows the good looks until the gaps between them close, and shrinks them back. */
#include "own-outline.h"

#include "distances.h"
#include "floats.h"
#include "regions.h"
#include "scalar.h"

#include <string.h>

/* In ranges. */
#define WIDEST_GAP 4.0  /* between swaths, that is still inside; so a line that was left out is a gap */
#define RAGGED_EDGE 0.1 /* by which the outline stays inside the swaths' ends */
#define OUTLINE_GRAIN 0.02
#define LARGEST_SPECK 0.03

#define MOST_SKETCHED 15e6 /* cells, at five bytes each */
#define MOST_OPEN 0.3      /* of a gap's edge, that may lie on the outline; with more it is only a bay in that */

/* A coarser grid, with room around it for the looks to grow into. */
typedef struct {
  int step;   /* of the grid's cells, to one of these */
  int radius; /* in these, by which the looks grow; the room is one more */
  int width, height;
} Sketch;

static Sketch
sketch_of (const CountGrid *grid)
{
  for (int step = MAX (OUTLINE_GRAIN * grid->range, 1);; step++) {
    int radius = ceil (WIDEST_GAP / 2 * grid->range / step), room = 2 * (radius + 1);
    Sketch sketch = { step, radius, grid->box.width / step + 1 + room, grid->box.height / step + 1 + room };
    if ((double) sketch.width * sketch.height <= MOST_SKETCHED)
      return sketch;
  }
}

static Vec2
sketch_to_grid (Vec2 point, gconstpointer data)
{
  const Sketch *sketch = data;
  return vec2_scale (vec2_sub (point, vec2 (sketch->radius + 1, sketch->radius + 1)), sketch->step);
}

/* Sets the sketch's cells to 0 where there are good looks, but for specks. */
static void
mark_seen (const CountGrid *grid, Sketch sketch, float *cells)
{
  g_autoptr (GPtrArray) regions = regions_find (grid, 1, G_MAXUINT8, square (LARGEST_SPECK * grid->range));

  for (guint i = 0; i < regions->len; i++) {
    const GArray *runs = ((Region *) regions->pdata[i])->runs;
    for (guint k = 0; k < runs->len; k++) {
      CellRun run = g_array_index (runs, CellRun, k);
      float *row = cells + (gsize) (run.row / sketch.step + sketch.radius + 1) * sketch.width + sketch.radius + 1;
      for (int column = run.first / sketch.step; column * sketch.step < run.end; column++)
        row[column] = 0;
    }
  }
}

/* 1 for the sketch's cells inside the outline. GEOS could do this with polygons, but takes gigabytes for the ragged
 * ones of a large survey. */
static guint8 *
close_gaps (const CountGrid *grid, Sketch sketch)
{
  gsize size = (gsize) sketch.width * sketch.height;
  g_autofree float *cells = g_new (float, size);
  for (gsize i = 0; i < size; i++)
    cells[i] = 1;

  mark_seen (grid, sketch, cells);
  distances_spread (cells, sketch.width, sketch.height);
  for (gsize i = 0; i < size; i++)
    cells[i] = cells[i] <= sketch.radius;
  distances_spread (cells, sketch.width, sketch.height);

  /* Looks that are too narrow for an edge keep all of theirs. */
  double depth = sketch.radius + RAGGED_EDGE * grid->range / sketch.step;
  if (cells[floats_find_highest (cells, size)] <= depth)
    depth = sketch.radius;

  guint8 *inside = g_malloc (size);
  for (gsize i = 0; i < size; i++)
    inside[i] = cells[i] > depth;
  return inside;
}

static Shapes *
draw_outline (const CountGrid *grid)
{
  Sketch sketch = sketch_of (grid);
  g_autofree guint8 *inside = close_gaps (grid, sketch);
  CountGrid closed = { .box = { 0, 0, sketch.width, sketch.height }, .counts = inside };
  g_autoptr (GPtrArray) regions = regions_find (&closed, 1, 1, 1);
  Shapes *outline = shapes_new ();

  for (guint i = 0; i < regions->len; i++) {
    g_autoptr (GPtrArray) simple = shape_simplify (((Region *) regions->pdata[i])->shape, REGION_TOLERANCE);
    g_ptr_array_add (outline, shape_map (simple, sketch_to_grid, &sketch));
  }
  return outline;
}

static gboolean
is_bay (const CountGrid *grid, const Region *gap)
{
  static const Vec2 steps[] = { { -1, 0 }, { 1, 0 }, { 0, -1 }, { 0, 1 } };
  guint64 open = 0, closed = 0;

  for (guint i = 0; i < gap->runs->len; i++) {
    CellRun run = g_array_index (gap->runs, CellRun, i);
    for (int column = run.first; column < run.end; column++) {
      for (guint step = 0; step < G_N_ELEMENTS (steps); step++) {
        Vec2 beside = vec2_add (vec2 (column, run.row), steps[step]);
        if (!count_grid_is_inside (grid, beside))
          open++;
        else
          closed += grid->counts[(gint64) (beside.y * grid->box.width + beside.x)] > 0;
      }
    }
  }
  return open > MOST_OPEN * (open + closed);
}

void
own_outline_set (CountGrid *grid)
{
  g_autoptr (GPtrArray) outline = draw_outline (grid);
  count_grid_set_area (grid, outline);

  g_autoptr (GPtrArray) gaps = regions_find (grid, 0, 0, 1);
  for (guint i = 0; i < gaps->len; i++) {
    const Region *gap = gaps->pdata[i];
    for (guint left = is_bay (grid, gap) ? gap->runs->len : 0; left > 0; left--) {
      CellRun run = g_array_index (gap->runs, CellRun, left - 1);
      memset (grid->inside + run.row * grid->box.width + run.first, 0, run.end - run.first);
    }
  }
}
