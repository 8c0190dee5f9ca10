/* The polygons of a GeoJSON file (RFC 7946), and the "crs" of its 2008 form, which GDAL and QGIS still write. */
#include "area-formats.h"
#include "json-tree.h"

static gboolean
check_nesting (const char *text, GError **error)
{
  int line;
  Nesting nesting = json_check_nesting (text, strlen (text), AREA_DEEPEST_NESTING, &line);

  if (nesting == NESTING_HIDDEN)
    return area_fail (error, "it is not sound JSON, at line %d: comments and single quotes are not allowed.", line);
  if (nesting == NESTING_TOO_DEEP)
    return area_fail (error, "it is nested more than the limit of %d deep.", AREA_DEEPEST_NESTING);
  return TRUE;
}

static gboolean
add_polygon (JsonNode *rings, Shapes *shapes, GError **error)
{
  Shape *shape = shape_new ();
  g_ptr_array_add (shapes, shape);

  for (guint i = 0; i < node_count_items (rings); i++) {
    Ring *ring = shape_add_ring (shape);

    for (guint index = 0; index < node_count_items (node_item (rings, i)); index++) {
      JsonNode *position = node_item (node_item (rings, i), index);
      Vec2 corner = vec2 (node_number (node_item (position, 0)), node_number (node_item (position, 1)));
      if (!isfinite (corner.x + corner.y))
        return area_fail (error,
                          "corner %u of polygon %u is not two numbers. A Polygon's coordinates are "
                          "[[[longitude, latitude], ...]].",
                          index + 1, shapes->len);
      g_array_append_val (ring, corner);
    }
  }
  return TRUE;
}

static gboolean
add_object (JsonNode *node, Shapes *shapes, GError **error)
{
  const char *type = node_text (node_member (node, "type"));
  JsonNode *coordinates = node_member (node, "coordinates");

  if (type && g_ascii_strcasecmp (type, "Polygon") == 0)
    return add_polygon (coordinates, shapes, error);
  if (node_member (node, "geometry"))
    return add_object (node_member (node, "geometry"), shapes, error);

  gboolean is_multiple = type && g_ascii_strcasecmp (type, "MultiPolygon") == 0;
  JsonNode *parts = is_multiple                      ? coordinates
                    : node_member (node, "features") ? node_member (node, "features")
                                                     : node_member (node, "geometries");
  for (guint i = 0; i < node_count_items (parts); i++)
    if (!(is_multiple ? add_polygon : add_object) (node_item (parts, i), shapes, error))
      return FALSE;
  return TRUE;
}

gboolean
area_parse_geojson (const char *text, Shapes *shapes, char **crs, GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  g_autoptr (GError) fault = NULL;

  if (!check_nesting (text, error))
    return FALSE;
  if (!json_parser_load_from_data (parser, text, -1, &fault))
    return area_fail (error, "it is not sound JSON, at line %s.",
                      fault->message + (g_str_has_prefix (fault->message, "<data>:") ? strlen ("<data>:") : 0));

  JsonNode *root = json_parser_get_root (parser);
  const char *name = node_text (node_member (node_member (node_member (root, "crs"), "properties"), "name"));
  if (name && !g_str_has_suffix (name, "CRS84") && !g_str_has_suffix (name, ":4326"))
    *crs = g_strdup (name);
  return add_object (root, shapes, error);
}
