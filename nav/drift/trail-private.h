/* What the files of the trail share. */
#pragma once

#include "trail.h"

#define STALE (SUBSEA_SECOND / 2)        /* a reading of the compass or the gyro */
#define LONGEST_STEP (5 * SUBSEA_SECOND) /* between points; more is a gap */
#define LONGEST_FILTER_STEP (30 * SUBSEA_SECOND)

/* What is summed from the start, as of one point. */
typedef struct {
  guint point;
  gboolean after_gap;
  double gyro_heading, coast_variance;
  guint gyro_silences;
} Mark;

typedef struct _Gathering {
  GArray *marks; /* those that wait to become knots */
  GArray *fixes; /* those that wait for the knots */
  Mark newest, marked, knotted;
  Vec3 velocity; /* at the newest point */
  double roughness;
  double speed, dvl_speeds, filter_speeds; /* the filter's last, and fading sums of both */

  gint64 compass_time, gyro_time, dvl_time;
  double compass, gyro_heading, gyro_rate;
  guint gyro_silences, speeds, depths;
} Gathering;

static inline gboolean
is_gap (const Trail *trail, const TrailPoint *from, const TrailPoint *to)
{
  return to->time - from->time > (trail->filtered ? LONGEST_FILTER_STEP : LONGEST_STEP);
}

/* Call it after each new point. */
void trail_make_knots (Trail *trail);
