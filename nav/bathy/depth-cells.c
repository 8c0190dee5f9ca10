/* The depth of a cell is the mean of its own soundings, each carried to its middle along the local slope. A plain
 * mean would be off on any slope, by where in the cell its few soundings happen to fall. */
#include "depth-cells.h"

#include "plane-fit.h"
#include "scalar.h"

#include <string.h>

#define SIDE (TILE_SIDE + 2)
#define SLOPE_DAMPING 0.02 /* cells squared: soundings along one line say nothing of the slope across it */

struct _DepthCells {
  guint margin;
  double datum;               /* the depth of the tile's first sounding */
  PlaneSums sums[SIDE][SIDE]; /* of x and y in cells from each cell's middle, and of z below the datum */
};

DepthCells *
depth_cells_new (guint margin)
{
  DepthCells *cells = g_new0 (DepthCells, 1);
  cells->margin = margin;
  cells->datum = NAN;
  return cells;
}

void
depth_cells_free (DepthCells *cells)
{
  g_free (cells);
}

void
depth_cells_reset (DepthCells *cells)
{
  memset (cells->sums, 0, sizeof cells->sums);
  cells->datum = NAN;
}

void
depth_cells_add (DepthCells *cells, const TilePoint *points, guint count)
{
  for (const TilePoint *point = points; point < points + count; point++) {
    double x = (double) point->column - cells->margin + 1, y = (double) point->row - cells->margin + 1;
    if (!(x >= 0 && x < SIDE && y >= 0 && y < SIDE))
      continue;

    cells->datum = known_or (cells->datum, point->depth);
    Vec3 in_cell = vec3 (x - (int) x - 0.5, y - (int) y - 0.5, point->depth - cells->datum);
    plane_sums_add_point (&cells->sums[(int) y][(int) x], in_cell, 1);
  }
}

/* Whether soundings lie on two opposite sides of the cell. */
static gboolean
is_bridged (const DepthCells *cells, guint column, guint row)
{
  static const int steps[][2] = { { 1, 0 }, { 0, 1 }, { 1, 1 }, { 1, -1 } };

  for (guint i = 0; i < G_N_ELEMENTS (steps); i++)
    if (cells->sums[row + steps[i][1]][column + steps[i][0]].weight > 0 &&
        cells->sums[row - steps[i][1]][column - steps[i][0]].weight > 0)
      return TRUE;
  return FALSE;
}

DepthCell
depth_cells_get (const DepthCells *cells, guint column, guint row)
{
  const PlaneSums *own = &cells->sums[row + 1][column + 1];
  double count = own->weight;
  if (count == 0 && !is_bridged (cells, column + 1, row + 1))
    return (DepthCell){ NAN, NAN, NAN };

  PlaneSums around = { 0 };
  for (int y = -1; y <= 1; y++)
    for (int x = -1; x <= 1; x++) {
      PlaneSums moved = plane_sums_move (cells->sums[row + 1 + y][column + 1 + x], vec2 (x, y));
      plane_sums_add (&around, &moved, 1);
    }

  PlaneFit wide = plane_fit_from_sums (&around), fit = count > 0 ? plane_fit_from_sums (own) : wide;
  Vec2 slope = plane_fit_slope (&wide, SLOPE_DAMPING);
  return (DepthCell){
    .depth = cells->datum + plane_fit_height_at (&fit, slope, vec2 (0, 0)),
    .count = count,
    .spread = count > 1 ? sqrt (plane_fit_misfit (&fit, slope) * count / (count - 1)) : NAN,
  };
}
