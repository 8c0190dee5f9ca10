/* The depth of a cell is the mean of its own soundings, each carried to its middle along the local slope. A plain
 * mean would be off on any slope, by where in the cell its few soundings happen to fall. */
#include "depth-cells.h"

#include "scalar.h"

#include <string.h>

#define SIDE (TILE_SIDE + 2)
#define SLOPE_DAMPING 0.02 /* cells squared: soundings along one line say nothing of the slope across it */

/* Sums over soundings, of x and y in cells from a cell's middle, and of z below the tile's first sounding. */
typedef struct {
  double n, x, y, z, xx, xy, yy, xz, yz, zz;
} Sums;

struct _DepthCells {
  guint margin;
  double datum;
  Sums sums[SIDE][SIDE];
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

/* Adds @more, which is about a middle that lies @x and @y from that of @sums. */
static inline void
sums_add (Sums *sums, const Sums *more, double x, double y)
{
  sums->n += more->n;
  sums->x += more->x + more->n * x;
  sums->y += more->y + more->n * y;
  sums->z += more->z;
  sums->xx += more->xx + 2 * x * more->x + more->n * x * x;
  sums->xy += more->xy + x * more->y + y * more->x + more->n * x * y;
  sums->yy += more->yy + 2 * y * more->y + more->n * y * y;
  sums->xz += more->xz + x * more->z;
  sums->yz += more->yz + y * more->z;
  sums->zz += more->zz;
}

void
depth_cells_add (DepthCells *cells, const TilePoint *points, guint count)
{
  for (const TilePoint *point = points; point < points + count; point++) {
    double x = (double) point->column - cells->margin + 1, y = (double) point->row - cells->margin + 1;
    if (!(x >= 0 && x < SIDE && y >= 0 && y < SIDE))
      continue;

    cells->datum = known_or (cells->datum, point->depth);
    double z = point->depth - cells->datum;
    sums_add (&cells->sums[(int) y][(int) x], &(Sums){ .n = 1, .z = z, .zz = z * z }, x - (int) x - 0.5,
              y - (int) y - 0.5);
  }
}

/* The same sums about the soundings' own mean, and divided by their number. */
static Sums
sums_centre (const Sums *sums)
{
  double n = sums->n, x = sums->x / n, y = sums->y / n, z = sums->z / n;
  return (Sums){ n,
                 x,
                 y,
                 z,
                 sums->xx / n - x * x,
                 sums->xy / n - x * y,
                 sums->yy / n - y * y,
                 sums->xz / n - x * z,
                 sums->yz / n - y * z,
                 sums->zz / n - z * z };
}

static Vec2
fit_slope (const Sums *centred)
{
  double xx = centred->xx + SLOPE_DAMPING, yy = centred->yy + SLOPE_DAMPING, xy = centred->xy;
  return vec2_scale (vec2 (yy * centred->xz - xy * centred->yz, xx * centred->yz - xy * centred->xz),
                     1 / (xx * yy - xy * xy));
}

/* Whether soundings lie on two opposite sides of the cell. */
static gboolean
is_bridged (const DepthCells *cells, guint column, guint row)
{
  static const int steps[][2] = { { 1, 0 }, { 0, 1 }, { 1, 1 }, { 1, -1 } };

  for (guint i = 0; i < G_N_ELEMENTS (steps); i++)
    if (cells->sums[row + steps[i][1]][column + steps[i][0]].n > 0 &&
        cells->sums[row - steps[i][1]][column - steps[i][0]].n > 0)
      return TRUE;
  return FALSE;
}

DepthCell
depth_cells_get (const DepthCells *cells, guint column, guint row)
{
  const Sums *own = &cells->sums[row + 1][column + 1];
  if (own->n == 0 && !is_bridged (cells, column + 1, row + 1))
    return (DepthCell){ NAN, NAN, NAN };

  Sums around = { 0 };
  for (int y = -1; y <= 1; y++)
    for (int x = -1; x <= 1; x++)
      sums_add (&around, &cells->sums[row + 1 + y][column + 1 + x], x, y);
  around = sums_centre (&around);

  Vec2 slope = fit_slope (&around);
  Sums mean = own->n > 0 ? sums_centre (own) : around;
  double variance = mean.zz - 2 * vec2_dot (slope, vec2 (mean.xz, mean.yz)) + square (slope.x) * mean.xx +
                    2 * slope.x * slope.y * mean.xy + square (slope.y) * mean.yy;

  return (DepthCell){
    .depth = cells->datum + mean.z - vec2_dot (slope, vec2 (mean.x, mean.y)),
    .count = own->n,
    .spread = own->n > 1 ? sqrt (fmax (variance, 0) * own->n / (own->n - 1)) : NAN,
  };
}
