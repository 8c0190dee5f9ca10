/* The navigation report's data, and the frame that all reports share. */
#include "angle.h"
#include "nav-report.h"
#include "pose.h"
#include "report.h"
#include "support.h"

#include <string.h>

static JsonObject *
parse_data (const char *page)
{
  g_assert_true (g_utf8_validate (page, -1, NULL));

  g_autofree char *json = report_json (page);
  g_autoptr (JsonNode) root = json_from_string (json, NULL);
  g_assert_nonnull (root);
  return json_node_dup_object (root);
}

static double
sum_member (JsonArray *objects, const char *name)
{
  double sum = 0;
  for (guint i = 0; i < json_array_get_length (objects); i++)
    sum += json_object_get_double_member (json_array_get_object_element (objects, i), name);
  return sum;
}

/* Due north at 1 m/s, with a DVL reading each second, of which every hundredth is rejected. */
static void
push_mission (Stage *report, int seconds)
{
  GeoPoint position = { radians (60), radians (5) };

  for (int i = 0; i < seconds; i++) {
    gint64 time = (1718532000 + i) * SUBSEA_SECOND;
    SubseaTrackPoint point = {
      RECORD_HEADER (SubseaTrackPoint, SUBSEA_KIND_POSE, time), time, POSE_UNKNOWN, { i % 3 ? 1 : NAN }
    };
    SubseaInnovation innovation = { RECORD_HEADER (SubseaInnovation, SUBSEA_KIND_INNOVATION, time),
                                    time,
                                    SUBSEA_KIND_DVL,
                                    .dimension = 3,
                                    .rejected = i % 100 == 0,
                                    .nis = i % 100 == 0 ? 1000 : 6 };
    pose_set_position (&point.pose, position);
    stage_push (report, &innovation.header);
    stage_push (report, &point.header);
    position = geo_move (position, (Vec2){ 1, 0 });
  }
}

static void
test_keeps_the_totals_of_a_long_mission_in_a_small_page (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autofree char *path = scratch_path ("report.html");
  g_autoptr (Stage) report = nav_report_new (&(NavReportOptions){ path }, capture->notes);
  push_mission (report, 100000);
  stage_finish (report);

  g_autofree char *page = file_text (path);
  g_autoptr (JsonObject) data = parse_data (page);
  JsonArray *track = json_object_get_array_member (data, "track");
  JsonArray *dvl = json_object_get_array_member (json_object_get_object_member (data, "sensors"), "dvl");
  JsonObject *end = json_array_get_object_element (track, json_array_get_length (track) - 1);

  g_assert_cmpuint (strlen (page), <, 1000000);
  assert_near (json_object_get_double_member (data, "distance"), 99999, 1);
  assert_near (json_object_get_double_member (end, "time"), 99999, 0);
  assert_near (sum_member (dvl, "rejected"), 1000, 0);
  assert_near (sum_member (dvl, "nis") / sum_member (dvl, "dimensions"), 2, 1e-12);
}

static void
test_writes_nothing_without_a_track (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autofree char *path = scratch_path ("report.html");
  g_autoptr (Stage) report = nav_report_new (&(NavReportOptions){ path }, capture->notes);
  stage_finish (report);

  assert_holds (notes_error (capture->notes)->message, "eskf-filter");
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

static void
test_keeps_text_as_text (void)
{
  const char *awkward = "</script><b>\"a\" & @@data@@ <!--";
  g_autofree char *path = scratch_path ("report.html");
  g_autoptr (OutputFile) file = output_file_new (path, NULL);
  g_autoptr (GBytes) image = g_bytes_new_static ("abc", 3);
  g_autoptr (JsonBuilder) builder = json_builder_new ();

  json_builder_begin_object (builder);
  report_add_text (builder, "name", awkward);
  report_add_text (builder, "latin", "caf\xe9");
  report_add_image (builder, "image", "image/png", image);
  json_builder_end_object (builder);
  g_assert_true (report_write (file, "nav", awkward, builder, NULL));

  g_autofree char *page = file_text (path);
  g_autoptr (JsonObject) data = parse_data (page);
  g_assert_cmpstr (json_object_get_string_member (data, "name"), ==, awkward);
  g_assert_cmpstr (json_object_get_string_member (data, "image"), ==, "data:image/png;base64,YWJj");
  g_assert_null (strstr (page, "<b>"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/nav-report/keeps-the-totals-of-a-long-mission-in-a-small-page",
                   test_keeps_the_totals_of_a_long_mission_in_a_small_page);
  g_test_add_func ("/nav-report/writes-nothing-without-a-track", test_writes_nothing_without_a_track);
  g_test_add_func ("/nav-report/keeps-text-as-text", test_keeps_text_as_text);
  return g_test_run ();
}
