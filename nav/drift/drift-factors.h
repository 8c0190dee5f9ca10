/* The factors of dead reckoning. A knot's variable is the correction there: north, east and heading. */
#pragma once

#include "graph.h"
#include "trail.h"

/* For a measurement that is now and then far out. */
#define OUTLIER_KERNEL ((Kernel){ KERNEL_HUBER, 3 })

/* The numbers of the navigation's calibration. Each is an error of the sensor, not its correction. */
enum {
  COMPASS_OFFSET,
  COMPASS_COSINE, /* times the cosine of the heading */
  COMPASS_SINE,
  GYRO_SCALE,
  SPEED_SCALE,
  SPEED_ANGLE, /* by which the DVL's idea of forward lies to starboard of the sonar's */
  LAYBACK,     /* by which the fixes lie ahead of the sonar */
  NAVIGATION_SIZE,
};

/* On two vectors of 1, 2 or 3 numbers. The data is how much of each number is kept from the first to the second. */
extern const FactorType factor_decay[4];

/* On two knots and the navigation. The data is the plain step, a Vec2, which turns with the heading. */
extern const FactorType factor_reckoned_step;

/* On two knots and the navigation: the compass's slow error is a Gauss-Markov process. */
typedef struct {
  double heading[2]; /* plain */
  double reading[2]; /* less the plain heading */
  double keep;
} CompassLeg;
extern const FactorType factor_compass_leg;

/* On one knot and the navigation: the slow error itself, by the second half of a CompassLeg. */
extern const FactorType factor_compass_start;

/* On two knots, the navigation and the gyro's bias. */
typedef struct {
  double plain_turn, gyro_turn, duration;
} GyroLeg;
extern const FactorType factor_gyro_leg;

/* On two knots and the slow error of the fixes. */
typedef struct {
  Instant instant;
  Vec2 antenna; /* forward and right */
  Vec2 fix;
} FixAt;
extern const FactorType factor_fix;

/* On the 2, 3 or 4 different knots around two instants. The residual is the later pose in the frame of the earlier,
 * less what was measured: forward, right and turn. */
enum {
  LINK_MOST_KNOTS = 4
};
typedef struct {
  guint knot_count;
  Pose2 plain[2];
  double weights[2][LINK_MOST_KNOTS]; /* of each knot's correction at each instant */
  Pose2 measured;
} Link;
extern const FactorType factor_link[LINK_MOST_KNOTS + 1];

/* For a sensor's own factors. The first two of @knots and of @jacobians are those of the knots around @instant. */

double instant_heading (const Instant *instant, const double *const *knots);

/* The place at @offset from the vehicle. Unless @jacobians is NULL, it sets their first two rows. */
Vec2 instant_locate (const Instant *instant, Vec2 offset, const double *const *knots, double *const *jacobians);

/* Sets a column in the first two rows of a Jacobian with @width columns. */
static inline void
jacobian_set_column (double *jacobian, guint width, guint column, Vec2 value)
{
  jacobian[column] = value.x;
  jacobian[width + column] = value.y;
}

static inline void
jacobian_set_identity (double *jacobian, guint width, double factor)
{
  jacobian[0] = jacobian[width + 1] = factor;
}
