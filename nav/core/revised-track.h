/* Gathers the track that a SLAM ends with, and moves a sensor's poses on to it. */
#pragma once

#include "scalar.h"
#include "track.h"

/* Appends the points of @revision, if it is final. */
static inline void
track_add_revision (Track *track, const SubseaRevision *revision)
{
  for (guint i = 0; i < revision->count && revision->flags & SUBSEA_REVISION_FINAL; i++) {
    const SubseaRevisedPoint *point = subsea_revision_point (revision, i);
    if (pose_has_position (&point->pose))
      track_append (track, point->time, &point->pose);
  }
}

/* Gives @pose the position and the heading of @track. Its own roll, pitch and depth are finer than the track's, and
 * stay. Returns FALSE if the track does not cover @time. */
static inline gboolean
track_move_pose (const Track *track, gint64 time, SubseaPose *pose)
{
  SubseaPose revised;
  if (!track_find_pose (track, time, &revised))
    return FALSE;

  pose_set_position (pose, pose_position (&revised));
  pose->heading = known_or (revised.heading, pose->heading);
  pose->depth = known_or (pose->depth, revised.depth);
  pose->roll = known_or (pose->roll, revised.roll);
  pose->pitch = known_or (pose->pitch, revised.pitch);
  return TRUE;
}
