/* The stage that writes a stream's track. */
#include "records.h"
#include "scratch.h"
#include "track-writer.h"

typedef struct {
  Stage stage;
  TrackWriter *writer;
  guint64 count; /* of the points that were written */
  gint64 last_time;
  Scratch *ping_poses; /* wait here until it is known that no track point comes */
} TrackSink;

static void
add_point (TrackSink *self, const TimedPose *point)
{
  if (track_writer_add (self->writer, point->time, &point->pose)) {
    self->count++;
    self->last_time = point->time;
    return;
  }

  /* A sonar with two frequencies pings twice at each time. */
  if (self->count > 0 && point->time == self->last_time)
    return;

  const char *name = track_writer_name (self->writer);
  if (pose_has_position (&point->pose))
    notes_count (self->stage.notes, "%s: left out a point that is earlier than the one before it.", name);
  else
    notes_count (self->stage.notes, "%s: left out a point without a position.", name);
}

static void
keep_ping_pose (TrackSink *self, const SubseaPosed *ping)
{
  TimedPose point = { ping->header.time, ping->pose };

  if (!self->ping_poses)
    self->ping_poses = scratch_new (NULL, self->stage.notes);
  scratch_write (self->ping_poses, &point, sizeof point);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  TrackSink *self = (TrackSink *) stage;
  const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;

  if (record->kind == SUBSEA_KIND_POSE)
    add_point (self, &(TimedPose){ point->time, point->pose });
  else if (record_as_posed (record) && self->count == 0)
    keep_ping_pose (self, record_as_posed (record));
  stage_emit (stage, record);
}

static void
add_ping_poses (TrackSink *self)
{
  scratch_rewind (self->ping_poses);
  for (TimedPose point; scratch_read (self->ping_poses, &point, sizeof point);)
    add_point (self, &point);
}

static void
finish (Stage *stage)
{
  TrackSink *self = (TrackSink *) stage;
  GError *error = NULL;

  if (self->count == 0 && self->ping_poses)
    add_ping_poses (self);
  if (notes_error (stage->notes))
    return;

  if (!track_writer_commit (self->writer, &error))
    notes_take_error (stage->notes, error);
  else
    notes_figure (stage->notes, "track_points", g_variant_new_uint64 (self->count));
}

static void
clear (Stage *stage)
{
  TrackSink *self = (TrackSink *) stage;

  track_writer_free (self->writer);
  g_clear_pointer (&self->ping_poses, scratch_free);
}

Stage *
track_sink_new (const TrackSinkOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  GError *error = NULL;
  TrackWriter *writer = track_writer_new (options->location, options->format, &error);
  if (!writer) {
    notes_take_error (notes, error);
    return NULL;
  }

  TrackSink *self = stage_new (&klass, sizeof *self, notes);
  self->writer = writer;
  return &self->stage;
}
