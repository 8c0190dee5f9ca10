/* Gathers the track, and what the raw sensors say along it.
 *
 * A filter's heading has errors that change as it learns, and its position steps when it does. So only its speed in
 * the body's axes is kept, and the graph is given the raw compass and gyro, whose errors are simple.
 */
#include "trail.h"

#include "local-fit.h"
#include "readings.h"
#include "records.h"
#include "scalar.h"
#include "timed.h"
#include "units.h"
#include "utc.h"

#define POINT_SPACING (SUBSEA_SECOND * 9 / 100) /* at least; it follows the yaw of a small vehicle */
#define KNOT_SPACING (2 * SUBSEA_SECOND)        /* the errors that the graph corrects are far slower */
#define LOOK_AROUND (8 * SUBSEA_SECOND)         /* on either side of a knot, for its course */
#define LONGEST_STEP (5 * SUBSEA_SECOND)        /* between points; more is a gap */
#define LONGEST_FILTER_STEP (30 * SUBSEA_SECOND)
#define STALE (SUBSEA_SECOND / 2) /* a reading of the compass or the gyro */

#define SWING (10 * DEGREE) /* of the heading on a straight line */
#define MOST_FLUTTER (3 * DEGREE)
#define DVL_SILENCE 1.0            /* s */
#define COAST_ACCELERATION 0.008   /* m/s²: gravity through the tilt error of a settled filter, 0.05 degrees */
#define LONGEST_COAST 60.0         /* s, after which the speed is as wrong as it gets */
#define UNAIDED_VARIANCE_RATE 0.05 /* m²/s, when only fixes hold a filter's speed */
#define SCALE_MEMORY 0.01          /* the weight of each reading of the DVL */
#define SCALE_AGREEMENT 0.1        /* of the speed; a reading that is further from the filter's is an outlier */
#define SCALE_PRIOR 5.0            /* m/s, in the sums of speeds */
#define ROUGHNESS_MEMORY 0.05      /* the weight of each knot */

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
  Vec2 velocity;
  double roughness;
  double speed, dvl_speeds, filter_speeds; /* the filter's last, and fading sums of both */

  gint64 compass_time, gyro_time, dvl_time;
  double compass, gyro_heading, gyro_rate;
  guint gyro_silences;
} Gathering;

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

static const TrailPoint *
last_point (const Trail *trail)
{
  return trail->points->len > 0 ? trail_point (trail, trail->points->len - 1) : NULL;
}

static gboolean
is_gap (const Trail *trail, const TrailPoint *from, const TrailPoint *to)
{
  return to->time - from->time > (trail->filtered ? LONGEST_FILTER_STEP : LONGEST_STEP);
}

/* The furthest point from @index in the @direction that is within @span of it, with no gap between. */
static guint
reach (const Trail *trail, guint index, int direction, gint64 span)
{
  gint64 time = trail_point (trail, index)->time;

  for (guint next; (next = index + direction) < trail->points->len; index = next)
    if (ABS (trail_point (trail, next)->time - time) > span ||
        is_gap (trail, trail_point (trail, MIN (index, next)), trail_point (trail, MAX (index, next))))
      break;
  return index;
}

static double
mean_compass (const Trail *trail, guint index)
{
  guint last = reach (trail, index, 1, KNOT_SPACING / 2), count = 0;
  double sum = 0;

  for (guint i = reach (trail, index, -1, KNOT_SPACING / 2); i <= last; i++)
    if (isfinite (trail_point (trail, i)->compass)) {
      sum += trail_point (trail, i)->compass;
      count++;
    }
  return count > 0 ? sum / count : NAN;
}

static void
describe_motion (Trail *trail, Knot *knot)
{
  const TrailPoint *first = trail_point (trail, reach (trail, knot->point, -1, LOOK_AROUND));
  const TrailPoint *last = trail_point (trail, reach (trail, knot->point, 1, LOOK_AROUND));
  double duration = fmax (utc_to_seconds (last->time - first->time), 1e-3);
  double turn = fabs (angle_wrap (last->plain.angle - first->plain.angle));
  Vec2 chord = vec2_sub (last->plain.position, first->plain.position);

  knot->course = vec2_norm (chord) > 1 ? vec2_angle (chord) : knot->plain.angle;
  knot->speed = vec2_norm (chord) / duration * (turn > SWING ? turn / 2 / sin (turn / 2) : 1);
  knot->turning = fmax (turn - SWING, 0) / duration;

  double *roughness = &trail->gathering->roughness;
  if (turn < SWING && duration > 1.5 * utc_to_seconds (LOOK_AROUND)) {
    double share = utc_to_seconds (knot->time - first->time) / duration;
    Vec2 expected = vec2_lerp (first->plain.position, last->plain.position, share);
    double variance = square (vec2_distance (expected, knot->plain.position)) / 3;
    *roughness = lerp (known_or (*roughness, variance), variance, ROUGHNESS_MEMORY);
  }
  knot->roughness = *roughness;
}

/* A parabola keeps the swings that take ten seconds or more, but would round off a turn. */
static double
find_flutter (const Trail *trail, guint index)
{
  const TrailPoint *point = trail_point (trail, index);
  const TrailPoint *first = trail_point (trail, reach (trail, index, -1, LOOK_AROUND));
  const TrailPoint *last = trail_point (trail, reach (trail, index, 1, LOOK_AROUND));
  double straightness = CLAMP (3 - fabs (angle_wrap (last->plain.angle - first->plain.angle)) / SWING, 0, 1);
  if (straightness == 0 || last->time - first->time < LOOK_AROUND / 2)
    return 0;

  LocalFit fit = { { 0 } };
  for (const TrailPoint *other = first; other <= last; other++) {
    double x = utc_to_seconds (other->time - point->time) / utc_to_seconds (LOOK_AROUND);
    local_fit_add (&fit, x, vec2 (angle_wrap (point->plain.angle - other->plain.angle), 0), bell_weight (x));
  }
  double flutter = local_fit_solve (&fit, 2).value.x;
  return straightness * CLAMP (flutter, -MOST_FLUTTER, MOST_FLUTTER);
}

static void
make_knot (Trail *trail, Mark mark)
{
  const TrailPoint *point = trail_point (trail, mark.point);
  Mark before = trail->gathering->knotted;
  gboolean gyro_ran = !mark.after_gap && mark.gyro_silences == before.gyro_silences;

  Knot knot = {
    .time = point->time,
    .point = mark.point,
    .plain = point->plain,
    .after_gap = mark.after_gap,
    .compass = mean_compass (trail, mark.point),
    .gyro_turn = gyro_ran ? mark.gyro_heading - before.gyro_heading : NAN,
    .coast_variance = mark.coast_variance - before.coast_variance,
  };
  describe_motion (trail, &knot);
  for (guint i = mark.after_gap ? mark.point : before.point + 1; !trail->filtered && i <= mark.point; i++)
    g_array_index (trail->points, TrailPoint, i).flutter = find_flutter (trail, i);
  g_array_append_val (trail->knots, knot);
  trail->gathering->knotted = mark;
}

static void
make_knots_until (Trail *trail, gint64 time)
{
  GArray *marks = trail->gathering->marks;

  while (marks->len > 0 && trail_point (trail, g_array_index (marks, Mark, 0).point)->time <= time) {
    make_knot (trail, g_array_index (marks, Mark, 0));
    g_array_remove_index (marks, 0);
  }
}

static void
mark_newest (Gathering *gathering)
{
  gathering->marked = gathering->newest;
  g_array_append_val (gathering->marks, gathering->marked);
}

void
trail_end (Trail *trail)
{
  if (trail->gathering->marked.point != trail->gathering->newest.point)
    mark_newest (trail->gathering);
  make_knots_until (trail, G_MAXINT64);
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

static void
follow (Trail *trail, const TrailPoint *before, TrailPoint *point, Vec2 velocity)
{
  Gathering *gathering = trail->gathering;
  double duration = utc_to_seconds (point->time - before->time);

  if (trail->filtered) {
    double scale = (gathering->dvl_speeds + SCALE_PRIOR) / (gathering->filter_speeds + SCALE_PRIOR);
    Vec2 step = vec2_scale (vec2_add (velocity, gathering->velocity), scale * duration / 2);
    if (duration > 1.5 || !isfinite (step.x + step.y))
      step = vec2_sub (point->plain.position, local_plane_from_geo (&trail->plane, pose_position (&before->pose)));
    point->plain.position = vec2_add (before->plain.position, step);
  }

  double rate = angle_wrap (point->plain.angle - before->plain.angle) / duration;
  if (trail->filtered && ABS (point->time - gathering->compass_time) < STALE)
    point->compass = angle_wrap (gathering->compass - point->pose.heading +
                                 rate * utc_to_seconds (point->time - gathering->compass_time));
  gathering->newest.coast_variance += coast_variance_rate (trail, point) * duration;
}

static gboolean
add_point (Trail *trail, gint64 time, const SubseaPose *pose, Vec2 velocity)
{
  Gathering *gathering = trail->gathering;
  const TrailPoint *before = last_point (trail);
  if (!pose_has_position (pose) || !isfinite (pose->heading) || (before && time - before->time < POINT_SPACING))
    return FALSE;

  if (!before)
    trail->plane = local_plane_at (pose_position (pose));
  double north = local_plane_north_at (&trail->plane, pose_position (pose));
  TrailPoint point = {
    time, *pose, { local_plane_from_geo (&trail->plane, pose_position (pose)), pose->heading + north }, NAN
  };

  gboolean after_gap = !before || is_gap (trail, before, &point);
  if (after_gap)
    trail_end (trail);
  if (before)
    follow (trail, before, &point, vec2_rotate (velocity, north));
  gathering->velocity = vec2_rotate (velocity, north);
  g_array_append_val (trail->points, point);

  gathering->gyro_silences += ABS (time - gathering->gyro_time) > STALE;
  gathering->newest.point = trail->points->len - 1;
  gathering->newest.after_gap = after_gap;
  gathering->newest.gyro_silences = gathering->gyro_silences;
  gathering->newest.gyro_heading =
      gathering->gyro_heading + gathering->gyro_rate * utc_to_seconds (time - gathering->gyro_time);

  if (after_gap || time - trail_point (trail, gathering->marked.point)->time >= KNOT_SPACING)
    mark_newest (gathering);
  make_knots_until (trail, time - LOOK_AROUND);
  return TRUE;
}

static void
add_gyro (Trail *trail, const SubseaImu *imu)
{
  Gathering *gathering = trail->gathering;
  const SubseaPose *pose = &last_point (trail)->pose;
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

  if (record_as_imu (record) && last_point (trail))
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

  while (fixes->len > 0 && g_array_index (fixes, SubseaFix, 0).header.time <= trail_reached (trail)) {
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

  if (record->kind == SUBSEA_KIND_POSE) {
    const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;
    trail->filtered |= trail->knots->len == 0;
    trail->gathering->speed = vec3_norm (vec3_load (point->velocity));
    return add_point (trail, point->time, &point->pose, vec2 (point->velocity[0], point->velocity[1]));
  }

  /* Beside a filter's points, a sensor's pose has nothing to add unless the logs have ended. */
  if (posed && (!trail->filtered || !last_point (trail) || !isfinite (posed->pose.sigma_north)))
    return add_point (trail, record->time, &posed->pose, vec2 (NAN, NAN));

  add_reading (trail, record);
  add_fix (trail->gathering->fixes, record);
  return FALSE;
}

/* The last of the elements from @low to @high, which each start with a time, that is no later than @time. */
static guint
search (GArray *array, guint low, guint high, gint64 time)
{
  guint count = timed_count_until (array, time);
  return CLAMP (count, low + 1, high + 1) - 1;
}

static double
share_between (gint64 from, gint64 to, gint64 time)
{
  return CLAMP ((double) (time - from) / (double) (to - from), 0, 1);
}

Instant
trail_find (const Trail *trail, gint64 time)
{
  guint index = search (trail->knots, 0, trail->knots->len - 2, time);
  const Knot *knot = trail_knot (trail, index);
  const TrailPoint *point = trail_point (trail, search (trail->points, knot[0].point, knot[1].point - 1, time));
  double share = share_between (point[0].time, point[1].time, time);

  return (Instant){ index,
                    share_between (knot[0].time, knot[1].time, time),
                    { vec2_lerp (point[0].plain.position, point[1].plain.position, share),
                      angle_lerp (point[0].plain.angle, point[1].plain.angle, share) },
                    lerp (point[0].flutter, point[1].flutter, share) };
}

gboolean
trail_covers (const Trail *trail, gint64 time)
{
  if (trail->knots->len < 2)
    return FALSE;

  const Knot *knot = trail_knot (trail, search (trail->knots, 0, trail->knots->len - 2, time));
  if (time < knot[0].time - STALE || time > knot[1].time + STALE)
    return FALSE;
  return !knot[1].after_gap || time < knot[0].time + STALE || time > knot[1].time - STALE;
}

Pose2
trail_original_pose (const Trail *trail, gint64 time)
{
  const TrailPoint *point = trail_point (trail, search (trail->points, 0, trail->points->len - 2, time));
  SubseaPose pose = pose_lerp (&point[0].pose, &point[1].pose, share_between (point[0].time, point[1].time, time));

  return (Pose2){ local_plane_from_geo (&trail->plane, pose_position (&pose)),
                  pose.heading + local_plane_north_at (&trail->plane, pose_position (&pose)) };
}
