/* Joins the pings of two devices, one for each side, into pings with both. */
#include "ping-pairer.h"

#include "ping.h"
#include "scalar.h"
#include "utc.h"

#include <string.h>

/* How far one side may run ahead of the other, as when its link delivers in bursts. */
#define PATIENCE SUBSEA_SECOND
/* Of the time between pings. Devices that run freely are up to half of it apart, and a lost ping a whole. */
#define REACH 0.6
#define USUAL_PERIOD 0.1    /* s, for pings that tell nothing of theirs */
#define LONGEST_PERIOD 10.0 /* s; a longer step is a pause */

typedef struct {
  Stage stage;
  RecordQueue *waiting; /* all of one side */
  gboolean has_started;
  gint64 heard[2]; /* the time of each side's latest ping, or else of the first ping of all */
  gboolean has_heard[2];
  double period[2];
  RecordSlot slot;
} Pairer;

static SubseaSide
find_side (const SubseaPing *ping)
{
  return ping->swath[SUBSEA_PORT].count > 0 ? SUBSEA_PORT : SUBSEA_STARBOARD;
}

static void
release_before (Pairer *self, gint64 time)
{
  for (SubseaRecord *oldest; (oldest = record_queue_peek (self->waiting, 0));) {
    if (oldest->time >= time && !record_queue_is_full (self->waiting))
      break;
    stage_emit (&self->stage, record_queue_pop (self->waiting));
  }
}

/* The pair has the earlier time of the two, whichever came first. */
static void
emit_pair (Pairer *self, const SubseaPing *port, const SubseaPing *starboard)
{
  const SubseaPing *halves[2] = { port, starboard };
  SubseaPing model = *port;
  model.header.time = MIN (port->header.time, starboard->header.time);
  model.swath[SUBSEA_STARBOARD] = starboard->swath[SUBSEA_STARBOARD];

  SubseaPing *pair = ping_build (&self->slot, &model);
  FOR_EACH_SIDE (side)
    memcpy (subsea_ping_samples (pair, side), subsea_ping_samples (halves[side], side),
            pair->swath[side].count * sizeof (float));
  stage_emit (&self->stage, &pair->header);
}

static void
note_ping (Pairer *self, SubseaSide side, gint64 time)
{
  if (!self->has_started)
    self->heard[!side] = time;
  if (self->has_heard[side] && time > self->heard[side])
    self->period[side] = utc_to_seconds (time - self->heard[side]);
  self->heard[side] = time;
  self->has_started = self->has_heard[side] = TRUE;
}

static void
take_half (Pairer *self, SubseaPing *ping)
{
  SubseaSide side = find_side (ping);
  gint64 time = ping->header.time;

  /* A side that goes back has had its clock set, or a stray stamp, for whose partner nothing should wait. */
  if (self->has_heard[side] && time < self->heard[side] - PATIENCE)
    release_before (self, G_MAXINT64);

  /* The other side is not silent if this one has paused as well, or pings that seldom. */
  gboolean has_paused = self->has_heard[side] && time > self->heard[side] + PATIENCE;
  note_ping (self, side, time);
  gboolean is_alone = !has_paused && self->heard[!side] < time - PATIENCE;

  double travel_time = known_or (2 * ping_range (ping) / ping->sound_speed, USUAL_PERIOD);
  double period = known_or (fmin (self->period[0], self->period[1]), travel_time);
  gint64 reach = MIN (utc_from_seconds (REACH * MIN (period, LONGEST_PERIOD)), PATIENCE);

  SubseaPing *other = (SubseaPing *) record_queue_peek (self->waiting, 0);
  if (other && find_side (other) != side) {
    release_before (self, time - reach);
    other = (SubseaPing *) record_queue_peek (self->waiting, 0);
  }

  if (!other || find_side (other) == side) {
    record_queue_push (self->waiting, &ping->header);
    release_before (self, is_alone ? G_MAXINT64 : time - PATIENCE);
  } else if (other->header.time <= time + reach) {
    emit_pair (self, side == SUBSEA_PORT ? ping : other, side == SUBSEA_PORT ? other : ping);
    record_queue_pop (self->waiting);
  } else {
    stage_emit (&self->stage, &ping->header);
  }
}

static void
finish (Stage *stage)
{
  release_before ((Pairer *) stage, G_MAXINT64);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Pairer *self = (Pairer *) stage;
  SubseaPing *ping = record_as_ping (record);

  if (ping && (ping->swath[SUBSEA_PORT].count == 0) != (ping->swath[SUBSEA_STARBOARD].count == 0)) {
    take_half (self, ping);
    return;
  }

  /* A heartbeat promises that nothing earlier is to come, so it must not overtake a waiting ping. */
  if (record->kind == SUBSEA_KIND_HEARTBEAT) {
    release_before (self, record->time - PATIENCE);
    if (record_queue_length (self->waiting) > 0)
      record->time = MIN (record->time, record_queue_peek (self->waiting, 0)->time);
  } else if (ping || record->kind == SUBSEA_KIND_BOUNDARY) {
    finish (stage);
  }
  stage_emit (stage, record);
}

static void
clear (Stage *stage)
{
  record_queue_free (((Pairer *) stage)->waiting);
  record_slot_clear (&((Pairer *) stage)->slot);
}

Stage *
ping_pairer_new (Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Pairer *self = stage_new (&klass, sizeof *self, notes);

  self->waiting = record_queue_new ();
  self->period[SUBSEA_PORT] = self->period[SUBSEA_STARBOARD] = NAN;
  return &self->stage;
}
