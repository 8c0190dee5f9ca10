/* The account of the sensors' errors that the filter and every SLAM share. */
#pragma once

#include "angle.h"
#include "scalar.h"
#include "vehicle.h"

/* Shares of the variance of a compass's error. Iron on the vehicle and the changing field around it take most; the
 * rest is a wrong mount or declination. */
#define COMPASS_DEVIATION_SHARE 0.45
#define COMPASS_SLOW_SHARE 0.45
#define COMPASS_OFFSET_SHARE 0.1

/* m/s² of error without a DVL: gravity through the tilt error of a settled filter, 0.05 degrees. */
#define COAST_ACCELERATION 0.008

#define GIVEN_HEADING_SIGMA (1 * DEGREE)

/* Of heading-deg under [start]. */
static inline double
start_heading_sigma (const Vehicle *vehicle)
{
  return known_or (vehicle->start_pose.heading_sigma, GIVEN_HEADING_SIGMA);
}

/* A Gauss-Markov process that lasts for @time keeps this share after @seconds. */
static inline double
markov_keep (double seconds, double time)
{
  return exp (-fabs (seconds) / time);
}

/* The sigma of what is then new in it. */
static inline double
markov_noise (double sigma, double keep)
{
  return sigma * sqrt (1 - keep * keep);
}
