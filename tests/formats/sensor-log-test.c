/* The sensors' logs: which source takes which file, and the records that come out. */
#include "angle.h"
#include "input-file.h"
#include "sensor-log.h"
#include "support.h"

static const Format *const formats[] = { &imu_log_format, &dvl_log_format, &depth_log_format, &attitude_log_format,
                                         &fix_log_format };

/* The capture's records are only those of the format's kind. */
static Capture *
read_path (const Format *format, char *path, const char *vehicle_text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Vehicle) vehicle = vehicle_new (vehicle_text, "vehicle.ini", &error);
  g_assert_no_error (error);

  Capture *capture = capture_new ();
  LogOptions options = { { path } };
  g_autoptr (Stage) source = capture_attach (capture, log_source_new (format, &options, vehicle, capture->notes));
  stage_run (source);
  notes_flush (capture->notes);

  for (guint i = capture->records->len; i-- > 0;)
    if (((SubseaRecord *) capture->records->pdata[i])->kind != format->kind)
      g_ptr_array_remove_index (capture->records, i);
  return capture;
}

static Capture *
read_text (const Format *format, const char *text, const char *vehicle_text)
{
  g_autofree char *path = scratch_text ("log.csv", text);
  return read_path (format, path, vehicle_text);
}

static void
assert_vector (const double got[3], double x, double y, double z)
{
  assert_near (vec3_norm (vec3_sub (vec3_load (got), vec3 (x, y, z))), 0, 1e-9);
}

static void
test_turns_an_imu_into_si_and_our_axes (void)
{
  g_autoptr (Capture) capture = read_text (
      &imu_log_format,
      "t,AccX (g),accel_y_g,az [mg],GYRO X [deg/s],gy_dps,Gyr_Z (°/s)\n1.5,1,2,1000,180,90,45\n2,1,,3,4,5,6\n",
      "[start]\ntime=1718532000\n[imu]\naxes=enu\nclock-offset=0.25");
  const SubseaImu *imu = capture_record (capture, 0);

  g_assert_cmpint (imu->header.time, ==, 1718532001750000000);
  assert_vector (imu->specific_force, 9.80665, -2 * 9.80665, -9.80665);
  assert_vector (imu->rate, G_PI, -G_PI / 2, -G_PI / 4);
  g_assert_cmpuint (capture->records->len, ==, 1);
  assert_holds (capture->warnings->str, "line 3: \"accel_y_g\" has no value");
}

static void
test_takes_an_imus_zeros_for_no_sample (void)
{
  g_autoptr (Capture) capture =
      read_text (&imu_log_format, "t,ax,ay,az,gx,gy,gz\n1,0,0,0,0,0,0\n2,0,0,0,0,0,0\n3,0,0,-9.8,0,0,0\n", NULL);

  assert_vector (((const SubseaImu *) capture_record (capture, 0))->specific_force, 0, 0, -9.8);
  assert_holds (capture->warnings->str,
                "line 2: all three accelerometers read exactly zero. Did not use the row. (2 times");
}

static void
test_corrects_a_dvl_for_sound_speed_and_axes (void)
{
  g_autoptr (Capture) capture =
      read_text (&dvl_log_format,
                 "time,u,v,w,altitude,range1,range2,cov_xx,cov_xy,cov_xz,cov_yy,cov_yz,cov_zz\n"
                 "1,1000,2000,3000,10,20,-1,1,0.1,0.2,2,0.3,3\n",
                 "[water]\nsound-speed=1470\n[dvl]\nsound-speed=1500\naxes=right;forward;up\n"
                 "velocity-columns=u [mm/s];v [mm/s];w [mm/s]");
  const SubseaDvl *dvl = capture_record (capture, 0);
  const double covariance[] = { 2, 0.1, -0.3, 1, -0.2, 3 };

  assert_vector (dvl->velocity, 1.96, 0.98, -2.94);
  assert_near (dvl->altitude, 9.8, 1e-12);
  assert_near (dvl->beam_range[0], 19.6, 1e-12);
  g_assert_true (isnan (dvl->beam_range[1]) && isnan (dvl->beam_range[2]));
  for (int i = 0; i < 6; i++)
    assert_near (dvl->covariance[i], covariance[i] * 0.98 * 0.98, 1e-12);
}

static void
test_gives_no_speed_without_bottom_lock (void)
{
  g_autoptr (Capture) capture = read_text (&dvl_log_format,
                                           "time,vx,vy,vz,altitude,valid\n1,0,0,0,-1,0\n2,1,2,3,4,FALSE\n3,1,nan,3,"
                                           "4,1\n4,-32.768,0,0,4,1\n5,1,2,3,4,y\n",
                                           NULL);

  for (guint i = 0; i < 4; i++)
    g_assert_true (isnan (((const SubseaDvl *) capture_record (capture, i))->velocity[2]));
  assert_vector (((const SubseaDvl *) capture_record (capture, 4))->velocity, 1, 2, 3);
  assert_holds (capture->warnings->str,
                "line 2: the row is marked as not valid. Did not use its reading. (2 times in all.)");
}

static double
first_depth (const char *text, const char *vehicle_text, const char *warning)
{
  g_autoptr (Capture) capture = read_text (&depth_log_format, text, vehicle_text);

  if (warning)
    assert_holds (capture->warnings->str, warning);
  else
    g_assert_cmpstr (capture->warnings->str, ==, "");
  return ((const SubseaDepth *) capture_record (capture, 0))->depth;
}

static void
test_turns_pressure_into_depth (void)
{
  /* The check value of UNESCO's formula, whose ocean has this density at the surface. */
  assert_near (
      first_depth (
          "time,pressure_dbar\n1,10000\n",
          "[start]\nlatitude=30\nlongitude=0\n[water]\ndensity=1028.10954\n[depth]\nsurface-pressure-bar=0", NULL),
      9712.653, 0.002);

  /* Near the surface it is pressure / (density * gravity). */
  assert_near (first_depth ("time,pressure [kPa]\n1,49.03\n", "[water]\ndensity=1000", NULL), 5, 0.001);
  assert_near (first_depth ("time,press_abs_mbar\n1,2013.25\n", NULL, NULL), 1e5 / 1025 / 9.8062, 0.001);
  assert_near (first_depth ("time,pressure (bar)\n1,2.01325\n", NULL, "to include the air's pressure"), 9.949,
               0.001);
  assert_near (first_depth ("time,pressure,depth\n1,7,3\n", NULL, NULL), 3, 0);
  assert_near (first_depth ("time,depth\n1,-30\n", "[depth]\ndepth-column=depth [m up]", NULL), 30, 0);
}

static void
test_turns_enu_angles_into_ours (void)
{
  g_autoptr (Capture) capture = read_text (
      &attitude_log_format, "time,roll [rad],pitch [rad],yaw [rad]\n1,0.3,0.2,2.5\n", "[attitude]\naxes=enu");
  const SubseaAttitude *attitude = capture_record (capture, 0);
  Quat ned_from_frd = quat_from_euler ((Euler){ attitude->roll, attitude->pitch, attitude->heading });
  Vec3 in_enu = quat_rotate (quat_from_euler ((Euler){ 0.3, 0.2, 2.5 }), vec3 (1, -2, -3));
  double in_ned[3];

  vec3_store (quat_rotate (ned_from_frd, vec3 (1, 2, 3)), in_ned);
  assert_vector (in_ned, in_enu.y, in_enu.x, -in_enu.z);
}

static void
test_adds_the_declination_across_north (void)
{
  g_autoptr (Capture) capture =
      read_text (&attitude_log_format, "time,heading\n1,358\n", "[attitude]\ndeclination-deg=5");
  const SubseaAttitude *attitude = capture_record (capture, 0);

  assert_near (degrees (attitude->heading), 3, 1e-9);
  g_assert_true (isnan (attitude->roll));
}

static void
test_tells_usbl_from_gnss (void)
{
  static const struct {
    const char *name, *vehicle;
    SubseaFixSource source;
    gboolean warns;
  } cases[] = {
    { "USBL.csv", NULL, SUBSEA_FIX_USBL },
    { "gps.csv", "[usbl]\nsigma=1", SUBSEA_FIX_GNSS },
    { "fixes.csv", "[usbl]\nsigma=1", SUBSEA_FIX_USBL },
    { "fixes.csv", NULL, SUBSEA_FIX_GNSS, TRUE },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path =
        scratch_text (cases[i].name, "time,lat,lon,hacc,quality\n1,0,0,9,1\n2,63,10,9,0\n3,63,350,1.5,1\n");
    g_autoptr (Capture) capture = read_path (&fix_log_format, path, cases[i].vehicle);
    const SubseaFix *fix = capture_record (capture, 0);

    g_assert_cmpint (fix->source, ==, cases[i].source);
    assert_near (degrees (fix->longitude), -10, 1e-9);
    assert_near (fix->sigma, 1.5, 0);
    assert_holds (capture->warnings->str, "the receiver had no fix. Did not use the row. (2 times in all.)");
    g_assert_cmpint (strstr (capture->warnings->str, "to be from GNSS") != NULL, ==, cases[i].warns);
  }
}

static void
test_picks_sources_by_content (void)
{
  static const char *const cases[][3] = {
    { "a.csv", "time,ax,ay,az,gx,gy,gz,pressure", "imu-src " },
    { "a.csv", "time,ax,ay,az,gx,gy", "imu-src " },
    { "a.txt", "Time [s];DVL X [m/s];DVL Y [m/s];DVL Z [m/s]", "dvl-src " },
    { "a.csv", "time,vx,vy,vz,depth,roll,pitch,yaw", "dvl-src depth-src attitude-src " },
    { "a.csv", "time,ax,ay,az,roll,pitch,yaw", "attitude-src " },
    { "a.csv", "time,lat,lon,depth", "fix-src " },
    { "a.csv", "time,lat,lon,heading", "fix-src " },
    { "a.csv", "time,latitude,longitude,depth,roll_deg,pitch_deg,heading_deg", "" },
    { "a.csv", "time,altitude", "" },
    { "a.csv", "time,d1", "depth-src " },
    { "dvl.csv", "t,u,v,w", "dvl-src " },
  };
  g_autoptr (Vehicle) plain = vehicle_new (NULL, "", NULL);
  g_autoptr (Vehicle) naming = vehicle_new ("[depth]\ndepth-column=d1", "", NULL);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = scratch_text (cases[i][0], cases[i][1]);
    g_autoptr (GString) sources = g_string_new (NULL);
    for (guint k = 0; k < G_N_ELEMENTS (formats); k++)
      if (input_path_suits (path, formats[k]->source, strstr (cases[i][1], "d1") ? naming : plain))
        g_string_append_printf (sources, "%s ", formats[k]->source);
    g_assert_cmpstr (sources->str, ==, cases[i][2]);
  }
}

static void
test_says_when_it_is_given_a_track (void)
{
  const char *track = "time,latitude,longitude,depth,roll_deg,pitch_deg,heading_deg\n1,63,10,5,0,0,90\n";
  g_autoptr (Capture) as_attitude = read_text (&attitude_log_format, track, NULL);
  g_autoptr (Capture) as_imu = read_text (&imu_log_format, track, NULL);

  assert_holds (as_attitude->warnings->str, "looks like a track");
  assert_holds (notes_error (as_imu->notes)->message, "is a track");
}

static void
test_picks_its_rows_from_a_shared_file (void)
{
  const char *text = "time,vx,vy,vz,depth\n1,1,2,3,\n1,,,,5\n2,,,,6\n1.9,4,5,6,\n";
  g_autoptr (Capture) dvl = read_text (&dvl_log_format, text, NULL);
  g_autoptr (Capture) depth = read_text (&depth_log_format, text, NULL);

  assert_vector (((const SubseaDvl *) capture_record (dvl, 1))->velocity, 4, 5, 6);
  assert_near (((const SubseaDepth *) capture_record (depth, 0))->depth, 5, 0);
  g_assert_cmpuint (dvl->warnings->len + depth->warnings->len, ==, 0);
}

static void
test_keeps_depths_while_a_dvl_beside_them_has_no_lock (void)
{
  g_autoptr (Capture) capture = read_text (&depth_log_format, "time,vx,vy,vz,valid,depth\n1,0,0,0,0,5\n", NULL);
  assert_near (((const SubseaDepth *) capture_record (capture, 0))->depth, 5, 0);
}

static void
test_joins_files_that_overlap (void)
{
  g_autofree char *later = scratch_text ("a.csv", "time,depth\n2,9\n3,3\n");
  g_autofree char *earlier = scratch_text ("b.csv", "time,depth\n1,1\n2,2\n");
  g_autofree char *folder = g_path_get_dirname (later);
  g_autoptr (Capture) capture = read_path (&depth_log_format, folder, NULL);

  for (guint i = 0; i < 3; i++)
    assert_near (((const SubseaDepth *) capture_record (capture, i))->depth, i + 1, 0);
  assert_holds (capture->warnings->str, "a.csv: a row is no later than the end of the file before it");
}

static void
test_fails_with_the_cause (void)
{
  static const struct {
    const Format *format;
    const char *text, *vehicle, *cause;
  } cases[] = {
    { &dvl_log_format, "t,u,v,w\n1,2,3,4\n", NULL,
      "line 1: no column for forward speed. Found \"t\", \"u\", \"v\", \"w\"" },
    { &dvl_log_format, "t,vx,vy,vz\n1,2,3,4\n", "[dvl]\nvalid-column=ok", "asks for \"ok\"" },
    { &imu_log_format, "t,ax,ay,az,gx,gy\n1,2,3,4,5,6\n", NULL, "no column for rate of yaw" },
    { &imu_log_format, "t,ax,ay,az,gx,gy,gz\n1,2,3,4,5,6,\n", NULL, "the column \"gz\" has no value" },
    { &depth_log_format, "time,pressure\n1,2\n", NULL, "the unit of \"pressure\" is not given" },
    { &depth_log_format, "time,depth\n1,-1\n2,-5\n3,-9\n", NULL, "If they count upward" },
    { &attitude_log_format, "time,roll,pitch,yaw\n1,0.1,0.1,3\n2,0.1,0.1,3\n", NULL, "radians or in degrees" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Capture) capture = read_text (cases[i].format, cases[i].text, cases[i].vehicle);
    g_assert_nonnull (notes_error (capture->notes));
    assert_holds (notes_error (capture->notes)->message, cases[i].cause);
  }
}

static void
test_reads_real_logs_whole (void)
{
  g_autofree char *folder = shared_path ("data/nav/snapir-1");
  if (!folder)
    return;

  g_autoptr (Capture) imu = read_path (&imu_log_format, folder, "[imu]\naxes=forward;left;down");
  g_autoptr (Capture) dvl = read_path (&dvl_log_format, folder, NULL);
  assert_vector (((const SubseaImu *) capture_record (imu, 0))->specific_force, -0.0495, -0.0754, -9.7542);
  g_assert_cmpuint (imu->records->len, ==, 40000);
  g_assert_cmpuint (dvl->records->len, ==, 400);
  g_assert_cmpuint (imu->warnings->len + dvl->warnings->len, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sensor-log/turns-an-imu-into-si-and-our-axes", test_turns_an_imu_into_si_and_our_axes);
  g_test_add_func ("/sensor-log/takes-an-imus-zeros-for-no-sample", test_takes_an_imus_zeros_for_no_sample);
  g_test_add_func ("/sensor-log/corrects-a-dvl-for-sound-speed-and-axes",
                   test_corrects_a_dvl_for_sound_speed_and_axes);
  g_test_add_func ("/sensor-log/gives-no-speed-without-bottom-lock", test_gives_no_speed_without_bottom_lock);
  g_test_add_func ("/sensor-log/turns-pressure-into-depth", test_turns_pressure_into_depth);
  g_test_add_func ("/sensor-log/turns-enu-angles-into-ours", test_turns_enu_angles_into_ours);
  g_test_add_func ("/sensor-log/adds-the-declination-across-north", test_adds_the_declination_across_north);
  g_test_add_func ("/sensor-log/tells-usbl-from-gnss", test_tells_usbl_from_gnss);
  g_test_add_func ("/sensor-log/picks-sources-by-content", test_picks_sources_by_content);
  g_test_add_func ("/sensor-log/says-when-it-is-given-a-track", test_says_when_it_is_given_a_track);
  g_test_add_func ("/sensor-log/picks-its-rows-from-a-shared-file", test_picks_its_rows_from_a_shared_file);
  g_test_add_func ("/sensor-log/keeps-depths-while-a-dvl-beside-them-has-no-lock",
                   test_keeps_depths_while_a_dvl_beside_them_has_no_lock);
  g_test_add_func ("/sensor-log/joins-files-that-overlap", test_joins_files_that_overlap);
  g_test_add_func ("/sensor-log/fails-with-the-cause", test_fails_with_the_cause);
  g_test_add_func ("/sensor-log/reads-real-logs-whole", test_reads_real_logs_whole);
  return g_test_run ();
}
