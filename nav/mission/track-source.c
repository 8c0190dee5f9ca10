/* A source that gives the rows of a track file as track points. */
#include "track-source.h"

#include "log-track.h"
#include "records.h"
#include "track-reader.h"

typedef struct {
  Stage stage;
  Track *track;
  guint done;
} TrackSource;

static double
produce (Stage *stage)
{
  TrackSource *self = (TrackSource *) stage;
  guint count = self->track->poses->len;
  if (self->done == count)
    return 1;

  const TimedPose *row = track_at (self->track, self->done++);
  SubseaTrackPoint point = {
    RECORD_HEADER (SubseaTrackPoint, SUBSEA_KIND_POSE, row->time), row->time, row->pose, { NAN, NAN, NAN }
  };
  stage_emit (stage, &point.header);
  return (double) self->done / count;
}

static void
clear (Stage *stage)
{
  track_free (((TrackSource *) stage)->track);
}

Stage *
track_source_new (const char *location, const char *topic, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .produce = produce, .clear = clear };

  if (!location)
    notes_fail (notes, NAV_ERROR_SETTING, "track-src has nothing to read. Set its location.");
  Track *track = !location ? NULL
                 : topic   ? log_track_read (location, topic, vehicle, notes)
                           : track_read (location, vehicle, notes);
  if (!track)
    return NULL;

  TrackSource *self = stage_new (&klass, sizeof *self, notes);
  self->track = track;
  return &self->stage;
}
