/* Writes the vehicle file that matches a survey's records. */
#include "sim-vehicle.h"

#include "angle.h"
#include "sim-payload.h"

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
sim_vehicle_text (const SimSurvey *survey)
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
