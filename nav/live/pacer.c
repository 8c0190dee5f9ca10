/* Gives the records of a recording as fast as they were made, or at a multiple of that. */
#include "pacer.h"

#include "progress.h"
#include "records.h"
#include "rig.h"
#include "utc.h"

typedef struct {
  Stage stage;
  Stage *reader;
  double rate;
  gint64 longest_wait;

  RecordQueue *read;
  double progress;
  gboolean has_begun;
  gint64 time, due; /* of the latest measurement that has gone */
} Pacer;

static void
keep (SubseaRecord *record, gpointer data)
{
  record_queue_push (((Pacer *) data)->read, record);
}

static const SubseaRecord *
peek (Pacer *self)
{
  if (record_queue_length (self->read) == 0 && self->progress < 1) {
    self->progress = self->reader->klass->produce (self->reader);
    if (self->progress >= 1)
      stage_finish (self->reader);
  }
  return record_queue_peek (self->read, 0);
}

/* Moves on to @record if it is due, or else returns for how long it is not. */
static gint64
reach (Pacer *self, const SubseaRecord *record, gint64 now)
{
  if (record->kind < SUBSEA_KIND_IMU || record->kind == SUBSEA_KIND_HEALTH ||
      (self->has_begun && record->time <= self->time))
    return 0;

  gint64 due = !self->has_begun ? now : self->due + llround (pace_between (self->time, record->time, self->rate));
  if (due > now)
    return due - now;

  self->has_begun = TRUE;
  self->time = record->time;
  self->due = due;
  return 0;
}

static double
produce (Stage *stage)
{
  Pacer *self = (Pacer *) stage;
  const SubseaRecord *record = peek (self);
  gint64 wait = record ? reach (self, record, monotonic_now ()) : 0;

  if (wait > 0)
    g_usleep (MIN (wait, self->longest_wait) / 1000 + 1);

  gint64 now = monotonic_now ();
  while ((record = record_queue_peek (self->read, 0)) && reach (self, record, now) == 0)
    stage_emit (stage, record_queue_pop (self->read));
  return record ? progress_before_end (self->progress) : self->progress;
}

static void
clear (Stage *stage)
{
  Pacer *self = (Pacer *) stage;

  stage_free (self->reader);
  record_queue_free (self->read);
}

Stage *
pacer_new (Stage *reader, double rate, double longest_wait)
{
  static const StageClass klass = { .produce = produce, .clear = clear };
  Pacer *self = stage_new (&klass, sizeof *self, reader->notes);

  self->reader = stage_chain (reader, stage_new_callback (keep, self, reader->notes), NULL);
  self->rate = rate;
  self->longest_wait = utc_from_seconds (longest_wait);
  self->read = record_queue_new ();
  return &self->stage;
}
