/* How the state moves on between measurements, and how its error grows. */
#include "motion.h"

#include "scalar.h"
#include "units.h"

#define EARTH_RADIUS 6371e3

Vec3
earth_rate_at (double latitude)
{
  return vec3 (EARTH_RATE * cos (latitude), 0, -EARTH_RATE * sin (latitude));
}

/* Somigliana's formula, with the constants of WGS 84. */
double
gravity_at (double latitude)
{
  double sine_squared = square (sin (latitude));
  return 9.7803253359 * (1 + 0.00193185265241 * sine_squared) / sqrt (1 - 0.00669437999013 * sine_squared);
}

/* The level frame turns with the Earth, and tips as the vehicle travels over it. */
static Vec3
frame_rate (const MotionModel *model, Vec3 velocity)
{
  return vec3_add (model->earth_rate, vec3 (velocity.y / EARTH_RADIUS, -velocity.x / EARTH_RADIUS, 0));
}

Vec3
motion_true_rate (const MotionModel *model, const NavState *state, Vec3 measured)
{
  Vec3 of_frame = quat_unrotate (state->world_from_body, frame_rate (model, state->velocity));
  return vec3_sub (vec3_sub (measured, state->gyro_bias), of_frame);
}

/* Turns the body at @rate, and returns its attitude halfway. */
static Mat3
turn_body (NavState *state, Vec3 rate, double duration)
{
  Quat half_turn = quat_exp (vec3_scale (rate, duration / 2));
  Quat halfway = quat_multiply (state->world_from_body, half_turn);

  state->world_from_body = quat_normalize (quat_multiply (halfway, half_turn));
  return mat3_from_quat (halfway);
}

static void
travel (NavState *state, Vec3 final_velocity, Mat3 attitude, double duration, Stride *stride)
{
  Vec3 displacement = vec3_scale (vec3_add (state->velocity, final_velocity), duration / 2);
  state->position = vec3_add (state->position, displacement);
  state->velocity = final_velocity;

  stride->duration += duration;
  stride->attitude_integral = mat3_add (stride->attitude_integral, mat3_scale (attitude, duration));
  stride->displacement = vec3_add (stride->displacement, displacement);
  stride->gravity = state->gravity;
  stride->deviation = vec2 (state->compass.cosine, state->compass.sine);
}

/* What is left of a Gauss-Markov process after a short step. It is exp (-x) to second order, and never negative. */
static double
decay (double duration, double time_constant)
{
  double x = duration / time_constant;
  return 1 / (1 + x + x * x / 2);
}

static void
fade_slow_errors (const MotionModel *model, NavState *state, double duration)
{
  state->compass.slow *= decay (duration, model->compass_time);
  state->fix_wander = vec2_scale (state->fix_wander, decay (duration, model->fix_time));
}

void
motion_integrate (const MotionModel *model, NavState *state, Inertial mean, double duration, Stride *stride)
{
  Mat3 attitude = turn_body (state, motion_true_rate (model, state, mean.rate), duration);

  Vec3 force = mat3_apply (attitude, vec3_sub (mean.specific_force, state->accel_bias));
  Vec3 coriolis = vec3_cross (vec3_scale (model->earth_rate, -2), state->velocity);
  Vec3 acceleration = vec3_add (vec3_add (force, vec3 (0, 0, state->gravity)), coriolis);

  travel (state, vec3_add (state->velocity, vec3_scale (acceleration, duration)), attitude, duration, stride);
  fade_slow_errors (model, state, duration);
  stride->inertial = TRUE;
}

void
motion_extrapolate (const MotionModel *model, NavState *state, double duration, Stride *stride)
{
  Vec3 in_body = quat_unrotate (state->world_from_body, state->velocity);
  Vec3 mean_rate = vec3_scale (state->rate, decay (duration / 2, model->rate_time));
  Mat3 attitude = turn_body (state, mean_rate, duration);

  travel (state, quat_rotate (state->world_from_body, in_body), attitude, duration, stride);
  state->rate = vec3_scale (state->rate, decay (duration, model->rate_time));
  fade_slow_errors (model, state, duration);
  stride->turn = vec3_add (stride->turn, mat3_apply (attitude, vec3_scale (mean_rate, duration)));
  stride->inertial = FALSE;
}

/* With R the attitude, v the velocity, g gravity and w the Earth's rate, the errors move as
 *
 *   position' = velocity - v x attitude
 *   velocity' = g x attitude - R accel_bias - v x R gyro_bias + gravity
 *   attitude' = -w x attitude - R gyro_bias
 *
 * which is taken to second order in time. The Earth's rate matters only to the attitude. */
static void
add_inertial_terms (const MotionModel *model, const Stride *stride, Transition *transition)
{
  double time = stride->duration;
  Mat3 by_bias = mat3_scale (stride->attitude_integral, -1);
  Vec3 fall = vec3 (0, 0, stride->gravity * time);
  Vec3 lever = vec3_add (vec3_scale (stride->displacement, 1 / time), vec3_scale (fall, 0.5));

  transition_add_block (transition, ERROR_POSITION, ERROR_ATTITUDE,
                        mat3_skew (vec3_sub (vec3_scale (fall, time / 2), stride->displacement)));
  transition_add_block (transition, ERROR_POSITION, ERROR_ACCEL_BIAS, mat3_scale (by_bias, time / 2));
  transition_add (transition, ERROR_DOWN, ERROR_GRAVITY, time * time / 2);

  transition_add_block (transition, ERROR_VELOCITY, ERROR_ATTITUDE, mat3_skew (fall));
  transition_add_block (transition, ERROR_VELOCITY, ERROR_ACCEL_BIAS, by_bias);
  transition_add_block (transition, ERROR_VELOCITY, ERROR_GYRO_BIAS, mat3_multiply (mat3_skew (lever), by_bias));
  transition_add (transition, ERROR_VELOCITY + 2, ERROR_GRAVITY, time);

  transition_add_block (transition, ERROR_ATTITUDE, ERROR_ATTITUDE,
                        mat3_skew (vec3_scale (model->earth_rate, -time)));
  transition_add_block (transition, ERROR_ATTITUDE, ERROR_GYRO_BIAS, by_bias);
}

/* Without an IMU the velocity's error turns with the body, and the rate's error adds to the attitude's. */
static void
add_extrapolation_terms (const MotionModel *model, const Stride *stride, Transition *transition)
{
  Mat3 by_attitude = mat3_skew (vec3_scale (stride->displacement, -1));
  Mat3 by_rate = mat3_scale (stride->attitude_integral, decay (stride->duration / 2, model->rate_time));

  transition_add_block (transition, ERROR_POSITION, ERROR_ATTITUDE, by_attitude);
  transition_add_block (transition, ERROR_POSITION, ERROR_RATE,
                        mat3_scale (mat3_multiply (by_attitude, by_rate), 0.5));
  transition_add_block (transition, ERROR_VELOCITY, ERROR_VELOCITY,
                        mat3_add (mat3_from_quat (quat_exp (stride->turn)), mat3_diagonal (-1, -1, -1)));
  transition_add_block (transition, ERROR_ATTITUDE, ERROR_RATE, by_rate);

  for (guint i = ERROR_RATE; i < ERROR_RATE + 3; i++)
    transition_add (transition, i, i, decay (stride->duration, model->rate_time) - 1);
}

/* The true deviation stays as it is, so its error turns back by whatever the heading's error gains. */
static void
add_deviation_terms (const Stride *stride, Transition *transition)
{
  for (guint i = 0, count = transition->count; i < count; i++) {
    TransitionEntry entry = transition->entries[i];

    if (entry.row == ERROR_HEADING) {
      transition_add (transition, ERROR_COMPASS_COSINE, entry.column, stride->deviation.y * entry.value);
      transition_add (transition, ERROR_COMPASS_SINE, entry.column, -stride->deviation.x * entry.value);
    }
  }
}

void
motion_transition (const MotionModel *model, const Stride *stride, Transition *transition)
{
  transition->count = 0;
  for (guint i = 0; i < 3; i++)
    transition_add (transition, ERROR_POSITION + i, ERROR_VELOCITY + i, stride->duration);
  transition_add (transition, ERROR_COMPASS_SLOW, ERROR_COMPASS_SLOW,
                  decay (stride->duration, model->compass_time) - 1);
  for (guint i = ERROR_FIX_WANDER; i < ERROR_FIX_WANDER + 2; i++)
    transition_add (transition, i, i, decay (stride->duration, model->fix_time) - 1);

  if (stride->inertial)
    add_inertial_terms (model, stride, transition);
  else
    add_extrapolation_terms (model, stride, transition);
  add_deviation_terms (stride, transition);
}

/* A random walk of the three states at @rate, which @axes turn into the change of the three at @integral. */
static void
add_integrated_walk (ErrorMatrix *covariance, guint rate, guint integral, Mat3 axes, double walk, double time)
{
  double variance = square (walk) * time;

  error_matrix_add_variance (covariance, rate, 3, variance);
  error_matrix_add_variance (covariance, integral, 3, variance * time * time / 3);
  error_matrix_add_block (covariance, integral, rate, mat3_scale (axes, variance * time / 2));
}

/* The gyros' noise turns the attitude but not the velocity, so it shows in both of their errors. */
static void
add_gyro_noise (ErrorMatrix *covariance, Vec3 velocity, double variance)
{
  Mat3 cross = mat3_skew (velocity);

  error_matrix_add_variance (covariance, ERROR_ATTITUDE, 3, variance);
  error_matrix_add_block (covariance, ERROR_VELOCITY, ERROR_ATTITUDE, mat3_scale (cross, variance));
  error_matrix_add_block (covariance, ERROR_VELOCITY, ERROR_VELOCITY,
                          mat3_scale (mat3_multiply (cross, cross), -variance));
}

void
motion_add_noise (const MotionModel *model, const Stride *stride, ErrorMatrix *covariance)
{
  double time = stride->duration;

  add_integrated_walk (covariance, ERROR_VELOCITY, ERROR_POSITION, mat3_diagonal (1, 1, 1),
                       stride->inertial ? model->accel_noise : model->speed_walk, time);
  if (stride->inertial)
    add_gyro_noise (covariance, vec3_scale (stride->displacement, 1 / time), square (model->gyro_noise) * time);
  else
    add_integrated_walk (covariance, ERROR_RATE, ERROR_ATTITUDE, mat3_scale (stride->attitude_integral, 1 / time),
                         model->rate_walk, time);

  error_matrix_add_variance (covariance, ERROR_POSITION, 2, square (model->position_walk) * time);
  error_matrix_add_variance (covariance, ERROR_ACCEL_BIAS, 3, square (model->accel_bias_walk) * time);
  error_matrix_add_variance (covariance, ERROR_GYRO_BIAS, 3, square (model->gyro_bias_walk) * time);
  error_matrix_add_variance (covariance, ERROR_COMPASS_SLOW, 1,
                             square (model->compass_slow_sigma) * (1 - square (decay (time, model->compass_time))));
  error_matrix_add_variance (covariance, ERROR_FIX_WANDER, 2, 1 - square (decay (time, model->fix_time)));
}
