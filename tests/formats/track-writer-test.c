/* The track writer and its stage. GDAL judges the map formats in test_logs.py. */
#include "angle.h"
#include "support.h"
#include "track-reader.h"
#include "track-writer.h"

#include <string.h>

#define START (1718532000 * SUBSEA_SECOND)

static SubseaPose
pose_at (double latitude_deg, double longitude_deg)
{
  SubseaPose pose = POSE_UNKNOWN;
  pose_set_position (&pose, (GeoPoint){ radians (latitude_deg), radians (longitude_deg) });
  return pose;
}

static char *
write_track (const char *name, const TimedPose *points, guint count)
{
  g_autofree char *path = scratch_path (name);
  g_autoptr (TrackWriter) writer = track_writer_new (path, TRACK_FORMAT_AUTO, NULL);

  for (guint i = 0; i < count; i++)
    g_assert_true (track_writer_add (writer, points[i].time, &points[i].pose));
  g_assert_true (track_writer_commit (writer, NULL));
  return file_text (path);
}

static void
test_spells_csv (void)
{
  TimedPose points[] = {
    { START + 123456000,
      { radians (-63.5), radians (190), 35.25, radians (-1), radians (2), radians (-90), 0.5, 1e-9 } },
    { START + SUBSEA_SECOND, pose_at (1, 2) },
  };
  points[1].pose.heading = -1e-9;
  g_autofree char *text = write_track ("track.CSV", points, 2);

  g_assert_cmpstr (text, ==,
                   "time,latitude,longitude,depth,roll_deg,pitch_deg,heading_deg,sigma_north,sigma_east\n"
                   "1718532000.123456,-63.500000000,-170.000000000,35.2500,-1.0000,2.0000,270.0000,0.5000,0.0001\n"
                   "1718532001.000000,1.000000000,2.000000000,,,,0.0000,,\n");
}

static void
test_spells_tum_in_north_east_down (void)
{
  /* A degree of longitude on the equator is 111,319.49 m. */
  TimedPose points[] = { { START, pose_at (0, 10) }, { START + SUBSEA_SECOND, pose_at (0, 10.001) } };
  points[1].pose.depth = 7;
  points[1].pose.heading = G_PI / 2;
  g_autofree char *text = write_track ("track.tum", points, 2);

  assert_holds (text,
                "\n1718532001.000000 0.0000 111.3195 7.0000 0.000000000 0.000000000 0.707106781 0.707106781\n");
}

static void
test_cuts_lines_at_the_date_line_and_at_gaps (void)
{
  TimedPose points[] = {
    { START, pose_at (10, 179.9) },
    { START + SUBSEA_SECOND, pose_at (14, -179.7) },
    { START + 100 * SUBSEA_SECOND, pose_at (15, -179) },
  };
  g_autofree char *text = write_track ("track.kml", points, 3);

  assert_holds (text, ">\n179.900000000,10.000000000\n180.000000000,11.000000000\n<");
  assert_holds (text, ">\n-180.000000000,11.000000000\n-179.700000000,14.000000000\n<");
  assert_holds (text, ">\n-179.000000000,15.000000000\n-179.000000000,15.000000000\n<");
}

static void
test_takes_pings_only_without_track_points (void)
{
  for (int has_point = 0; has_point < 2; has_point++) {
    g_autoptr (Capture) capture = capture_new ();
    g_autofree char *path = scratch_path ("track.csv");
    g_autoptr (Stage) sink = track_sink_new (&(TrackSinkOptions){ path }, capture->notes);
    SubseaPing ping = { RECORD_HEADER (SubseaPing, SUBSEA_KIND_PING, START), pose_at (50, 5) };
    SubseaTrackPoint point = { RECORD_HEADER (SubseaTrackPoint, SUBSEA_KIND_POSE, START + 9), START,
                               pose_at (60, 5) };

    stage_push (sink, &ping.header);
    if (has_point)
      stage_push (sink, &point.header);
    stage_finish (sink);

    g_autoptr (Track) track = track_read (path, NULL, capture->notes);
    g_assert_cmpuint (track->poses->len, ==, 1);
    assert_near (degrees (track_at (track, 0)->pose.latitude), has_point ? 60 : 50, 1e-9);
  }
}

static void
test_refuses_an_empty_track_and_a_strange_extension (void)
{
  g_autoptr (GError) empty = NULL;
  g_autoptr (GError) strange = NULL;
  g_autofree char *path = scratch_path ("track.shp");
  g_autoptr (TrackWriter) writer = track_writer_new (path, TRACK_FORMAT_GPX, NULL);

  g_assert_false (track_writer_add (writer, START, &POSE_UNKNOWN));
  g_assert_false (track_writer_commit (writer, &empty));
  g_assert_null (track_writer_new (path, TRACK_FORMAT_AUTO, &strange));
  assert_holds (empty->message, "no positions");
  assert_holds (strange->message, ".geojson");
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/track-writer/spells-csv", test_spells_csv);
  g_test_add_func ("/track-writer/spells-tum-in-north-east-down", test_spells_tum_in_north_east_down);
  g_test_add_func ("/track-writer/cuts-lines-at-the-date-line-and-at-gaps",
                   test_cuts_lines_at_the_date_line_and_at_gaps);
  g_test_add_func ("/track-writer/takes-pings-only-without-track-points",
                   test_takes_pings_only_without_track_points);
  g_test_add_func ("/track-writer/refuses-an-empty-track-and-a-strange-extension",
                   test_refuses_an_empty_track_and_a_strange_extension);
  return g_test_run ();
}
