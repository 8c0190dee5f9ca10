/* Chooses the points of the trail that become knots, and describes the motion around each. */
#include "local-fit.h"
#include "scalar.h"
#include "trail-private.h"
#include "utc.h"

#define KNOT_SPACING (2 * SUBSEA_SECOND) /* the errors that the graph corrects are far slower */
#define LOOK_AROUND (8 * SUBSEA_SECOND)  /* on either side of a knot, for its course */

/* At least; a small vehicle's motion is straight for that long. */
#define STANDING_SPACING (SUBSEA_SECOND * 45 / 100)

#define SWING (10 * DEGREE) /* of the heading on a straight line */
#define MOST_FLUTTER (3 * DEGREE)
#define ROUGHNESS_MEMORY 0.05 /* the weight of each knot */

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

/* At the newest point, if that is more than @spacing after the last knot. */
static void
make_standing_knot (Trail *trail, gint64 spacing)
{
  guint index = trail->points->len - 1;
  const TrailPoint *point = trail_point (trail, index);
  Knot knot = { .time = point->time, .point = index, .plain = point->plain, .after_gap = index == 0 };

  if (index == 0 || point->time - trail_reached (trail) > spacing)
    g_array_append_val (trail->knots, knot);
}

void
trail_make_knots (Trail *trail)
{
  Gathering *gathering = trail->gathering;
  gint64 time = trail_newest (trail)->time;

  if (trail->stands) {
    make_standing_knot (trail, STANDING_SPACING);
    return;
  }
  if (gathering->newest.after_gap || time - trail_point (trail, gathering->marked.point)->time >= KNOT_SPACING)
    mark_newest (gathering);
  make_knots_until (trail, time - LOOK_AROUND);
}

void
trail_end (Trail *trail)
{
  if (trail->stands && trail_newest (trail))
    make_standing_knot (trail, 0);
  if (trail->gathering->marked.point != trail->gathering->newest.point)
    mark_newest (trail->gathering);
  make_knots_until (trail, G_MAXINT64);
}
