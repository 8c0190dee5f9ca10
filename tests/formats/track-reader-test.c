/* Track files and altitude files. */
#include "altitude-reader.h"
#include "angle.h"
#include "support.h"
#include "track-reader.h"

static void
test_reads_a_track (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autofree char *path = scratch_text (
      "table.csv", "time,latitude,longitude,depth,roll_deg,pitch_deg,heading_deg,sigma_north,sigma_east\n"
                   "1718532000.1,63.5,190,35,1,-2,270,0.5,0.25\n"
                   "1718532000.2,,,35,1,-2,270,0.5,0.25\n"
                   "1718532000.3,0,0,35,1,-2,270,0.5,0.25\n"
                   "1718532000.4,63.6,-170,36,,,,,\n");
  g_autoptr (Track) track = track_read (path, NULL, capture->notes);
  notes_flush (capture->notes);

  const SubseaPose *pose = &track_at (track, 0)->pose;
  g_assert_cmpuint (track->poses->len, ==, 2);
  g_assert_cmpint (track_at (track, 0)->time, ==, 1718532000100000000);
  assert_near (degrees (pose->latitude), 63.5, 1e-12);
  assert_near (degrees (pose->longitude), -170, 1e-12);
  assert_near (pose->depth, 35, 0);
  assert_near (degrees (pose->pitch), -2, 1e-12);
  assert_near (degrees (pose->heading), -90, 1e-12);
  assert_near (pose->sigma_east, 0.25, 0);
  g_assert_true (isnan (pose->sigma_heading) && isnan (track_at (track, 1)->pose.heading));
  assert_holds (capture->warnings->str, "line 3: the row has no position. Left it out. (2 times in all.)");
  assert_holds (capture->warnings->str, "line 5: the row has no roll");
}

static void
test_does_not_take_height_above_the_seabed_for_depth (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autofree char *path = scratch_text ("table.csv", "time,lat,lon,altitude\n1,63.5,10,4.5\n");
  g_autoptr (Track) track = track_read (path, NULL, capture->notes);

  g_assert_true (isnan (track_at (track, 0)->pose.depth));
}

static void
test_reads_a_real_reference (void)
{
  g_autofree char *path = shared_path ("data/nav/snapir-1/reference.csv");
  if (!path)
    return;

  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (Vehicle) vehicle = vehicle_new ("[start]\ntime=1654646400", "", NULL);
  g_autoptr (Track) track = track_read (path, vehicle, capture->notes);
  notes_flush (capture->notes);

  g_assert_cmpuint (track->poses->len, ==, 400);
  g_assert_cmpint (track_at (track, 399)->time, ==, (1654646400 + 400) * SUBSEA_SECOND);
  assert_near (degrees (track_at (track, 0)->pose.latitude), 32.84979, 1e-5);
  assert_near (degrees (track_at (track, 0)->pose.longitude), 34.89224, 1e-5);
  assert_near (track_at (track, 0)->pose.depth, 19.86, 0.01);
  g_assert_cmpstr (capture->warnings->str, ==, "");
}

static void
test_names_what_a_track_lacks (void)
{
  static const char *const cases[][2] = {
    { "time,easting,northing\n1,2,3\n", "no column for latitude" },
    { "time,lat,x\n1,2,3\n", "no column for longitude" },
    { "time,lat,lon\n1,6326.46,1021.0\n", "in decimal degrees" },
    { NULL, "cannot be read" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Capture) capture = capture_new ();
    g_autofree char *path = cases[i][0] ? scratch_text ("table.csv", cases[i][0]) : scratch_path ("none.csv");
    g_assert_null (track_read (path, NULL, capture->notes));
    assert_holds (notes_error (capture->notes)->message, cases[i][1]);
  }
}

static void
test_sorts_altitudes (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autofree char *path = scratch_text ("table.csv", "Time;Altitude (ft)\n3;30\n1;10\n2;\n1;11\n4;-1\n");
  g_autoptr (GArray) altitudes = altitudes_read (path, capture->notes);
  notes_flush (capture->notes);

  g_assert_cmpuint (altitudes->len, ==, 2);
  g_assert_cmpint (g_array_index (altitudes, TimedAltitude, 0).time, ==, SUBSEA_SECOND);
  assert_near (g_array_index (altitudes, TimedAltitude, 0).altitude, 3.048, 1e-12);
  assert_near (g_array_index (altitudes, TimedAltitude, 1).altitude, 9.144, 1e-12);
  assert_holds (capture->warnings->str,
                "line 4: the row has no altitude above zero. Left it out. (2 times in all.)");
  assert_holds (capture->warnings->str, "the time 1.000 repeats");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/track-reader/reads-a-track", test_reads_a_track);
  g_test_add_func ("/track-reader/does-not-take-height-above-the-seabed-for-depth",
                   test_does_not_take_height_above_the_seabed_for_depth);
  g_test_add_func ("/track-reader/reads-a-real-reference", test_reads_a_real_reference);
  g_test_add_func ("/track-reader/names-what-a-track-lacks", test_names_what_a_track_lacks);
  g_test_add_func ("/track-reader/sorts-altitudes", test_sorts_altitudes);
  return g_test_run ();
}
