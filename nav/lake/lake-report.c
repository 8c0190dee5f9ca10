/* Gathers the data for the page "lake" in nav/report, whose script says what each member means. */
#include "lake-files.h"

#include "relief.h"

#define MOST_POINTS 60000   /* of all contours, about */
#define MOST_SOUNDINGS 8000 /* of those that were used, and of those that were not */

static void
add_place (JsonBuilder *data, const DepthChart *chart, Vec2 place)
{
  report_add_hundredths (data, place.x * chart->grid->cell_size);
  report_add_hundredths (data, place.y * chart->grid->cell_size);
}

static void
add_line (JsonBuilder *data, const DepthChart *chart, const GArray *points, guint stride)
{
  for (guint i = 0; i < points->len; i++)
    if (i % stride == 0 || i + 1 == points->len)
      add_place (data, chart, g_array_index (points, Vec2, i));
}

static void
add_picture (JsonBuilder *data, const DepthChart *chart)
{
  g_autoptr (Thumbnail) thumbnail = thumbnail_new (chart->grid->box);
  thumbnail_add (thumbnail, chart->grid->box, chart->depths);

  double pixel = thumbnail->factor * chart->grid->cell_size;
  Ramp ramp = ramp_for_depths (thumbnail_find_quantile (thumbnail, 0), chart->greatest_depth);
  g_autoptr (GBytes) png = thumbnail_draw_relief (thumbnail, &ramp, chart->grid->cell_size);

  report_add_picture (data, "picture", "image/png", png, vec2 (0, 0),
                      vec2 (thumbnail->width * pixel, thumbnail->height * pixel));
  ramp_report (&ramp, "ramp", data);
  report_add_number (data, "pixel", pixel);
  report_add_number (data, "north", degrees (chart->north));
}

static void
add_contours (JsonBuilder *data, const DepthChart *chart)
{
  guint64 points = 0;
  for (guint i = 0; i < chart->contours->len; i++)
    points += g_array_index (chart->contours, Contour, i).points->len;

  guint stride = points / MOST_POINTS + 1;
  report_begin_array (data, "contours");
  for (guint i = 0; i < chart->contours->len; i++) {
    const Contour *contour = &g_array_index (chart->contours, Contour, i);
    if (contour->points->len <= stride)
      continue;

    json_builder_begin_object (data);
    report_add_number (data, "depth", contour->depth);
    report_begin_array (data, "line");
    add_line (data, chart, contour->points, stride);
    json_builder_end_array (data);
    json_builder_end_object (data);
  }
  json_builder_end_array (data);
}

static void
add_shore (JsonBuilder *data, const DepthChart *chart)
{
  report_begin_array (data, "shore");
  for (guint i = 0; chart->shore && i < chart->shore->len; i++) {
    const Shape *shape = chart->shore->pdata[i];
    for (guint ring = 0; ring < shape->len; ring++) {
      json_builder_begin_array (data);
      add_line (data, chart, shape->pdata[ring], 1);
      json_builder_end_array (data);
    }
  }
  json_builder_end_array (data);
}

static void
add_plumbs (JsonBuilder *data, const DepthChart *chart, gboolean are_used)
{
  guint64 count = are_used ? chart->verdicts[PLUMB_USED] : chart->plumbs->len - chart->verdicts[PLUMB_USED],
          seen = 0;

  report_begin_array (data, are_used ? "used" : "unused");
  for (guint i = 0; i < chart->plumbs->len; i++) {
    const Plumb *plumb = &g_array_index (chart->plumbs, Plumb, i);
    if ((plumb->verdict == PLUMB_USED) != are_used || seen++ % (count / MOST_SOUNDINGS + 1) != 0)
      continue;

    json_builder_begin_array (data);
    add_place (data, chart, plumb->place);
    report_add_hundredths (data, plumb->verdict == PLUMB_LOST ? NAN : plumb->depth);
    json_builder_add_int_value (data, i + 1);
    json_builder_end_array (data);
  }
  json_builder_end_array (data);
}

static void
add_strata (JsonBuilder *data, const DepthChart *chart)
{
  report_begin_array (data, "strata");
  for (guint i = 0; i < chart->strata->len; i++) {
    Stratum stratum = g_array_index (chart->strata, Stratum, i);
    json_builder_begin_object (data);
    report_add_number (data, "depth", stratum.depth);
    report_add_number (data, "area", stratum.area);
    report_add_number (data, "volume", stratum.volume);
    json_builder_end_object (data);
  }
  json_builder_end_array (data);
}

gboolean
lake_write_report (const DepthChart *chart, const GPtrArray *files, const Notes *notes, const char *path,
                   GError **error)
{
  g_autoptr (JsonBuilder) data = report_begin (notes);

  report_add_origin (data, g_array_index (chart->plumbs, Plumb, 0).time, files);
  add_picture (data, chart);
  add_contours (data, chart);
  add_shore (data, chart);
  add_plumbs (data, chart, TRUE);
  add_plumbs (data, chart, FALSE);
  add_strata (data, chart);
  return report_finish (data, path, "lake", "Depth chart", error);
}
