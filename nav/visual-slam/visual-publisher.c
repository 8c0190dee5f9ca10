/* Tells what visual SLAM has found, as records. */
#include "visual-publisher.h"

#include "revisions.h"

#define BRIEF_STRIDE 10 /* track points for each that is told before the end */

static void
emit (VisualPublisher *self, SubseaRecord *record)
{
  record->time = self->now;
  stage_emit (self->stage, record);
}

static Pose3
vehicle_at (VisualPublisher *self, gint64 time)
{
  return self->corrects ? chain_pose (self->chain, time) : course_original (self->course, time);
}

static SubseaPose
pose_at (VisualPublisher *self, gint64 time, gboolean with_sigmas)
{
  const CoursePoint *point = course_find (self->course, time);
  SubseaPose pose = point->pose;
  if (!self->corrects && point->time == time)
    return pose;

  Pose3 vehicle = vehicle_at (self, time);
  Euler angles = quat_to_euler (vehicle.rotation);

  pose_set_position (&pose,
                     local_plane_to_geo (&self->course->plane, vec2 (vehicle.position.x, vehicle.position.y)));
  pose.depth = vehicle.position.z;
  pose.roll = angles.roll;
  pose.pitch = angles.pitch;
  pose.heading = angles.yaw;
  if (self->corrects)
    pose.flags |= SUBSEA_POSE_CORRECTED;
  if (self->corrects && with_sigmas)
    chain_set_sigmas (self->chain, time, &pose);
  return pose;
}

void
visual_publisher_correct (VisualPublisher *publisher, SubseaTrackPoint *point)
{
  if (publisher->corrects)
    point->pose = pose_at (publisher, point->time, FALSE);
}

static SubseaRevisedPoint
revise_point (gpointer data, guint index, gboolean final)
{
  VisualPublisher *self = data;
  const CoursePoint *point = course_point (self->course, final ? index : index * BRIEF_STRIDE);

  return (SubseaRevisedPoint){ point->time, pose_at (self, point->time, final), point->pose.latitude,
                               point->pose.longitude, point->pose.heading };
}

void
visual_publisher_revise (VisualPublisher *publisher, gboolean final)
{
  guint count = publisher->course->points->len;

  if (final || (publisher->corrects &&
                revision_is_due (course_point (publisher->course, 0)->time, publisher->revised, publisher->now))) {
    revision_emit (publisher->stage, publisher->now, final ? count : (count - 1) / BRIEF_STRIDE + 1, final,
                   revise_point, publisher);
    publisher->revised = publisher->now;
  }
}

/* How far apart two poses of the vehicle put the middle of the later picture. */
static double
find_gap (const VisualPublisher *self, const Loop *loop, Pose3 earlier, Pose3 later)
{
  Vec3 middle = vec3 (loop->distance, 0, 0);
  Vec3 by_earlier = pose3_apply (chain_camera (self->chain, earlier), pose3_apply (loop->tie.view.motion, middle));

  return vec3_norm (vec3_sub (by_earlier, pose3_apply (chain_camera (self->chain, later), middle)));
}

static void
tell_loop (VisualPublisher *self, Loop *loop)
{
  gint64 a = chain_time_of (self->chain, loop->tie.stamps[0]), b = chain_time_of (self->chain, loop->tie.stamps[1]);
  Vec3 middle = pose3_apply (chain_camera (self->chain, vehicle_at (self, b)), vec3 (loop->distance, 0, 0));
  GeoPoint place = local_plane_to_geo (&self->course->plane, vec2 (middle.x, middle.y));

  if (loop->id == 0)
    loop->id = ++self->closures;
  loop->is_told_kept = loop->tie.is_kept;

  SubseaClosure closure = {
    RECORD_HEADER (SubseaClosure, SUBSEA_KIND_CLOSURE, 0),
    .id = loop->id,
    .flags = loop->tie.is_kept ? 0 : SUBSEA_CLOSURE_RETRACTED,
    .evidence = SUBSEA_EVIDENCE_PICTURE,
    .times = { a, b },
    .latitude = place.latitude,
    .longitude = place.longitude,
    .original_gap = find_gap (self, loop, course_original (self->course, a), course_original (self->course, b)),
    .gap = find_gap (self, loop, vehicle_at (self, a), vehicle_at (self, b)),
    .probability = NAN,
  };
  emit (self, &closure.header);
}

void
visual_publisher_tell_loops (VisualPublisher *publisher, Loops *loops, guint first, gboolean final)
{
  for (guint i = first; i < loops->all->len; i++) {
    Loop *loop = loops->all->pdata[i];
    if (loop->tie.is_kept != loop->is_told_kept || (final && loop->tie.is_kept))
      tell_loop (publisher, loop);
  }
}

gboolean
visual_publisher_tell_view (VisualPublisher *publisher, const Shot *shot, Net *net, const Vocabulary *vocabulary)
{
  gint64 time = chain_time_of (publisher->chain, shot->stamp);
  if (!course_covers (publisher->course, time))
    return FALSE;

  SubseaView view = {
    RECORD_HEADER (SubseaView, SUBSEA_KIND_VIEW, 0),
    .stamp = shot->stamp,
    .time = time,
    .pose = pose_at (publisher, time, TRUE),
    .flags = SUBSEA_VIEW_FINAL,
    .number = shot->number,
    .normal = { NAN, NAN, NAN },
    .distance = NAN,
    .roughness = NAN,
    .local_saliency = shot->bag ? vocabulary_local_saliency (vocabulary, shot->bag) : 0,
    .global_saliency = shot->bag ? vocabulary_global_saliency (vocabulary, shot->bag) : 0,
  };

  const NetPlane *plane = net_plane_at (net, time);
  if (plane) {
    NetPlane seen =
        net_plane_seen_from (plane, chain_camera (publisher->chain, course_plain (publisher->course, time)));
    vec3_store (quat_rotate (chain_camera (publisher->chain, vehicle_at (publisher, time)).rotation, seen.normal),
                view.normal);
    view.distance = net_plane_distance (&seen);
    view.roughness = seen.roughness;
    view.flags |= seen.is_flat ? SUBSEA_VIEW_FLAT : 0;
  }
  emit (publisher, &view.header);
  return TRUE;
}
