/* A whole track in memory, which gives the pose at any time that it covers. */
#pragma once

#include "pose.h"

typedef struct {
  gint64 time;
  SubseaPose pose;
} TimedPose;

typedef struct {
  char *name;    /* for messages */
  GArray *poses; /* of TimedPose, in order of time */
} Track;

Track *track_new (const char *name);
void track_free (Track *track);

/* Returns FALSE, and adds nothing, unless @time is later than all before it. */
gboolean track_append (Track *track, gint64 time, const SubseaPose *pose);

/* Adds @offset to all its times. */
void track_shift (Track *track, gint64 offset);

static inline const TimedPose *
track_at (const Track *track, guint index)
{
  return &g_array_index (track->poses, TimedPose, index);
}

/* Interpolates, and carries on for up to a second past the end of a stretch. Returns FALSE outside the track and
 * inside its gaps, which are steps of over ten seconds that are also far longer than the steps beside them. */
gboolean track_find_pose (const Track *track, gint64 time, SubseaPose *pose);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Track, track_free)
