/* Gathers the data of an inspection's page. Bearings are in degrees, and rise past 360 across north. */
#include "inspect-report.h"

#include "angle.h"
#include "jpeg-writer.h"
#include "pose.h"
#include "report.h"
#include "utc.h"

#define MOST_FRAME_BYTES 30e6 /* in one page; beyond it, only every second or third frame is kept, and so on */
#define MOST_GAPS 50

/* One that lies outside the area is given beside its nearer edge. */
static double
unwrap_bearing (const NetGrid *grid, double bearing)
{
  double middle = grid->first_bearing + net_grid_span (grid) / 2;
  return degrees (middle + angle_wrap (bearing - middle));
}

static void
add_box (JsonBuilder *data, double from, double to, double top, double bottom)
{
  report_add_number (data, "from", degrees (from));
  report_add_number (data, "to", degrees (to));
  report_add_number (data, "top", top);
  report_add_number (data, "bottom", bottom);
}

static void
add_net (JsonBuilder *data, const NetPicture *picture)
{
  const NetGrid *grid = &picture->grid;
  g_autofree guint8 *rgb = net_picture_to_rgb (picture);
  g_autoptr (GBytes) jpeg = jpeg_from_rgb (rgb, grid->width, grid->height);

  json_builder_begin_object (json_builder_set_member_name (data, "net"));
  add_box (data, grid->first_bearing, grid->first_bearing + net_grid_span (grid), grid->top,
           net_grid_bottom (grid));
  report_add_image (data, "picture", "image/jpeg", jpeg);
  json_builder_end_object (data);
}

static void
add_gaps (JsonBuilder *data, const GArray *gaps)
{
  report_begin_array (data, "gaps");
  for (guint i = 0; i < MIN (gaps->len, MOST_GAPS); i++) {
    const NetGap *gap = &g_array_index (gaps, NetGap, i);
    json_builder_begin_object (data);
    add_box (data, gap->from, gap->to, gap->top, gap->bottom);
    report_add_number (data, "area", gap->area);
    json_builder_end_object (data);
  }
  json_builder_end_array (data);
}

static void
add_frames (JsonBuilder *data, const Inspection *inspection)
{
  const GArray *photos = inspection->photos;
  double bytes = 0;
  for (guint i = 0; i < photos->len; i++)
    bytes += g_array_index (photos, Photo, i).jpeg_size;

  report_begin_array (data, "frames");
  for (guint i = 0; i < photos->len; i += (guint) ceil (bytes / MOST_FRAME_BYTES)) {
    const Photo *photo = &g_array_index (photos, Photo, i);
    Vec2 aim = net_surface_find_aim (inspection->surface, photo);
    g_autoptr (GBytes) jpeg = album_read_jpeg (inspection->album, photo);
    if (!jpeg)
      continue;

    json_builder_begin_object (data);
    report_add_number (data, "time", utc_to_seconds (photo->time));
    report_add_number (data, "bearing", unwrap_bearing (&inspection->picture->grid, aim.x));
    report_add_number (data, "depth", aim.y);
    report_add_number (data, "distance", photo->distance);
    report_add_image (data, "picture", "image/jpeg", jpeg);
    json_builder_end_object (data);
  }
  json_builder_end_array (data);
}

static void
add_loops (JsonBuilder *data, GTree *closures)
{
  report_begin_array (data, "loops");
  for (GTreeNode *node = g_tree_node_first (closures); node; node = g_tree_node_next (node)) {
    const SubseaClosure *closure = g_tree_node_value (node);
    report_add_pair (data, NULL, vec2 (utc_to_seconds (closure->times[0]), utc_to_seconds (closure->times[1])));
  }
  json_builder_end_array (data);
}

gboolean
inspect_report_write (const char *path, const Inspection *inspection, const Notes *notes, GError **error)
{
  LocalPlane plane = local_plane_at (pose_position (&track_at (inspection->outcome->track, 0)->pose));
  g_autoptr (JsonBuilder) data = report_begin (notes);

  add_net (data, inspection->picture);
  add_gaps (data, inspection->coverage->gaps);
  add_frames (data, inspection);
  add_loops (data, inspection->outcome->closures);
  slam_outcome_report (inspection->outcome, data, report_locate_on_plane, &plane);
  return report_finish (data, path, "inspect", "Net inspection", error);
}
