/* Reads a surface of correlation: where it is best, and whether that is the only answer. */
#include "peak.h"

#include "scalar.h"

#define LEAST_DRIFT 0.5 /* cells; so that even a perfect track leaves a few shifts to try */

/* In cells added to the drift when rivals are sought, so that a pattern shows that it repeats. */
#define RIVAL_DRIFT 3.0

#define PEAK_RADIUS 4.0 /* cells; rivals that are nearer are the flanks of the same peak */
#define WIDEST_GAP 1.5  /* cells; a diagonal step is not a gap */

#define FOR_EACH_SHIFT(i, j)                                                                                       \
  for (int i = 0; i < SHIFT_COUNT; i++)                                                                            \
    for (int j = 0; j < SHIFT_COUNT; j++)

static Vec2
shift_at (int i, int j)
{
  return vec2 (i - SHIFT_REACH, j - SHIFT_REACH);
}

/* An ellipse of shifts. */
typedef struct {
  Vec2 centre;
  Covariance2 inverse;
} Window;

/* Takes in @gate standard deviations of @drift and @extra together. */
static Window
make_window (Vec2 centre, Covariance2 drift, double extra, double gate)
{
  Covariance2 wider = covariance2_add (drift, covariance2_round (square (extra)));
  return (Window){ centre, covariance2_invert (covariance2_scale (wider, square (gate))) };
}

static gboolean
is_within (Window window, Vec2 shift)
{
  return covariance2_along (window.inverse, vec2_sub (shift, window.centre)) <= 1;
}

static Peak
find_best (const Surface *surface, Window window)
{
  Peak best = { PEAK_NONE };
  FOR_EACH_SHIFT (i, j) {
    if (surface->significance[i][j] > best.significance && is_within (window, shift_at (i, j)))
      best = (Peak){ PEAK_POINT, shift_at (i, j), .correlation = surface->correlation[i][j],
                     .significance = surface->significance[i][j] };
  }
  return best;
}

/* Gives the steps from @best to each shift that is nearly as good. */
static GArray *
find_rivals (const Surface *surface, const Peak *best, Window window, double share)
{
  GArray *rivals = g_array_new (FALSE, FALSE, sizeof (Vec2));
  FOR_EACH_SHIFT (i, j) {
    Vec2 step = vec2_sub (shift_at (i, j), best->shift);
    if (surface->significance[i][j] >= share * best->significance && is_within (window, shift_at (i, j)))
      g_array_append_val (rivals, step);
  }
  return rivals;
}

/* Relief that was lit from the other side correlates negatively, and the flanks of that trough look like peaks. */
static gboolean
has_deeper_trough (const Surface *surface, const Peak *best, Window window)
{
  FOR_EACH_SHIFT (i, j)
    if (surface->significance[i][j] < -best->significance && is_within (window, shift_at (i, j)))
      return TRUE;
  return FALSE;
}

static double
find_extent (const GArray *steps, Vec2 direction)
{
  double extent = 0;
  for (guint i = 0; i < steps->len; i++)
    extent = fmax (extent, fabs (vec2_dot (g_array_index (steps, Vec2, i), direction)));
  return extent;
}

/* How far the @steps reach in @direction before the first gap. */
static double
find_run (const GArray *steps, Vec2 direction)
{
  double run = 0, before;
  do {
    before = run;
    for (guint i = 0; i < steps->len; i++) {
      double distance = vec2_dot (g_array_index (steps, Vec2, i), direction);
      if (distance > run && distance <= run + WIDEST_GAP)
        run = distance;
    }
  } while (run > before);
  return run;
}

Peak
peak_find (const Surface *surface, Vec2 expected, Covariance2 drift, const TextureOptions *options)
{
  Window window = make_window (expected, drift, LEAST_DRIFT, options->gate);
  Window rival_window = make_window (expected, drift, RIVAL_DRIFT, options->gate);
  Peak peak = find_best (surface, window);
  if (peak.shape == PEAK_NONE)
    return peak;

  g_autoptr (GArray) rivals = find_rivals (surface, &peak, rival_window, options->rival);
  Covariance2 scatter = { 0 };
  for (guint i = 0; i < rivals->len; i++)
    scatter = covariance2_add (scatter, covariance2_outer (g_array_index (rivals, Vec2, i)));
  peak.along = vec2_from_angle (covariance2_ellipse (scatter).orientation);

  if (find_extent (rivals, vec2_swing (peak.along)) > PEAK_RADIUS ||
      has_deeper_trough (surface, &peak, rival_window)) {
    peak.shape = PEAK_NONE;
  } else if (find_extent (rivals, peak.along) > PEAK_RADIUS) {
    Vec2 weighted = covariance2_apply (window.inverse, peak.along);
    double excess = vec2_dot (vec2_sub (peak.shift, expected), weighted) / vec2_dot (peak.along, weighted);
    peak.shape = PEAK_RIDGE;
    peak.length = find_run (rivals, peak.along) + find_run (rivals, vec2_scale (peak.along, -1));
    peak.shift = vec2_sub (peak.shift, vec2_scale (peak.along, excess));
  }
  return peak;
}
