/* Where a chart lies: its grid, and its soundings on that. */
#include "chart-steps.h"

#include "line-spacing.h"
#include "order.h"
#include "placing.h"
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
#define MARGIN 3 /* empty cells all round */

/* On a grid of metres. Those that lie too far from most of the others get no place. */
static gboolean
place_plumbs (DepthChart *chart, MapGrid *map, Placement *chosen)
{
  g_autofree guint8 *areas = g_new (guint8, chart->plumbs->len);
  AreaVote vote = { 0 };
  guint i = 0;

  FOR_EACH_PLUMB (plumb, chart->plumbs) {
    Placement here;

    map_grid_start_file (map);
    gboolean is_placed = placing_find_cell (map, 0, plumb->position, &here);
    areas[i++] = is_placed ? here.grid.area : MOST_AREAS;
    plumb->place = is_placed ? here.cell : vec2 (NAN, NAN);
    if (is_placed && plumb->verdict == PLUMB_USED && area_vote_add (&vote, &here))
      chart->grid->longitude = degrees (plumb->position.longitude);
  }

  *chosen = vote.chosen;
  i = 0;
  FOR_EACH_PLUMB (plumb, chart->plumbs)
    if (areas[i++] != chosen->grid.area)
      plumb->place = vec2 (NAN, NAN);
  return vote.most > 0;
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

static gboolean
choose_cells (DepthChart *chart, Bounds sounded, double resolution, Notes *notes)
{
  CountGrid *grid = chart->grid;
  Bounds bounds = bounds_widen (sounded, chart->reach / grid->cell_size);
  double suitable =
      CLAMP (known_or (chart->line_spacing, USUAL_LINE_SPACING) / CELLS_PER_SPACING, FINEST_CELL, COARSEST_CELL);

  grid->resolution =
      resolution > 0 ? resolution : count_grid_fit_cells (bounds, 1, MARGIN, round_step_up (suitable), USUAL_CELLS);
  grid->box = count_grid_find_box (bounds, grid->resolution, MARGIN);
  if ((double) grid->box.width * grid->box.height > MOST_CELLS) {
    double finest = count_grid_fit_cells (bounds, 1, MARGIN, round_step_up (resolution), MOST_CELLS);
    notes_fail (notes, NAV_ERROR_SETTING,
                "The grid would have more than the limit of %s cells. Give --resolution %s or more.",
                text_count (MOST_CELLS).text, text_number (finest, 3).text);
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
  grid->cell_size = placement_cell_size (&chosen);
  chart->north = placement_north (&chosen);

  Bounds bounds = bound_plumbs (chart, notes);
  chart->line_spacing = line_spacing_find (chart->plumbs, bounds) * grid->cell_size;
  double suitable =
      ceil (MAX (REACH_PER_SPACING * known_or (chart->line_spacing, USUAL_LINE_SPACING), LEAST_REACH));
  chart->reach = options->reach > 0 ? options->reach : suitable;
  return choose_cells (chart, bounds, options->resolution, notes);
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
  chart_move_shore (chart, step);
  FOR_EACH_PLUMB (plumb, chart->plumbs)
    plumb->place = vec2_add (plumb->place, step);
  return TRUE;
}
