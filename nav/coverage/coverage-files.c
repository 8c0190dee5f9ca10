/* Coverage as a GeoTIFF, GeoJSON, GPX, and JSON for pages. */
#include "coverage.h"

#include "float-raster.h"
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

static void
put_gaps (const Coverage *self, FILE *stream)
{
  fputs (GEOJSON_HEAD, stream);
  for (guint i = 0; i < self->gaps->len; i++) {
    const Gap *gap = &g_array_index (self->gaps, Gap, i);
    g_autoptr (GString) rings = g_string_new (NULL);
    shape_append_json (gap->shape, rings);

    geojson_begin_feature (stream, i, "Polygon");
    fputs (rings->str, stream);
    geojson_end_feature (stream, "\"id\":%u,\"area_m2\":%s", i + 1, text_number (gap->size, 2).text);
  }
  fputs (GEOJSON_TAIL, stream);
}

static ShortText
name_line (guint index)
{
  ShortText name;
  g_snprintf (name.text, sizeof name.text, "FILL%02u", index + 1);
  return name;
}

/* Old plotters show six letters of a name. */
static void
put_route_point (FILE *stream, Vec2 corner, guint line, char end)
{
  gpx_begin_point (stream, "rtept", corner_to_place (corner), DEGREE_DECIMALS);
  fprintf (stream, "<name>F%02u%c</name></rtept>\n", line + 1, end);
}

static void
put_routes (const Coverage *self, FILE *stream)
{
  fputs (GPX_HEAD, stream);
  for (guint i = 0; i < self->lines->len; i++) {
    const FillLine *line = &g_array_index (self->lines, FillLine, i);
    fprintf (stream, "<rte><name>%s</name>\n<desc>%s m on %s deg true, for good looks from %s to %s m on each side",
             name_line (i).text, text_number (line->length, 0).text, text_number (degrees (line->heading), 0).text,
             text_number (self->near, 1).text, text_number (self->far, 1).text);
    if (isfinite (self->altitude))
      fprintf (stream, " at an altitude of %s m", text_number (self->altitude, 1).text);

    fprintf (stream, ". Not checked for hazards.</desc><number>%u</number>\n", i + 1);
    put_route_point (stream, line->from, i, 'A');
    put_route_point (stream, line->to, i, 'B');
    fputs ("</rte>\n", stream);
  }
  fputs (GPX_TAIL, stream);
}

static gboolean
write_text (const Coverage *self, void (*put) (const Coverage *self, FILE *stream), const char *location,
            GError **error)
{
  g_autoptr (OutputFile) file = output_file_new (location, error);
  if (file)
    put (self, output_file_stream (file));
  return file && output_file_commit (file, error);
}

gboolean
coverage_write (const Coverage *self, const char *tiff, const char *geojson, const char *gpx, GError **error)
{
  FloatRaster raster = { self->grid->cells, self->grid->box, { "good looks" }, read_counts, self->grid };
  g_autoptr (OutputFile) file = output_file_new (tiff, error);

  return file && float_raster_write (&raster, file, error) && output_file_commit (file, error) &&
         write_text (self, put_gaps, geojson, error) && write_text (self, put_routes, gpx, error);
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
