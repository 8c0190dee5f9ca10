/* Real captures, read through the sources, against the counts of an independent reader. */
#include "angle.h"
#include "input-file.h"
#include "sensor-log.h"
#include "wire.h"

static Capture *
read_source (const Format *format, char *path)
{
  Capture *capture = capture_new ();
  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, "", NULL);
  LogOptions options = { .locations.location = path };
  g_autoptr (Stage) source = capture_attach (capture, log_source_new (format, &options, vehicle, capture->notes));

  stage_run (source);
  g_assert_no_error (notes_error (capture->notes));
  return capture;
}

static guint
count_locks (const GPtrArray *records)
{
  guint count = 0;
  for (guint i = 0; i < records->len; i++)
    count += isfinite (((SubseaDvl *) records->pdata[i])->velocity[0]);
  return count;
}

static double
find_duration (const GPtrArray *records)
{
  const SubseaRecord *first = records->pdata[0], *last = records->pdata[records->len - 1];
  return (last->time - first->time) * 1e-9;
}

static void
test_waterlinked (void)
{
  g_autofree char *path = shared_path ("data/dvl/a50-circle.jsonl");
  if (!path)
    return;
  g_autoptr (Capture) capture = read_source (&dvl_log_format, path);
  g_autoptr (GPtrArray) records = capture_select (capture, SUBSEA_KIND_DVL);

  g_assert_cmpuint (records->len, ==, 662);
  g_assert_cmpuint (count_locks (records), ==, 605);
  g_assert_cmpfloat (summary_figure (capture->notes, "dvl_readings"), ==, 662);
  g_assert_cmpfloat (summary_figure (capture->notes, "dvl_invalid"), ==, 662 - 605);
  g_assert_cmpfloat (summary_figure (capture->notes, "dvl_damaged"), ==, 0);
  assert_holds (capture->warnings->str, "count from 1970");
}

static void
test_teledyne (void)
{
  g_autofree char *path = shared_path ("data/dvl/teledyne.pd0");
  if (!path)
    return;
  g_autoptr (Capture) capture = read_source (&dvl_log_format, path);
  g_autoptr (GPtrArray) records = capture_select (capture, SUBSEA_KIND_DVL);

  g_assert_cmpuint (records->len, ==, 1721);
  g_assert_cmpuint (count_locks (records), ==, 1721 - 820);
  g_assert_cmpfloat (summary_figure (capture->notes, "dvl_readings"), ==, 1721);
  g_assert_cmpfloat (summary_figure (capture->notes, "dvl_invalid"), ==, 820);
  g_assert_cmpfloat (summary_figure (capture->notes, "dvl_damaged"), ==, 1);
  g_assert_cmpint (((SubseaRecord *) records->pdata[0])->time, ==, wire_time ("2017-05-24T11:50:13.40Z"));
}

static void
test_autopilot (void)
{
  g_autofree char *path = shared_path ("data/logs/ardusub.tlog");
  if (!path)
    return;

  g_autoptr (Capture) attitude = read_source (&attitude_log_format, path);
  g_autoptr (GPtrArray) attitudes = capture_select (attitude, SUBSEA_KIND_ATTITUDE);

  /* Four of the camera's frames have a checksum that no extra byte makes right. */
  g_assert_cmpfloat (summary_figure (attitude->notes, "attitude_messages"), ==, 35916 - 4);
  g_assert_cmpfloat (summary_figure (attitude->notes, "attitude_damaged"), ==, 4);
  g_assert_cmpfloat (summary_figure (attitude->notes, "mavlink_attitude"), ==, 5245);
  g_assert_cmpuint (attitudes->len, ==, 5245);
  assert_near (find_duration (attitudes), 263.6, 0.1);
  assert_near (((SubseaRecord *) attitudes->pdata[5244])->time * 1e-9, 1683220804.461, 0.02);

  g_autoptr (Capture) imu = read_source (&imu_log_format, path);
  g_autoptr (GPtrArray) imus = capture_select (imu, SUBSEA_KIND_IMU);
  g_assert_cmpfloat (summary_figure (imu->notes, "mavlink_raw_imu"), ==, 528);
  g_assert_cmpuint (imus->len, ==, 528);
  assert_near (((SubseaImu *) imus->pdata[0])->specific_force[2], -9.8, 0.3);

  g_autoptr (Capture) fix = read_source (&fix_log_format, path);
  g_autoptr (GPtrArray) fixes = capture_select (fix, SUBSEA_KIND_FIX);
  g_assert_cmpfloat (summary_figure (fix->notes, "mavlink_gps_input"), ==, 1011);
  g_assert_cmpfloat (summary_figure (fix->notes, "mavlink_global_position_int"), ==, 792);
  assert_near (degrees (((SubseaFix *) fixes->pdata[0])->longitude), -124.6305732, 1e-9);

  /* The vehicle floats, with its hull below the air's pressure. */
  g_autoptr (Capture) depth = read_source (&depth_log_format, path);
  g_autoptr (GPtrArray) depths = capture_select (depth, SUBSEA_KIND_DEPTH);
  g_assert_cmpuint (depths->len, ==, 635);
  assert_near (((SubseaDepth *) depths->pdata[0])->depth, (1015.8 - 1013.25) * 100 / (1025 * 9.806), 1e-3);
}

static void
test_strangers (void)
{
  static const char *const files[] = {
    "data/sidescan/xtf/multibeam-only.xtf",
    "data/sidescan/xtf/wreck-projected.xtf",
    "data/multibeam/kongsberg-a.all",
    "data/multibeam/kongsberg-c.kmall",
    "data/logs/rover.bag",
  };
  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, "", NULL);

  for (guint i = 0; i < G_N_ELEMENTS (files); i++) {
    g_autofree char *path = shared_path (files[i]);
    if (!path)
      return;
    g_autoptr (InputFile) file = input_file_new (path, NULL);
    for (const Protocol *const *protocol = all_protocols; *protocol; protocol++)
      for (const Format *const *format = (*protocol)->formats; *format; format++)
        g_assert_false ((*format)->recognise (file->head, file->head_size, path, vehicle));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/captures/waterlinked-a50-gives-its-counts", test_waterlinked);
  g_test_add_func ("/captures/teledyne-gives-its-counts", test_teledyne);
  g_test_add_func ("/captures/ardusub-log-feeds-four-sources", test_autopilot);
  g_test_add_func ("/captures/other-recordings-are-not-taken-for-captures", test_strangers);
  return g_test_run ();
}
