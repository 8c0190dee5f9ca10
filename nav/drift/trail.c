/* Gathers the track, and what the raw sensors say along it.
 *
 * A filter's heading has errors that change as it learns, and its position steps when it does. So only its speed in
 * the body's axes is kept, and the graph is given the raw compass and gyro, whose errors are simple.
 */
#include "trail-private.h"

#include "readings.h"
#include "records.h"
#include "scan-beam.h"
#include "sensor-errors.h"
#include "units.h"
#include "utc.h"

#define POINT_SPACING (SUBSEA_SECOND * 9 / 100) /* at least; it follows the yaw of a small vehicle */
#define LONGEST_SUM 1.5 /* s between points, beyond which their speeds do not give the step */

#define DVL_SILENCE 1.0            /* s */
#define LONGEST_COAST 60.0         /* s, after which the speed is as wrong as it gets */
#define UNAIDED_VARIANCE_RATE 0.05 /* m²/s, when only fixes hold a filter's speed */
#define SCALE_MEMORY 0.01          /* the weight of each reading of the DVL */
#define SCALE_AGREEMENT 0.1        /* of the speed; a reading that is further from the filter's is an outlier */
#define SCALE_PRIOR 5.0            /* m/s, in the sums of speeds */

Trail *
trail_new (const Vehicle *vehicle)
{
  Trail *trail = g_new0 (Trail, 1);
  trail->vehicle = *vehicle;
  trail->points = g_array_new (FALSE, FALSE, sizeof (TrailPoint));
  trail->knots = g_array_new (FALSE, FALSE, sizeof (Knot));
  trail->gathering = g_new0 (Gathering, 1);
  trail->gathering->marks = g_array_new (FALSE, FALSE, sizeof (Mark));
  trail->gathering->fixes = g_array_new (FALSE, FALSE, sizeof (SubseaFix));
  trail->gathering->roughness = NAN;
  return trail;
}

void
trail_free (Trail *trail)
{
  g_array_unref (trail->gathering->marks);
  g_array_unref (trail->gathering->fixes);
  g_free (trail->gathering);
  g_array_unref (trail->points);
  g_array_unref (trail->knots);
  g_free (trail);
}

/* m²/s. An error of acceleration gives an error of position of a t² / 2. */
static double
coast_variance_rate (const Trail *trail, const TrailPoint *point)
{
  double silence = utc_to_seconds (point->time - MAX (trail->gathering->dvl_time, trail_point (trail, 0)->time));
  double inertial = square (COAST_ACCELERATION) * pow (fmin (silence, LONGEST_COAST), 3);

  if (!trail->filtered || silence < DVL_SILENCE)
    return 0;
  return point->pose.flags & SUBSEA_POSE_COASTING ? inertial : fmin (inertial, UNAIDED_VARIANCE_RATE);
}

/* Puts a filter's @point where its speeds lead from the one @before. */
static void
sum_speeds (const Trail *trail, const TrailPoint *before, TrailPoint *point, Vec3 velocity)
{
  const Gathering *gathering = trail->gathering;
  double duration = utc_to_seconds (point->time - before->time);
  double scale = (gathering->dvl_speeds + SCALE_PRIOR) / (gathering->filter_speeds + SCALE_PRIOR);
  Vec3 sum = vec3_scale (vec3_add (velocity, gathering->velocity), scale * duration / 2);
  Vec2 step = vec2 (sum.x, sum.y);

  if (duration > LONGEST_SUM || !isfinite (step.x + step.y))
    step = vec2_sub (point->plain.position, local_plane_from_geo (&trail->plane, pose_position (&before->pose)));
  if (duration > LONGEST_SUM || !isfinite (sum.z))
    sum.z = point->plain_depth - known_or (before->pose.depth, 0);
  point->plain.position = vec2_add (before->plain.position, step);
  point->plain_depth = before->plain_depth + sum.z;
}

static void
follow (Trail *trail, const TrailPoint *before, TrailPoint *point, Vec3 velocity)
{
  Gathering *gathering = trail->gathering;
  double duration = utc_to_seconds (point->time - before->time);

  if (trail->filtered)
    sum_speeds (trail, before, point, velocity);

  double rate = angle_wrap (point->plain.angle - before->plain.angle) / duration;
  if (trail->filtered && ABS (point->time - gathering->compass_time) < STALE)
    point->compass = angle_wrap (gathering->compass - point->pose.heading +
                                 rate * utc_to_seconds (point->time - gathering->compass_time));
  gathering->newest.coast_variance += coast_variance_rate (trail, point) * duration;
}

/* FALSE if @pose gives no point. The first one sets the plane. */
static gboolean
make_point (Trail *trail, gint64 time, const SubseaPose *pose, TrailPoint *point)
{
  const TrailPoint *before = trail_newest (trail);
  if (!pose_has_position (pose) || !isfinite (pose->heading) || (before && time - before->time < POINT_SPACING))
    return FALSE;

  GeoPoint position = pose_position (pose);
  if (!before)
    trail->plane = local_plane_at (position);
  *point = (TrailPoint){
    .time = time,
    .pose = *pose,
    .plain = { local_plane_from_geo (&trail->plane, position),
               pose->heading + local_plane_north_at (&trail->plane, position) },
    .plain_depth = known_or (pose->depth, 0),
    .speeds = trail->gathering->speeds,
    .depths = trail->gathering->depths,
    .compass = NAN,
  };
  return TRUE;
}

static gboolean
add_standing_point (Trail *trail, const SubseaScanBeam *beam)
{
  TrailPoint point;
  if (!beam || !make_point (trail, beam->header.time, &beam->pose, &point))
    return FALSE;

  g_array_append_val (trail->points, point);
  trail_make_knots (trail);
  return TRUE;
}

static gboolean
add_point (Trail *trail, gint64 time, const SubseaPose *pose, Vec3 velocity)
{
  Gathering *gathering = trail->gathering;
  const TrailPoint *before = trail_newest (trail);
  TrailPoint point;
  if (!make_point (trail, time, pose, &point))
    return FALSE;

  Vec2 level = vec2_rotate (vec2 (velocity.x, velocity.y), point.plain.angle - pose->heading);
  Vec3 on_plane = vec3 (level.x, level.y, velocity.z);
  gboolean after_gap = !before || is_gap (trail, before, &point);
  if (after_gap)
    trail_end (trail);
  if (before)
    follow (trail, before, &point, on_plane);
  gathering->velocity = on_plane;
  g_array_append_val (trail->points, point);

  gathering->gyro_silences += ABS (time - gathering->gyro_time) > STALE;
  gathering->newest.point = trail->points->len - 1;
  gathering->newest.after_gap = after_gap;
  gathering->newest.gyro_silences = gathering->gyro_silences;
  gathering->newest.gyro_heading =
      gathering->gyro_heading + gathering->gyro_rate * utc_to_seconds (time - gathering->gyro_time);

  trail_make_knots (trail);
  return TRUE;
}

static void
add_gyro (Trail *trail, const SubseaImu *imu)
{
  Gathering *gathering = trail->gathering;
  const SubseaPose *pose = &trail_newest (trail)->pose;
  const Mount *mount = &trail->vehicle.imu.mount;

  Vec3 rate = quat_rotate (mount->body_from_sensor, vec3_sub (vec3_load (imu->rate), trail->vehicle.imu.gyro_bias));
  double turning = (rate.y * sin (pose->roll) + rate.z * cos (pose->roll)) / cos (pose->pitch) +
                   EARTH_RATE * sin (pose->latitude);
  gint64 step = imu->header.time - gathering->gyro_time;
  if (!isfinite (turning))
    return;

  if (step > STALE)
    gathering->gyro_silences++;
  else
    gathering->gyro_heading += (gathering->gyro_rate + turning) / 2 * utc_to_seconds (step);
  gathering->gyro_rate = turning;
  gathering->gyro_time = imu->header.time;
}

/* A filter learns the DVL's scale as it goes. That is undone, so that one scale holds for the whole track. */
static void
add_dvl (Gathering *gathering, const SubseaDvl *dvl)
{
  double speed = vec3_norm (vec3_load (dvl->velocity));

  gathering->dvl_time = dvl->header.time;
  gathering->speeds++;
  if (fabs (speed - gathering->speed) < SCALE_AGREEMENT * speed) {
    gathering->dvl_speeds = gathering->dvl_speeds * (1 - SCALE_MEMORY) + speed;
    gathering->filter_speeds = gathering->filter_speeds * (1 - SCALE_MEMORY) + gathering->speed;
  }
}

static void
add_reading (Trail *trail, const SubseaRecord *record)
{
  const SubseaAttitude *attitude = record_as_attitude (record);
  const SubseaDvl *dvl = record_as_dvl (record);

  trail->has_gyro |= record_as_imu (record) != NULL;
  trail->gathering->depths += record_as_depth (record) != NULL;
  if (record_as_imu (record) && trail_newest (trail))
    add_gyro (trail, record_as_imu (record));
  if (dvl && !dvl_reads_zero (dvl))
    add_dvl (trail->gathering, dvl);
  if (attitude && isfinite (attitude->heading)) {
    trail->gathering->compass = attitude_of_body (attitude, &trail->vehicle.attitude.mount).yaw;
    trail->gathering->compass_time = record->time;
  }
}

static void
add_fix (GArray *fixes, const SubseaRecord *record)
{
  const SubseaInnovation *innovation = (const SubseaInnovation *) record;

  if (record_as_fix (record))
    g_array_append_vals (fixes, record, 1);

  /* A filter says at once what it made of a fix, and it knew the track well enough to tell an outlier. */
  if (record->kind == SUBSEA_KIND_INNOVATION && innovation->kind == SUBSEA_KIND_FIX && innovation->rejected &&
      fixes->len > 0 && g_array_index (fixes, SubseaFix, fixes->len - 1).header.time == innovation->time)
    g_array_set_size (fixes, fixes->len - 1);
}

gboolean
trail_take_fix (Trail *trail, SubseaFix *fix)
{
  GArray *fixes = trail->gathering->fixes;

  while (fixes->len > 0 && trail->knots->len > 1 &&
         g_array_index (fixes, SubseaFix, 0).header.time <= trail_reached (trail)) {
    *fix = g_array_index (fixes, SubseaFix, 0);
    g_array_remove_index (fixes, 0);
    if (trail_covers (trail, fix->header.time))
      return TRUE;
  }
  return FALSE;
}

gboolean
trail_add (Trail *trail, const SubseaRecord *record)
{
  const SubseaPosed *posed = record_as_posed (record);

  if (trail->stands)
    return add_standing_point (trail, record_as_scan_beam (record));

  if (record->kind == SUBSEA_KIND_POSE) {
    const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;
    trail->filtered |= trail->knots->len == 0;
    trail->gathering->speed = vec3_norm (vec3_load (point->velocity));
    return add_point (trail, point->time, &point->pose, vec3_load (point->velocity));
  }

  /* Beside a filter's points, a sensor's pose has nothing to add unless the logs have ended. */
  if (posed && (!trail->filtered || !trail_newest (trail) || !isfinite (posed->pose.sigma_north)))
    return add_point (trail, record->time, &posed->pose, vec3 (NAN, NAN, NAN));

  add_reading (trail, record);
  add_fix (trail->gathering->fixes, record);
  return FALSE;
}
