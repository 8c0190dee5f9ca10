/* The vehicle file: where the sensors are, how good they are, and what the water is like. */
#pragma once

#include "geodesy.h"
#include "quat.h"
#include "vehicle-log.h"

#include <glib.h>

/* Seconds over which a sensor's wander changes: the ground under a DVL, or a swaying net; a fix's multipath, and
 * the bending of sound. */
#define VEHICLE_DVL_WANDER_TIME 20.0
#define VEHICLE_FIX_WANDER_TIME 60.0

typedef struct {
  Vec3 position; /* from the reference point: forward, right, down */
  Quat body_from_sensor;
} Mount;

/* Values are SI and radians. One that is NaN was not given, and has no default. It holds no pointers. */
typedef struct {
  GeoPoint start;
  gint64 start_time; /* the origin of logs whose times count from zero; 0 if not given */

  struct {
    double depth;
    double sigma; /* of the start's position, along each horizontal axis */
    double roll, pitch, heading;
    double heading_sigma;
  } start_pose;

  struct {
    double sound_speed;
    double density;
  } water;

  struct {
    Mount mount;
    LogSettings log;
    double accel_noise, gyro_noise;         /* densities, per square root of a hertz */
    double accel_bias_walk, gyro_bias_walk; /* per square root of a second */
    Vec3 accel_bias, gyro_bias;             /* at the start, in the axes of the IMU's records, which include them */
    double accel_bias_sigma, gyro_bias_sigma;
    double gravity;
  } imu;

  struct {
    Mount mount;
    LogSettings log;
    double declination; /* east of true north; the reader adds it to each heading */
    double tilt_sigma, heading_sigma;
    double heading_bias_sigma; /* the compass's slow and heading-dependent errors together */
    double heading_bias_time;  /* over which its slow error changes */
  } attitude;

  struct {
    Mount mount;
    LogSettings log;
    double sigma, scale_sigma;
    double wander;          /* the slow error that comes on top, as a multiple of the sigma */
    double sound_speed;     /* that the DVL assumed; the reader corrects to the water's */
    double beam_angle;      /* from its z axis */
    double beam_azimuth[4]; /* from its x axis toward its y axis */
  } dvl;

  struct {
    Mount mount;
    LogSettings log;
    double sigma;
    double surface_pressure; /* what the sensor reads in air */
  } depth;

  struct {
    Mount mount;
    LogSettings log;
    double sigma;
    double wander; /* the slow error that comes on top, as a multiple of the sigma */
  } gnss, usbl;

  struct {
    Vec3 position[2]; /* by SubseaSide */
    Vec3 rotation;    /* roll, pitch and yaw of the pair */
    double tilt, vertical_beam, horizontal_beam;
  } sidescan;

  struct {
    Mount mount;
  } multibeam;

  struct {
    Mount mount;
    double vertical_beam, horizontal_beam;
  } scanning_sonar;

  struct {
    Mount mount;
    double focal[2], centre[2]; /* in pixels, the top left pixel's centre at zero */
    double size[2];             /* of the pictures that those are for; 0 if not given */
    double distortion[5];       /* see lens.h */
    gint64 start_time;          /* of the first frame; 0 if not given */
    double start_time_sigma;
  } camera;
} Vehicle;

/* @text is the file's contents, or NULL for the defaults. @name is for messages. */
Vehicle *vehicle_new (const char *text, const char *name, GError **error);
void vehicle_free (Vehicle *vehicle);

/* The contents of the vehicle file at @location, as UTF-8. */
char *vehicle_load_text (const char *location, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Vehicle, vehicle_free)
