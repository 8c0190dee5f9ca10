/* The grid that a map is drawn on, and where a ping falls on it. */
#include "map-grid.h"

#include "angle.h"
#include "notes.h"
#include "ping-rhythm.h"
#include "projection.h"
#include "scalar.h"
#include "text.h"
#include "utc.h"

#define LONGEST_JUMP 2e3  /* m beyond the vehicle's travel; no correction of its navigation is larger */
#define VISIT_SPACING 1e3 /* m */
#define LINEAR_REACH 50.0 /* m within which the projection is taken as linear: good to a millimetre */
#define CELLS_A_SIDE 1000 /* at most, by default */
#define GREATEST_GEOTIFF_CODE 32766

typedef struct {
  SubseaGrid grid;
  Projection *projection;
  double resolution;
  GArray *visited;        /* of GeoPoint, no closer together than the spacing */
  GeoPoint last_position; /* NaN until the present file has come here */
  gint64 last_time;
  guint32 name;
} Area;

struct _MapGrid {
  guint epsg; /* 0 for UTM */
  double resolution;
  Area areas[MOST_AREAS];
  guint area_count;
  guint32 files, next_name;

  GeoPoint anchor;
  Placement at_anchor;
};

MapGrid *
map_grid_new (const char *crs, double resolution, GError **error)
{
  g_autoptr (Projection) projection = crs ? projection_new (crs, error) : NULL;
  if (crs && !projection)
    return NULL;

  guint epsg = crs ? projection_epsg (projection) : 0;
  if (crs && (epsg == 0 || epsg > GREATEST_GEOTIFF_CODE)) {
    g_autofree char *name = text_for_display (crs);
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING,
                 "--crs %s has no EPSG code that a GeoTIFF can hold. Give one such as EPSG:25832.", name);
    return NULL;
  }

  MapGrid *grid = g_new0 (MapGrid, 1);
  grid->epsg = epsg;
  grid->resolution = resolution;
  map_grid_drop_anchor (grid);
  return grid;
}

void
map_grid_free (MapGrid *grid)
{
  for (guint i = 0; i < grid->area_count; i++) {
    projection_free (grid->areas[i].projection);
    g_array_unref (grid->areas[i].visited);
  }
  g_free (grid);
}

/* A round size that is no finer than the samples. */
static double
suitable_resolution (const SubseaPing *ping)
{
  double least = ping_range (ping) / CELLS_A_SIDE;
  FOR_EACH_SIDE (side)
    least = MAX (least, ping->swath[side].count > 0 ? ping->swath[side].spacing : 0);

  return round_step_up (MAX (least, 0.01));
}

static Area *
add_area (MapGrid *grid, const SubseaPing *ping)
{
  GeoPoint position = pose_position (&ping->pose);
  guint epsg = grid->epsg ? grid->epsg : projection_default_epsg (position);
  Projection *projection = grid->area_count < MOST_AREAS ? projection_new_epsg (epsg, NULL) : NULL;
  if (!projection)
    return NULL;

  /* In a geographic CRS, the cells are square on the ground here. */
  double resolution = grid->resolution > 0 ? grid->resolution : suitable_resolution (ping);
  double unit = projection_unit (projection);
  GeoPoint corner = geo_move (position, vec2 (resolution, resolution));
  SubseaGrid cells = {
    .cell_width = unit > 0 ? resolution / unit : degrees (angle_wrap (corner.longitude - position.longitude)),
    .cell_height = unit > 0 ? resolution / unit : degrees (corner.latitude - position.latitude),
    .epsg = epsg,
    .area = grid->area_count,
  };

  grid->areas[grid->area_count] =
      (Area){ cells, projection, resolution, g_array_new (FALSE, FALSE, sizeof (GeoPoint)) };
  g_array_append_val (grid->areas[grid->area_count].visited, position);
  grid->areas[grid->area_count].name = grid->area_count > 0 ? ++grid->next_name : 0;
  return &grid->areas[grid->area_count++];
}

void
map_grid_drop_anchor (MapGrid *grid)
{
  grid->anchor = (GeoPoint){ NAN, NAN };
}

void
map_grid_start_file (MapGrid *grid)
{
  grid->next_name = MOST_AREAS * grid->files++;
  for (guint i = 0; i < grid->area_count; i++)
    grid->areas[i].last_position = (GeoPoint){ NAN, NAN };
}

/* Infinite if the file has been in the area, and the vehicle cannot have come from there to @ping. */
static double
distance_to_area (const Area *area, const SubseaPing *ping)
{
  GeoPoint position = pose_position (&ping->pose);
  double seconds = fabs (utc_to_seconds (ping->header.time - area->last_time)), nearest = INFINITY;
  if (geo_distance (area->last_position, position) > LONGEST_JUMP + FASTEST_VEHICLE * seconds)
    return INFINITY;

  for (guint i = area->visited->len; i > 0 && nearest > VISIT_SPACING; i--)
    nearest = MIN (nearest, geo_distance (g_array_index (area->visited, GeoPoint, i - 1), position));
  return nearest;
}

static Area *
find_area (MapGrid *grid, const SubseaPing *ping)
{
  GeoPoint position = pose_position (&ping->pose);
  Area *nearest = NULL;
  double least = LONGEST_LEAP;

  for (Area *area = grid->areas; area < grid->areas + grid->area_count; area++) {
    double distance = distance_to_area (area, ping);
    if (distance < least) {
      least = distance;
      nearest = area;
    }
  }

  if (nearest && least > VISIT_SPACING)
    g_array_append_val (nearest->visited, position);
  return nearest ? nearest : add_area (grid, ping);
}

static gboolean
find_cell (const Area *area, GeoPoint position, Vec2 *cell)
{
  MapPoint point;
  if (!projection_forward (area->projection, position, &point))
    return FALSE;

  /* Longitudes count on across the date line. */
  double first_longitude = degrees (g_array_index (area->visited, GeoPoint, 0).longitude);
  if (projection_unit (area->projection) == 0)
    point.x = first_longitude + remainder (point.x - first_longitude, 360);

  *cell = vec2 (point.x / area->grid.cell_width - 0.5, -point.y / area->grid.cell_height - 0.5);
  return vec2_norm (*cell) < 1e12;
}

static gboolean
set_anchor (MapGrid *grid, const SubseaPing *ping)
{
  GeoPoint position = pose_position (&ping->pose);
  const Area *area = find_area (grid, ping);
  Vec2 cell, north, east;

  if (!area || !find_cell (area, position, &cell) || !find_cell (area, geo_move (position, vec2 (1, 0)), &north) ||
      !find_cell (area, geo_move (position, vec2 (0, 1)), &east))
    return FALSE;

  /* Far outside its own part of the world, a projection stretches without bound. */
  Placement placement = { area->grid, area->resolution, cell, vec2_sub (north, cell), vec2_sub (east, cell),
                          area->name };
  double stretch[] = { vec2_norm (placement.north) * area->resolution,
                       vec2_norm (placement.east) * area->resolution };
  if (!(MIN (stretch[0], stretch[1]) > 0.1 && MAX (stretch[0], stretch[1]) < 10))
    return FALSE;

  grid->anchor = position;
  grid->at_anchor = placement;
  return TRUE;
}

gboolean
map_grid_place (MapGrid *grid, const SubseaPing *ping, Placement *placement)
{
  Vec2 offset = geo_offset (grid->anchor, pose_position (&ping->pose));

  if (!(vec2_norm (offset) < LINEAR_REACH)) {
    if (!set_anchor (grid, ping))
      return FALSE;
    offset = vec2 (0, 0);
  }

  Area *area = &grid->areas[grid->at_anchor.grid.area];
  area->last_position = pose_position (&ping->pose);
  area->last_time = ping->header.time;

  *placement = grid->at_anchor;
  placement->cell = vec2_add (placement->cell, placement_step (placement, offset));
  return TRUE;
}
