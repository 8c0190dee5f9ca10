/* Grows the good looks until the gaps between them close, and shrinks them back. */
#include "own-outline.h"

#include "regions.h"
#include "scalar.h"

#include <string.h>

/* In ranges. */
#define WIDEST_GAP 4.0  /* between swaths, that is still inside; so a line that was left out is a gap */
#define RAGGED_EDGE 0.1 /* by which the outline stays inside the swaths' ends */
#define OUTLINE_TOLERANCE 0.03

#define MOST_OPEN 0.3 /* of a gap's edge, that may lie on the outline; with more it is only a bay in that */

static Shapes *
draw_outline (const CountGrid *grid)
{
  g_autoptr (GPtrArray) regions = regions_find (grid, 1, G_MAXUINT8, square (OUTLINE_TOLERANCE * grid->range));
  g_autoptr (GPtrArray) seen = shapes_new ();
  double radius = WIDEST_GAP / 2 * grid->range;

  for (guint i = 0; i < regions->len; i++)
    g_ptr_array_add (seen, shape_simplify (((Region *) regions->pdata[i])->shape, OUTLINE_TOLERANCE * grid->range));

  g_autoptr (GPtrArray) grown = shapes_grow (seen, radius);
  g_autoptr (GPtrArray) inner = shapes_grow (grown, -radius - RAGGED_EDGE * grid->range);
  return inner->len > 0 ? g_steal_pointer (&inner) : shapes_grow (grown, -radius);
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
