/* A chart as GeoTIFF, GeoJSON and CSV. */
#include "lake-files.h"

#include "float-raster.h"
#include "markup.h"
#include "text.h"
#include "utc.h"

#define DEPTH_DECIMALS 3

gboolean
lake_write_grid (const DepthChart *chart, const char *path, GError **error)
{
  FloatRaster raster = { chart->grid->cells, chart->grid->box, { "depth", "distance" } };
  const float *bands[] = { chart->depths, chart->distances };
  g_autoptr (OutputFile) file = output_file_new (path, error);

  return file && float_raster_write_bands (&raster, bands, file, error) && output_file_commit (file, error);
}

static void
put_contour (const DepthChart *chart, guint index, FILE *stream)
{
  const Contour *contour = &g_array_index (chart->contours, Contour, index);
  g_autoptr (GString) line = g_string_new ("[");

  for (guint i = 0; i < contour->points->len; i++) {
    corner_append_json (count_grid_to_degrees (g_array_index (contour->points, Vec2, i), chart->grid), line);
    g_string_append_c (line, i + 1 < contour->points->len ? ',' : ']');
  }

  geojson_begin_feature (stream, index, "LineString");
  fputs (line->str, stream);
  geojson_end_feature (stream, "\"depth_m\":%s", text_number (contour->depth, DEPTH_DECIMALS).text);
}

gboolean
lake_write_contours (const DepthChart *chart, const char *path, GError **error)
{
  g_autoptr (OutputFile) file = output_file_new (path, error);
  if (!file)
    return FALSE;

  fputs (GEOJSON_HEAD, output_file_stream (file));
  for (guint i = 0; i < chart->contours->len; i++)
    put_contour (chart, i, output_file_stream (file));
  fputs (GEOJSON_TAIL, output_file_stream (file));
  return output_file_commit (file, error);
}

gboolean
lake_write_strata (const DepthChart *chart, const char *path, GError **error)
{
  g_autoptr (OutputFile) file = output_file_new (path, error);
  if (!file)
    return FALSE;

  fputs ("depth_m,area_m2,volume_m3\n", output_file_stream (file));
  for (guint i = 0; i < chart->strata->len; i++) {
    Stratum stratum = g_array_index (chart->strata, Stratum, i);
    fprintf (output_file_stream (file), "%s,%s,%s\n", text_number (stratum.depth, DEPTH_DECIMALS).text,
             text_number (stratum.area, 1).text, text_number (stratum.volume, 1).text);
  }
  return output_file_commit (file, error);
}

gboolean
lake_write_plumbs (const DepthChart *chart, const char *path, GError **error)
{
  g_autoptr (OutputFile) file = output_file_new (path, error);
  if (!file)
    return FALSE;

  fputs ("time,latitude,longitude,depth,verdict\n", output_file_stream (file));
  FOR_EACH_PLUMB (plumb, chart->plumbs)
    fprintf (output_file_stream (file), "%s,%s,%s,%s,%s\n",
             plumb->time ? text_number (utc_to_seconds (plumb->time), 3).text : "",
             text_number (degrees (plumb->position.latitude), DEGREE_DECIMALS).text,
             text_number (degrees (plumb->position.longitude), DEGREE_DECIMALS).text,
             plumb->verdict == PLUMB_LOST ? "" : text_number (plumb->depth, DEPTH_DECIMALS).text,
             plumb_verdict_text (plumb->verdict));
  return output_file_commit (file, error);
}
