/* Holds records back until it knows how the vehicle started. */
#include "starter.h"

#include "first-readings.h"
#include "navigator.h"
#include "readings.h"
#include "scout.h"
#include "spool.h"
#include "text.h"

#define LEAD SUBSEA_SECOND              /* pings this long before the first sample still get a pose */
#define WARM_UP (5 * SUBSEA_SECOND / 2) /* in which a sensor at 1 Hz gives about three readings */
#define LONG_WAIT (60 * SUBSEA_SECOND)  /* after which a live user needs to be told why nothing comes */

typedef enum {
  AWAITING_MOTION,
  WARMING_UP,
  SCOUTING,
  STANDING_ASIDE, /* the pings know their positions better than the logs do */
  BEGUN,
} Phase;

typedef struct {
  Stage stage;
  Vehicle vehicle;
  NavigationOptions options;
  Stage *navigator;

  Phase phase;
  gint64 start_time;
  SubseaFix earlier_fix; /* the last before the start; its size is 0 if there was none */
  RecordQueue *first;
  Scout *scout;
  Spool *held;
  gboolean told_of_wait;

  Start guess; /* by the first readings */
  gboolean is_aided, saw_ping, saw_placed_ping;
} Starter;

static void
release_held (Starter *self)
{
  for (SubseaRecord *record; (record = spool_take_first (self->held));)
    stage_emit (&self->stage, record);
  spool_free (self->held);
  self->held = spool_new (self->stage.notes);
  g_clear_pointer (&self->scout, scout_free);
}

static void
begin (Starter *self, Start start)
{
  if (isnan (start.place.latitude + start.place.longitude)) {
    notes_warn (self->stage.notes,
                "Nothing tells where the vehicle was, so the track starts at 0 N 0 E. Add a log of fixes, or set "
                "latitude and longitude under [start] in the vehicle file.");
    start.place = (GeoPoint){ 0, 0 };
  }
  if (isnan (start.angles.yaw)) {
    notes_warn (self->stage.notes,
                "Nothing tells which way the vehicle faced, so the track starts toward the north. Add a compass's "
                "log or fixes, or set heading-deg under [start] in the vehicle file.");
    start.angles.yaw = start.heading_sigma = 0;
  }

  navigator_begin (self->navigator, &start);
  self->phase = BEGUN;
  release_held (self);
}

/* If a speed or a fix comes after all, the vehicle is by then far from the start that its file gives. */
static void
stand_aside (Starter *self)
{
  self->vehicle.start = (GeoPoint){ NAN, NAN };
  self->vehicle.start_pose.depth = NAN;
  self->vehicle.start_pose.roll = self->vehicle.start_pose.pitch = self->vehicle.start_pose.heading = NAN;
  self->phase = STANDING_ASIDE;
  release_held (self);
}

static gboolean
has_better_pings (const Starter *self)
{
  return self->saw_placed_ping && !self->is_aided;
}

static void
conclude (Starter *self)
{
  if (has_better_pings (self))
    stand_aside (self);
  else
    begin (self, self->scout ? scout_conclude (self->scout) : self->guess);
}

/* Until a speed or a fix comes, it is not known whether the logs can better the pings' own positions. Where the
 * filter is optional, as it is live, nothing waits for that. */
static gboolean
awaits_aid (const Starter *self, gint64 time)
{
  return !self->is_aided && !self->options.is_optional && (self->saw_placed_ping || !self->saw_ping) &&
         time - self->start_time <= LONG_WAIT;
}

static void
hold (Starter *self, const SubseaRecord *record)
{
  spool_append (self->held, record, record->size);
  if (self->scout)
    scout_push (self->scout, record);
}

static void
end_warm_up (Starter *self)
{
  Start guess = start_from_first_readings (self->first, self->start_time, &self->vehicle);
  double refuted = first_fixes_refute_start (self->first, self->start_time, &self->vehicle);

  if (refuted > 0) {
    notes_warn (self->stage.notes,
                "The vehicle file's start is %s m from the first fixes, which were used instead.",
                text_number (refuted, 0).text);
    guess.place = (GeoPoint){ NAN, NAN };
    guess.on_earth = FALSE;
  }

  if (!guess.on_earth) {
    self->scout = scout_new (&guess, &self->vehicle, &self->options);
    if (self->earlier_fix.header.size > 0)
      scout_push (self->scout, &self->earlier_fix.header);
  }
  for (const SubseaRecord *record; (record = record_queue_pop (self->first));)
    hold (self, record);

  self->guess = guess;
  self->phase = SCOUTING;
}

/* Lets go of what is too early to matter to a start at @time. */
static void
release_early (Starter *self, gint64 time)
{
  for (SubseaRecord *record; (record = record_queue_peek (self->first, 0));) {
    if (time - record->time <= LEAD && !record_queue_is_full (self->first))
      return;

    if (record_as_fix (record))
      self->earlier_fix = *(const SubseaFix *) record;
    stage_emit (&self->stage, record_queue_pop (self->first));
  }
}

static gint64
first_ping_time (const RecordQueue *records, gint64 otherwise)
{
  const SubseaRecord *record;

  for (guint i = 0; (record = record_queue_peek (records, i)); i++)
    if (record_as_posed (record) && !(record->flags & SUBSEA_RECORD_LATE))
      return record->time;
  return otherwise;
}

static void
watch_scout (Starter *self, gint64 time)
{
  if (awaits_aid (self, time))
    return;

  if (has_better_pings (self) || !self->scout || scout_is_done (self->scout)) {
    conclude (self);
  } else if (time - self->start_time > LONG_WAIT && !self->told_of_wait) {
    notes_warn (self->stage.notes,
                "The first minute does not tell the vehicle's %s, so the track is held back until something does.",
                isnan (scout_conclude (self->scout).place.latitude) ? "position" : "heading");
    self->told_of_wait = TRUE;
  }
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Starter *self = (Starter *) stage;

  self->is_aided |= record_holds_position (record);
  self->saw_ping |= record_as_posed (record) != NULL;
  self->saw_placed_ping |= record_is_placed_ping (record);
  if (self->phase == STANDING_ASIDE && self->is_aided)
    self->phase = AWAITING_MOTION;

  if (self->phase == AWAITING_MOTION) {
    release_early (self, record->time);
    if (record_tells_attitude (record)) {
      self->start_time = first_ping_time (self->first, record->time);
      self->phase = WARMING_UP;
    }
  }
  if (self->phase == WARMING_UP &&
      (record->time - self->start_time > WARM_UP || record_queue_is_full (self->first)))
    end_warm_up (self);

  if (self->phase == BEGUN || self->phase == STANDING_ASIDE) {
    stage_emit (stage, record);
  } else if (self->phase == SCOUTING) {
    hold (self, record);
    watch_scout (self, record->time);
  } else {
    record_queue_push (self->first, record);
  }
}

static void
finish (Stage *stage)
{
  Starter *self = (Starter *) stage;

  if (self->phase == AWAITING_MOTION)
    for (SubseaRecord *record; (record = record_queue_pop (self->first));)
      stage_emit (stage, record);
  if (self->phase == WARMING_UP)
    end_warm_up (self);
  if (self->phase == SCOUTING)
    conclude (self);
}

static void
clear (Stage *stage)
{
  Starter *self = (Starter *) stage;

  record_queue_free (self->first);
  spool_free (self->held);
  g_clear_pointer (&self->scout, scout_free);
}

Stage *
starter_new (const Vehicle *vehicle, const NavigationOptions *options, Stage *navigator, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Starter *self = stage_new (&klass, sizeof *self, notes);

  self->vehicle = *vehicle;
  self->options = *options;
  self->navigator = navigator;
  self->first = record_queue_new ();
  self->held = spool_new (notes);
  return &self->stage;
}
