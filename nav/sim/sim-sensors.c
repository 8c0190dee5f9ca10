/* The navigation sensors: the true motion as each one feels it, and its errors. */
#include "sim-sensors.h"

#include "angle.h"
#include "records.h"
#include "scalar.h"
#include "sim-payload.h"
#include "sim-random.h"
#include "units.h"

/* WGS 84. */
#define EQUATOR_GRAVITY 9.7803253359
#define SOMIGLIANA_CONSTANT 1.93185265e-3
#define ECCENTRICITY_SQUARED 6.69437999e-3
#define GRAVITY_GRADIENT 3.086e-6 /* per metre down */

#define DVL_ALTITUDE_SIGMA 0.03 /* metres */
#define DVL_OUTLIER_SIGMA 1.0   /* m/s: a lock on a fish or a side lobe */
#define USBL_OUTLIER_LEAST 10.0 /* sigmas: an echo by way of the surface */
#define USBL_OUTLIER_MOST 40.0

static double
normal_gravity (double sin_latitude, double depth)
{
  double squared = square (sin_latitude);
  return EQUATOR_GRAVITY * (1 + SOMIGLIANA_CONSTANT * squared) / sqrt (1 - ECCENTRICITY_SQUARED * squared) +
         GRAVITY_GRADIENT * depth;
}

/* How the level frame turns when it moves over the curved Earth. */
static Vec3
tilt_from (double north, double east)
{
  return vec3 (east / SIM_EARTH_RADIUS, -north / SIM_EARTH_RADIUS, 0);
}

/* The Earth's axis in the level frame at @place. */
static Vec3
earth_axis (const LocalPlane *plane, Vec2 place)
{
  Vec3 at_start = vec3 (plane->north.z, 0, -plane->up.z);
  return vec3_sub (at_start, vec3_cross (tilt_from (place.x, place.y), at_start));
}

/* The specific force and the rate against the stars at @lever_arm, in the body's axes. */
static void
feel_motion (const SimSurvey *survey, const SimState *state, Vec3 lever_arm, Vec3 *force, Vec3 *rate)
{
  Vec3 axis = earth_axis (&survey->plane, state->place);
  Vec3 earth_rate = vec3_scale (axis, EARTH_RATE);
  Vec3 frame_rate = vec3_add (earth_rate, tilt_from (state->velocity.x, state->velocity.y));

  Vec3 in_level = vec3_add (state->acceleration, vec3_cross (vec3_add (earth_rate, frame_rate), state->velocity));
  in_level.z -= known_or (survey->vehicle.imu.gravity, normal_gravity (axis.z, state->depth));

  Vec3 frame_in_body = quat_unrotate (state->level_from_body, frame_rate);
  Vec3 tangential = vec3_cross (state->angular_acceleration, lever_arm);
  Vec3 arm_velocity = vec3_cross (state->rate, lever_arm);
  Vec3 inward = vec3_cross (vec3_add (state->rate, vec3_scale (frame_in_body, 2)), arm_velocity);

  *force = vec3_add (quat_unrotate (state->level_from_body, in_level), vec3_add (tangential, inward));
  *rate = vec3_add (state->rate, frame_in_body);
}

SubseaImu
sim_read_imu (const SimSurvey *survey, guint64 index, SimErrors *errors)
{
  const SimOptions *options = &survey->options;
  const Vehicle *vehicle = &survey->vehicle;
  SubseaImu imu = { RECORD_HEADER (SubseaImu, SUBSEA_KIND_IMU, sim_reading_time (index, options->imu_rate)) };
  SimState state = sim_survey_state (survey, imu.header.time);

  Vec3 force, rate;
  feel_motion (survey, &state, vehicle->imu.mount.position, &force, &rate);
  force = vec3_add (quat_unrotate (vehicle->imu.mount.body_from_sensor, force), errors->accel_bias);
  rate = vec3_add (quat_unrotate (vehicle->imu.mount.body_from_sensor, rate), errors->gyro_bias);

  SimRandom random = sim_random_at (options->seed, SIM_DRAW_IMU, index);
  double white = options->error_scale * sqrt (options->imu_rate);
  vec3_store (vec3_add (force, sim_random_vec3 (&random, white * vehicle->imu.accel_noise)), imu.specific_force);
  vec3_store (vec3_add (rate, sim_random_vec3 (&random, white * vehicle->imu.gyro_noise)), imu.rate);

  double walk = options->error_scale / sqrt (options->imu_rate);
  errors->accel_bias =
      vec3_add (errors->accel_bias, sim_random_vec3 (&random, walk * vehicle->imu.accel_bias_walk));
  errors->gyro_bias = vec3_add (errors->gyro_bias, sim_random_vec3 (&random, walk * vehicle->imu.gyro_bias_walk));
  return imu;
}

static gboolean
has_bottom_lock (const SimOptions *options, gint64 time)
{
  double since_loss = sim_seconds (time) - options->dvl_loss_start;
  return since_loss < 0 || since_loss >= options->dvl_loss_duration;
}

static Vec3
wander_at (const SimDrift axes[2], gint64 time)
{
  return vec3 (sim_drift_at (&axes[0], sim_seconds (time)), sim_drift_at (&axes[1], sim_seconds (time)), 0);
}

/* With the scale error, the wander and the noise, in the DVL's own axes. */
static Vec3
measure_velocity (const SimSurvey *survey, gint64 time, const SimState *state, SimRandom *random)
{
  const Mount *mount = &survey->vehicle.dvl.mount;
  Vec3 in_body = quat_unrotate (state->level_from_body, state->velocity);
  Vec3 at_sensor = vec3_add (in_body, vec3_cross (state->rate, mount->position));
  Vec3 believed =
      vec3_add (vec3_scale (at_sensor, 1 + survey->errors.dvl_scale), wander_at (survey->dvl_wander, time));

  return vec3_add (quat_unrotate (mount->body_from_sensor, believed),
                   sim_random_vec3 (random, survey->options.error_scale * survey->vehicle.dvl.sigma));
}

SubseaDvl
sim_read_dvl (const SimSurvey *survey, guint64 index)
{
  const SimOptions *options = &survey->options;
  SubseaDvl dvl = {
    RECORD_HEADER (SubseaDvl, SUBSEA_KIND_DVL, sim_reading_time (index, options->dvl_rate)),
    .velocity = { NAN, NAN, NAN },
    .covariance = { NAN, NAN, NAN, NAN, NAN, NAN },
    .altitude = NAN,
    .beam_range = { NAN, NAN, NAN, NAN },
  };
  if (!has_bottom_lock (options, dvl.header.time))
    return dvl;

  SimRandom random = sim_random_at (options->seed, SIM_DRAW_DVL, index);
  SimState state = sim_survey_state (survey, dvl.header.time);
  Vec3 velocity = measure_velocity (survey, dvl.header.time, &state, &random);
  dvl.altitude = sim_survey_clearance (survey, &state, survey->vehicle.dvl.mount.position) +
                 sim_random_normal (&random, options->error_scale * DVL_ALTITUDE_SIGMA);

  if (sim_random_chance (&random, options->dvl_outliers))
    velocity = vec3_add (velocity, sim_random_vec3 (&random, DVL_OUTLIER_SIGMA));
  vec3_store (velocity, dvl.velocity);

  if (sim_payload_for (options)->adjust_dvl)
    sim_payload_for (options)->adjust_dvl (survey, index, &dvl);
  return dvl;
}

SubseaDepth
sim_read_depth (const SimSurvey *survey, guint64 index)
{
  const SimOptions *options = &survey->options;
  gint64 time = sim_reading_time (index, options->depth_rate);
  SimRandom random = sim_random_at (options->seed, SIM_DRAW_DEPTH, index);
  SimState state = sim_survey_state (survey, time);

  return (SubseaDepth){
    RECORD_HEADER (SubseaDepth, SUBSEA_KIND_DEPTH, time),
    .depth = sim_state_locate (&state, survey->vehicle.depth.mount.position).z +
             sim_random_normal (&random, options->error_scale * survey->vehicle.depth.sigma),
    .sigma = NAN,
  };
}

SubseaAttitude
sim_read_attitude (const SimSurvey *survey, guint64 index)
{
  const SimOptions *options = &survey->options;
  const Vehicle *vehicle = &survey->vehicle;
  gint64 time = sim_reading_time (index, options->attitude_rate);
  SubseaPose pose = sim_survey_pose (survey, time);
  Euler angles =
      quat_to_euler (quat_multiply (pose_world_from_body (&pose), vehicle->attitude.mount.body_from_sensor));

  SimRandom random = sim_random_at (options->seed, SIM_DRAW_ATTITUDE, index);
  Vec3 noise = sim_random_vec3 (&random, options->error_scale);
  double heading_error = sim_survey_compass_error (survey, time) + noise.z * vehicle->attitude.heading_sigma;

  return (SubseaAttitude){
    RECORD_HEADER (SubseaAttitude, SUBSEA_KIND_ATTITUDE, time),
    .roll = angle_wrap (angles.roll + noise.x * vehicle->attitude.tilt_sigma),
    .pitch = angles.pitch + noise.y * vehicle->attitude.tilt_sigma,
    .heading = angle_wrap (angles.yaw + heading_error),
  };
}

gboolean
sim_read_fix (const SimSurvey *survey, guint64 index, SubseaFix *fix)
{
  const SimOptions *options = &survey->options;
  gint64 time = sim_reading_time (index, options->fix_rate);
  double from_an_end = fmin (sim_seconds (time), sim_seconds (survey->end_time) - sim_seconds (time));
  if (options->fixes == SIM_FIXES_ENDS && from_an_end >= options->fix_span)
    return FALSE;

  gboolean usbl = options->fixes == SIM_FIXES_USBL;
  double sigma = usbl ? survey->vehicle.usbl.sigma : survey->vehicle.gnss.sigma;
  Vec3 lever_arm = usbl ? survey->vehicle.usbl.mount.position : survey->vehicle.gnss.mount.position;
  SimRandom random = sim_random_at (options->seed, SIM_DRAW_FIX, index);
  SimState state = sim_survey_state (survey, time);
  Vec3 error =
      vec3_add (wander_at (survey->fix_wander, time), sim_random_vec3 (&random, options->error_scale * sigma));
  Vec3 measured = vec3_add (sim_state_locate (&state, lever_arm), error);

  Vec2 place = vec2 (measured.x, measured.y);
  if (usbl && sim_random_chance (&random, options->usbl_outliers)) {
    double distance = sigma * sim_random_range (&random, USBL_OUTLIER_LEAST, USBL_OUTLIER_MOST);
    place = vec2_add (place, vec2_scale (vec2_from_angle (sim_random_range (&random, 0, 2 * G_PI)), distance));
  }

  GeoPoint point = local_plane_to_geo (&survey->plane, place);
  *fix = (SubseaFix){
    RECORD_HEADER (SubseaFix, SUBSEA_KIND_FIX, time),
    .latitude = point.latitude,
    .longitude = point.longitude,
    .depth = usbl ? measured.z : NAN,
    .sigma = NAN,
    .source = usbl ? SUBSEA_FIX_USBL : SUBSEA_FIX_GNSS,
  };
  return TRUE;
}

/* Takes in the next DVL reading. The vehicle knows its mounts and spots the outliers, but believes its compass and
 * the DVL's scale. Without bottom lock it keeps the last speed. */
static void
reckon (const SimSurvey *survey, SimReckoning *reckoning)
{
  const SimOptions *options = &survey->options;
  const Mount *mount = &survey->vehicle.dvl.mount;
  gint64 time = sim_reading_time (reckoning->next, options->dvl_rate);
  SimState state = sim_survey_state (survey, time);

  if (has_bottom_lock (options, time) || reckoning->next == 0) {
    SimRandom random = sim_random_at (options->seed, SIM_DRAW_DVL, reckoning->next);
    Vec3 at_sensor = quat_rotate (mount->body_from_sensor, measure_velocity (survey, time, &state, &random));
    reckoning->velocity = vec3_sub (at_sensor, vec3_cross (state.rate, mount->position));
  }

  Vec3 in_level = quat_rotate (state.level_from_body, reckoning->velocity);
  Vec2 believed = vec2_rotate (vec2 (in_level.x, in_level.y), sim_survey_compass_error (survey, time));
  reckoning->drift = vec2_add (reckoning->drift, vec2_scale (reckoning->growth, 1 / options->dvl_rate));
  reckoning->growth = vec2_sub (believed, vec2 (state.velocity.x, state.velocity.y));
  reckoning->next++;
}

static SubseaPose
dead_reckoned_pose (const SimSurvey *survey, gint64 time, SimReckoning *reckoning)
{
  double rate = survey->options.dvl_rate;
  while (sim_reading_time (reckoning->next, rate) <= time)
    reckon (survey, reckoning);

  double since_reading = sim_seconds (time) - (double) (reckoning->next - 1) / rate;
  SimState state = sim_survey_state (survey, time);
  state.place = vec2_add (state.place, vec2_add (reckoning->drift, vec2_scale (reckoning->growth, since_reading)));
  state.angles.yaw += sim_survey_compass_error (survey, time);

  SubseaPose pose = sim_survey_pose_of (survey, &state);
  pose.flags = SUBSEA_POSE_DEAD_RECKONED;
  return pose;
}

double
sim_tow_heading_error (const SimSurvey *survey, guint line)
{
  SimRandom random = sim_random_at (survey->options.seed, SIM_DRAW_TOW_HEADING, line);
  return sim_random_normal (&random, survey->options.error_scale * survey->options.tow_heading_sigma);
}

/* The ship is the layback ahead of the fish, and its position is held from one whole second to the next. */
static SubseaPose
towed_pose (const SimSurvey *survey, gint64 time)
{
  const SimOptions *options = &survey->options;
  guint64 second = (time - SIM_START_TIME) / SUBSEA_SECOND;
  SimState at_fix = sim_survey_state (survey, sim_reading_time (second, 1));
  SimRandom random = sim_random_at (options->seed, SIM_DRAW_TOW_FIX, second);
  Vec3 noise = sim_random_vec3 (&random, options->error_scale * survey->vehicle.gnss.sigma);
  Vec2 cable = vec2_scale (vec2_from_angle (at_fix.angles.yaw), options->layback);

  SimState state = sim_survey_state (survey, time);
  guint line = (guint) fmax (state.line, 0);
  state.place = vec2_add (vec2_add (at_fix.place, cable), vec2 (noise.x, noise.y));
  state.angles.yaw +=
      lerp (sim_tow_heading_error (survey, line), sim_tow_heading_error (survey, line + 1), state.line - line);
  return sim_survey_pose_of (survey, &state);
}

SubseaPose
sim_read_pose (const SimSurvey *survey, gint64 time, SimReckoning *reckoning)
{
  switch (survey->options.ping_pose) {
  case SIM_POSE_DEAD_RECKONED:
    return dead_reckoned_pose (survey, time, reckoning);
  case SIM_POSE_TOWED:
    return towed_pose (survey, time);
  default:
    return sim_survey_pose (survey, time);
  }
}
