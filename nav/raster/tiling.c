/* Ways to divide a part of the Earth into square pictures. */
#include "tiling.h"

#include "angle.h"
#include "notes.h"
#include "scalar.h"

#define EQUATOR 40075016.686            /* m */
#define MERCATOR_LIMIT 85.0511287798066 /* degrees of latitude, which make the world square */
#define LOCAL_LIMIT 89.9
#define FINEST_ZOOM 30
#define COARSEST_PIXEL 1.25 /* cells; Mercator's next zoom has four times the pixels, and shows hardly more */
#define EDGE_STEPS 8        /* at which each edge of the mosaic is projected */

/* The share of the way down the root tile at which a latitude lies, and the reverse. */
static double
find_depth (const Tiling *tiling, double latitude_deg)
{
  if (tiling->is_mercator)
    return 0.5 - asinh (tan (radians (latitude_deg))) / (2 * G_PI);
  return (tiling->root.north - latitude_deg) / (tiling->root.north - tiling->root.south);
}

static double
find_latitude (const Tiling *tiling, double down)
{
  if (tiling->is_mercator)
    return atan (sinh ((0.5 - down) * 2 * G_PI));
  return radians (lerp (tiling->root.north, tiling->root.south, down));
}

GeoPoint
tiling_find_point (const Tiling *tiling, Tile tile, double across, double down)
{
  return (
      GeoPoint){ find_latitude (tiling, ldexp (tile.row + down, -tile.zoom)),
                 radians (lerp (tiling->root.west, tiling->root.east, ldexp (tile.column + across, -tile.zoom))) };
}

GeoBox
tiling_find_box (const Tiling *tiling, Tile tile)
{
  GeoPoint first = tiling_find_point (tiling, tile, 0, 0), last = tiling_find_point (tiling, tile, 1, 1);
  return (GeoBox){ degrees (first.longitude), degrees (last.latitude), degrees (last.longitude),
                   degrees (first.latitude) };
}

Tile
tiling_find_first (const Tiling *tiling, int zoom)
{
  double across = (tiling->box.west - tiling->root.west) / (tiling->root.east - tiling->root.west);
  return (Tile){ zoom, ldexp (across, zoom), ldexp (find_depth (tiling, tiling->box.north), zoom) };
}

gboolean
tiling_meets_mosaic (const Tiling *tiling, Tile tile)
{
  GeoBox box = tiling_find_box (tiling, tile), mosaic = tiling->box;
  return box.east > mosaic.west && box.west < mosaic.east && box.north > mosaic.south && box.south < mosaic.north;
}

static GeoBox
find_box (const Mosaic *mosaic)
{
  CellBox cells = canvas_get_bounds (mosaic->canvas);
  GeoBox box = { INFINITY, INFINITY, -INFINITY, -INFINITY };
  double first_longitude = NAN;

  for (int down = 0; down <= EDGE_STEPS; down++) {
    for (int across = 0; across <= EDGE_STEPS; across++) {
      MapPoint place = { (cells.column + (double) cells.width * across / EDGE_STEPS) * mosaic->grid.cell_width,
                         -(cells.row + (double) cells.height * down / EDGE_STEPS) * mosaic->grid.cell_height };
      GeoPoint point;
      if (!projection_inverse (mosaic->projection, place, &point))
        continue;

      first_longitude = known_or (first_longitude, point.longitude);
      double latitude = degrees (point.latitude);
      double longitude = degrees (first_longitude + angle_wrap (point.longitude - first_longitude));
      box = (GeoBox){ fmin (box.west, longitude), fmin (box.south, latitude), fmax (box.east, longitude),
                      fmax (box.north, latitude) };
    }
  }

  double turn = box.west < -180 ? 360 : 0;
  return (GeoBox){ box.west + turn, box.south, box.east + turn, box.north };
}

static gboolean
check_latitudes (GeoBox box, double limit, const char *name, GError **error)
{
  if (box.north < limit && box.south > -limit && box.south < box.north)
    return TRUE;

  g_set_error (error, NAV_ERROR, NAV_ERROR_OUTPUT,
               "%s: the survey lies too near the pole for that format. Write a .tif or a .png.", name);
  return FALSE;
}

/* The degrees of longitude that the cells of one tile would span. */
static double
find_tile_width (const Mosaic *mosaic, GeoBox box)
{
  return 360 * TILING_SIDE * mosaic->cell_size / (EQUATOR * cos (radians (box.north + box.south) / 2));
}

gboolean
tiling_init_mercator (Tiling *tiling, const Mosaic *mosaic, const char *name, GError **error)
{
  GeoBox box = find_box (mosaic);
  if (!check_latitudes (box, MERCATOR_LIMIT, name, error))
    return FALSE;

  *tiling = (Tiling){ TRUE, { -180, -MERCATOR_LIMIT, 180, MERCATOR_LIMIT }, box };
  double span = fmax ((box.east - box.west) / 360, find_depth (tiling, box.south) - find_depth (tiling, box.north));
  tiling->finest_zoom =
      CLAMP (ceil (log2 (360 / (COARSEST_PIXEL * find_tile_width (mosaic, box)))), 0, FINEST_ZOOM);
  tiling->overview_zoom = CLAMP (floor (-log2 (span)), 0, tiling->finest_zoom);
  return TRUE;
}

gboolean
tiling_init_local (Tiling *tiling, const Mosaic *mosaic, const char *name, GError **error)
{
  GeoBox box = find_box (mosaic);
  if (!check_latitudes (box, LOCAL_LIMIT, name, error))
    return FALSE;

  double width = find_tile_width (mosaic, box), height = 360 * TILING_SIDE * mosaic->cell_size / EQUATOR;
  int zoom = MAX (ceil (log2 (fmax ((box.east - box.west) / width, (box.north - box.south) / height))), 0);
  GeoBox root = { box.west, box.north - ldexp (height, zoom), box.west + ldexp (width, zoom), box.north };

  *tiling = (Tiling){ FALSE, root, box, zoom, 0 };
  return TRUE;
}
