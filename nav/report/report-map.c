/* The data for the parts that the pages around a map share. */
#include "report.h"

#include "angle.h"
#include "utc.h"

#define MOST_FILES 200
#define MOST_POINTS 4000 /* of the track, and two more for each gap in it */
#define MOST_GAPS 1000
#define SHORTEST_GAP (10 * SUBSEA_SECOND)

Vec2
report_locate_on_plane (GeoPoint point, gconstpointer plane)
{
  Vec2 place = local_plane_from_geo (plane, point);
  return vec2 (place.y, -place.x);
}

void
report_add_picture (JsonBuilder *data, const char *name, const char *media_type, GBytes *image, Vec2 corner,
                    Vec2 size)
{
  json_builder_begin_object (json_builder_set_member_name (data, name));
  report_add_image (data, "image", media_type, image);
  report_add_pair (data, "corner", corner);
  report_add_pair (data, "size", size);
  json_builder_end_object (data);
}

static void
add_point (JsonBuilder *data, const ReportTrack *drawn, guint index)
{
  const TimedPose *point = track_at (drawn->track, index);
  OriginalPose original = drawn->originals ? g_array_index (drawn->originals, OriginalPose, index)
                                           : (OriginalPose){ pose_position (&point->pose), point->pose.heading };
  Vec2 after = drawn->locate (pose_position (&point->pose), drawn->map);
  Vec2 before = drawn->locate (original.position, drawn->map);
  double sigma = hypot (point->pose.sigma_north, point->pose.sigma_east);
  double turn = degrees (angle_wrap (point->pose.heading - original.heading));
  double numbers[] = { utc_to_seconds (point->time - track_at (drawn->track, 0)->time),
                       after.x,
                       after.y,
                       before.x,
                       before.y,
                       turn,
                       sigma };

  json_builder_begin_array (data);
  for (gsize i = 0; i < G_N_ELEMENTS (numbers); i++)
    report_add_hundredths (data, numbers[i]);
  json_builder_end_array (data);
}

void
report_add_track (JsonBuilder *data, const ReportTrack *drawn)
{
  guint count = drawn->track->poses->len, stride = count / MOST_POINTS + 1, gaps = 0;
  double length = 0, duration = 0;

  report_begin_array (data, "track");
  for (guint i = 0, first = 0; i < count; i++) {
    const TimedPose *point = track_at (drawn->track, i), *next = point + 1;
    gboolean goes_on = i + 1 < count && next->time - point->time < SHORTEST_GAP;
    gboolean ends = i + 1 == count || (!goes_on && gaps++ < MOST_GAPS);

    if (i == first)
      json_builder_begin_array (data);
    if (ends || i == first || i % stride == 0)
      add_point (data, drawn, i);
    if (ends) {
      json_builder_end_array (data);
      first = i + 1;
    }
    if (goes_on) {
      length += geo_distance (pose_position (&point->pose), pose_position (&next->pose));
      duration += utc_to_seconds (next->time - point->time);
    }
  }
  json_builder_end_array (data);

  report_add_number (data, "length", length);
  report_add_number (data, "duration", duration);
}

void
report_add_origin (JsonBuilder *data, gint64 time, const GPtrArray *files)
{
  g_autofree char *start = utc_to_iso (time);
  report_add_text (data, "start", start);

  report_begin_array (data, "files");
  for (guint i = 0; i < MIN (files->len, MOST_FILES); i++) {
    g_autofree char *name = g_path_get_basename (files->pdata[i]);
    report_add_text (data, NULL, name);
  }
  json_builder_end_array (data);
  report_add_number (data, "fileCount", files->len);
}
