/* Gives each ping the pose that a track has at its time. */
#include "georeference.h"

#include "file-tally.h"
#include "ping.h"
#include "scalar.h"
#include "share.h"
#include "text.h"
#include "utc.h"

#define COURSE_SPAN (4 * SUBSEA_SECOND) /* on either side */
#define LEAST_COURSE_STEP 0.5           /* m over that span; less is noise */

typedef struct {
  Stage stage;
  Track *track;
  HeadingSource heading;
  double course;
  Rig rig;

  FileTally file;
  guint64 placed, unplaced;
  gint64 first_time, last_time;
} Follower;

static double
find_course (Follower *self, gint64 time, const SubseaPose *now)
{
  SubseaPose before = *now, after = *now;
  track_find_pose (self->track, time - COURSE_SPAN, &before);
  track_find_pose (self->track, time + COURSE_SPAN, &after);

  Vec2 step = geo_offset (pose_position (&before), pose_position (&after));
  if (vec2_norm (step) >= LEAST_COURSE_STEP)
    self->course = vec2_angle (step);
  return self->course;
}

/* What the track does not have is kept from the ping. */
static void
place_ping (Follower *self, SubseaPosed *ping)
{
  gint64 time = ping->header.time;
  gint64 track_time = time + utc_from_seconds (rig_fix_delay (&self->rig, ping));
  SubseaPose pose = POSE_UNKNOWN;
  gboolean is_covered = track_find_pose (self->track, track_time, &pose);

  pose.depth = known_or (pose.depth, ping->pose.depth);
  pose.roll = known_or (pose.roll, ping->pose.roll);
  pose.pitch = known_or (pose.pitch, ping->pose.pitch);
  pose.heading = known_or (pose.heading, ping->pose.heading);
  if (is_covered && (self->heading == HEADING_COURSE || !isfinite (pose.heading))) {
    pose.heading = known_or (find_course (self, track_time, &pose), pose.heading);
    pose.flags |= SUBSEA_POSE_COURSE;
  }

  ping->pose = pose;
  ping->flags = (ping->flags | SUBSEA_PING_GEOREFERENCED) & ~SUBSEA_PING_UNKNOWN_CRS;
  if (record_as_ping (&ping->header))
    ping->flags &= ~SUBSEA_PING_AT_FISH;
  if (is_covered && rig_moves (&self->rig, ping))
    rig_place (&self->rig, ping, find_course (self, track_time, &pose), file_tally_name (&self->file));
  rig_clear_offsets (ping);
  if (self->file.is_context)
    return;

  self->first_time = self->placed + self->unplaced ? MIN (self->first_time, time) : time;
  self->last_time = MAX (self->last_time, time);
  self->placed += is_covered;
  self->unplaced += !is_covered;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Follower *self = (Follower *) stage;

  if (record_as_posed (record))
    place_ping (self, record_as_posed (record));
  file_tally_add (&self->file, record);
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Follower *self = (Follower *) stage;
  const Track *track = self->track;
  if (self->unplaced == 0)
    return;

  g_autofree char *track_start = utc_to_iso (track_at (track, 0)->time);
  g_autofree char *track_end = utc_to_iso (track_at (track, track->poses->len - 1)->time);
  g_autofree char *pings_start = utc_to_iso (self->first_time), *pings_end = utc_to_iso (self->last_time);

  if (self->placed == 0 && !notes_are_of_share (stage->notes))
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "%s: runs from %s to %s, and covers no ping of %s, which run from %s to "
                "%s. Check that it is this survey's track, and that its times are UTC; --clock-offset "
                "shifts them.",
                track->name, track_start, track_end, file_tally_name (&self->file), pings_start, pings_end);
  else
    notes_warn (stage->notes,
                "%s: has no pose for %s of the %s pings, which cannot be mapped. It runs from %s to %s, "
                "and they from %s to %s.",
                track->name, text_count (self->unplaced).text, text_count (self->placed + self->unplaced).text,
                track_start, track_end, pings_start, pings_end);
}

static void
clear (Stage *stage)
{
  Follower *self = (Follower *) stage;
  track_free (self->track);
  file_tally_clear (&self->file);
}

Stage *
georeference_new_from_track (Track *track, const GeoreferenceOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Follower *self = stage_new (&klass, sizeof *self, notes);

  g_assert (track->poses->len > 0);
  self->track = track;
  self->heading = options->heading;
  self->rig = (Rig){ options->rig, notes };
  self->rig.options.uses_file = FALSE;
  self->course = NAN;
  return &self->stage;
}
