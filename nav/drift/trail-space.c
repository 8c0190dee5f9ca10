/* Interpolates the trail's points in space. */
#include "trail-space.h"

#include "scalar.h"
#include "timed.h"

#define LONGEST_CLOSE_STEP (3 * SUBSEA_SECOND) /* about half of a small vehicle's roll */

gboolean
trail_breaks_before (const TrailPoint *point)
{
  return point->time - point[-1].time > LONGEST_CLOSE_STEP;
}

const TrailPoint *
trail_find_point (const Trail *trail, gint64 time)
{
  guint count = timed_count_until (trail->points, time);
  return trail_point (trail, MAX (count, 1) - 1);
}

gboolean
trail_covers_closely (const Trail *trail, gint64 time)
{
  if (trail->points->len == 0 || time < trail_point (trail, 0)->time || time > trail_newest (trail)->time)
    return FALSE;

  const TrailPoint *before = trail_find_point (trail, time);
  return before->time == time || !trail_breaks_before (before + 1);
}

static Pose3
plain_of (const TrailPoint *point)
{
  Euler angles = { known_or (point->pose.roll, 0), known_or (point->pose.pitch, 0), point->plain.angle };
  return (Pose3){ { point->plain.position.x, point->plain.position.y, point->plain_depth },
                  quat_from_euler (angles) };
}

Pose3
trail_plain_pose3 (const Trail *trail, gint64 time)
{
  const TrailPoint *before = trail_find_point (trail, time), *after = before + 1;
  if (time <= before->time || after == trail_point (trail, trail->points->len))
    return plain_of (before);

  double share = (double) (time - before->time) / (double) (after->time - before->time);
  return pose3_lerp (plain_of (before), plain_of (after), share);
}

Pose3
trail_original_pose3 (const Trail *trail, gint64 time)
{
  const TrailPoint *before = trail_find_point (trail, time);
  Vec2 level = local_plane_from_geo (&trail->plane, pose_position (&before->pose));
  Pose3 pose = trail_plain_pose3 (trail, time);
  Vec3 beyond = vec3_sub (pose.position, plain_of (before).position);

  pose.position = vec3_add (vec3 (level.x, level.y, known_or (before->pose.depth, 0)), beyond);
  return pose;
}
