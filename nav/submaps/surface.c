/* Sums the soundings of each cell, blurs the sums, and solves each for a plane. Unlike a mean, a plane is not
 * misled by where in a cell the pings happen to fall, so the stripes of the pings leave no mark to lock on to. */
#include "surface.h"

#include "plane-fit.h"
#include "scalar.h"

#define LEAST_WEIGHT 1.2    /* of the soundings around a node, where the middle cell's count in full */
#define LEAST_SPREAD 0.3    /* cells: their sigma along the narrowest direction, which one ping alone lacks */
#define MOST_OFF_CENTRE 0.4 /* cells from a node to their middle; more is the border */
#define SUMS_PER_SAMPLE 1.8 /* independent soundings for each unit of the blurred weight */

static gboolean
is_in_reach (const SurfacePoint *point, float reach)
{
  return fabsf (point->x) < reach && fabsf (point->y) < reach;
}

/* With an empty ring around the points, so that blurring needs no special case. */
static Surface *
allocate (const SurfacePoint *points, gsize count, double cell)
{
  float low_x = 0, low_y = 0, high_x = 0, high_y = 0;

  for (const SurfacePoint *point = points; point < points + count; point++)
    if (is_in_reach (point, SURFACE_REACH * cell)) {
      low_x = MIN (low_x, point->x);
      low_y = MIN (low_y, point->y);
      high_x = MAX (high_x, point->x);
      high_y = MAX (high_y, point->y);
    }

  int rows = (int) ((high_x - low_x) / cell) + 4, columns = (int) ((high_y - low_y) / cell) + 4;
  Surface *surface = g_malloc0 (sizeof *surface + (gsize) rows * columns * sizeof (Node));
  *surface = (Surface){ cell, { low_x - cell, low_y - cell }, rows, columns };
  return surface;
}

static void
add_points (Surface *surface, const SurfacePoint *points, gsize count, PlaneSums *sums)
{
  double per_metre = 1 / surface->cell;

  for (const SurfacePoint *point = points; point < points + count; point++) {
    if (!is_in_reach (point, SURFACE_REACH * surface->cell))
      continue;

    double x = (point->x - surface->corner.x) * per_metre, y = (point->y - surface->corner.y) * per_metre;
    int index = (int) (x + 0.5) * surface->columns + (int) (y + 0.5);

    plane_sums_add_point (&sums[index], vec3 (x, y, point->depth), point->weight);
    surface->nodes[index].ping = point->ping + 1;
  }
}

/* Adds half of each of the two neighbours that lie @stride away. */
static void
blur (const PlaneSums *restrict from, PlaneSums *restrict to, int count, int stride)
{
  for (int index = stride; index < count - stride; index++) {
    PlaneSums sums = from[index];
    plane_sums_add (&sums, &from[index - stride], 0.5);
    plane_sums_add (&sums, &from[index + stride], 0.5);
    to[index] = sums;
  }
}

/* Returns the variance of the soundings about the plane, or NaN if there is none. @at is in cells. */
static double
fit_plane (const PlaneSums *sums, Vec2 at, double cell, Node *node)
{
  if (sums->weight < LEAST_WEIGHT)
    return NAN;

  PlaneFit fit = plane_fit_from_sums (sums);
  Covariance2 spread = fit.spread;
  Vec2 off_centre = vec2_sub (at, vec2 (fit.mean.x, fit.mean.y));
  double least = square (LEAST_SPREAD);
  if (spread.xx <= least || (spread.xx - least) * (spread.yy - least) <= square (spread.xy) ||
      vec2_dot (off_centre, off_centre) > square (MOST_OFF_CENTRE))
    return NAN;

  Vec2 slope = plane_fit_slope (&fit, 0);
  double variance = plane_fit_misfit (&fit, slope);

  node->depth = plane_fit_height_at (&fit, slope, at);
  node->slope_x = slope.x / cell;
  node->slope_y = slope.y / cell;
  node->variance = variance / (sums->weight * SUMS_PER_SAMPLE);
  return variance;
}

/* Until the planes are fitted, a node holds its ping plus 1, or 0 if its own cell is empty. */
static guint32
find_ping (const Surface *surface, int index)
{
  int across = surface->columns;
  const int around[] = { 0, 1, -1, across, -across, across + 1, across - 1, 1 - across, -1 - across };

  for (guint i = 0; i < G_N_ELEMENTS (around); i++)
    if (surface->nodes[index + around[i]].ping > 0)
      return surface->nodes[index + around[i]].ping - 1;
  return 0;
}

Surface *
surface_new (const SurfacePoint *points, gsize count, double cell)
{
  Surface *surface = allocate (points, count, cell);
  int nodes = surface->rows * surface->columns;
  g_autofree PlaneSums *sums = g_new0 (PlaneSums, 2 * nodes);
  g_autofree guint32 *pings = g_new0 (guint32, nodes);

  add_points (surface, points, count, sums);
  blur (sums, sums + nodes, nodes, 1);
  blur (sums + nodes, sums, nodes, surface->columns);

  for (int row = 0, index = 0; row < surface->rows; row++)
    for (int column = 0; column < surface->columns; column++, index++) {
      gboolean is_inside = row > 0 && column > 0 && row < surface->rows - 1 && column < surface->columns - 1;
      double variance =
          is_inside ? fit_plane (&sums[index], vec2 (row, column), cell, &surface->nodes[index]) : NAN;
      if (isnan (variance)) {
        surface->nodes[index].depth = NAN;
        continue;
      }
      pings[index] = find_ping (surface, index);
      surface->scatter += sqrt (variance);
      surface->known++;
    }

  for (int index = 0; index < nodes; index++)
    surface->nodes[index].ping = pings[index];
  surface->scatter /= MAX (surface->known, 1);
  return surface;
}
