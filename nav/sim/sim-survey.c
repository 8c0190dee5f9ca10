/* Puts the route, the seabed and the motion together, and draws the errors that last. */
#include "sim-survey.h"

#include "angle.h"
#include "scalar.h"
#include "sim-payload.h"
#include "sim-random.h"
#include "units.h"

/* Where the vehicle file is silent, the sonar is that of Haraldstad's thesis, at the reference point. */
static void
complete_vehicle (Vehicle *vehicle, const SimOptions *options)
{
  if (!isfinite (vehicle->start.latitude) || !isfinite (vehicle->start.longitude))
    vehicle->start = options->start;
  vehicle->water.sound_speed = known_or (vehicle->water.sound_speed, USUAL_SOUND_SPEED);

  Vec3 *vectors[] = { &vehicle->sidescan.position[0], &vehicle->sidescan.position[1], &vehicle->sidescan.rotation };
  for (gsize i = 0; i < G_N_ELEMENTS (vectors); i++)
    if (!vec3_is_finite (*vectors[i]))
      *vectors[i] = vec3 (0, 0, 0);

  vehicle->sidescan.tilt = known_or (vehicle->sidescan.tilt, 25 * DEGREE);
  vehicle->sidescan.vertical_beam = known_or (vehicle->sidescan.vertical_beam, 60 * DEGREE);
  vehicle->sidescan.horizontal_beam = known_or (vehicle->sidescan.horizontal_beam, 0.5 * DEGREE);
}

static SimErrors
draw_errors (const SimOptions *options, const Vehicle *vehicle)
{
  SimRandom random = sim_random_at (options->seed, SIM_DRAW_CONSTANTS, 0);
  double scale = options->error_scale;
  double compass_sigma = scale * vehicle->attitude.heading_bias_sigma;
  double heading_share = 1 - options->compass_offset_share - options->compass_slow_share;

  SimErrors errors;
  errors.accel_bias =
      vec3_add (vehicle->imu.accel_bias, sim_random_vec3 (&random, scale * vehicle->imu.accel_bias_sigma));
  errors.gyro_bias =
      vec3_add (vehicle->imu.gyro_bias, sim_random_vec3 (&random, scale * vehicle->imu.gyro_bias_sigma));
  errors.dvl_scale = sim_random_normal (&random, scale * vehicle->dvl.scale_sigma);
  errors.compass_cos = sim_random_normal (&random, compass_sigma * sqrt (heading_share));
  errors.compass_sin = sim_random_normal (&random, compass_sigma * sqrt (heading_share));
  errors.compass_offset = sim_random_normal (&random, compass_sigma * sqrt (options->compass_offset_share));
  return errors;
}

static void
draw_drifts (SimSurvey *survey, double duration)
{
  const SimOptions *options = &survey->options;
  const Vehicle *vehicle = &survey->vehicle;
  double scale = options->error_scale;
  double compass = scale * vehicle->attitude.heading_bias_sigma * sqrt (options->compass_slow_share);
  double dvl = scale * vehicle->dvl.wander * vehicle->dvl.sigma;
  double fix = scale * (options->fixes == SIM_FIXES_USBL ? vehicle->usbl.wander * vehicle->usbl.sigma
                                                         : vehicle->gnss.wander * vehicle->gnss.sigma);

  survey->compass_drift =
      sim_drift_draw (options->seed, SIM_DRAW_COMPASS, compass, vehicle->attitude.heading_bias_time, duration);
  for (int axis = 0; axis < 2; axis++) {
    survey->dvl_wander[axis] =
        sim_drift_draw (options->seed, SIM_DRAW_DVL_FORWARD + axis, dvl, VEHICLE_DVL_WANDER_TIME, duration);
    survey->fix_wander[axis] =
        sim_drift_draw (options->seed, SIM_DRAW_FIX_NORTH + axis, fix, VEHICLE_FIX_WANDER_TIME, duration);
  }
}

SimSurvey *
sim_survey_new (const SimOptions *options, const Vehicle *vehicle, GError **error)
{
  if (!sim_options_check (options, error))
    return NULL;

  g_autoptr (Vehicle) standard = vehicle ? NULL : vehicle_new (NULL, NULL, NULL);
  g_autoptr (SimSurvey) survey = g_new0 (SimSurvey, 1);
  survey->options = *options;
  survey->vehicle = vehicle ? *vehicle : *standard;
  complete_vehicle (&survey->vehicle, options);
  survey->plane = local_plane_at (survey->vehicle.start);

  const SimPayload *payload = sim_payload_for (options);
  if (payload->prepare && !payload->prepare (&survey->options, &survey->vehicle, error))
    return NULL;
  options = &survey->options;

  survey->route = sim_route_new (options);
  survey->objects = sim_objects_new (options, survey->route);
  survey->seabed = sim_seabed_new (options, survey->objects);
  survey->motion = sim_motion_new (options, survey->route, survey->seabed, error);
  if (!survey->motion)
    return NULL;

  double duration = sim_motion_duration (survey->motion);
  survey->end_time = SIM_START_TIME + llround (duration * 1000) * MILLISECOND;
  survey->errors = draw_errors (options, &survey->vehicle);
  draw_drifts (survey, duration);
  return g_steal_pointer (&survey);
}

void
sim_survey_free (SimSurvey *survey)
{
  sim_drift_clear (&survey->compass_drift);
  for (int axis = 0; axis < 2; axis++) {
    sim_drift_clear (&survey->dvl_wander[axis]);
    sim_drift_clear (&survey->fix_wander[axis]);
  }
  g_clear_pointer (&survey->motion, sim_motion_free);
  g_clear_pointer (&survey->seabed, sim_seabed_free);
  g_clear_pointer (&survey->objects, g_array_unref);
  g_clear_pointer (&survey->route, g_array_unref);
  g_free (survey);
}

SimState
sim_survey_state (const SimSurvey *survey, gint64 time)
{
  return sim_motion_at (survey->motion, sim_seconds (time));
}

SubseaPose
sim_survey_pose_of (const SimSurvey *survey, const SimState *state)
{
  GeoPoint point = local_plane_to_geo (&survey->plane, state->place);
  SubseaPose pose = POSE_UNKNOWN;

  pose_set_position (&pose, point);
  pose.depth = state->depth;
  pose.roll = state->angles.roll;
  pose.pitch = state->angles.pitch;
  pose.heading = angle_wrap (state->angles.yaw - local_plane_north_at (&survey->plane, point));
  return pose;
}

SubseaPose
sim_survey_pose (const SimSurvey *survey, gint64 time)
{
  SimState state = sim_survey_state (survey, time);
  return sim_survey_pose_of (survey, &state);
}

Vec3
sim_state_locate (const SimState *state, Vec3 lever_arm)
{
  return vec3_add (vec3 (state->place.x, state->place.y, state->depth),
                   quat_rotate (state->level_from_body, lever_arm));
}

double
sim_survey_clearance (const SimSurvey *survey, const SimState *state, Vec3 lever_arm)
{
  Vec3 point = sim_state_locate (state, lever_arm);
  return sim_seabed_depth (survey->seabed, vec2 (point.x, point.y)) - point.z;
}

double
sim_survey_altitude (const SimSurvey *survey, gint64 time)
{
  const Vec3 *transducers = survey->vehicle.sidescan.position;
  SimState state = sim_survey_state (survey, time);
  return sim_survey_clearance (survey, &state, vec3_lerp (transducers[0], transducers[1], 0.5));
}

double
sim_survey_reflectivity (const SimSurvey *survey, GeoPoint point)
{
  return sim_seabed_at (survey->seabed, local_plane_from_geo (&survey->plane, point)).reflectivity;
}

double
sim_survey_compass_error (const SimSurvey *survey, gint64 time)
{
  double heading = sim_survey_pose (survey, time).heading;

  return survey->errors.compass_offset + survey->errors.compass_cos * cos (heading) +
         survey->errors.compass_sin * sin (heading) + sim_drift_at (&survey->compass_drift, sim_seconds (time));
}
