/* Coverage as a GeoTIFF, GeoJSON, GPX, and JSON for pages. */
#include "coverage.h"

#include "float-raster.h"
#include "markup.h"
#include "text.h"

/* A cell without a look is 0 inside the area, and empty outside it. */
static gboolean
read_counts (CellBox box, float *values, gpointer data, GError **error)
{
  const CountGrid *grid = data;

  for (gint64 row = 0; row < box.height; row++) {
    gsize index = (box.row - grid->box.row + row) * grid->box.width + box.column - grid->box.column;
    for (gint64 column = 0; column < box.width; column++, index++, values++)
      *values = grid->counts[index] || grid->inside[index] ? grid->counts[index] : NAN;
  }
  return TRUE;
}

static char *
make_geojson (const Coverage *self)
{
  GString *json = g_string_new (GEOJSON_HEAD);

  for (guint i = 0; i < self->gaps->len; i++) {
    const Gap *gap = &g_array_index (self->gaps, Gap, i);
    g_string_append_printf (json,
                            "%s\n{\"type\":\"Feature\",\"properties\":{\"id\":%u,\"area_m2\":%s},"
                            "\"geometry\":{\"type\":\"Polygon\",\"coordinates\":",
                            i > 0 ? "," : "", i + 1, text_number (gap->size, 2).text);
    shape_append_json (gap->shape, json);
    g_string_append (json, "}}");
  }
  return g_string_free (g_string_append (json, "\n]}\n"), FALSE);
}

static ShortText
name_line (guint index)
{
  ShortText name;
  g_snprintf (name.text, sizeof name.text, "FILL%02u", index + 1);
  return name;
}

/* Old plotters show six letters of a name. GPX allows a longitude of -180, but not of 180. */
static void
append_route_point (GString *gpx, Vec2 corner, guint line, char end)
{
  g_string_append_printf (gpx, "<rtept lat=\"%s\" lon=\"%s\"><name>F%02u%c</name></rtept>\n",
                          text_number (corner.y, DEGREE_DECIMALS).text,
                          text_number (fmin (remainder (corner.x, 360), 180 - 1e-8), DEGREE_DECIMALS).text,
                          line + 1, end);
}

static char *
make_gpx (const Coverage *self)
{
  GString *gpx = g_string_new (GPX_HEAD);

  for (guint i = 0; i < self->lines->len; i++) {
    const FillLine *line = &g_array_index (self->lines, FillLine, i);
    g_string_append_printf (
        gpx, "<rte><name>%s</name>\n<desc>%s m on %s deg true, for good looks from %s to %s m on each side",
        name_line (i).text, text_number (line->length, 0).text, text_number (degrees (line->heading), 0).text,
        text_number (self->near, 1).text, text_number (self->far, 1).text);
    if (isfinite (self->altitude))
      g_string_append_printf (gpx, " at an altitude of %s m", text_number (self->altitude, 1).text);

    g_string_append_printf (gpx, ". Not checked for hazards.</desc><number>%u</number>\n", i + 1);
    append_route_point (gpx, line->from, i, 'A');
    append_route_point (gpx, line->to, i, 'B');
    g_string_append (gpx, "</rte>\n");
  }
  return g_string_free (g_string_append (gpx, "</gpx>\n"), FALSE);
}

/* Frees @text. */
static gboolean
write_text (const char *location, char *text, GError **error)
{
  g_autoptr (OutputFile) file = output_file_new (location, error);
  if (file)
    fputs (text, output_file_stream (file));

  g_free (text);
  return file && output_file_commit (file, error);
}

gboolean
coverage_write (const Coverage *self, const char *tiff, const char *geojson, const char *gpx, GError **error)
{
  FloatRaster raster = { self->grid->cells, self->grid->box, { "good looks" }, read_counts, self->grid };
  g_autoptr (OutputFile) file = output_file_new (tiff, error);

  return file && float_raster_write (&raster, file, error) && output_file_commit (file, error) &&
         write_text (geojson, make_geojson (self), error) && write_text (gpx, make_gpx (self), error);
}

char *
coverage_to_json (const Coverage *self)
{
  g_autoptr (GPtrArray) twice = coverage_find_seen_twice (self);
  GString *json = g_string_new (NULL);

  g_string_append_printf (
      json, "{\"area_m2\":%s,\"seen_once\":%s,\"seen_twice\":%s,\"own_outline\":%s",
      text_number (self->size, 0).text, text_number (share_in_percent (self->once) / 100, 3).text,
      text_number (share_in_percent (self->twice) / 100, 3).text, self->is_own_outline ? "true" : "false");
  shapes_append_json (self->outline, g_string_append (json, ",\"outline\":"));
  shapes_append_json (twice, g_string_append (json, ",\"twice\":"));

  g_string_append (json, ",\"gaps\":[");
  for (guint i = 0; i < self->gaps->len; i++) {
    const Gap *gap = &g_array_index (self->gaps, Gap, i);
    g_string_append_printf (json, "%s{\"area_m2\":%s,\"polygon\":", i > 0 ? "," : "",
                            text_number (gap->size, 2).text);
    shape_append_json (gap->shape, json);
    g_string_append_c (json, '}');
  }

  g_string_append (json, "],\"lines\":[");
  for (guint i = 0; i < self->lines->len; i++) {
    const FillLine *line = &g_array_index (self->lines, FillLine, i);
    g_string_append_printf (
        json, "%s{\"name\":\"%s\",\"length_m\":%s,\"heading_deg\":%s,\"from\":", i > 0 ? "," : "",
        name_line (i).text, text_number (line->length, 1).text, text_number (degrees (line->heading), 1).text);
    corner_append_json (line->from, json);
    corner_append_json (line->to, g_string_append (json, ",\"to\":"));
    g_string_append_c (json, '}');
  }
  return g_string_free (g_string_append (json, "]}"), FALSE);
}
