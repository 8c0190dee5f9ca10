/* Lays a shoreline on a chart's grid. */
#include "chart-steps.h"

#include "scalar.h"
#include "text.h"

#define SHORE_DISTANCE 1e3    /* m; a shoreline that is further from every sounding is another lake's */
#define NOTABLE_SHARE 0.02    /* of the soundings; fewer on land get no warning */
#define JOINING_DISTANCE 1e-3 /* cells */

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
  g_autoptr (GPtrArray) joined = shapes_grow (parts, JOINING_DISTANCE);
  chart->shore = shapes_map (joined, shift, &(Vec2){ 0 });
  chart->lake_area = sum_areas (chart->shore) * square (chart->grid->cell_size);
  count_grid_set_area (chart->grid, chart->shore);
  return mark_plumbs_on_land (chart, shoreline->name, notes);
}

void
chart_move_shore (DepthChart *chart, Vec2 step)
{
  g_autoptr (GPtrArray) shore = chart->shore;
  chart->shore = shore ? shapes_map (shore, shift, &step) : NULL;
}
