/* Gives pings times that rise, where the recorder's clock was coarse or unsteady. */
#include "ping-clock.h"

#include "ping.h"
#include "utc.h"

#define LONGEST_SLIP (2 * SUBSEA_SECOND) /* further back, the clock was set */
#define MOST_WAITING 4096                /* records: a minute of the fastest sonars */
#define SLOWEST_PERIOD SUBSEA_SECOND     /* that is believed before the pings have shown theirs */
#define PERIOD_RATIO 3  /* a spacing this many times off the usual means a pause, or that the clock was set */
#define PERIOD_MEMORY 8 /* steps */
#define MOST_JITTERED 5 /* pings in a row that can be behind by chance */

typedef struct {
  Stage stage;
  RecordQueue *waiting;
  guint pings;        /* that wait */
  gboolean is_behind; /* one of them does not merely repeat the stamp */

  gboolean has_started;
  gint64 stamp, time; /* the last stamp that moved on, and the time of the last ping that went out */
  gint64 period;      /* 0 while unknown */
  gint64 echo_time;   /* to the end of the range and back, which is the shortest period */
} PingClock;

/* With a @step of 0, the pings keep their stamps. */
static void
release (PingClock *self, gint64 step)
{
  for (SubseaRecord *record; (record = record_queue_pop (self->waiting));) {
    if (record_as_ping (record) && step > 0)
      record->time = self->time += step;
    stage_emit (&self->stage, record);
  }
  self->pings = 0;
  self->is_behind = FALSE;
}

static gint64
usual_period (const PingClock *self)
{
  return self->period > 0 ? self->period : self->echo_time;
}

static void
release_unaided (Stage *stage)
{
  release ((PingClock *) stage, usual_period ((PingClock *) stage));
}

static void
release_before (PingClock *self, gint64 stamp)
{
  gint64 step = (stamp - self->time) / (self->pings + 1), usual = usual_period (self);
  gint64 longest = self->period > 0 ? PERIOD_RATIO * usual : MAX (SLOWEST_PERIOD, PERIOD_RATIO * usual);

  if (self->is_behind && self->pings > MOST_JITTERED && step < usual / PERIOD_RATIO)
    release (self, 0);
  else
    release (self, step > 0 && step <= longest ? step : usual);

  /* Pauses count too, but little, so that a sonar that slows down for good is soon followed again. */
  if (step > 0)
    self->period += (MIN (step, longest) - self->period) / (self->period > 0 ? PERIOD_MEMORY : 1);
}

static gboolean
lags (const PingClock *self, gint64 stamp)
{
  return self->has_started && (stamp == self->stamp || (stamp <= self->time && stamp > self->time - LONGEST_SLIP));
}

static void
push (Stage *stage, SubseaRecord *record)
{
  PingClock *self = (PingClock *) stage;
  const SubseaPing *ping = record_as_ping (record);

  if (record_starts_file (record, SUBSEA_KIND_PING)) {
    release_unaided (stage);
    *self = (PingClock){ self->stage, self->waiting };
  }

  if (ping && lags (self, record->time)) {
    self->pings++;
    self->is_behind |= record->time != self->stamp;
  } else if (ping) {
    if (self->has_started)
      release_before (self, record->time);
    self->has_started = TRUE;
    self->stamp = self->time = record->time;
    self->echo_time = utc_from_seconds (2 * ping_range (ping) / USUAL_SOUND_SPEED);
  }

  if (self->pings == 0)
    stage_emit (stage, record);
  else
    record_queue_push (self->waiting, record);
  if (record_queue_length (self->waiting) >= MOST_WAITING || record_queue_is_full (self->waiting))
    release_unaided (stage);
}

static void
clear (Stage *stage)
{
  record_queue_free (((PingClock *) stage)->waiting);
}

Stage *
ping_clock_new (Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = release_unaided, .clear = clear };
  PingClock *self = stage_new (&klass, sizeof *self, notes);

  self->waiting = record_queue_new ();
  return &self->stage;
}
