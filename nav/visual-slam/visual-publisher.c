/* Tells what visual SLAM has found, as records. */
#include "visual-publisher.h"

#include "records.h"

static Pose3
vehicle_at (VisualPublisher *self, gint64 time)
{
  return self->track.estimator ? chain_pose (self->chain, time) : trail_original_pose3 (self->track.trail, time);
}

static SubseaPose
pose_at (VisualPublisher *self, gint64 time)
{
  const LocalPlane *plane = &self->track.trail->plane;
  SubseaPose pose = trail_find_point (self->track.trail, time)->pose;
  Pose3 vehicle = vehicle_at (self, time);
  Euler angles = quat_to_euler (vehicle.rotation);

  pose_set_position (&pose, local_plane_to_geo (plane, vec2 (vehicle.position.x, vehicle.position.y)));
  pose.depth = vehicle.position.z;
  pose.roll = angles.roll;
  pose.pitch = angles.pitch;
  pose.heading = angle_wrap (angles.yaw - local_plane_north_at (plane, pose_position (&pose)));
  if (self->track.estimator)
    chain_mark_corrected (self->chain, time, &pose);
  return pose;
}

static SubseaPose
correct (gpointer publisher, const TrailPoint *point)
{
  return pose_at (publisher, point->time);
}

void
visual_publisher_set_corrects (VisualPublisher *publisher, gboolean corrects)
{
  publisher->track.correct = correct;
  publisher->track.estimator = corrects ? publisher : NULL;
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
  GeoPoint place = local_plane_to_geo (&self->track.trail->plane, vec2 (middle.x, middle.y));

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
    .original_gap = find_gap (self, loop, trail_original_pose3 (self->track.trail, a),
                              trail_original_pose3 (self->track.trail, b)),
    .gap = find_gap (self, loop, vehicle_at (self, a), vehicle_at (self, b)),
    .probability = NAN,
  };
  track_publisher_emit (&self->track, &closure.header);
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
  if (!trail_covers_closely (publisher->track.trail, time))
    return FALSE;

  SubseaView view = {
    RECORD_HEADER (SubseaView, SUBSEA_KIND_VIEW, 0),
    .stamp = shot->stamp,
    .time = time,
    .pose = pose_at (publisher, time),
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
    NetPlane seen = net_plane_seen_from (
        plane, chain_camera (publisher->chain, trail_plain_pose3 (publisher->track.trail, time)));
    vec3_store (quat_rotate (chain_camera (publisher->chain, vehicle_at (publisher, time)).rotation, seen.normal),
                view.normal);
    view.distance = net_plane_distance (&seen);
    view.roughness = seen.roughness;
    view.flags |= seen.is_flat ? SUBSEA_VIEW_FLAT : 0;
  }
  track_publisher_emit (&publisher->track, &view.header);
  return TRUE;
}
