/* Reads an area, and refuses one that cannot be what was meant. */
#include "area.h"

#include "angle.h"
#include "area-formats.h"
#include "encoding.h"
#include "location.h"
#include "projection.h"
#include "text.h"

#define MOST_CORNERS 50000
#define WIDEST 500e3 /* m from corner to corner of the box around it */

static gboolean
parse (const char *location, const char *bytes, gsize size, Shapes *shapes, char **crs, GError **error)
{
  g_autofree char *unpacked = NULL;
  if (g_str_has_prefix (bytes, "PK\3\4")) {
    g_autofree char *path = location_to_path (location, error);
    unpacked = path ? area_unpack_kmz (path, &size, error) : NULL;
    if (!unpacked)
      return FALSE;
  }

  g_autofree char *text = encoding_decode (unpacked ? unpacked : bytes, size);
  const char *start = text ? text + strspn (text, " \t\r\n") : "?";
  if (*start == '{')
    return area_parse_geojson (text, shapes, crs, error);
  if (*start == '<')
    return area_parse_kml (text, shapes, error);
  return area_fail (error, "%s. An area is a polygon in GeoJSON, KML or KMZ.",
                    *start ? "its format is not known" : "the file is empty");
}

static ShortText
spell_place (Vec2 corner)
{
  ShortText result;
  double longitude = remainder (corner.x, 360);

  g_snprintf (result.text, sizeof result.text, "%.9s %c %.10s %c", text_number (fabs (corner.y), 5).text,
              corner.y < 0 ? 'S' : 'N', text_number (fabs (longitude), 5).text, longitude < 0 ? 'W' : 'E');
  return result;
}

static gboolean
to_degrees (Vec2 *corner, Projection *projection, GError **error)
{
  GeoPoint place;
  if (projection && !projection_inverse (projection, (MapPoint){ corner->x, corner->y }, &place))
    return area_fail (error, "a corner lies outside the CRS that the file names.");
  if (projection)
    *corner = vec2 (degrees (place.longitude), degrees (place.latitude));

  if (fabs (corner->x) <= 360 && fabs (corner->y) <= 90)
    return TRUE;
  if (fabs (corner->x) <= 90 && fabs (corner->y) <= 360)
    return area_fail (error,
                      "it has a latitude of %s, so latitude and longitude are swapped. Put the longitude first.",
                      text_number (corner->y, 5).text);
  return area_fail (error, "the corner %s, %s is not in degrees. Save the area in WGS 84 (EPSG:4326).",
                    text_number (corner->x, 1).text, text_number (corner->y, 1).text);
}

/* Leaves each corner once, in degrees, with longitudes that count on from @first across the date line. */
static gboolean
clean_ring (Ring *ring, Projection *projection, double *first, GError **error)
{
  Vec2 *corners = ring_corners (ring);
  guint kept = 0;

  for (guint i = 0; i < ring->len; i++) {
    Vec2 corner = corners[i];
    if (!to_degrees (&corner, projection, error))
      return FALSE;

    *first = isnan (*first) ? corner.x : *first;
    corner.x -= 360 * round ((corner.x - *first) / 360);
    if (kept == 0 || vec2_distance (corner, corners[kept - 1]) > 0)
      corners[kept++] = corner;
  }

  g_array_set_size (ring, kept - (kept > 1 && vec2_distance (corners[0], corners[kept - 1]) == 0));
  return TRUE;
}

static gboolean
check_shape (const Shape *shape, guint number, GError **error)
{
  gboolean has_corners = shape->len > 0;
  for (guint i = 0; i < shape->len; i++)
    has_corners &= ((Ring *) shape->pdata[i])->len >= 3;
  if (!has_corners)
    return area_fail (error, "polygon %u, or a hole in it, has fewer than three corners.", number);

  Vec2 where = { 0 };
  g_autofree char *fault = shape_find_fault (shape, &where);
  if (fault && strstr (fault, "Self-intersection"))
    return area_fail (error, "polygon %u crosses itself at %s. Give its corners in order around the edge%s.",
                      number, spell_place (where).text,
                      shape->len > 1 ? ", and keep its holes inside it and apart" : "");
  if (fault)
    return area_fail (error, "polygon %u is not valid at %s: %s. Make each part of the area a polygon of its own.",
                      number, spell_place (where).text, fault);
  return TRUE;
}

static gboolean
clean (Shapes *shapes, Projection *projection, GError **error)
{
  double first_longitude = NAN;
  guint corners = 0;

  if (shapes->len == 0)
    return area_fail (error, "it holds no polygon. Draw the area as a polygon, not as a path or as points.");

  for (guint i = 0; i < shapes->len; i++) {
    Shape *shape = shapes->pdata[i];
    for (guint ring = 0; ring < shape->len; ring++) {
      if (!clean_ring (shape->pdata[ring], projection, &first_longitude, error))
        return FALSE;
      corners += ((Ring *) shape->pdata[ring])->len;
    }

    if (corners > MOST_CORNERS)
      return area_fail (error, "it has more than the limit of %s corners. Simplify it.",
                        text_count (MOST_CORNERS).text);
    if (!check_shape (shape, i + 1, error))
      return FALSE;
  }

  Bounds bounds = shapes_bounds (shapes);
  double width = geo_distance (corner_to_place (bounds.low), corner_to_place (bounds.high));
  if (width > WIDEST)
    return area_fail (error,
                      "it is %s km across, and the limit is %s km. Look for a corner that is mistyped or swapped.",
                      text_count (width / 1000).text, text_count (WIDEST / 1000).text);
  return TRUE;
}

static gboolean
read_shapes (const char *location, const char *bytes, gsize size, Shapes *shapes, GError **error)
{
  g_autofree char *crs = NULL;
  if (!parse (location, bytes, size, shapes, &crs, error))
    return FALSE;

  /* Only the code is passed on, since other texts can make PROJ open files. */
  const char *code = crs && strstr (crs, "EPSG:") ? strrchr (crs, ':') + 1 : "";
  g_autoptr (Projection) projection = *code ? projection_new_epsg (g_ascii_strtoull (code, NULL, 10), NULL) : NULL;
  if (crs && !projection)
    return area_fail (error, "its \"crs\" is no EPSG code that is known. Save the area in WGS 84 (EPSG:4326).");
  return clean (shapes, projection, error);
}

Area *
area_read (const char *location, GError **error)
{
  gsize size;
  g_autofree char *bytes = location_load (location, AREA_SIZE_LIMIT, &size, error);
  if (!bytes)
    return NULL;

  g_autoptr (Area) area = g_new (Area, 1);
  g_autoptr (GError) fault = NULL;
  *area = (Area){ text_for_display (location), shapes_new () };
  if (read_shapes (location, bytes, size, area->shapes, &fault)) {
    area->bounds = shapes_bounds (area->shapes);
    return g_steal_pointer (&area);
  }

  g_autofree char *cause = text_for_display (fault->message);
  (void) area_fail (error, "%s: %s", area->name, cause);
  return NULL;
}

void
area_free (Area *area)
{
  g_free (area->name);
  g_ptr_array_unref (area->shapes);
  g_free (area);
}

static double
distance_to_bounds (Bounds bounds, GeoPoint place)
{
  double middle = (bounds.low.x + bounds.high.x) / 2;
  double longitude = middle + remainder (degrees (place.longitude) - middle, 360);

  return geo_distance (place,
                       corner_to_place (vec2 (CLAMP (longitude, bounds.low.x, bounds.high.x),
                                              CLAMP (degrees (place.latitude), bounds.low.y, bounds.high.y))));
}

double
area_distance (const Area *area, GeoPoint place)
{
  return distance_to_bounds (area->bounds, place);
}

gboolean
area_check_near (const Area *area, GeoPoint place, double reach, GError **error)
{
  double distance = area_distance (area, place);
  if (distance <= reach)
    return TRUE;

  Vec2 low = area->bounds.low, high = area->bounds.high;
  ShortText here = spell_place (vec2 (degrees (place.longitude), degrees (place.latitude)));
  ShortText there = spell_place (vec2_lerp (low, high, 0.5));

  if (distance_to_bounds ((Bounds){ { low.y, low.x }, { high.y, high.x } }, place) <= reach)
    return area_fail (error,
                      "%s: latitude and longitude are swapped: the area lies at %s, and the survey at %s. Put the "
                      "longitude first.",
                      area->name, there.text, here.text);
  return area_fail (
      error,
      "%s: the area lies far from the data: at %s, which is %s km from the survey at %s. Check that it "
      "is this survey's area, and the signs of its coordinates.",
      area->name, there.text, text_number (distance / 1000, distance < 100e3).text, here.text);
}
