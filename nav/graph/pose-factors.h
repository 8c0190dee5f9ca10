/* The factors that need no sensor: priors, relative poses, and points seen from a pose. */
#pragma once

#include "graph.h"
#include "rigid.h"

/* Adds a factor that holds each number of a vector near its @mean. */
guint graph_add_vector_prior (Graph *graph, guint variable, const double *mean, const double *sigmas);

/* Adds a vector with such a prior, and returns the variable. A @mean of NULL is all zeros. */
guint graph_add_unknown (Graph *graph, guint size, const double *mean, const double *sigmas);

/* On one pose. The data is a Pose2 or a Pose3, and the residual is as below, from the world's frame. */
extern const FactorType factor_pose2_prior, factor_pose3_prior;

/* On two poses a and b. The data is b as measured in the frame of a, and the residual is the estimate of that in
 * the frame of the measurement: for a Pose2 its x, y and angle, and for a Pose3 its x, y, z and twice the vector
 * part of its quaternion, which is the rotation vector while that is small. */
extern const FactorType factor_pose2_between, factor_pose3_between;

/* On a pose and a point in the plane. The data is the point as measured in the pose's frame, a Vec2. */
extern const FactorType factor_pose2_point;
