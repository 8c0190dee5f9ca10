/* Writes the truth as CSV, with the vehicle file that matches the records. */
#include "sim-truth.h"

#include "angle.h"
#include "output-file.h"
#include "sim-payload.h"
#include "text.h"

#define TRACK_STEP (SUBSEA_SECOND / 10)

static ShortText
format_time (gint64 time)
{
  ShortText seconds;
  g_snprintf (seconds.text, sizeof seconds.text, "%" G_GINT64_FORMAT ".%06d", time / SUBSEA_SECOND,
              (int) (time % SUBSEA_SECOND / 1000));
  return seconds;
}

static ShortText
format_degrees (double angle, int decimals)
{
  return text_number (degrees (angle), decimals);
}

static void
write_track (FILE *stream, const SimSurvey *survey)
{
  fputs ("time,latitude,longitude,depth,roll_deg,pitch_deg,heading_deg\n", stream);

  for (gint64 step = SIM_START_TIME; step < survey->end_time + TRACK_STEP; step += TRACK_STEP) {
    gint64 time = MIN (step, survey->end_time);
    SubseaPose pose = sim_survey_pose (survey, time);
    fprintf (stream, "%s,%s,%s,%s,%s,%s,%s\n", format_time (time).text, format_degrees (pose.latitude, 9).text,
             format_degrees (pose.longitude, 9).text, text_number (pose.depth, 3).text,
             format_degrees (pose.roll, 3).text, format_degrees (pose.pitch, 3).text,
             format_degrees (angle_wrap_positive (pose.heading), 3).text);
  }
}

static void
write_altitudes (FILE *stream, const SimSurvey *survey)
{
  fputs ("time,altitude\n", stream);

  gint64 time;
  for (guint64 ping = 0; (time = sim_reading_time (ping, survey->options.ping_rate)) <= survey->end_time; ping++)
    fprintf (stream, "%s,%s\n", format_time (time).text, text_number (sim_survey_altitude (survey, time), 3).text);
}

static void
write_objects (FILE *stream, const SimSurvey *survey)
{
  fputs ("latitude,longitude,height,length,width,kind,clear_passes\n", stream);

  for (guint i = 0; i < survey->objects->len; i++) {
    const SimObject *object = &g_array_index (survey->objects, SimObject, i);
    GeoPoint point = local_plane_to_geo (&survey->plane, object->place);
    fprintf (stream, "%s,%s,%s,%s,%s,%s,%zu\n", format_degrees (point.latitude, 9).text,
             format_degrees (point.longitude, 9).text, text_number (object->height, 2).text,
             text_number (object->length, 2).text, text_number (object->width, 2).text,
             sim_object_kind_name (object->kind), object->clear_passes);
  }
}

/* Leaves out a key whose value is not known. */
void
sim_write_key (FILE *stream, const char *key, const double *values, guint count)
{
  if (isnan (values[0]))
    return;

  fputs (key, stream);
  for (guint i = 0; i < count; i++) {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    fprintf (stream, "%c%s", i ? ';' : '=', g_ascii_formatd (text, sizeof text, "%.12g", values[i]));
  }
  fputc ('\n', stream);
}

void
sim_write_number (FILE *stream, const char *key, double value)
{
  sim_write_key (stream, key, &value, 1);
}

static void
write_vector (FILE *stream, const char *key, Vec3 value)
{
  sim_write_key (stream, key, (double[]){ value.x, value.y, value.z }, 3);
}

void
sim_write_mount (FILE *stream, const char *group, const Mount *mount)
{
  Euler angles = quat_to_euler (mount->body_from_sensor);

  fprintf (stream, "\n[%s]\n", group);
  write_vector (stream, "position", mount->position);
  write_vector (stream, "rotation-deg", vec3_scale (vec3 (angles.roll, angles.pitch, angles.yaw), 1 / DEGREE));
}

static void
write_navigation_sensors (FILE *stream, const Vehicle *vehicle)
{
  sim_write_mount (stream, "imu", &vehicle->imu.mount);
  sim_write_number (stream, "accel-noise", vehicle->imu.accel_noise);
  sim_write_number (stream, "gyro-noise", vehicle->imu.gyro_noise);
  sim_write_number (stream, "accel-bias-walk", vehicle->imu.accel_bias_walk);
  sim_write_number (stream, "gyro-bias-walk", vehicle->imu.gyro_bias_walk);
  write_vector (stream, "accel-bias", vehicle->imu.accel_bias);
  write_vector (stream, "gyro-bias", vehicle->imu.gyro_bias);
  sim_write_number (stream, "accel-bias-sigma", vehicle->imu.accel_bias_sigma);
  sim_write_number (stream, "gyro-bias-sigma", vehicle->imu.gyro_bias_sigma);
  sim_write_number (stream, "gravity", vehicle->imu.gravity);

  sim_write_mount (stream, "attitude", &vehicle->attitude.mount);
  sim_write_number (stream, "tilt-sigma-deg", degrees (vehicle->attitude.tilt_sigma));
  sim_write_number (stream, "heading-sigma-deg", degrees (vehicle->attitude.heading_sigma));
  sim_write_number (stream, "heading-bias-sigma-deg", degrees (vehicle->attitude.heading_bias_sigma));
  sim_write_number (stream, "heading-bias-time", vehicle->attitude.heading_bias_time);

  sim_write_mount (stream, "dvl", &vehicle->dvl.mount);
  sim_write_number (stream, "sigma", vehicle->dvl.sigma);
  sim_write_number (stream, "wander", vehicle->dvl.wander);
  sim_write_number (stream, "scale-sigma", vehicle->dvl.scale_sigma);
  if (isfinite (vehicle->dvl.beam_angle + vehicle->dvl.beam_azimuth[0])) {
    double azimuths[4];
    for (int beam = 0; beam < 4; beam++)
      azimuths[beam] = degrees (vehicle->dvl.beam_azimuth[beam]);
    sim_write_number (stream, "beam-angle-deg", degrees (vehicle->dvl.beam_angle));
    sim_write_key (stream, "beam-azimuth-deg", azimuths, 4);
  }

  sim_write_mount (stream, "depth", &vehicle->depth.mount);
  sim_write_number (stream, "sigma", vehicle->depth.sigma);
  sim_write_mount (stream, "gnss", &vehicle->gnss.mount);
  sim_write_number (stream, "sigma", vehicle->gnss.sigma);
  sim_write_number (stream, "wander", vehicle->gnss.wander);
  sim_write_mount (stream, "usbl", &vehicle->usbl.mount);
  sim_write_number (stream, "sigma", vehicle->usbl.sigma);
  sim_write_number (stream, "wander", vehicle->usbl.wander);
}

/* Only what shaped the records. Settings for reading logs, such as a declination, would not match them. */
static void
write_vehicle (FILE *stream, const Vehicle *vehicle)
{
  fputs ("# The vehicle of a simulated survey.\n[start]\n", stream);
  sim_write_number (stream, "latitude", degrees (vehicle->start.latitude));
  sim_write_number (stream, "longitude", degrees (vehicle->start.longitude));

  fputs ("\n[water]\n", stream);
  sim_write_number (stream, "sound-speed", vehicle->water.sound_speed);

  write_navigation_sensors (stream, vehicle);

  fputs ("\n[sidescan]\n", stream);
  write_vector (stream, "port-position", vehicle->sidescan.position[SUBSEA_PORT]);
  write_vector (stream, "starboard-position", vehicle->sidescan.position[SUBSEA_STARBOARD]);
  write_vector (stream, "rotation-deg", vec3_scale (vehicle->sidescan.rotation, 1 / DEGREE));
  sim_write_number (stream, "tilt-deg", degrees (vehicle->sidescan.tilt));
  sim_write_number (stream, "vertical-beam-deg", degrees (vehicle->sidescan.vertical_beam));
  sim_write_number (stream, "horizontal-beam-deg", degrees (vehicle->sidescan.horizontal_beam));
}

char *
sim_truth_vehicle_text (const SimSurvey *survey)
{
  const SimPayload *payload = sim_payload_for (&survey->options);
  char *text = NULL;
  size_t size;
  FILE *stream = open_memstream (&text, &size);

  write_vehicle (stream, &survey->vehicle);
  if (payload->write_vehicle)
    payload->write_vehicle (stream, &survey->vehicle);
  fclose (stream);
  return text;
}

gboolean
sim_truth_write (const SimSurvey *survey, const char *folder, GError **error)
{
  static const char *const names[] = { "track.csv", "altitude.csv", "objects.csv", "vehicle.ini" };

  if (g_mkdir_with_parents (folder, 0777) != 0) {
    g_autofree char *name = text_for_display (folder);
    return output_error (name, error);
  }

  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func ((GDestroyNotify) output_file_free);
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *path = g_build_filename (folder, names[i], NULL);
    OutputFile *file = output_file_new (path, error);
    if (!file)
      return FALSE;
    g_ptr_array_add (files, file);
  }

  write_track (output_file_stream (files->pdata[0]), survey);
  write_altitudes (output_file_stream (files->pdata[1]), survey);
  write_objects (output_file_stream (files->pdata[2]), survey);

  g_autofree char *vehicle = sim_truth_vehicle_text (survey);
  fputs (vehicle, output_file_stream (files->pdata[3]));

  const SimPayload *payload = sim_payload_for (&survey->options);
  if (payload->write_truth && !payload->write_truth (survey, folder, error))
    return FALSE;

  for (guint i = 0; i < files->len; i++)
    if (!output_file_commit (files->pdata[i], error))
      return FALSE;
  return TRUE;
}
