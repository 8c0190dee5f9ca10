/* How the vehicle moved from moment to moment. */
#include "course.h"

#include "scalar.h"
#include "timed.h"
#include "utc.h"

#define LONGEST_STEP (3 * SUBSEA_SECOND) /* between track points; a longer one is a gap */

Course *
course_new (void)
{
  Course *self = g_new0 (Course, 1);
  self->points = g_array_new (FALSE, FALSE, sizeof (CoursePoint));
  return self;
}

void
course_free (Course *course)
{
  g_array_unref (course->points);
  g_free (course);
}

static Vec3
place_of (const Course *self, const SubseaPose *pose)
{
  Vec2 level = local_plane_from_geo (&self->plane, pose_position (pose));
  return vec3 (level.x, level.y, known_or (pose->depth, 0));
}

static gboolean
add_point (Course *self, const SubseaTrackPoint *track)
{
  const CoursePoint *last = self->points->len > 0 ? course_last (self) : NULL;
  if (!pose_has_position (&track->pose) || (last && track->time <= last->time))
    return FALSE;
  if (!last)
    self->plane = local_plane_at (pose_position (&track->pose));

  Vec3 velocity = vec3_load (track->velocity);
  CoursePoint point = { track->time,
                        { place_of (self, &track->pose), pose_world_from_body (&track->pose) },
                        track->pose,
                        self->speeds,
                        self->depths };
  if (last) {
    Vec3 step = vec3_scale (vec3_add (self->velocity, velocity), utc_to_seconds (point.time - last->time) / 2);

    point.after_gap = point.time - last->time > LONGEST_STEP;
    if (point.after_gap || !vec3_is_finite (step))
      step = vec3_sub (point.plain.position, place_of (self, &last->pose));
    point.plain.position = vec3_add (last->plain.position, step);
  }

  self->velocity = velocity;
  g_array_append_val (self->points, point);
  return TRUE;
}

gboolean
course_add (Course *course, const SubseaRecord *record)
{
  if (record->kind == SUBSEA_KIND_IMU)
    course->has_gyro = TRUE;
  if (record->kind == SUBSEA_KIND_DVL && isfinite (((const SubseaDvl *) record)->velocity[0]))
    course->speeds++;
  if (record->kind == SUBSEA_KIND_DEPTH)
    course->depths++;
  return record->kind == SUBSEA_KIND_POSE && add_point (course, (const SubseaTrackPoint *) record);
}

const CoursePoint *
course_find (const Course *course, gint64 time)
{
  guint count = timed_count_until (course->points, time);
  return course_point (course, MAX (count, 1) - 1);
}

gboolean
course_covers (const Course *course, gint64 time)
{
  if (course->points->len == 0 || time < course_point (course, 0)->time || time > course_last (course)->time)
    return FALSE;

  const CoursePoint *before = course_find (course, time);
  return before->time == time || !before[1].after_gap;
}

Pose3
course_plain (const Course *course, gint64 time)
{
  const CoursePoint *before = course_find (course, time);
  if (before == course_last (course) || time <= before->time)
    return before->plain;

  const CoursePoint *after = before + 1;
  return pose3_lerp (before->plain, after->plain,
                     (double) (time - before->time) / (double) (after->time - before->time));
}

Pose3
course_original (const Course *course, gint64 time)
{
  const CoursePoint *before = course_find (course, time);
  Pose3 pose = course_plain (course, time);

  pose.position = vec3_add (place_of (course, &before->pose), vec3_sub (pose.position, before->plain.position));
  return pose;
}
