/* Maps the clocks of live sensors to one time base. */
#include "timebase.h"

#include "scalar.h"
#include "units.h"

/* Spans of real time. */
#define PATIENCE (2 * SUBSEA_SECOND)    /* for a first sensor, before the computer's date is taken */
#define WINDOW (2 * SUBSEA_SECOND)      /* in which some message should come with next to no delay */
#define AGREEMENT (300 * MILLISECOND)   /* a right clock can seem this far off, through the delays of two sensors */
#define PROMISE_LAG (400 * MILLISECOND) /* a little more than that */
#define HISTORY_STEP (50 * MILLISECOND) /* at which the latest time is kept, for promises */
#define PACE_SPAN (250 * MILLISECOND)   /* over which the leader's pace is measured once */
#define HISTORY_SIZE (PROMISE_LAG / HISTORY_STEP + 1)
#define PACES 5 /* whose median ignores a stall and the burst after it */

/* Spans of a sensor's time. */
#define FIRST_AGREEMENT (2 * SUBSEA_SECOND) /* judged from one message, before the pace is known */
#define STEP_BACK SUBSEA_SECOND             /* more than a device's messages are ever out of order */
#define STEP_FORWARD (2 * SUBSEA_SECOND)
#define LONE_STEP_FORWARD (60 * SUBSEA_SECOND) /* with no other clock to disagree, a shorter one may be a gap */
#define SLEW_RATE 0.02                         /* by which an interval may be stretched */

/* Multiples of real time. */
#define PACE_NOISE 1.4    /* within this factor of 1, a pace is taken for jitter */
#define SLOWEST_PACE 0.01 /* these two are the limits of a rehearsal's rate */
#define FASTEST_PACE 1000

#define EARLIEST_DATE (1000000000 * SUBSEA_SECOND) /* 2001; a clock that is earlier was never set */
#define NO_LEAD G_MININT64

struct _Timebase {
  GMutex lock;
  gint64 first_asked;
  gboolean has_started;
  guint clocks;

  /* The base is a line through one point. */
  gint64 anchor_time, anchor_arrival;
  double pace; /* 1, unless a recording is being served faster or slower than it was made */

  guint leader;
  gint64 leader_heard;
  gint64 span_time, span_arrival;
  double paces[PACES];
  guint spans;

  gboolean has_dated_offset;
  gint64 dated_offset; /* of the clocks that tell the date */

  gint64 latest, promised;
  gint64 history[HISTORY_SIZE]; /* the latest time as each step began */
  gint64 history_step;
};

Timebase *
timebase_new (gint64 date, gint64 now)
{
  Timebase *self = g_new0 (Timebase, 1);

  g_mutex_init (&self->lock);
  self->anchor_time = date;
  self->anchor_arrival = self->leader_heard = now;
  self->first_asked = -1;
  self->pace = 1;
  for (int i = 0; i < PACES; i++)
    self->paces[i] = 1;
  return self;
}

void
timebase_free (Timebase *self)
{
  g_mutex_clear (&self->lock);
  g_free (self);
}

/* Once the leader has fallen silent, the base runs on at the pace of real time. */
static gint64
read_base (const Timebase *self, gint64 now)
{
  gint64 paced_until = MIN (now, self->leader_heard + WINDOW);
  return self->anchor_time + llround (self->pace * (paced_until - self->anchor_arrival)) + (now - paced_until);
}

static void
anchor (Timebase *self, gint64 time, gint64 arrival)
{
  self->anchor_time = time;
  self->anchor_arrival = arrival;
}

static gint64
at_pace (const Timebase *self, gint64 span)
{
  return llround (span * fmax (self->pace, 1));
}

static void
start (Timebase *self, gint64 time, gint64 now)
{
  anchor (self, time, now);
  self->has_started = TRUE;
  self->leader_heard = now;
  self->latest = time;
  self->promised = time - FIRST_AGREEMENT;
  self->history_step = now / HISTORY_STEP;
  for (int i = 0; i < HISTORY_SIZE; i++)
    self->history[i] = self->promised;
}

static void
advance_history (Timebase *self, gint64 now)
{
  gint64 step = now / HISTORY_STEP;

  self->history_step = MAX (self->history_step, step - HISTORY_SIZE);
  while (self->history_step < step)
    self->history[++self->history_step % HISTORY_SIZE] = self->latest;
}

/* Offsets. */

static void
open_window (SensorClock *clock, gint64 arrival, gint64 earlier_lead)
{
  clock->window_start = arrival;
  clock->best_lead = NO_LEAD;
  clock->earlier_lead = earlier_lead;
}

static void
meet (Timebase *self, SensorClock *clock, gboolean is_dated, gint64 time, gint64 arrival)
{
  gint64 by_arrival = read_base (self, arrival) - time;
  gboolean agrees = is_dated && ABS (by_arrival - self->dated_offset) <= at_pace (self, FIRST_AGREEMENT);

  clock->id = ++self->clocks;
  clock->offset = agrees ? self->dated_offset : by_arrival;
  clock->is_trusted = agrees || (is_dated && !self->has_dated_offset);
  if (clock->is_trusted) {
    self->dated_offset = clock->offset;
    self->has_dated_offset = TRUE;
  }
  open_window (clock, arrival, 0);
}

static void
step (SensorClock *clock, gint64 change, gint64 arrival)
{
  clock->offset += change;
  clock->slew = 0;
  clock->is_trusted = FALSE;
  clock->steps++;
  open_window (clock, arrival, 0);
}

/* A sensor that has started again, or whose clock was set, goes on from the present. */
static void
follow_jump (Timebase *self, SensorClock *clock, gint64 time, gint64 arrival)
{
  gint64 interval = time - clock->last_time, lead = time + clock->offset - read_base (self, arrival);
  gint64 unexplained = interval - llround (self->pace * (arrival - clock->last_arrival));
  gint64 limit = self->clocks > 1 ? at_pace (self, STEP_FORWARD) : LONE_STEP_FORWARD;

  if (interval < -STEP_BACK || MIN (unexplained, lead) > limit) {
    step (clock, -lead, arrival);
    return;
  }

  gint64 most = llround (SLEW_RATE * MAX (interval, 0));
  gint64 change = CLAMP (clock->slew, -most, most);
  clock->offset += change;
  clock->slew -= change;
}

/* One window can be spoilt by a stall, of this sensor or of the leader, so it takes two to move an offset. */
static void
follow (Timebase *self, SensorClock *clock, gint64 lead, gint64 arrival)
{
  gint64 agreement = at_pace (self, AGREEMENT);
  if (clock->is_fresh && lead < -agreement) {
    step (clock, -lead, arrival);
    return;
  }

  clock->best_lead = MAX (clock->best_lead, lead);
  if (arrival - clock->window_start < WINDOW)
    return;

  gint64 error = CLAMP (clock->best_lead, MIN (clock->earlier_lead, 0), MAX (clock->earlier_lead, 0));
  open_window (clock, arrival, clock->best_lead);
  if (ABS (error) > agreement)
    step (clock, -error, arrival);
  else if (!clock->is_trusted)
    clock->slew = -error;
}

/* The leader. */

static void
measure_pace (Timebase *self, gint64 time, gint64 arrival)
{
  if (arrival - self->span_arrival < PACE_SPAN)
    return;

  self->paces[self->spans++ % PACES] = (double) (time - self->span_time) / (arrival - self->span_arrival);
  self->span_time = time;
  self->span_arrival = arrival;

  double paces[PACES];
  double median = median_of_few (memcpy (paces, self->paces, sizeof paces), PACES);
  anchor (self, read_base (self, arrival), arrival);
  self->pace = median > 1 / PACE_NOISE && median < PACE_NOISE ? 1 : CLAMP (median, SLOWEST_PACE, FASTEST_PACE);
}

static void
lead_base (Timebase *self, SensorClock *clock, gint64 time, gint64 arrival)
{
  self->leader_heard = arrival;
  measure_pace (self, time, arrival);

  gint64 lead = time - read_base (self, arrival);
  clock->best_lead = MAX (clock->best_lead, lead);
  if (lead > 0)
    anchor (self, time, arrival);

  if (arrival - clock->window_start >= (self->pace == 1 ? WINDOW : PACE_SPAN)) {
    self->anchor_time += MIN (clock->best_lead, 0);
    open_window (clock, arrival, 0);
  }
}

/* A leader that is silent or late gives way to the next sensor that is in time. */
static void
choose_leader (Timebase *self, SensorClock *clock, gint64 time, gint64 arrival)
{
  gboolean is_late = time < self->promised;

  if (is_late && self->leader == clock->id)
    self->leader = 0;
  if (is_late || (self->leader != 0 && arrival - self->leader_heard < WINDOW))
    return;

  anchor (self, time, arrival);
  self->leader = clock->id;
  self->span_time = time;
  self->span_arrival = arrival;
  clock->slew = 0;
  open_window (clock, arrival, 0);
}

static gint64
map_clocked (Timebase *self, SensorClock *clock, gboolean is_dated, gint64 time, gint64 arrival)
{
  if (clock->id == 0) {
    meet (self, clock, is_dated, time, arrival);
    clock->is_fresh = FALSE;
  } else {
    follow_jump (self, clock, time, arrival);
  }

  choose_leader (self, clock, time + clock->offset, arrival);
  if (self->leader == clock->id)
    lead_base (self, clock, time + clock->offset, arrival);
  else
    follow (self, clock, time + clock->offset - read_base (self, arrival), arrival);

  clock->is_fresh = FALSE;
  clock->last_time = time;
  clock->last_arrival = arrival;
  return time + clock->offset;
}

static gboolean
tells_date (ParserClock kind, gint64 time)
{
  return kind == PARSER_CLOCK_UTC && time >= EARLIEST_DATE;
}

gboolean
timebase_lacks_date (Timebase *self, ParserClock kind, gint64 time)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  return !self->has_started && !tells_date (kind, time);
}

gint64
timebase_map (Timebase *self, SensorClock *clock, ParserClock kind, gint64 time, gint64 arrival)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  gboolean is_dated = tells_date (kind, time);

  if (!self->has_started)
    start (self, is_dated ? time : read_base (self, arrival), arrival);
  advance_history (self, arrival);

  if (kind == PARSER_CLOCK_NONE)
    time = clock->last_time = MAX (read_base (self, arrival), clock->last_time + 1);
  else
    time = map_clocked (self, clock, is_dated, time, arrival);

  /* A clock may run ahead of the base. A burst without one does so only by nanoseconds, and must not be held. */
  self->latest = MAX (self->latest, kind == PARSER_CLOCK_NONE ? time : MIN (time, read_base (self, arrival)));
  return time;
}

/* The promise is the latest time that had been heard a little while ago. So it holds at any pace, and stands still
 * while every sensor is silent. */
gboolean
timebase_promise (Timebase *self, gint64 now, gint64 *time)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (self->first_asked < 0)
    self->first_asked = now;
  if (!self->has_started && now - self->first_asked < PATIENCE)
    return FALSE;
  if (!self->has_started)
    start (self, read_base (self, now), now);

  advance_history (self, now);
  self->promised = MAX (self->promised, self->history[(self->history_step + 1) % HISTORY_SIZE]);
  *time = self->promised;
  return TRUE;
}
