/* Every key of the vehicle file, with its range and its default. Only vehicle.c includes this. */
#pragma once

#include "angle.h"
#include "units.h"
#include "vehicle-values.h"

#define AT(member) G_STRUCT_OFFSET (Vehicle, member)

/* The range is in the file's units, which are degrees for DEGREES and SI for NUMBERS. */
#define NUMBERS(count, least, most) read_numbers, count, 1, least, most
#define DEGREES(count, least, most) read_numbers, count, DEGREE, least, most
#define NUMBER(least, most) NUMBERS (1, least, most)
#define ANGLE(least, most) DEGREES (1, least, most)
#define POSITION NUMBERS (3, -1000, 1000)
#define SOUND_SPEED NUMBER (LEAST_SOUND_SPEED, 1900)

/* A noise of zero would make a filter's matrices singular. */
#define TINY 1e-12

/* clang-format off */
#define MOUNT_KEYS(group, sensor) \
  { group, "position", AT (sensor.mount.position), POSITION }, \
  { group, "rotation-deg", AT (sensor.mount.body_from_sensor), read_rotation, 3, DEGREE, -360, 360 }

#define COLUMN_KEY(group, sensor, name, first, count) { group, name, AT (sensor.log.names[first]), read_names, count }

#define SENSOR_KEYS(group, sensor) \
  MOUNT_KEYS (group, sensor), \
  { group, "clock-offset", AT (sensor.log.clock_offset), NUMBER (-4e9, 4e9) }, \
  { group, "date-order", AT (sensor.log.date_order), read_date_order }, \
  COLUMN_KEY (group, sensor, "time-column", COLUMN_TIME, 1), \
  COLUMN_KEY (group, sensor, "date-column", COLUMN_DATE, 1), \
  COLUMN_KEY (group, sensor, "valid-column", COLUMN_VALID, 1)

#define FIX_KEYS(group, sensor) \
  SENSOR_KEYS (group, sensor), \
  { group, "sigma", AT (sensor.sigma), NUMBER (TINY, 1e4) }, \
  { group, "wander", AT (sensor.wander), NUMBER (0, 100) }, \
  COLUMN_KEY (group, sensor, "latitude-column", COLUMN_LATITUDE, 1), \
  COLUMN_KEY (group, sensor, "longitude-column", COLUMN_LONGITUDE, 1), \
  COLUMN_KEY (group, sensor, "depth-column", COLUMN_DEPTH, 1), \
  COLUMN_KEY (group, sensor, "sigma-column", COLUMN_FIX_SIGMA, 1)
/* clang-format on */

static const Key keys[] = {
  { "start", "time", AT (start_time), read_time },
  { "start", "latitude", AT (start.latitude), ANGLE (-90, 90) },
  { "start", "longitude", AT (start.longitude), ANGLE (-180, 360) },
  { "start", "depth", AT (start_pose.depth), NUMBER (-100, 12000) },
  { "start", "roll-deg", AT (start_pose.roll), ANGLE (-180, 180) },
  { "start", "pitch-deg", AT (start_pose.pitch), ANGLE (-90, 90) },
  { "start", "heading-deg", AT (start_pose.heading), ANGLE (-360, 360) },
  { "start", "sigma", AT (start_pose.sigma), NUMBER (0, 1e5) },
  { "start", "heading-sigma-deg", AT (start_pose.heading_sigma), ANGLE (0, 180) },

  { "water", "sound-speed", AT (water.sound_speed), SOUND_SPEED },
  { "water", "density", AT (water.density), NUMBER (950, 1300) },

  SENSOR_KEYS ("imu", imu),
  { "imu", "axes", AT (imu.log.axes), read_axes },
  COLUMN_KEY ("imu", imu, "accel-columns", COLUMN_ACCEL_X, 3),
  COLUMN_KEY ("imu", imu, "gyro-columns", COLUMN_GYRO_X, 3),
  { "imu", "accel-noise", AT (imu.accel_noise), NUMBER (TINY, 10) },
  { "imu", "gyro-noise", AT (imu.gyro_noise), NUMBER (TINY, 1) },
  { "imu", "accel-bias-walk", AT (imu.accel_bias_walk), NUMBER (0, 1) },
  { "imu", "gyro-bias-walk", AT (imu.gyro_bias_walk), NUMBER (0, 1) },
  { "imu", "accel-bias", AT (imu.accel_bias), NUMBERS (3, -10, 10) },
  { "imu", "gyro-bias", AT (imu.gyro_bias), NUMBERS (3, -1, 1) },
  { "imu", "accel-bias-sigma", AT (imu.accel_bias_sigma), NUMBER (0, 10) },
  { "imu", "gyro-bias-sigma", AT (imu.gyro_bias_sigma), NUMBER (0, 1) },
  { "imu", "gravity", AT (imu.gravity), NUMBER (9.7, 9.9) },

  SENSOR_KEYS ("attitude", attitude),
  { "attitude", "axes", AT (attitude.log.axes), read_angle_axes },
  COLUMN_KEY ("attitude", attitude, "roll-column", COLUMN_ROLL, 1),
  COLUMN_KEY ("attitude", attitude, "pitch-column", COLUMN_PITCH, 1),
  COLUMN_KEY ("attitude", attitude, "heading-column", COLUMN_HEADING, 1),
  { "attitude", "declination-deg", AT (attitude.declination), ANGLE (-180, 180) },
  { "attitude", "tilt-sigma-deg", AT (attitude.tilt_sigma), ANGLE (TINY, 90) },
  { "attitude", "heading-sigma-deg", AT (attitude.heading_sigma), ANGLE (TINY, 180) },
  { "attitude", "heading-bias-sigma-deg", AT (attitude.heading_bias_sigma), ANGLE (0, 180) },
  { "attitude", "heading-bias-time", AT (attitude.heading_bias_time), NUMBER (1, 1e7) },

  SENSOR_KEYS ("dvl", dvl),
  { "dvl", "axes", AT (dvl.log.axes), read_axes },
  COLUMN_KEY ("dvl", dvl, "velocity-columns", COLUMN_VELOCITY_X, 3),
  COLUMN_KEY ("dvl", dvl, "sigma-column", COLUMN_VELOCITY_SIGMA, 1),
  COLUMN_KEY ("dvl", dvl, "altitude-column", COLUMN_ALTITUDE, 1),
  COLUMN_KEY ("dvl", dvl, "range-columns", COLUMN_RANGE_1, 4),
  { "dvl", "sigma", AT (dvl.sigma), NUMBER (TINY, 100) },
  { "dvl", "wander", AT (dvl.wander), NUMBER (0, 100) },
  { "dvl", "scale-sigma", AT (dvl.scale_sigma), NUMBER (0, 0.5) },
  { "dvl", "sound-speed", AT (dvl.sound_speed), SOUND_SPEED },
  { "dvl", "beam-angle-deg", AT (dvl.beam_angle), ANGLE (0, 89) },
  { "dvl", "beam-azimuth-deg", AT (dvl.beam_azimuth), DEGREES (4, -360, 360) },

  SENSOR_KEYS ("depth", depth),
  COLUMN_KEY ("depth", depth, "depth-column", COLUMN_DEPTH, 1),
  COLUMN_KEY ("depth", depth, "pressure-column", COLUMN_PRESSURE, 1),
  COLUMN_KEY ("depth", depth, "sigma-column", COLUMN_DEPTH_SIGMA, 1),
  { "depth", "sigma", AT (depth.sigma), NUMBER (TINY, 1000) },
  { "depth", "surface-pressure-bar", AT (depth.surface_pressure), read_numbers, 1, 1e5, -0.5, 1.5 },

  FIX_KEYS ("gnss", gnss),
  FIX_KEYS ("usbl", usbl),

  { "sidescan", "port-position", AT (sidescan.position[0]), POSITION },
  { "sidescan", "starboard-position", AT (sidescan.position[1]), POSITION },
  { "sidescan", "rotation-deg", AT (sidescan.rotation), DEGREES (3, -360, 360) },
  { "sidescan", "tilt-deg", AT (sidescan.tilt), ANGLE (-90, 90) },
  { "sidescan", "vertical-beam-deg", AT (sidescan.vertical_beam), ANGLE (0.01, 180) },
  { "sidescan", "horizontal-beam-deg", AT (sidescan.horizontal_beam), ANGLE (0.01, 180) },

  MOUNT_KEYS ("multibeam", multibeam),

  MOUNT_KEYS ("scanning-sonar", scanning_sonar),
  { "scanning-sonar", "vertical-beam-deg", AT (scanning_sonar.vertical_beam), ANGLE (0.01, 180) },
  { "scanning-sonar", "horizontal-beam-deg", AT (scanning_sonar.horizontal_beam), ANGLE (0.01, 180) },

  MOUNT_KEYS ("camera", camera),
  { "camera", "focal", AT (camera.focal), NUMBERS (2, 1, 1e6) },
  { "camera", "centre", AT (camera.centre), NUMBERS (2, -1e5, 1e5) },
  { "camera", "size", AT (camera.size), NUMBERS (2, 16, 1e5) },
  { "camera", "distortion", AT (camera.distortion), NUMBERS (5, -100, 100) },
  { "camera", "start-time", AT (camera.start_time), read_time },
  { "camera", "start-time-sigma", AT (camera.start_time_sigma), NUMBER (0, 1e5) },
};

/* The noise is that of the MEMS IMU, magnetic compass and small DVL that a light vehicle carries. Members that are
 * not listed are zero. */
/* clang-format off */
static const Vehicle defaults = {
  .start = { NAN, NAN },
  .start_pose = { .depth = NAN, .roll = NAN, .pitch = NAN, .heading = NAN, .heading_sigma = NAN },
  .water = { .sound_speed = NAN, .density = 1025 },
  .imu = { .mount.body_from_sensor.w = 1, .accel_noise = 2e-3, .gyro_noise = 3e-4, .accel_bias_walk = 1e-4,
           .gyro_bias_walk = 3e-5, .accel_bias_sigma = 0.1, .gyro_bias_sigma = 0.005, .gravity = NAN },
  .attitude = { .mount.body_from_sensor.w = 1, .tilt_sigma = 0.5 * DEGREE, .heading_sigma = 0.5 * DEGREE,
                .heading_bias_sigma = 3 * DEGREE, .heading_bias_time = 120 },
  .dvl = { .mount.body_from_sensor.w = 1, .sigma = 0.02, .scale_sigma = 0.01, .wander = 0.5, .sound_speed = NAN,
           .beam_angle = NAN, .beam_azimuth = { NAN, NAN, NAN, NAN } },
  .depth = { .mount.body_from_sensor.w = 1, .sigma = 0.05, .surface_pressure = NAN },
  .gnss = { .mount.body_from_sensor.w = 1, .sigma = 2, .wander = 0.5 },
  .usbl = { .mount.body_from_sensor.w = 1, .sigma = 2, .wander = 0.5 },
  .sidescan = { { { NAN, NAN, NAN }, { NAN, NAN, NAN } }, { NAN, NAN, NAN }, NAN, NAN, NAN },
  .multibeam = { .mount.body_from_sensor.w = 1 },
  .scanning_sonar = { .mount.body_from_sensor.w = 1, .vertical_beam = NAN, .horizontal_beam = NAN },
  .camera = { .mount.body_from_sensor.w = 1, .focal = { NAN, NAN }, .centre = { NAN, NAN },
              .start_time_sigma = NAN },
};
/* clang-format on */
