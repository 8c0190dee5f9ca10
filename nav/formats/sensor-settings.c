/* From what a sensor says to a record, and back. */
#include "sensor-settings.h"

#include "angle.h"
#include "scalar.h"
#include "utc.h"

static const struct {
  SubseaKind kind;
  const char *word;
  gsize settings; /* the offset of its LogSettings in a Vehicle */
} sensors[] = {
  { SUBSEA_KIND_IMU, "imu", offsetof (Vehicle, imu.log) },
  { SUBSEA_KIND_ATTITUDE, "attitude", offsetof (Vehicle, attitude.log) },
  { SUBSEA_KIND_DVL, "dvl", offsetof (Vehicle, dvl.log) },
  { SUBSEA_KIND_DEPTH, "depth", offsetof (Vehicle, depth.log) },
  { SUBSEA_KIND_FIX, "fix", offsetof (Vehicle, gnss.log) },
};

const char *
sensor_word (SubseaKind kind)
{
  for (guint i = 0; i < G_N_ELEMENTS (sensors); i++)
    if (sensors[i].kind == kind)
      return sensors[i].word;
  return kind == SUBSEA_KIND_POSE ? "track" : "sonar";
}

gint64
sensor_clock_offset (const SubseaRecord *record, const Vehicle *vehicle)
{
  if (record->kind == SUBSEA_KIND_FIX && ((const SubseaFix *) record)->source == SUBSEA_FIX_USBL)
    return utc_from_seconds (vehicle->usbl.log.clock_offset);

  for (guint i = 0; i < G_N_ELEMENTS (sensors); i++)
    if (sensors[i].kind == record->kind)
      return utc_from_seconds (G_STRUCT_MEMBER (LogSettings, vehicle, sensors[i].settings).clock_offset);
  return 0;
}

SubseaImu
imu_from_vectors (gint64 time, Vec3 specific_force, Vec3 rate, const Vehicle *vehicle)
{
  SubseaImu imu = { RECORD_HEADER (SubseaImu, SUBSEA_KIND_IMU, time) };

  vec3_store (axes_apply (&vehicle->imu.log.axes, specific_force), imu.specific_force);
  vec3_store (axes_apply (&vehicle->imu.log.axes, rate), imu.rate);
  return imu;
}

Axes
axes_invert (const Axes *axes)
{
  Axes inverse = { .yaw_from_east = axes->yaw_from_east };
  for (int i = 0; i < 3 && axes->direction[0]; i++)
    inverse.direction[ABS (axes->direction[i]) - 1] = axes->direction[i] < 0 ? -(i + 1) : i + 1;
  return inverse;
}

SubseaDvl
dvl_unknown (gint64 time)
{
  return (SubseaDvl){
    RECORD_HEADER (SubseaDvl, SUBSEA_KIND_DVL, time),
    .velocity = { NAN, NAN, NAN },
    .covariance = { NAN, NAN, NAN, NAN, NAN, NAN },
    .altitude = NAN,
    .beam_range = { NAN, NAN, NAN, NAN },
  };
}

void
dvl_set_covariance (SubseaDvl *dvl, const double matrix[6], double sigma)
{
  static const double identity[6] = { 1, 0, 0, 1, 0, 1 };
  gboolean has_matrix = matrix[0] > 0 && matrix[3] > 0 && matrix[5] > 0;
  double variance = sigma > 0 ? square (sigma) : NAN;

  for (int i = 0; i < 6; i++)
    dvl->covariance[i] = has_matrix ? known_or (matrix[i], 0) : identity[i] * variance;
}

/* DVLs write zero or less for a range that they did not measure. */
static double
scale_range (double range, double scale)
{
  return range > 0 ? range * scale : NAN;
}

static void
turn_and_scale (SubseaDvl *dvl, const Axes *axes, double scale)
{
  static const int place[3][3] = { { 0, 1, 2 }, { 1, 3, 4 }, { 2, 4, 5 } };
  const SubseaDvl given = *dvl;

  vec3_store (vec3_scale (axes_apply (axes, vec3_load (given.velocity)), scale), dvl->velocity);
  for (int i = 0; i < 3; i++)
    for (int j = i; j < 3; j++) {
      int first = axes->direction[0] ? axes->direction[i] : i + 1,
          second = axes->direction[0] ? axes->direction[j] : j + 1;
      double value = square (scale) * given.covariance[place[i][j]];
      dvl->covariance[place[ABS (first) - 1][ABS (second) - 1]] = first * second < 0 ? -value : value;
    }

  dvl->altitude = scale_range (given.altitude, scale);
  for (int beam = 0; beam < 4; beam++)
    dvl->beam_range[beam] = scale_range (given.beam_range[beam], scale);
}

/* Both a Doppler shift and a travel time turn into metres through the speed of sound. */
static double
find_sound_scale (const Vehicle *vehicle)
{
  return known_or (vehicle->water.sound_speed / vehicle->dvl.sound_speed, 1);
}

void
dvl_apply_settings (SubseaDvl *dvl, const Vehicle *vehicle)
{
  turn_and_scale (dvl, &vehicle->dvl.log.axes, find_sound_scale (vehicle));
}

void
dvl_undo_settings (SubseaDvl *dvl, const Vehicle *vehicle)
{
  Axes inverse = axes_invert (&vehicle->dvl.log.axes);
  turn_and_scale (dvl, &inverse, 1 / find_sound_scale (vehicle));
}

static double
find_heading_offset (const Vehicle *vehicle)
{
  return (vehicle->attitude.log.axes.yaw_from_east ? G_PI / 2 : 0) + vehicle->attitude.declination;
}

/* Flipping two axes of both the world and the body flips the angles about them. */
SubseaAttitude
attitude_from_angles (gint64 time, Vec3 angles, const Vehicle *vehicle)
{
  Vec3 turned = axes_apply (&vehicle->attitude.log.axes, angles);
  gboolean has_tilt = isfinite (turned.x) && isfinite (turned.y);

  return (SubseaAttitude){
    RECORD_HEADER (SubseaAttitude, SUBSEA_KIND_ATTITUDE, time),
    .roll = has_tilt ? angle_wrap (turned.x) : NAN,
    .pitch = has_tilt ? angle_wrap (turned.y) : NAN,
    .heading = angle_wrap (turned.z + find_heading_offset (vehicle)),
  };
}

Vec3
attitude_to_angles (const SubseaAttitude *attitude, const Vehicle *vehicle)
{
  Axes inverse = axes_invert (&vehicle->attitude.log.axes);
  double yaw = angle_wrap (attitude->heading - find_heading_offset (vehicle));
  return axes_apply (&inverse, vec3 (attitude->roll, attitude->pitch, yaw));
}

/* The UNESCO formula for the standard ocean (Fofonoff and Millard, 1983), which allows for the water's compression
 * and for gravity, scaled from that ocean's density at the surface to the one that is given. */
double
depth_from_pressure (double pascals, const Vehicle *vehicle)
{
  double density = vehicle->water.density, latitude = known_or (vehicle->start.latitude, 45 * DEGREE);
  const double surface_volume = 9.72659; /* of a kilogram, in 1e-4 cubic metres */
  double decibars = pascals / 1e4, sine_squared = square (sin (latitude));
  double gravity = 9.780318 * (1 + (5.2788e-3 + 2.36e-5 * sine_squared) * sine_squared) + 1.092e-6 * decibars;
  double potential =
      (((-1.82e-15 * decibars + 2.279e-10) * decibars - 2.2512e-5) * decibars + surface_volume) * decibars;
  return potential / gravity * (1e4 / surface_volume) / density;
}

/* Each step leaves a few hundredths of the error at most. */
double
depth_to_pressure (double depth, const Vehicle *vehicle)
{
  double pascals = 0;
  for (int step = 0; step < 6; step++)
    pascals += (depth - depth_from_pressure (pascals, vehicle)) * 9.8 * vehicle->water.density;
  return pascals;
}
