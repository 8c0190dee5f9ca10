/* The polygons of a GeoJSON file (RFC 7946), and the "crs" of its 2008 form, which GDAL and QGIS still write. */
#include "area-formats.h"

#include <json-glib/json-glib.h>
#include <string.h>

/* The parser recurses without a limit. It also takes comments and single quotes, which could hide brackets here. */
static gboolean
check_nesting (const char *text, GError **error)
{
  gboolean is_quoted = FALSE;
  int depth = 0, line = 1;

  for (const char *c = text; *c; c++) {
    line += *c == '\n';
    if (is_quoted && *c == '\\' && c[1])
      c++;
    else if (*c == '"')
      is_quoted = !is_quoted;
    else if (!is_quoted && strchr ("/'#", *c))
      return area_fail (error, "it is not sound JSON, at line %d: comments and single quotes are not allowed.",
                        line);
    else if (!is_quoted)
      depth = MAX (depth + (*c == '[' || *c == '{') - (*c == ']' || *c == '}'), 0);

    if (depth > AREA_DEEPEST_NESTING)
      return area_fail (error, "it is nested more than the limit of %d deep.", AREA_DEEPEST_NESTING);
  }
  return TRUE;
}

/* Each of these takes NULL, or a node of the wrong type, and then finds nothing. */

static JsonNode *
member (JsonNode *node, const char *name)
{
  return node && JSON_NODE_HOLDS_OBJECT (node) ? json_object_get_member (json_node_get_object (node), name) : NULL;
}

static guint
count_items (JsonNode *node)
{
  return node && JSON_NODE_HOLDS_ARRAY (node) ? json_array_get_length (json_node_get_array (node)) : 0;
}

static JsonNode *
item (JsonNode *node, guint index)
{
  return index < count_items (node) ? json_array_get_element (json_node_get_array (node), index) : NULL;
}

static const char *
as_text (JsonNode *node)
{
  return node && json_node_get_value_type (node) == G_TYPE_STRING ? json_node_get_string (node) : NULL;
}

static double
as_number (JsonNode *node)
{
  GType type = node ? json_node_get_value_type (node) : G_TYPE_INVALID;
  return type == G_TYPE_DOUBLE || type == G_TYPE_INT64 ? json_node_get_double (node) : NAN;
}

static gboolean
add_polygon (JsonNode *rings, Shapes *shapes, GError **error)
{
  Shape *shape = shape_new ();
  g_ptr_array_add (shapes, shape);

  for (guint i = 0; i < count_items (rings); i++) {
    Ring *ring = shape_add_ring (shape);

    for (guint index = 0; index < count_items (item (rings, i)); index++) {
      JsonNode *position = item (item (rings, i), index);
      Vec2 corner = vec2 (as_number (item (position, 0)), as_number (item (position, 1)));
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
  const char *type = as_text (member (node, "type"));
  JsonNode *coordinates = member (node, "coordinates");

  if (type && g_ascii_strcasecmp (type, "Polygon") == 0)
    return add_polygon (coordinates, shapes, error);
  if (member (node, "geometry"))
    return add_object (member (node, "geometry"), shapes, error);

  gboolean is_multiple = type && g_ascii_strcasecmp (type, "MultiPolygon") == 0;
  JsonNode *parts = is_multiple                 ? coordinates
                    : member (node, "features") ? member (node, "features")
                                                : member (node, "geometries");
  for (guint i = 0; i < count_items (parts); i++)
    if (!(is_multiple ? add_polygon : add_object) (item (parts, i), shapes, error))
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
  const char *name = as_text (member (member (member (root, "crs"), "properties"), "name"));
  if (name && !g_str_has_suffix (name, "CRS84") && !g_str_has_suffix (name, ":4326"))
    *crs = g_strdup (name);
  return add_object (root, shapes, error);
}
