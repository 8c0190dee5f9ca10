/* The polygons of a KML file, wherever they lie among its folders, and the KML inside a KMZ. */
#include "area-formats.h"
#include "markup.h"

#include <minizip/unzip.h>
#include <string.h>

#define SPACE " \t\r\n"

typedef struct {
  Shapes *shapes;
  Shape *shape; /* NULL outside a Polygon */
  guint outlines, nesting;
  gboolean is_outline;
  GString *coordinates;
} Kml;

static gboolean
is_named (const char *name, const char *wanted)
{
  return g_ascii_strcasecmp (xml_local_name (name), wanted) == 0;
}

/* Reads "longitude,latitude" or "longitude,latitude,height". People put spaces after the commas. */
static const char *
read_corner (const char *text, Vec2 *corner)
{
  double values[3];

  for (guint count = 0; count < G_N_ELEMENTS (values); text++) {
    char *end;
    values[count++] = g_ascii_strtod (text, &end);
    if (end == text || !isfinite (values[count - 1]))
      return NULL;

    text = end + strspn (end, SPACE);
    if (*text != ',') {
      *corner = count > 1 ? vec2 (values[0], values[1]) : *corner;
      return count > 1 && (text > end || !*text) ? text : NULL;
    }
  }
  return NULL;
}

static gboolean
add_ring (Kml *self, GError **error)
{
  Ring *ring = shape_add_ring (self->shape);
  if (self->is_outline && self->outlines++ == 0)
    g_ptr_array_insert (self->shape, 0, g_ptr_array_steal_index (self->shape, self->shape->len - 1));

  for (const char *text = g_strchug (self->coordinates->str); *text;) {
    Vec2 corner = { 0 };
    text = read_corner (text, &corner);
    if (!text)
      return area_fail (error,
                        "corner %u of polygon %u is not longitude,latitude. Write decimal degrees with a point, "
                        "and a space between corners.",
                        ring->len + 1, self->shapes->len);
    g_array_append_val (ring, corner);
  }
  return TRUE;
}

static void
start_element (GMarkupParseContext *context, const char *name, const char **attributes, const char **values,
               gpointer data, GError **error)
{
  Kml *self = data;
  g_string_truncate (self->coordinates, 0);

  if (++self->nesting > AREA_DEEPEST_NESTING) {
    (void) area_fail (error, "it is nested more than the limit of %d deep.", AREA_DEEPEST_NESTING);
  } else if (is_named (name, "Polygon")) {
    self->shape = shape_new ();
    self->outlines = 0;
    g_ptr_array_add (self->shapes, self->shape);
  } else if (is_named (name, "outerBoundaryIs") || is_named (name, "innerBoundaryIs")) {
    self->is_outline = is_named (name, "outerBoundaryIs");
  }
}

static void
end_element (GMarkupParseContext *context, const char *name, gpointer data, GError **error)
{
  Kml *self = data;
  self->nesting--;

  if (self->shape && is_named (name, "coordinates")) {
    add_ring (self, error);
  } else if (self->shape && is_named (name, "Polygon")) {
    if (self->outlines != 1)
      (void) area_fail (error, "polygon %u needs one outerBoundaryIs, and has %u.", self->shapes->len,
                        self->outlines);
    self->shape = NULL;
  }
}

static void
take_text (GMarkupParseContext *context, const char *text, gsize length, gpointer data, GError **error)
{
  g_string_append_len (((Kml *) data)->coordinates, text, length);
}

gboolean
area_parse_kml (const char *text, Shapes *shapes, GError **error)
{
  static const GMarkupParser callbacks = { start_element, end_element, take_text };
  g_autoptr (GString) coordinates = g_string_new (NULL);
  g_autoptr (GError) fault = NULL;
  Kml self = { .shapes = shapes, .coordinates = coordinates };
  g_autoptr (GMarkupParseContext) context =
      g_markup_parse_context_new (&callbacks, G_MARKUP_TREAT_CDATA_AS_TEXT, &self, NULL);

  if (g_markup_parse_context_parse (context, text, -1, &fault) &&
      g_markup_parse_context_end_parse (context, &fault))
    return TRUE;
  return area_fail (error, fault->domain == NAV_ERROR ? "%s" : "it is not sound XML. %s.", fault->message);
}

/* The first KML in the archive is the main one. */
static gboolean
find_kml (unzFile archive)
{
  for (int status = unzGoToFirstFile (archive); status == UNZ_OK; status = unzGoToNextFile (archive)) {
    char name[512] = "";
    unzGetCurrentFileInfo64 (archive, NULL, name, sizeof name - 1, NULL, 0, NULL, 0);
    if (strlen (name) > 4 && g_ascii_strcasecmp (name + strlen (name) - 4, ".kml") == 0)
      return unzOpenCurrentFile (archive) == UNZ_OK;
  }
  return FALSE;
}

char *
area_unpack_kmz (const char *path, gsize *size, GError **error)
{
  g_autofree char *bytes = g_malloc (AREA_SIZE_LIMIT + 1);
  unzFile archive = unzOpen64 (path);
  int count = archive && find_kml (archive) ? unzReadCurrentFile (archive, bytes, AREA_SIZE_LIMIT + 1) : -1;
  gboolean is_whole = count >= 0 && unzCloseCurrentFile (archive) == UNZ_OK;
  g_clear_pointer (&archive, unzClose);

  *size = MAX (count, 0);
  if (count > AREA_SIZE_LIMIT)
    (void) area_fail (error, "its KML is larger than the limit of %d MB.", AREA_SIZE_LIMIT >> 20);
  else if (!is_whole)
    (void) area_fail (error, "this zip archive is damaged, or holds no KML. Save the area as GeoJSON or KML.");
  else
    return g_steal_pointer (&bytes);
  return NULL;
}
