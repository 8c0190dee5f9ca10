/* Watches when each sensor gave usable readings. */
#include "log-watch.h"

#include "readings.h"
#include "scalar.h"
#include "text.h"
#include "utc.h"

#define GAP_STEPS 5        /* a gap is this many usual steps, and no shorter than the sensor's least */
#define STEP_MEMORY 10     /* readings */
#define NOTABLE_MARGIN 5.0 /* seconds by which a log may start late or end early without a word */
#define FIX_MARGIN 600.0   /* seconds by which fixes may miss the other logs, as at a launch */

typedef enum {
  LOG_IMU,
  LOG_ATTITUDE,
  LOG_DVL,
  LOG_DEPTH,
  LOG_FIX,
  LOG_PING,
  LOG_COUNT,
} Log;

static const struct {
  SubseaKind kind;
  const char *name;
  double least_gap; /* seconds; NaN where gaps are ordinary */
} logs[LOG_COUNT] = {
  [LOG_IMU] = { SUBSEA_KIND_IMU, "IMU", 0.5 },   [LOG_ATTITUDE] = { SUBSEA_KIND_ATTITUDE, "attitude sensor", 3 },
  [LOG_DVL] = { SUBSEA_KIND_DVL, "DVL", 3 },     [LOG_DEPTH] = { SUBSEA_KIND_DEPTH, "depth sensor", 3 },
  [LOG_FIX] = { SUBSEA_KIND_FIX, "fixes", NAN }, [LOG_PING] = { SUBSEA_KIND_PING, "pings", NAN },
};

typedef struct {
  guint64 count, unusable;
  gint64 first, last;
  double usual_step;

  guint64 gap_count;
  gint64 longest_gap_start;
  double longest_gap, gap_total;
} Span;

typedef struct {
  Stage stage;
  Span spans[LOG_COUNT];
  gboolean is_optional, has_heading, has_placed_pings;
} LogWatch;

static void
extend (Span *span, gint64 time, double least_gap)
{
  double step = utc_to_seconds (time - span->last);

  if (span->count == 0) {
    span->first = time;
  } else if (span->count > 1 && step > least_gap && step > GAP_STEPS * span->usual_step) {
    span->gap_count++;
    span->gap_total += step;
    if (step > span->longest_gap) {
      span->longest_gap = step;
      span->longest_gap_start = span->last;
    }
  } else {
    span->usual_step = lerp (span->usual_step, step, 1.0 / (double) MIN (span->count, STEP_MEMORY));
  }
  span->last = time;
  span->count++;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  LogWatch *self = (LogWatch *) stage;
  Log log = 0;

  while (log < LOG_COUNT && logs[log].kind != record->kind)
    log++;

  if (log < LOG_COUNT && !(record->flags & SUBSEA_RECORD_LATE)) {
    if (log == LOG_PING || record_is_reading (record))
      extend (&self->spans[log], record->time, logs[log].least_gap);
    else
      self->spans[log].unusable++;
  }

  const SubseaAttitude *attitude = record_as_attitude (record);
  self->has_heading |= attitude && isfinite (attitude->heading);
  self->has_placed_pings |= record_is_placed_ping (record);
  stage_emit (stage, record);
}

static void
fail_with_spans (LogWatch *self, const char *cause)
{
  g_autoptr (GString) text = g_string_new (cause);

  for (Log log = 0; log < LOG_COUNT; log++) {
    const Span *span = &self->spans[log];
    g_autofree char *first = utc_to_iso (span->first), *last = utc_to_iso (span->last);

    if (span->count > 0)
      g_string_append_printf (text, "\n  %s: %s to %s", logs[log].name, first, last);
    else if (span->unusable > 0)
      g_string_append_printf (text, "\n  %s: no usable reading", logs[log].name);
  }
  notes_fail (self->stage.notes, NAV_ERROR_INPUT, "%s", text->str);
}

/* The log that the others are held against. */
static Log
leading_log (const LogWatch *self)
{
  return self->spans[LOG_IMU].count > 0 ? LOG_IMU : LOG_ATTITUDE;
}

static gboolean
all_overlap (const LogWatch *self)
{
  const Span *imu = &self->spans[LOG_IMU], *lead = &self->spans[leading_log (self)];
  const Span *attitude = &self->spans[LOG_ATTITUDE];
  Span track = *lead;

  /* If these two overlap each other, either one carries the track. */
  if (imu->count > 0 && attitude->count > 0 && attitude->first <= imu->last && attitude->last >= imu->first) {
    track.first = MIN (imu->first, attitude->first);
    track.last = MAX (imu->last, attitude->last);
  }

  for (Log log = 0; log < LOG_COUNT; log++) {
    const Span *span = &self->spans[log];
    double apart = utc_to_seconds (MAX (span->first - track.last, track.first - span->last));

    if (span->count > 0 && apart > (log == LOG_FIX ? FIX_MARGIN : 0))
      return FALSE;
  }
  return TRUE;
}

static void
report_span (const LogWatch *self, Log log, gint64 first, gint64 last)
{
  const Span *span = &self->spans[log];
  const char *name = logs[log].name;
  Notes *notes = self->stage.notes;
  double late = utc_to_seconds (span->first - first), early = utc_to_seconds (last - span->last);
  double margin = NOTABLE_MARGIN + span->usual_step;

  if (late > margin)
    notes_warn (notes, "The %s starts %s s after the first of the logs.", name, text_number (late, 1).text);
  if (early > margin)
    notes_warn (notes, "The %s stops %s s before the last of the logs.", name, text_number (early, 1).text);

  if (span->gap_count > 0) {
    g_autofree char *when = utc_to_iso (span->longest_gap_start);
    notes_warn (notes, "The %s has %s gap%s, of %s s in all. The longest is %s s from %s.", name,
                text_count (span->gap_count).text, text_plural (span->gap_count),
                text_number (span->gap_total, 1).text, text_number (span->longest_gap, 1).text, when);
  }
}

static void
report (const LogWatch *self)
{
  const Span *spans = self->spans;
  gint64 first = G_MAXINT64, last = G_MININT64;

  for (Log log = 0; log < LOG_FIX; log++)
    if (spans[log].count > 0) {
      first = MIN (first, spans[log].first);
      last = MAX (last, spans[log].last);
    }

  for (Log log = 0; log < LOG_PING; log++) {
    if (log < LOG_FIX && spans[log].count > 0)
      report_span (self, log, first, last);

    /* A DVL without bottom lock is ordinary, and shows as a gap. */
    if (spans[log].unusable > (log == LOG_DVL ? 2 * spans[log].count : 0))
      notes_warn (self->stage.notes, "Left out %s of the %s readings from the %s, as unknown or impossible.",
                  text_count (spans[log].unusable).text, text_count (spans[log].unusable + spans[log].count).text,
                  logs[log].name);
  }

  if (spans[LOG_DVL].count == 0 && spans[LOG_FIX].count == 0)
    notes_warn (self->stage.notes, "With neither a DVL nor fixes, %s.",
                self->has_placed_pings ? "the logs cannot place the pings"
                                       : "the position is of no use after a few seconds");
}

static void
finish (Stage *stage)
{
  LogWatch *self = (LogWatch *) stage;
  gboolean can_navigate = self->spans[LOG_IMU].count > 0 || self->has_heading;

  if (self->is_optional && !can_navigate)
    return;
  if (!can_navigate)
    fail_with_spans (self, "Navigation needs an IMU's log, or an attitude log with headings, and has neither.");
  else if (!self->is_optional && !all_overlap (self))
    fail_with_spans (self, "The logs' times do not overlap. Check that they are from one dive, or set a clock "
                           "offset in the vehicle file.");
  else
    report (self);
}

Stage *
log_watch_new (gboolean is_optional, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish };
  LogWatch *self = stage_new (&klass, sizeof *self, notes);

  self->is_optional = is_optional;
  return &self->stage;
}
