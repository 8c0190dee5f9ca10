/* Lays out a grid for the looks and the area, and marks the area's cells. */
#include "count-grid.h"

#include "angle.h"
#include "count-looks.h"
#include "ping.h"
#include "placing.h"
#include "scalar.h"

#define CELLS_A_SIDE 150 /* at most, by default; the nadir strip is then some ten cells wide */
#define FINEST_CELL 0.01 /* m */
#define MARGIN 1         /* empty cells all round */

/* Keeps the looks of the map that has most, and returns that map's placement, whose resolution is 0 if none has. */
static Placement
place_looks (const Looks *looks, MapGrid *map, GArray *placed)
{
  AreaVote vote = { 0 };
  Placement here;

  for (guint i = 0; i < looks->len; i++) {
    const Look *look = looks_at (looks, i);
    if (look->starts_file)
      map_grid_start_file (map);
    if (!placing_find_cell (map, look->time, look->position, &here))
      continue;

    PlacedLook entry = { look, here.cell, placement_step (&here, vec2_from_angle (look->heading)),
                         placement_step (&here, vec2_from_angle (look->heading + G_PI_2)), here.grid.area };
    g_array_append_val (placed, entry);
    area_vote_add (&vote, &here);
  }

  guint kept = 0;
  for (guint i = 0; i < placed->len; i++)
    if (g_array_index (placed, PlacedLook, i).area == vote.chosen.grid.area)
      g_array_index (placed, PlacedLook, kept++) = g_array_index (placed, PlacedLook, i);
  g_array_set_size (placed, kept);
  return vote.chosen;
}

static Bounds
bound_looks (const GArray *placed, Bounds bounds)
{
  for (guint i = 0; i < placed->len; i++) {
    const PlacedLook *entry = &g_array_index (placed, PlacedLook, i);
    bounds = bounds_add (bounds, entry->position);
    FOR_EACH_SIDE (side)
      bounds = bounds_add (bounds, placed_look_at (entry, entry->look->sides[side].far));
  }
  return bounds;
}

CellBox
count_grid_find_box (Bounds bounds, double factor, int margin)
{
  gint64 column = floor (bounds.low.x / factor) - margin, row = floor (bounds.low.y / factor) - margin;
  return (CellBox){ column, row, ceil (bounds.high.x / factor) + margin - column,
                    ceil (bounds.high.y / factor) + margin - row };
}

double
count_grid_fit_cells (Bounds bounds, double unit, int margin, double least, double most_cells)
{
  for (double size = least;; size = round_step_up (1.1 * size)) {
    CellBox box = count_grid_find_box (bounds, size / unit, margin);
    if ((double) box.width * box.height <= most_cells)
      return size;
  }
}

/* By how much the cells must grow. */
static double
find_coarsening (Bounds bounds, GridRequest request)
{
  return count_grid_fit_cells (bounds, request.resolution, MARGIN, request.resolution, request.most_cells) /
         request.resolution;
}

/* Looks outside the area are left off the grid rather than make its cells larger. FALSE if the area has no place.
 */
static gboolean
choose_bounds (const CountGrid *grid, const GArray *placed, GridRequest request, Bounds *bounds)
{
  *bounds = bound_looks (placed, BOUNDS_EMPTY);
  if (!request.area)
    return TRUE;

  g_autoptr (GPtrArray) area = shapes_map (request.area, count_grid_from_degrees, grid);
  for (guint i = 0; i < area->len; i++)
    for (guint ring = 0; ring < ((Shape *) area->pdata[i])->len; ring++)
      if (!isfinite (ring_signed_area (((Shape *) area->pdata[i])->pdata[ring])))
        return FALSE;

  Bounds own = shapes_bounds (area), both = bounds_add (bounds_add (*bounds, own.low), own.high);
  gboolean fits = find_coarsening (both, request) == find_coarsening (own, request);
  *bounds = fits ? both : own;
  return TRUE;
}

static void
set_box (CountGrid *grid, GArray *placed, Bounds bounds, double factor)
{
  grid->box = count_grid_find_box (bounds, factor, MARGIN);
  grid->cells.cell_width *= factor;
  grid->cells.cell_height *= factor;
  grid->cell_size *= factor;

  for (guint i = 0; i < placed->len; i++) {
    PlacedLook *entry = &g_array_index (placed, PlacedLook, i);
    entry->position = vec2_sub (vec2_scale (entry->position, 1 / factor), vec2 (grid->box.column, grid->box.row));
    entry->forward = vec2_scale (entry->forward, 1 / factor);
    entry->right = vec2_scale (entry->right, 1 / factor);
  }
}

/* Angles times four find the axes of the lines and of those across them, and twice the angles choose between the
 * two. */
static Vec2
find_course (const GArray *placed)
{
  Vec2 doubled = { 0 }, fourfold = { 0 };

  for (guint i = 1; i < placed->len; i++) {
    const PlacedLook *entry = &g_array_index (placed, PlacedLook, i);
    Vec2 step = vec2_sub (entry->position, entry[-1].position);
    if (entry->look->sides[SUBSEA_PORT].follows || entry->look->sides[SUBSEA_STARBOARD].follows) {
      doubled = vec2_add (doubled, vec2_rotate (step, vec2_angle (step)));
      fourfold = vec2_add (fourfold, vec2_rotate (step, 3 * vec2_angle (step)));
    }
  }

  double angle = vec2_angle (fourfold) / 4;
  return vec2_from_angle (vec2_dot (doubled, vec2_from_angle (2 * angle)) >= 0 ? angle : angle + G_PI_2);
}

CountGrid *
count_grid_new (const Looks *looks, GridRequest request, GError **error)
{
  double suitable = round_step_up (MAX (request.range / CELLS_A_SIDE, FINEST_CELL));
  request.resolution = request.resolution > 0 ? MAX (request.resolution, FINEST_CELL) : suitable;
  MapGrid *map = map_grid_new (request.crs, request.resolution, error);
  if (!map)
    return NULL;

  g_autoptr (GArray) placed = g_array_new (FALSE, FALSE, sizeof (PlacedLook));
  Placement chosen = place_looks (looks, map, placed);
  map_grid_free (map);

  CountGrid *grid = g_new0 (CountGrid, 1);
  Bounds bounds;
  if (placed->len > 0) {
    grid->cells = chosen.grid;
    grid->projection = projection_new_epsg (chosen.grid.epsg, NULL);
    grid->longitude = degrees (g_array_index (placed, PlacedLook, 0).look->position.longitude);
    grid->cell_size = placement_cell_size (&chosen);
  }
  if (!grid->projection || !choose_bounds (grid, placed, request, &bounds)) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING, "The %s where the map's CRS does not reach. Check --crs.",
                 grid->projection ? "area lies" : "pings lie");
    count_grid_free (grid);
    return NULL;
  }

  double factor = find_coarsening (bounds, request);
  set_box (grid, placed, bounds, factor);
  grid->resolution = request.resolution * factor;
  grid->is_coarsened = factor > 1;
  grid->range = request.range / grid->cell_size;
  grid->course = find_course (placed);
  grid->end = g_array_index (placed, PlacedLook, placed->len - 1).position;
  grid->counts = g_malloc0 (count_grid_size (grid));
  count_looks (grid, placed);
  return grid;
}

void
count_grid_free (CountGrid *grid)
{
  g_clear_pointer (&grid->projection, projection_free);
  g_free (grid->counts);
  g_free (grid->inside);
  g_free (grid);
}

Vec2
count_grid_from_degrees (Vec2 corner, gconstpointer data)
{
  const CountGrid *grid = data;
  MapPoint point;

  if (!projection_forward (grid->projection, corner_to_place (corner), &point) ||
      fabs (point.x) + fabs (point.y) > 1e10)
    return vec2 (NAN, NAN);
  if (projection_unit (grid->projection) == 0)
    point.x = grid->longitude + remainder (point.x - grid->longitude, 360);
  return vec2 (point.x / grid->cells.cell_width - grid->box.column,
               -point.y / grid->cells.cell_height - grid->box.row);
}

Vec2
count_grid_to_degrees (Vec2 point, gconstpointer data)
{
  const CountGrid *grid = data;
  MapPoint on_map = { (point.x + grid->box.column) * grid->cells.cell_width,
                      -(point.y + grid->box.row) * grid->cells.cell_height };
  GeoPoint place;

  if (!projection_inverse (grid->projection, on_map, &place))
    return vec2 (grid->longitude, 0);

  /* Rounded as it will be written, so that a polygon that is valid here is so in the file. */
  double scale = pow (10, DEGREE_DECIMALS),
         longitude = grid->longitude + remainder (degrees (place.longitude) - grid->longitude, 360);
  return vec2 (round (longitude * scale) / scale, round (degrees (place.latitude) * scale) / scale);
}

/* Each edge changes the number of polygons that the cells to its right lie in. */
static void
add_windings (const CountGrid *grid, const Ring *ring, gint16 *changes)
{
  for (guint i = 0; i < ring->len; i++) {
    Vec2 from = ring_corners (ring)[i], to = ring_next (ring, i);
    RowCrossings edge = cross_rows (grid, from, to);

    for (int row = edge.first; row < edge.end; row++)
      changes[row * (grid->box.width + 1) + column_from (grid, edge.x + edge.slope * (row - edge.first))] +=
          to.y < from.y ? 1 : -1;
  }
}

void
count_grid_set_area (CountGrid *grid, const Shapes *shapes)
{
  gint64 width = grid->box.width;
  g_autofree gint16 *changes = g_new0 (gint16, (width + 1) * grid->box.height);

  for (guint i = 0; i < shapes->len; i++)
    for (guint ring = 0; ring < ((Shape *) shapes->pdata[i])->len; ring++)
      add_windings (grid, ((Shape *) shapes->pdata[i])->pdata[ring], changes);

  grid->inside = g_realloc (grid->inside, count_grid_size (grid));
  for (gint64 row = 0; row < grid->box.height; row++) {
    int winding = 0;
    for (gint64 column = 0; column < width; column++) {
      winding += changes[row * (width + 1) + column];
      grid->inside[row * width + column] = winding != 0;
    }
  }
}

gboolean
count_grid_is_inside (const CountGrid *grid, Vec2 point)
{
  return point.x >= 0 && point.y >= 0 && point.x < grid->box.width && point.y < grid->box.height &&
         grid->inside[(gint64) point.y * grid->box.width + (gint64) point.x];
}
