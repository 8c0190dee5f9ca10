/* What the filter believes before its first measurement. */
#include "prior.h"

#include "scalar.h"
#include "sensor-errors.h"

#define GRAVITY_SIGMA 0.005 /* m/s^2: local anomalies, and the gain with depth */

static MotionModel
make_model (const Start *start, const Vehicle *vehicle, const NavigationOptions *options)
{
  return (MotionModel){
    .accel_noise = vehicle->imu.accel_noise,
    .gyro_noise = vehicle->imu.gyro_noise,
    .accel_bias_walk = vehicle->imu.accel_bias_walk,
    .gyro_bias_walk = vehicle->imu.gyro_bias_walk,
    .speed_walk = options->speed_walk,
    .rate_walk = options->rate_walk,
    .rate_time = options->rate_time,
    .compass_slow_sigma = sqrt (COMPASS_SLOW_SHARE) * vehicle->attitude.heading_bias_sigma,
    .compass_time = vehicle->attitude.heading_bias_time,
    .position_walk = vehicle->dvl.wander * vehicle->dvl.sigma * sqrt (2 * VEHICLE_DVL_WANDER_TIME),
    .fix_time = VEHICLE_FIX_WANDER_TIME,
    .earth_rate = vec3_scale (earth_rate_at (start->place.latitude), start->on_earth),
  };
}

static NavState
make_state (const Start *start, const Vehicle *vehicle)
{
  const Mount *imu = &vehicle->imu.mount;
  Quat world_from_body = quat_from_euler (start->angles);

  return (NavState){
    .position = vec3_add (vec3 (0, 0, start->depth), quat_rotate (world_from_body, imu->position)),
    .velocity = quat_rotate (world_from_body, start->body_velocity),
    .world_from_body = world_from_body,
    .accel_bias = quat_rotate (imu->body_from_sensor, vehicle->imu.accel_bias),
    .gyro_bias = quat_rotate (imu->body_from_sensor, vehicle->imu.gyro_bias),
    .gravity = known_or (vehicle->imu.gravity, gravity_at (start->place.latitude)),
  };
}

Eskf
prior_from_start (const Start *start, const Vehicle *vehicle, const NavigationOptions *options)
{
  Eskf eskf = {
    .state = make_state (start, vehicle),
    .model = make_model (start, vehicle, options),
    .plane = local_plane_at (start->place),
  };
  double compass_sigma = vehicle->attitude.heading_bias_sigma;

  eskf_doubt (&eskf, ERROR_POSITION, 2, start->place_sigma);
  eskf_doubt (&eskf, ERROR_DOWN, 1, start->depth_sigma);
  eskf_doubt (&eskf, ERROR_VELOCITY, 3, start->speed_sigma);
  eskf_doubt (&eskf, ERROR_ATTITUDE, 2, start->tilt_sigma);
  eskf_doubt (&eskf, ERROR_HEADING, 1, start->heading_sigma);
  eskf_doubt (&eskf, ERROR_ACCEL_BIAS, 3, vehicle->imu.accel_bias_sigma);
  eskf_doubt (&eskf, ERROR_GYRO_BIAS, 3, vehicle->imu.gyro_bias_sigma);
  eskf_doubt (&eskf, ERROR_RATE, 3, options->rate_walk * sqrt (options->rate_time / 2));
  eskf_doubt (&eskf, ERROR_GRAVITY, 1, GRAVITY_SIGMA);
  eskf_doubt (&eskf, ERROR_DVL_SCALE, 1, vehicle->dvl.scale_sigma);
  eskf_doubt (&eskf, ERROR_COMPASS_COSINE, 2, sqrt (COMPASS_DEVIATION_SHARE) * compass_sigma);
  eskf_doubt (&eskf, ERROR_COMPASS_SLOW, 1, sqrt (COMPASS_SLOW_SHARE) * compass_sigma);
  eskf_doubt (&eskf, ERROR_COMPASS_OFFSET, 1, sqrt (COMPASS_OFFSET_SHARE) * compass_sigma);
  eskf_doubt (&eskf, ERROR_FIX_WANDER, 2, 1);

  /* It is the reference point that is known, and the IMU swings about it with the attitude's error. */
  Transition to_imu = { 0 };
  Vec3 arm = quat_rotate (eskf.state.world_from_body, vehicle->imu.mount.position);
  transition_add_block (&to_imu, ERROR_POSITION, ERROR_ATTITUDE, mat3_skew (vec3_scale (arm, -1)));
  transition_carry (&to_imu, &eskf.covariance);
  return eskf;
}
