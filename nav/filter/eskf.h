/* The error-state Kalman filter itself: a state, its covariance, and the steps that change them. It knows nothing
 * of records, clocks or bad readings. */
#pragma once

#include "estimate.h"
#include "motion.h"
#include "observations.h"
#include "stage.h"

typedef struct {
  NavState state;
  ErrorMatrix covariance; /* as it was before the stride; each step that needs it brings it up to date */
  Stride stride;
  MotionModel model;
  LocalPlane plane; /* follows the vehicle, so that it is always level and points north */
  Stage *smoother;  /* or NULL */
} Eskf;

/* How an observation compares with what was expected. */
typedef struct {
  double nis;
  double sigma[3];
} Surprise;

/* Moves the state on. @mean is what the IMU read meanwhile, or NULL if there is none. */
void eskf_predict (Eskf *eskf, const Inertial *mean, double duration);

Surprise eskf_compare (Eskf *eskf, const Observation *observation);
void eskf_update (Eskf *eskf, const Observation *observation);

/* Admits that @count errors from @start on may be larger, by @sigma, than the covariance says. */
void eskf_doubt (Eskf *eskf, guint start, guint count, double sigma);

/* Changes the error, outside the motion, by the Jacobian @transition. */
void eskf_carry (Eskf *eskf, const Transition *transition);

/* Turns the vehicle, with its velocity, about the IMU. It is for corrections too large for a linear update. */
void eskf_set_attitude (Eskf *eskf, Quat world_from_body);

/* Of the point @arm from the IMU. The next record that the smoother gets must be the one that carries it. */
Estimate eskf_estimate (Eskf *eskf, Vec3 arm);
