/* From the counts to the shares, the gaps and the lines. */
#include "coverage.h"

#include "angle.h"
#include "figures.h"
#include "fill-lines.h"
#include "own-outline.h"
#include "scalar.h"
#include "text.h"
#include "turns.h"

#define NEAR_ENOUGH 2e3    /* m from the track to an area that is this survey's */
#define FEWEST_GAP_CELLS 4 /* fewer are rounding */
#define LONGEST_EDGE 0.002 /* degrees; straight in these, it is straight on the map to a few millimetres */
#define MOST_EDGE_PIECES 50
#define CELLS_ACROSS_NADIR 6 /* with fewer, cells that had to grow get a warning */

const CoverageOptions coverage_defaults = {
  .nadir_angle = 30 * DEGREE, /* nearer the vertical, a sample spans more than twice its length of seabed */
  .turn_rate = TURN_RATE_DEFAULT,
  .least_gap = 1,
  .most_cells = 25000000,
  .most_looks = 400000, /* 32 MB */
};

/* GeoJSON's edges are straight in degrees, and so bend on a map. */
static Shapes *
divide_edges (const Shapes *shapes)
{
  Shapes *divided = shapes_new ();

  for (guint i = 0; i < shapes->len; i++) {
    const Shape *shape = shapes->pdata[i];
    g_ptr_array_add (divided, shape_new ());

    for (guint r = 0; r < shape->len; r++) {
      Ring *from = shape->pdata[r], *to = shape_add_ring (divided->pdata[i]);
      for (guint corner = 0; corner < from->len; corner++) {
        Vec2 start = ring_corners (from)[corner], end = ring_next (from, corner);
        guint pieces = MIN (vec2_distance (start, end) / LONGEST_EDGE + 1, MOST_EDGE_PIECES);
        for (guint piece = 0; piece < pieces; piece++)
          g_array_append_vals (to, (Vec2[]){ vec2_lerp (start, end, (double) piece / pieces) }, 1);
      }
    }
  }
  return divided;
}

static void
set_area (CountGrid *grid, const Shapes *area)
{
  g_autoptr (GPtrArray) points = shapes_map (area, count_grid_from_degrees, grid);
  count_grid_set_area (grid, points);
}

static void
measure_shares (Coverage *self)
{
  const CountGrid *grid = self->grid;
  guint64 cells = 0, once = 0, twice = 0;

  for (gsize i = 0; i < count_grid_size (grid); i++) {
    cells += grid->inside[i];
    once += grid->inside[i] & (grid->counts[i] >= 1);
    twice += grid->inside[i] & (grid->counts[i] >= 2);
  }

  self->size = cells * square (grid->cell_size);
  self->once = (double) once / MAX (cells, 1);
  self->twice = (double) twice / MAX (cells, 1);
}

/* Simplifying can, rarely, push a hole out of its polygon. */
static Shape *
region_in_degrees (const CountGrid *grid, const Region *region)
{
  g_autoptr (GPtrArray) simple = shape_simplify (region->shape, REGION_TOLERANCE);
  g_autoptr (GPtrArray) shape = shape_map (simple, count_grid_to_degrees, grid);
  g_autofree char *fault = shape_find_fault (shape, NULL);

  return fault ? shape_map (region->shape, count_grid_to_degrees, grid) : g_steal_pointer (&shape);
}

static Shapes *
find_seen (const CountGrid *grid, guint8 least)
{
  g_autoptr (GPtrArray) regions = regions_find (grid, least, G_MAXUINT8, FEWEST_GAP_CELLS);
  Shapes *shapes = shapes_new ();

  for (guint i = 0; i < regions->len; i++)
    g_ptr_array_add (shapes, region_in_degrees (grid, regions->pdata[i]));
  return shapes;
}

Shapes *
coverage_find_seen_twice (const Coverage *self)
{
  return find_seen (self->grid, 2);
}

static void
add_lines (Coverage *self, const GPtrArray *gaps, Notes *notes)
{
  const CountGrid *grid = self->grid;
  gboolean is_complete;
  g_autoptr (GArray) planned =
      fill_lines_plan (grid, gaps, self->near / grid->cell_size, self->far / grid->cell_size, &is_complete);

  for (guint i = 0; i < planned->len; i++) {
    PlannedLine points = g_array_index (planned, PlannedLine, i);
    FillLine line = { count_grid_to_degrees (points.from, grid), count_grid_to_degrees (points.to, grid) };
    Vec2 step = geo_offset (corner_to_place (line.from), corner_to_place (line.to));

    line.length = vec2_norm (step);
    line.heading = angle_wrap_positive (vec2_angle (step));
    g_array_append_val (self->lines, line);
  }
  if (!is_complete)
    notes_warn (notes, "The gaps need more than the limit of %d lines, so only the largest get theirs.",
                MOST_FILL_LINES);
}

static void
clear_gap (gpointer gap)
{
  g_ptr_array_unref (((Gap *) gap)->shape);
}

static void
find_gaps (Coverage *self, double least_gap, Notes *notes)
{
  double cell_area = square (self->grid->cell_size);
  g_autoptr (GPtrArray) regions = regions_find (self->grid, 0, 0, MAX (least_gap / cell_area, FEWEST_GAP_CELLS));

  for (guint i = 0; i < regions->len; i++) {
    const Region *region = regions->pdata[i];
    Gap gap = { region_in_degrees (self->grid, region), region->cells * cell_area };
    g_array_append_val (self->gaps, gap);
  }

  if (self->far > self->near)
    add_lines (self, regions, notes);
  else
    notes_warn (notes, "Hardly any ping gave a good look at the seabed, so no lines can be suggested. Turns do not "
                       "count (--turn-rate-deg), and the range must be well over the altitude.");
}

static gboolean
check_looks (const Looks *looks, const Area *area, GError **error)
{
  if (looks->len == 0) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT,
                 "No side-scan pings with a position and a heading came, so there is no coverage to count.");
    return FALSE;
  }
  if (!area)
    return TRUE;

  GeoPoint nearest = looks_at (looks, 0)->position;
  for (guint i = 1; i < looks->len && area_distance (area, nearest) > NEAR_ENOUGH; i++)
    if (area_distance (area, looks_at (looks, i)->position) < area_distance (area, nearest))
      nearest = looks_at (looks, i)->position;
  return area_check_near (area, nearest, NEAR_ENOUGH, error);
}

static void
report (const Coverage *self, const Area *area, const CoverageOptions *options, Notes *notes)
{
  double length = 0;
  for (guint i = 0; i < self->lines->len; i++)
    length += g_array_index (self->lines, FillLine, i).length;

  figure_set_rounded (notes, "area_m2", self->size, 0);
  notes_figure (notes, "seen_once_percent", g_variant_new_double (share_in_percent (self->once)));
  notes_figure (notes, "seen_twice_percent", g_variant_new_double (share_in_percent (self->twice)));
  notes_figure (notes, "gaps", g_variant_new_uint64 (self->gaps->len));
  notes_figure (notes, "fill_lines", g_variant_new_uint64 (self->lines->len));
  figure_set_rounded (notes, "fill_length_m", length, 0);

  double wanted = options->resolution > 0 ? options->resolution : 2 * self->near / CELLS_ACROSS_NADIR;
  if (self->grid->is_coarsened && self->grid->resolution > wanted)
    notes_warn (notes,
                "Coverage is counted in cells of %s m, since finer ones would be too many, and narrower gaps "
                "may not show. For finer cells, take a part of the area at a time.",
                text_number (self->grid->resolution, 2).text);
  if (area && self->once == 0)
    notes_warn (notes, "%s: no good look falls inside the area. Check that it is this survey's.", area->name);
}

Coverage *
coverage_new (const Looks *looks, const Area *area, const CoverageOptions *options, Notes *notes, GError **error)
{
  if (!check_looks (looks, area, error))
    return NULL;

  UsualLook usual = looks_find_usual (looks);
  g_autoptr (GPtrArray) divided = area ? divide_edges (area->shapes) : NULL;
  GridRequest request = { options->crs, options->resolution, known_or (usual.range, 1), options->most_cells,
                          divided };
  CountGrid *grid = count_grid_new (looks, request, error);
  if (!grid)
    return NULL;

  if (area)
    set_area (grid, divided);
  else
    own_outline_set (grid);

  Coverage *self = g_new (Coverage, 1);
  *self = (Coverage){
    .grid = grid,
    .outline = area ? g_ptr_array_ref (area->shapes) : find_seen (grid, 0),
    .is_own_outline = !area,
    .gaps = g_array_new (FALSE, FALSE, sizeof (Gap)),
    .lines = g_array_new (FALSE, FALSE, sizeof (FillLine)),
    .near = usual.near,
    .far = usual.far,
    .altitude = usual.altitude,
  };
  g_array_set_clear_func (self->gaps, clear_gap);

  measure_shares (self);
  find_gaps (self, options->least_gap, notes);
  report (self, area, options, notes);
  return self;
}

void
coverage_free (Coverage *self)
{
  count_grid_free (self->grid);
  g_ptr_array_unref (self->outline);
  g_array_unref (self->gaps);
  g_array_unref (self->lines);
  g_free (self);
}
