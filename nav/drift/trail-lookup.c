/* Finds an instant on the trail. */
#include "scalar.h"
#include "timed.h"
#include "trail-private.h"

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

  return (Instant){ index, share_between (knot[0].time, knot[1].time, time),
                    pose2_lerp (point[0].plain, point[1].plain, share),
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
