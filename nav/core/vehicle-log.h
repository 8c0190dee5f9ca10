/* What the vehicle file can say about how one sensor's log is written. The log readers apply all of it. */
#pragma once

#include "vec3.h"

#include <glib.h>

/* What a column can hold. The parts of a vector follow each other. */
typedef enum {
  COLUMN_TIME,
  COLUMN_DATE,
  COLUMN_ACCEL_X,
  COLUMN_ACCEL_Y,
  COLUMN_ACCEL_Z,
  COLUMN_GYRO_X,
  COLUMN_GYRO_Y,
  COLUMN_GYRO_Z,
  COLUMN_VELOCITY_X,
  COLUMN_VELOCITY_Y,
  COLUMN_VELOCITY_Z,
  COLUMN_VELOCITY_SIGMA,
  COLUMN_COVARIANCE_XX,
  COLUMN_COVARIANCE_XY,
  COLUMN_COVARIANCE_XZ,
  COLUMN_COVARIANCE_YY,
  COLUMN_COVARIANCE_YZ,
  COLUMN_COVARIANCE_ZZ,
  COLUMN_RANGE_1,
  COLUMN_RANGE_2,
  COLUMN_RANGE_3,
  COLUMN_RANGE_4,
  COLUMN_ALTITUDE,
  COLUMN_VALID,
  COLUMN_DEPTH,
  COLUMN_DEPTH_SIGMA,
  COLUMN_PRESSURE,
  COLUMN_ROLL,
  COLUMN_PITCH,
  COLUMN_HEADING,
  COLUMN_HEADING_SIGMA,
  COLUMN_LATITUDE,
  COLUMN_LONGITUDE,
  COLUMN_FIX_SIGMA,
  COLUMN_FIX_QUALITY,
  COLUMN_SIGMA_NORTH,
  COLUMN_SIGMA_EAST,
  COLUMN_COVARIANCE_NORTH_EAST,
  COLUMN_SOUNDING_FORWARD,
  COLUMN_SOUNDING_RIGHT,
  COLUMN_SOUNDING_DOWN,
  COLUMN_BEAM_ANGLE,
  COLUMN_BEAM_RANGE,
  COLUMN_BEAM_NUMBER,
  COLUMN_TIDE,
  COLUMN_COUNT,
} Column;

/* A name in the log's header, perhaps followed by the unit that the header lacks, as in "a1 [g]". */
typedef struct {
  char text[80];
} ColumnName;

/* Where the log's x, y and z point. All zeros means forward, right and down. */
typedef struct {
  gint8 direction[3];     /* 1, 2 or 3 for forward, right or down; negative for the opposite */
  gboolean yaw_from_east; /* otherwise from north */
} Axes;

typedef enum {
  DATE_ORDER_UNKNOWN,
  DATE_ORDER_DAY_FIRST,
  DATE_ORDER_MONTH_FIRST,
} DateOrder;

/* All zeros is a plain log. */
typedef struct {
  double clock_offset; /* added to the log's times */
  DateOrder date_order;
  Axes axes;
  ColumnName names[COLUMN_COUNT]; /* empty where the usual names apply */
} LogSettings;

/* The same vector along forward, right and down. */
static inline Vec3
axes_apply (const Axes *axes, Vec3 in_log)
{
  if (axes->direction[0] == 0)
    return in_log;

  double values[3], turned[3] = { 0 };
  vec3_store (in_log, values);
  for (int i = 0; i < 3; i++)
    turned[ABS (axes->direction[i]) - 1] = axes->direction[i] < 0 ? -values[i] : values[i];
  return vec3_load (turned);
}
