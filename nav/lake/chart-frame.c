/* Where a chart lies: its grid, and its shoreline. */
#include "chart-steps.h"

#include "line-spacing.h"
#include "map-grid.h"
#include "order.h"
#include "pose.h"
#include "scalar.h"
#include "text.h"

#define STRAY_SHARE 0.005      /* of the soundings, on each side, that may be strays */
#define STRAY_DISTANCE 1e3     /* m beyond the rest, besides their own extent */
#define REACH_PER_SPACING 1.25 /* bridges one line that is missing */
#define LEAST_REACH 10.0       /* m */
#define CELLS_PER_SPACING 25
#define FINEST_CELL 0.25  /* m, by default; a boat's position is no better */
#define COARSEST_CELL 2.0 /* m, by default, unless the cells would be too many */
#define USUAL_CELLS 6e6
#define MOST_CELLS 25e6
#define SHORE_DISTANCE 1e3 /* m; a shoreline that is further from every sounding is another lake's */
#define NOTABLE_SHARE 0.02

/* On a grid of metres. Of places that lie too far apart for one map, it keeps the one with the most soundings. */
static gboolean
place_plumbs (DepthChart *chart, MapGrid *map, Placement *chosen)
{
  g_autofree guint8 *areas = g_new (guint8, chart->plumbs->len);
  guint counts[MOST_AREAS] = { 0 }, most = 0, i = 0;

  FOR_EACH_PLUMB (plumb, chart->plumbs) {
    SubseaPing ping = { .pose = { plumb->position.latitude, plumb->position.longitude } };
    Placement here;

    map_grid_start_file (map);
    gboolean is_placed = map_grid_place (map, &ping, &here) && here.grid.area < MOST_AREAS;
    areas[i++] = is_placed ? here.grid.area : MOST_AREAS;
    plumb->place = is_placed ? vec2_add (here.cell, vec2 (0.5, 0.5)) : vec2 (NAN, NAN);
    if (is_placed && plumb->verdict == PLUMB_USED && ++counts[here.grid.area] > most) {
      most = counts[here.grid.area];
      *chosen = here;
      chart->grid->longitude = degrees (plumb->position.longitude);
    }
  }

  i = 0;
  FOR_EACH_PLUMB (plumb, chart->plumbs)
    if (areas[i++] != chosen->grid.area)
      plumb->place = vec2 (NAN, NAN);
  return most > 0;
}

/* The least and the greatest that a coordinate may be, without its sounding being a stray. */
static Vec2
find_limits (GArray *plumbs, gsize coordinate)
{
  g_autoptr (GArray) values = g_array_new (FALSE, FALSE, sizeof (double));
  FOR_EACH_PLUMB (plumb, plumbs)
    if (plumb->verdict == PLUMB_USED && isfinite (plumb->place.x))
      g_array_append_vals (values, G_STRUCT_MEMBER_P (&plumb->place, coordinate), 1);
  g_array_sort (values, compare_doubles);

  guint strays = STRAY_SHARE * values->len;
  double low = g_array_index (values, double, strays),
         high = g_array_index (values, double, values->len - 1 - strays);
  return vec2 (low - (high - low) - STRAY_DISTANCE, high + (high - low) + STRAY_DISTANCE);
}

static Bounds
bound_plumbs (DepthChart *chart, Notes *notes)
{
  Vec2 across = find_limits (chart->plumbs, offsetof (Vec2, x)),
       down = find_limits (chart->plumbs, offsetof (Vec2, y));
  Bounds bounds = BOUNDS_EMPTY;
  guint strays = 0;

  FOR_EACH_PLUMB (plumb, chart->plumbs) {
    Vec2 place = plumb->place;
    if (plumb->verdict != PLUMB_USED)
      continue;
    if (place.x >= across.x && place.x <= across.y && place.y >= down.x && place.y <= down.y) {
      bounds = bounds_add (bounds, place);
    } else {
      plumb->verdict = PLUMB_OUTSIDE;
      strays++;
    }
  }

  if (strays > 0)
    notes_warn (notes, "Left out %s sounding%s too far from the rest for one map. Map another survey by itself.",
                text_count (strays).text, text_plural (strays));
  return bounds;
}

static CellBox
find_box (Bounds bounds, double border, double resolution)
{
  gint64 column = floor ((bounds.low.x - border) / resolution) - 3,
         row = floor ((bounds.low.y - border) / resolution) - 3;
  return (CellBox){ column, row, ceil ((bounds.high.x + border) / resolution) + 3 - column,
                    ceil ((bounds.high.y + border) / resolution) + 3 - row };
}

/* The first round size from @least, at which the cells are few enough. */
static double
find_resolution (Bounds bounds, double border, double least, double most_cells)
{
  for (double size = round_step_up (least);; size = round_step_up (1.1 * size)) {
    CellBox box = find_box (bounds, border, size);
    if ((double) box.width * box.height <= most_cells)
      return size;
  }
}

static gboolean
choose_cells (DepthChart *chart, Bounds bounds, double resolution, Notes *notes)
{
  CountGrid *grid = chart->grid;
  double border = chart->reach / grid->cell_size;
  double suitable =
      CLAMP (known_or (chart->line_spacing, USUAL_LINE_SPACING) / CELLS_PER_SPACING, FINEST_CELL, COARSEST_CELL);

  grid->resolution = resolution > 0 ? resolution : find_resolution (bounds, border, suitable, USUAL_CELLS);
  grid->box = find_box (bounds, border, grid->resolution);
  if ((double) grid->box.width * grid->box.height > MOST_CELLS) {
    notes_fail (notes, NAV_ERROR_SETTING,
                "The grid would have more than the limit of %s cells. Give --resolution %s or more.",
                text_count (MOST_CELLS).text,
                text_number (find_resolution (bounds, border, resolution, MOST_CELLS), 3).text);
    return FALSE;
  }

  grid->cells.cell_width *= grid->resolution;
  grid->cells.cell_height *= grid->resolution;
  grid->cell_size *= grid->resolution;
  FOR_EACH_PLUMB (plumb, chart->plumbs)
    plumb->place =
        vec2_sub (vec2_scale (plumb->place, 1 / grid->resolution), vec2 (grid->box.column, grid->box.row));
  return TRUE;
}

gboolean
chart_lay_out (DepthChart *chart, const ChartOptions *options, Notes *notes)
{
  CountGrid *grid = chart->grid = g_new0 (CountGrid, 1);
  MapGrid *map = map_grid_new (options->crs, 1, NULL);
  Placement chosen = { 0 };
  gboolean is_placed = map && place_plumbs (chart, map, &chosen);

  g_clear_pointer (&map, map_grid_free);
  grid->projection = is_placed ? projection_new_epsg (chosen.grid.epsg, NULL) : NULL;
  if (!grid->projection) {
    notes_fail (notes, NAV_ERROR_SETTING,
                "The map's CRS cannot hold the soundings' positions. Give another with --crs.");
    return FALSE;
  }
  grid->cells = chosen.grid;
  grid->cell_size = 1 / sqrt (fabs (vec2_cross (chosen.north, chosen.east)));
  chart->north = atan2 (chosen.north.x, -chosen.north.y);

  Bounds bounds = bound_plumbs (chart, notes);
  chart->line_spacing = line_spacing_find (chart->plumbs, bounds) * grid->cell_size;
  double suitable =
      ceil (MAX (REACH_PER_SPACING * known_or (chart->line_spacing, USUAL_LINE_SPACING), LEAST_REACH));
  chart->reach = options->reach > 0 ? options->reach : suitable;
  return choose_cells (chart, bounds, options->resolution, notes);
}

static gboolean
check_shore_is_near (const DepthChart *chart, const Area *shoreline, GError **error)
{
  GeoPoint nearest = { 0 };
  double least = INFINITY;

  FOR_EACH_PLUMB (plumb, chart->plumbs) {
    double distance =
        plumb->verdict == PLUMB_USED && least > 0 ? area_distance (shoreline, plumb->position) : INFINITY;
    nearest = distance < least ? plumb->position : nearest;
    least = MIN (least, distance);
  }
  return area_check_near (shoreline, nearest, SHORE_DISTANCE, error);
}

static double
sum_areas (const Shapes *shapes)
{
  double area = 0;

  for (guint i = 0; i < shapes->len; i++)
    for (guint ring = 0; ring < ((Shape *) shapes->pdata[i])->len; ring++)
      area += ring_signed_area (((Shape *) shapes->pdata[i])->pdata[ring]);
  return area;
}

static Vec2
shift (Vec2 corner, gconstpointer step)
{
  return vec2_add (corner, *(const Vec2 *) step);
}

static gboolean
mark_plumbs_on_land (DepthChart *chart, const char *name, Notes *notes)
{
  guint all = 0, on_land = 0;

  FOR_EACH_PLUMB (plumb, chart->plumbs) {
    all += plumb->verdict == PLUMB_USED;
    if (plumb->verdict == PLUMB_USED && !count_grid_is_inside (chart->grid, plumb->place)) {
      plumb->verdict = PLUMB_OUTSIDE;
      on_land++;
    }
  }

  if (on_land == all)
    notes_fail (
        notes, NAV_ERROR_INPUT,
        "%s: no sounding lies inside the shoreline. Its polygons must be the water, and their holes the islands.",
        name);
  else if (on_land > NOTABLE_SHARE * all)
    notes_warn (notes,
                "%s: %s of the %s soundings lie outside the shoreline, and were left out. Check that it is the "
                "water's edge at the time of the survey.",
                name, text_count (on_land).text, text_count (all).text);
  return on_land < all;
}

gboolean
chart_set_shore (DepthChart *chart, const Area *shoreline, Notes *notes)
{
  GError *error = NULL;
  if (!check_shore_is_near (chart, shoreline, &error)) {
    notes_take_error (notes, error);
    return FALSE;
  }

  g_autoptr (GPtrArray) parts = shapes_map (shoreline->shapes, count_grid_from_degrees, chart->grid);
  if (!isfinite (sum_areas (parts))) {
    notes_fail (notes, NAV_ERROR_SETTING, "%s: the shoreline lies where the map's CRS does not reach. Check --crs.",
                shoreline->name);
    return FALSE;
  }

  /* Where polygons meet or overlap, there is no shore. */
  g_autoptr (GPtrArray) joined = shapes_grow (parts, 1e-3);
  chart->shore = shapes_map (joined, shift, &(Vec2){ 0 });
  chart->lake_area = sum_areas (chart->shore) * square (chart->grid->cell_size);
  count_grid_set_area (chart->grid, chart->shore);
  return mark_plumbs_on_land (chart, shoreline->name, notes);
}

static void
crop_band (float **band, gint64 width, CellBox part)
{
  for (gint64 row = 0; row < part.height; row++)
    memmove (*band + row * part.width, *band + (part.row + row) * width + part.column, part.width * sizeof (float));
  *band = g_renew (float, *band, part.width *part.height);
}

gboolean
chart_crop (DepthChart *chart)
{
  CellBox *box = &chart->grid->box;
  Bounds bounds = BOUNDS_EMPTY;

  for (gint64 row = 0; row < box->height; row++)
    for (gint64 column = 0; column < box->width; column++)
      if (isfinite (chart->depths[row * box->width + column]))
        bounds = bounds_add (bounds, vec2 (column, row));
  if (bounds.low.x > bounds.high.x)
    return FALSE;

  CellBox part = { bounds.low.x, bounds.low.y, bounds.high.x - bounds.low.x + 1, bounds.high.y - bounds.low.y + 1 };
  crop_band (&chart->depths, box->width, part);
  crop_band (&chart->distances, box->width, part);
  g_clear_pointer (&chart->grid->inside, g_free);
  *box = (CellBox){ box->column + part.column, box->row + part.row, part.width, part.height };

  Vec2 step = vec2_scale (bounds.low, -1);
  g_autoptr (GPtrArray) shore = chart->shore;
  chart->shore = shore ? shapes_map (shore, shift, &step) : NULL;
  FOR_EACH_PLUMB (plumb, chart->plumbs)
    plumb->place = vec2_add (plumb->place, step);
  return TRUE;
}
