/* Which cells of a chart get a depth, and what depth. */
#include "chart-steps.h"

#include "depth-noise.h"
#include "distances.h"
#include "scalar.h"
#include "spline.h"

#define RIM_SHARE 0.2       /* of the reach, by which the map goes on past its outermost soundings */
#define LEAST_RIM 1.0       /* cells */
#define STEPS_PER_SPACING 8 /* of the spline's lattice. Finer detail along a line would only draw the line */
#define FINEST_STEP 1.0     /* m; about a beam's footprint, and the error of a position */
#define COARSEST_STEP 5.0   /* m, unless the nodes would be too many */
#define MOST_NODES 300e3
#define SLACK_PER_SPACING 2.0
#define LEAST_MISFIT 0.3 /* m */
#define CLIFF_SHARE 0.25 /* of a jump, by which each side of a cliff is off the surface */
#define MOST_FITS 2
#define MOST_DOUBTED 0.25 /* of the soundings */

typedef struct {
  DepthChart *chart;
  Spline *spline;
  double step; /* cells */
} Surface;

static void
find_distances (DepthChart *chart)
{
  for (gsize i = 0; i < count_grid_size (chart->grid); i++)
    chart->distances[i] = 1;
  FOR_EACH_PLUMB (plumb, chart->plumbs)
    if (plumb->verdict == PLUMB_USED)
      chart->distances[chart_cell_at (chart, plumb->place)] = 0;
  distances_spread (chart->distances, chart->grid->box.width, chart->grid->box.height);
}

/* Rolls a disc, whose radius is the reach, over the water. Where it cannot get, for soundings or for the shore, the
 * ground lies between what is known. Those cells get a depth of 0 for now, and the others NaN. Returns their count.
 */
static gsize
choose_cells (DepthChart *chart)
{
  const CountGrid *grid = chart->grid;
  double reach = MAX (chart->reach / grid->cell_size, LEAST_RIM), rim = MAX (RIM_SHARE * reach, LEAST_RIM);
  gsize size = count_grid_size (grid), count = 0;
  float *cells = chart->depths;

  for (gsize i = 0; i < size; i++)
    cells[i] = grid->inside && !grid->inside[i] ? 0 : chart->distances[i];
  if (grid->inside)
    distances_spread (cells, grid->box.width, grid->box.height);
  for (gsize i = 0; i < size; i++)
    cells[i] = cells[i] <= reach;
  distances_spread (cells, grid->box.width, grid->box.height);

  for (gsize i = 0; i < size; i++) {
    cells[i] = cells[i] > reach - rim && chart->distances[i] <= reach ? 0 : NAN;
    count += cells[i] == 0;
  }
  return count;
}

static Vec2
to_lattice (const Surface *self, Vec2 place)
{
  return vec2_scale (place, 1 / self->step);
}

static Vec2
middle_of (const Surface *self, gsize cell)
{
  gsize width = self->chart->grid->box.width, row = cell / width;
  return to_lattice (self, vec2 (cell % width + 0.5, row + 0.5));
}

/* One for each square of the lattice, so that a boat at rest counts no more than one that passes. */
static void
add_plumb_stations (const Surface *self, GArray *stations)
{
  g_autoptr (GHashTable) numbers = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) counts = g_array_new (FALSE, TRUE, sizeof (guint));

  FOR_EACH_PLUMB (plumb, self->chart->plumbs) {
    if (plumb->verdict != PLUMB_USED || plumb->is_doubted)
      continue;

    Station own = { to_lattice (self, plumb->place), plumb->depth };
    gpointer key = GSIZE_TO_POINTER (chart_cell_at (self->chart, own.place));
    guint number = GPOINTER_TO_UINT (g_hash_table_lookup (numbers, key));
    if (number == 0) {
      number = g_array_append_val (stations, own)->len;
      g_array_set_size (counts, number);
      g_hash_table_insert (numbers, key, GUINT_TO_POINTER (number));
    }

    Station *mean = &g_array_index (stations, Station, number - 1);
    double share = 1.0 / ++g_array_index (counts, guint, number - 1);
    *mean = (Station){ vec2_lerp (mean->place, own.place, share), lerp (mean->depth, own.depth, share) };
  }
}

/* One for each step along the ring. Of an edge, only the part within sight of the grid is walked. */
static void
add_shore_stations (const Surface *self, const Ring *ring, GArray *stations)
{
  Vec2 middle = to_lattice (self, vec2 (self->chart->grid->box.width / 2.0, self->chart->grid->box.height / 2.0));
  double along = 0;

  for (guint i = 0; i < ring->len; i++) {
    Vec2 from = to_lattice (self, ring_corners (ring)[i]), to = to_lattice (self, ring_next (ring, i));
    double length = vec2_distance (from, to);

    while (along < length) {
      Station station = { vec2_lerp (from, to, along / length), 0 };
      if (spline_covers (self->spline, station.place))
        g_array_append_val (stations, station);
      along += MAX (vec2_distance (station.place, middle) - vec2_norm (middle), 1);
    }
    along -= length;
  }
}

static void
fit (Surface *self)
{
  g_autoptr (GArray) stations = g_array_new (FALSE, FALSE, sizeof (Station));
  const Shapes *shore = self->chart->shore;

  add_plumb_stations (self, stations);
  for (guint i = 0; shore && i < shore->len; i++)
    for (guint ring = 0; ring < ((Shape *) shore->pdata[i])->len; ring++)
      add_shore_stations (self, ((Shape *) shore->pdata[i])->pdata[ring], stations);
  spline_fit (self->spline, stations);
}

static float
find_misfit (const Surface *self, const Plumb *plumb)
{
  return plumb->depth - spline_at (self->spline, to_lattice (self, plumb->place));
}

/* The most that the surface changes within a step of @place. A position may be that far out. */
static double
find_relief (const Surface *self, Vec2 place)
{
  double own = spline_at (self->spline, place), relief = 0;

  for (int i = 0; i < 4; i++) {
    Vec2 near = vec2_add (place, vec2_from_angle (i * G_PI_2));
    if (spline_covers (self->spline, near))
      relief = MAX (relief, fabs (spline_at (self->spline, near) - own));
  }
  return relief;
}

/* Returns whether it has marked any. */
static gboolean
mark_misfits (Surface *self, double sigmas)
{
  DepthChart *chart = self->chart;
  g_autoptr (GArray) misfits = g_array_new (FALSE, FALSE, sizeof (float));
  guint marked = 0;

  FOR_EACH_PLUMB (plumb, chart->plumbs)
    if (plumb->verdict == PLUMB_USED)
      g_array_append_vals (misfits, (float[]){ find_misfit (self, plumb) }, 1);
  chart->misfit = robust_sigma (misfits);

  /* Half of them are within one sigma, and so always stay. */
  double tolerance = MAX (MAX (sigmas, 1) * chart->misfit, LEAST_MISFIT);
  FOR_EACH_PLUMB (plumb, chart->plumbs) {
    double excess = plumb->verdict == PLUMB_USED && sigmas > 0 ? fabsf (find_misfit (self, plumb)) - tolerance : 0;
    if (excess > 0 && excess > find_relief (self, to_lattice (self, plumb->place))) {
      plumb->verdict = PLUMB_MISFIT;
      marked++;
    }
  }
  return marked > 0;
}

/* Clears the doubts of the soundings in a row with @plumb. */
static void
trust_around (GArray *plumbs, const Plumb *plumb)
{
  Plumb *all = &g_array_index (plumbs, Plumb, 0);
  guint i = plumb - all;

  while (i > 0 && (all[i - 1].is_doubted || all[i - 1].verdict != PLUMB_USED))
    i--;
  for (; i < plumbs->len && (all[i].is_doubted || all[i].verdict != PLUMB_USED); i++)
    all[i].is_doubted = FALSE;
}

/* Where one side of a jump is false, the other fits the surface. At a cliff, the surface passes between the two.
 * Returns whether there are any. */
static gboolean
trust_cliffs (Surface *self)
{
  double last = 0;
  gboolean has_cliffs = FALSE;

  FOR_EACH_PLUMB (plumb, self->chart->plumbs) {
    if (plumb->verdict != PLUMB_USED)
      continue;

    double misfit = plumb->is_doubted ? find_misfit (self, plumb) : 0, jump = fabs (misfit - last);
    if (misfit * last < 0 && jump > LEAST_MISFIT && MIN (fabs (misfit), fabs (last)) > CLIFF_SHARE * jump) {
      trust_around (self->chart->plumbs, plumb);
      has_cliffs = TRUE;
    }
    last = misfit;
  }
  return has_cliffs;
}

/* The first fit is without the doubted soundings, if they are few enough for the others to judge them. */
static void
fit_robustly (Surface *self, double sigmas)
{
  guint used = 0, doubted = 0, fits = 0;

  FOR_EACH_PLUMB (plumb, self->chart->plumbs) {
    used += plumb->verdict == PLUMB_USED;
    doubted += plumb->verdict == PLUMB_USED && plumb->is_doubted;
  }
  if (doubted > 0 && doubted < MOST_DOUBTED * used) {
    fit (self);
    if (trust_cliffs (self))
      fit (self);
    mark_misfits (self, sigmas);
  }

  FOR_EACH_PLUMB (plumb, self->chart->plumbs)
    plumb->is_doubted = FALSE;
  do
    fit (self);
  while (mark_misfits (self, ++fits < MOST_FITS ? sigmas : 0));
}

/* Between lines the ground may be a little deeper or shallower than on any, but it does not come out of the water.
 */
static void
fill_cells (const Surface *self)
{
  DepthChart *chart = self->chart;
  const CountGrid *grid = chart->grid;
  double least = 0;

  FOR_EACH_PLUMB (plumb, chart->plumbs)
    least = plumb->verdict == PLUMB_USED ? MIN (least, plumb->depth) : least;

  for (gsize i = 0; i < count_grid_size (grid); i++) {
    gboolean is_mapped = chart->depths[i] == 0 && (!grid->inside || grid->inside[i]);
    chart->depths[i] = is_mapped ? fmax (spline_at (self->spline, middle_of (self, i)), least) : NAN;
    chart->distances[i] = is_mapped ? chart->distances[i] * grid->cell_size : NAN;
  }
}

void
chart_fit_surface (DepthChart *chart, double sigmas)
{
  const CountGrid *grid = chart->grid;
  chart->depths = g_new (float, count_grid_size (grid));
  chart->distances = g_new (float, count_grid_size (grid));
  find_distances (chart);

  double spacing = known_or (chart->line_spacing, USUAL_LINE_SPACING);
  double suitable = CLAMP (spacing / STEPS_PER_SPACING, FINEST_STEP, COARSEST_STEP) / grid->cell_size;
  double step = fmax (fmax (suitable, sqrt (choose_cells (chart) / MOST_NODES)), 1);
  g_autoptr (Spline) spline = spline_new (ceil (grid->box.width / step), ceil (grid->box.height / step),
                                          SLACK_PER_SPACING * spacing / grid->cell_size / step);
  Surface surface = { chart, spline, step };

  for (gsize i = 0; i < count_grid_size (grid); i++)
    if (chart->depths[i] == 0)
      spline_cover (spline, middle_of (&surface, i));
  FOR_EACH_PLUMB (plumb, chart->plumbs)
    if (plumb->verdict == PLUMB_USED)
      spline_cover (spline, to_lattice (&surface, plumb->place));

  fit_robustly (&surface, sigmas);

  find_distances (chart);
  for (gsize i = 0; i < count_grid_size (grid); i++)
    chart->depths[i] =
        chart->distances[i] <= MAX (chart->reach / grid->cell_size, LEAST_RIM) ? chart->depths[i] : NAN;
  fill_cells (&surface);
}
