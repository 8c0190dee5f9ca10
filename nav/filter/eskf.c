/* The error-state Kalman filter itself. */
#include "eskf.h"

#include "scalar.h"
#include "smoother.h"

#define LONGEST_STRIDE 0.1 /* seconds, over which the Jacobian can be taken as constant */
#define PLANE_REACH 100.0  /* metres, within which the Earth is flat to a millimetre and 0.001 degrees */

/* The plane's north turns a little as it moves. That is too little to matter to the covariance. */
static void
move_plane (Eskf *eskf)
{
  NavState *state = &eskf->state;
  GeoPoint here = local_plane_to_geo (&eskf->plane, vec2 (state->position.x, state->position.y));
  Quat new_from_old = quat_exp (vec3 (0, 0, -local_plane_north_at (&eskf->plane, here)));

  eskf_set_attitude (eskf, quat_multiply (new_from_old, state->world_from_body));
  state->position.x = state->position.y = 0;
  eskf->plane = local_plane_at (here);
  if (vec3_norm (eskf->model.earth_rate) > 0)
    eskf->model.earth_rate = earth_rate_at (here.latitude);
}

static void
settle (Eskf *eskf)
{
  if (eskf->stride.duration == 0)
    return;

  Transition transition;
  motion_transition (&eskf->model, &eskf->stride, &transition);
  transition_carry (&transition, &eskf->covariance);
  motion_add_noise (&eskf->model, &eskf->stride, &eskf->covariance);

  if (eskf->smoother)
    smoother_note_stride (eskf->smoother, &eskf->model, &eskf->stride);
  eskf->stride = (Stride){ 0 };
}

void
eskf_predict (Eskf *eskf, const Inertial *mean, double duration)
{
  if (eskf->stride.inertial != (mean != NULL))
    settle (eskf);

  while (duration > 0) {
    double step = fmin (duration, LONGEST_STRIDE);
    duration -= step;

    if (eskf->stride.duration + step > 1.01 * LONGEST_STRIDE)
      settle (eskf);
    if (mean)
      motion_integrate (&eskf->model, &eskf->state, *mean, step, &eskf->stride);
    else
      motion_extrapolate (&eskf->model, &eskf->state, step, &eskf->stride);
  }

  if (square (eskf->state.position.x) + square (eskf->state.position.y) > square (PLANE_REACH))
    move_plane (eskf);
}

/* Takes from each row of an observation what the rows before it say about its noise, so that the rows become
 * independent. Their variances are left on the diagonal. */
static void
decorrelate (Observation *observation)
{
  Mat3 *noise = &observation->noise;

  for (guint pivot = 0; pivot < observation->dimension; pivot++)
    for (guint row = pivot + 1; row < observation->dimension; row++) {
      double share = noise->at[row][pivot] / noise->at[pivot][pivot];

      observation->residual[row] -= share * observation->residual[pivot];
      error_vector_add (&observation->jacobian[row], -share, &observation->jacobian[pivot]);
      for (guint column = pivot; column < observation->dimension; column++)
        noise->at[row][column] -= share * noise->at[pivot][column];
    }
}

Surprise
eskf_compare (Eskf *eskf, const Observation *observation)
{
  Observation total = *observation;
  Surprise surprise = { 0 };

  settle (eskf);
  for (guint i = 0; i < total.dimension; i++) {
    ErrorVector spread = error_matrix_apply (&eskf->covariance, &total.jacobian[i]);
    for (guint j = 0; j < total.dimension; j++)
      total.noise.at[i][j] += error_vector_dot (&spread, &total.jacobian[j]);
    surprise.sigma[i] = sqrt (total.noise.at[i][i]);
  }

  decorrelate (&total);
  for (guint i = 0; i < total.dimension; i++)
    surprise.nis += square (total.residual[i]) / total.noise.at[i][i];
  return surprise;
}

/* One row at a time, which needs no inverse. */
void
eskf_update (Eskf *eskf, const Observation *observation)
{
  Observation rows = *observation;
  ErrorVector error = { 0 };

  settle (eskf);
  decorrelate (&rows);

  for (guint i = 0; i < rows.dimension; i++) {
    const ErrorVector *jacobian = &rows.jacobian[i];
    ErrorVector spread = error_matrix_apply (&eskf->covariance, jacobian);
    double variance = error_vector_dot (jacobian, &spread) + rows.noise.at[i][i];
    double residual = rows.residual[i] - error_vector_dot (jacobian, &error);

    ErrorVector gain = { 0 };
    error_vector_add (&gain, 1 / variance, &spread);
    error_vector_add (&error, residual, &gain);
    error_matrix_joseph (&eskf->covariance, &gain, &spread, variance);

    if (eskf->smoother)
      smoother_note_update (eskf->smoother, jacobian, &gain, residual, variance);
  }
  eskf->state = nav_state_correct (&eskf->state, &error);
}

void
eskf_doubt (Eskf *eskf, guint start, guint count, double sigma)
{
  settle (eskf);
  error_matrix_add_variance (&eskf->covariance, start, count, square (sigma));
}

void
eskf_carry (Eskf *eskf, const Transition *transition)
{
  settle (eskf);
  transition_carry (transition, &eskf->covariance);
  if (eskf->smoother)
    smoother_note_transition (eskf->smoother, transition);
}

void
eskf_set_attitude (Eskf *eskf, Quat world_from_body)
{
  NavState *state = &eskf->state;

  state->velocity = quat_rotate (world_from_body, quat_unrotate (state->world_from_body, state->velocity));
  state->world_from_body = world_from_body;
}

Estimate
eskf_estimate (Eskf *eskf, Vec3 arm)
{
  ErrorVector spread[ESTIMATE_SIZE];

  settle (eskf);
  Estimate estimate = estimate_from_state (&eskf->state, &eskf->covariance, &eskf->plane, arm, spread);
  if (eskf->smoother)
    smoother_note_estimate (eskf->smoother, &estimate, spread);
  return estimate;
}
