/* Let the soundings swell. The outline of the swelling keeps its length until neighbouring lines meet, and then
 * most of it is gone. */
#include "line-spacing.h"

#include "distances.h"

#define WIDEST_SPACING 400.0 /* m */
#define FINEST_CELL 0.5      /* m */
#define MOST_CELLS 5e5
#define BAND_SHARE 8    /* a band of distances is this many times narrower than its distance */
#define LEAST_FALL 0.25 /* of the outline's length, for there to be neighbours at all */
#define MET_SHARE 0.75  /* of that fall, at which the lines count as met */

/* The count of cells at each whole distance below @count. One in between is shared, lest slanting lines ripple. */
static double *
count_distances (GArray *plumbs, Bounds bounds, double cell, int count)
{
  Vec2 size = vec2_scale (bounds_size (bounds), 1 / cell);
  int width = size.x + 2 * count + 1, height = size.y + 2 * count + 1;
  gsize cells = (gsize) width * height;
  g_autofree float *distances = g_new (float, cells);
  double *outlines = g_new0 (double, count);

  for (gsize i = 0; i < cells; i++)
    distances[i] = 1;
  FOR_EACH_PLUMB (plumb, plumbs) {
    Vec2 at = vec2_scale (vec2_sub (plumb->place, bounds.low), 1 / cell);
    if (plumb->verdict == PLUMB_USED)
      distances[(gsize) (at.y + count) * width + (gsize) (at.x + count)] = 0;
  }

  distances_spread (distances, width, height);
  for (gsize i = 0; i < cells; i++) {
    int below = distances[i];
    if (below < count - 1) {
      outlines[below] += below + 1 - distances[i];
      outlines[below + 1] += distances[i] - below;
    }
  }
  return outlines;
}

static double
mean_outline (const double *outlines, int distance)
{
  int band = distance / BAND_SHARE + 1;
  double sum = 0;

  for (int i = 0; i < band; i++)
    sum += outlines[distance - i];
  return sum / band;
}

double
line_spacing_find (GArray *plumbs, Bounds bounds)
{
  Vec2 size = bounds_size (bounds);
  double furthest = MIN (WIDEST_SPACING, MAX (size.x, size.y)) / 2;
  double cell = MAX (sqrt ((size.x + 2 * furthest) * (size.y + 2 * furthest) / MOST_CELLS), FINEST_CELL);
  int count = furthest / cell + 3, peak = 1, trough = 1;
  g_autofree double *outlines = count_distances (plumbs, bounds, cell, count);

  /* The deepest fall, as a share of the length before it. */
  for (int i = 2, highest = 1; i < count - 1; i++) {
    highest = mean_outline (outlines, i) > mean_outline (outlines, highest) ? i : highest;
    if (mean_outline (outlines, i) * mean_outline (outlines, peak) <
        mean_outline (outlines, trough) * mean_outline (outlines, highest)) {
      peak = highest;
      trough = i;
    }
  }

  double longest = mean_outline (outlines, peak), fall = longest - mean_outline (outlines, trough);
  if (fall <= LEAST_FALL * longest)
    return NAN;

  int met = peak;
  while (mean_outline (outlines, met) > longest - MET_SHARE * fall)
    met++;
  return 2 * (met - 0.5 * (met / (double) BAND_SHARE + 1)) * cell;
}
