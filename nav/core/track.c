/* A whole track in memory, which gives the pose at any time that it covers. */
#include "track.h"

#include "timed.h"

#define LONGEST_PLAIN_STEP (10 * SUBSEA_SECOND)
#define GAP_RATIO 5
#define OVERHANG SUBSEA_SECOND

Track *
track_new (const char *name)
{
  Track *track = g_new (Track, 1);
  track->name = g_strdup (name);
  track->poses = g_array_new (FALSE, FALSE, sizeof (TimedPose));
  return track;
}

void
track_free (Track *track)
{
  g_free (track->name);
  g_array_unref (track->poses);
  g_free (track);
}

gboolean
track_append (Track *track, gint64 time, const SubseaPose *pose)
{
  if (track->poses->len > 0 && time <= track_at (track, track->poses->len - 1)->time)
    return FALSE;

  TimedPose point = { time, *pose };
  g_array_append_val (track->poses, point);
  return TRUE;
}

void
track_shift (Track *track, gint64 offset)
{
  for (guint i = 0; i < track->poses->len; i++)
    g_array_index (track->poses, TimedPose, i).time += offset;
}

/* Step i leads from point i to the next. One that does not exist is endless. */
static gint64
step_length (const Track *track, gint64 step)
{
  if (step < 0 || step + 1 >= track->poses->len)
    return G_MAXINT64;
  return track_at (track, step + 1)->time - track_at (track, step)->time;
}

static gboolean
is_gap (const Track *track, gint64 step)
{
  gint64 length = step_length (track, step);
  gint64 beside = MIN (step_length (track, step - 1), step_length (track, step + 1));
  return length == G_MAXINT64 || (length > LONGEST_PLAIN_STEP && length / GAP_RATIO > beside);
}

gboolean
track_find_pose (const Track *track, gint64 time, SubseaPose *pose)
{
  gint64 step = (gint64) timed_count_until (track->poses, time) - 1;

  if (is_gap (track, step)) {
    gboolean just_after = step >= 0 && time - track_at (track, step)->time <= OVERHANG;
    gboolean just_before = step + 1 < track->poses->len && track_at (track, step + 1)->time - time <= OVERHANG;
    step += just_after ? -1 : 1;
    if (!(just_after || just_before) || is_gap (track, step))
      return FALSE;
  }

  const TimedPose *from = track_at (track, step), *to = from + 1;
  *pose = pose_lerp (&from->pose, &to->pose, (double) (time - from->time) / (to->time - from->time));
  return TRUE;
}
