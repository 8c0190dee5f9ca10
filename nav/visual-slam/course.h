/* How the vehicle moved from moment to moment: the navigation filter's attitude, and the sum of its speeds. Unlike
 * the filter's own positions it never jumps at a fix, so over some seconds it is good to centimetres. */
#pragma once

#include "pose.h"
#include "rigid.h"

typedef struct {
  gint64 time;
  Pose3 plain;     /* north, east and down */
  SubseaPose pose; /* as it came */
  guint speeds;    /* DVL readings so far */
  guint depths;    /* and those of the depth sensor */
  gboolean after_gap;
} CoursePoint;

typedef struct {
  LocalPlane plane;
  GArray *points; /* of CoursePoint */
  gboolean has_gyro;

  guint speeds, depths;
  Vec3 velocity; /* at the last point */
} Course;

Course *course_new (void);
void course_free (Course *course);

/* Takes any record, and returns whether it gave a new point. */
gboolean course_add (Course *course, const SubseaRecord *record);

/* Whether @time is among the points, and in no gap. */
gboolean course_covers (const Course *course, gint64 time);

/* The rest need a point. A time outside the course gives the nearer end. */

/* The last point that is not after @time. */
const CoursePoint *course_find (const Course *course, gint64 time);

Pose3 course_plain (const Course *course, gint64 time);

/* By the filter's own positions. */
Pose3 course_original (const Course *course, gint64 time);

static inline const CoursePoint *
course_point (const Course *course, guint index)
{
  return &g_array_index (course->points, CoursePoint, index);
}

static inline const CoursePoint *
course_last (const Course *course)
{
  return course_point (course, course->points->len - 1);
}

/* @b in the frame of @a. */
static inline Pose3
pose3_between (Pose3 a, Pose3 b)
{
  return pose3_compose (pose3_inverse (a), b);
}

static inline Vec3
pose3_apply (Pose3 pose, Vec3 point)
{
  return vec3_add (pose.position, quat_rotate (pose.rotation, point));
}

static inline Pose3
pose3_lerp (Pose3 from, Pose3 to, double fraction)
{
  Vec3 turn = quat_log (quat_multiply (quat_inverse (from.rotation), to.rotation));
  return (Pose3){ vec3_lerp (from.position, to.position, fraction),
                  quat_multiply (from.rotation, quat_exp (vec3_scale (turn, fraction))) };
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Course, course_free)
