/* Follows the first bottom return from ping to ping.
 *
 * The line is the path through all pings' range bins that gathers the most evidence, less a cost for each change of
 * range (Viterbi's method, decided after a fixed number of pings).
 */
#include "bottom-track.h"

#include "bottom-evidence.h"
#include "file-tally.h"
#include "kernels.h"
#include "ping.h"
#include "scalar.h"
#include "text.h"

#include <string.h>

#define MOVE_COST 0.2f       /* for each bin, in units of evidence: one clear ping gives about 2 */
#define JUMP_COST 24.0f      /* of going anywhere at once, so a rival must be better for many pings */
#define LEAST_EVIDENCE 0.25f /* a contrast of about 30 %; speckle alone gives half of it */
#define SMOOTHING 3          /* pings on either side */
#define RANGE_JITTER 0.02    /* share by which some sonars' range and count of samples vary from ping to ping */
#define IMPOSSIBLE (-1e30f)

const BottomOptions bottom_defaults = { .source = ALTITUDE_ECHOES, .look_ahead = 40 };

/* One ping's step of the path. */
typedef struct {
  const SubseaPing *ping; /* while it waits */
  float padded[MOST_BOTTOM_BINS + 2 * PATH_REACH];
  float evidence[MOST_BOTTOM_BINS];
  guint best; /* the bin with the highest score */
  guint bin;  /* on the best path so far */
  guint refined_bin;
  double range; /* refined for @refined_bin */
} Step;

typedef struct {
  Stage stage;
  const BottomOptions *options; /* the caller's, whose controls may change between records */
  RecordQueue *waiting;
  Floats scratch;

  RangeBins bins; /* a change of them starts a new path */
  Step *ring;
  guint ring_size;
  guint64 seen, decided; /* pings of this path */
  double last_altitude;

  FileTally file;
  guint64 without_bottom;
} BottomTrack;

static Step *
step_at (const BottomTrack *self, guint64 index)
{
  return &self->ring[index % self->ring_size];
}

static float *
scores_of (Step *step)
{
  return step->padded + PATH_REACH;
}

static void
apply_limits (const BottomTrack *self, float *evidence)
{
  const BottomOptions *options = self->options;

  for (guint i = 0; i < self->bins.count && (options->least_altitude > 0 || options->greatest_altitude > 0); i++) {
    double range = self->bins.start + i * self->bins.size;
    if (range < options->least_altitude || (options->greatest_altitude > 0 && range > options->greatest_altitude))
      evidence[i] = -JUMP_COST;
  }
}

/* The bin of the step before from which the best path comes to @bin. */
static guint
trace_back (Step *before, guint bin)
{
  const float *scores = scores_of (before);
  guint from = before->best;
  float highest = scores[from] - JUMP_COST;

  for (int move = -PATH_REACH; move <= PATH_REACH; move++) {
    float score = scores[(int) bin + move] - ABS (move) * MOVE_COST;
    if (score > highest) {
      highest = score;
      from = bin + move;
    }
  }
  return from;
}

static void
observe (BottomTrack *self, const SubseaPing *ping)
{
  Step *step = step_at (self, self->seen), *before = step_at (self, self->seen + self->ring_size - 1);
  guint count = self->bins.count;
  float *scores = scores_of (step);

  bottom_weigh_bins (ping, self->bins, step->evidence, &self->scratch);
  apply_limits (self, step->evidence);
  if (self->seen == 0)
    memcpy (scores, step->evidence, count * sizeof *scores);
  else
    kernels ()->advance_path (scores_of (before), step->evidence, scores, count, MOVE_COST,
                              scores_of (before)[before->best] - JUMP_COST);

  /* Only differences matter, and small scores keep their precision. */
  step->best = step->bin = floats_find_highest (scores, count);
  float highest = scores[step->best];
  for (guint i = 0; i < count; i++)
    scores[i] -= highest;
  for (int i = 0; i < PATH_REACH; i++)
    scores[-1 - i] = scores[count + i] = IMPOSSIBLE;

  step->ping = ping;
  step->refined_bin = G_MAXUINT;

  /* Once the new path joins the old, the rest is the same. */
  for (guint64 i = self->seen++; i > self->decided; i--) {
    guint from = trace_back (step_at (self, i - 1), step_at (self, i)->bin);
    if (from == step_at (self, i - 1)->bin)
      break;
    step_at (self, i - 1)->bin = from;
  }
}

static double
mean_evidence (const BottomTrack *self, guint64 first, guint64 end)
{
  double sum = 0;
  for (guint64 i = first; i < end; i++)
    sum += step_at (self, i)->evidence[step_at (self, i)->bin];
  return sum / (end - first);
}

/* How many pings on either side of the one being decided can be averaged with it: up to a jump or an end. */
static guint
smoothing_reach (const BottomTrack *self)
{
  guint reach = 0, most = MIN (SMOOTHING, MIN (self->decided, self->seen - 1 - self->decided));

  for (; reach < most; reach++) {
    int ahead = step_at (self, self->decided + reach + 1)->bin - step_at (self, self->decided + reach)->bin;
    int behind = step_at (self, self->decided - reach - 1)->bin - step_at (self, self->decided - reach)->bin;
    if (MAX (ABS (ahead), ABS (behind)) > PATH_REACH)
      break;
  }
  return reach;
}

/* The mean of the nearby pings' ranges without the highest and the lowest. NaN if there is no bottom to be seen. */
static double
find_range (BottomTrack *self)
{
  guint reach = smoothing_reach (self), count = 2 * reach + 1;
  guint64 first = self->decided - reach;
  double sum = 0, lowest = INFINITY, highest = 0;

  for (guint64 i = first; i < first + count; i++) {
    Step *step = step_at (self, i);
    if (step->refined_bin != step->bin && i >= self->decided)
      step->range = step->evidence[step->bin] < LEAST_EVIDENCE ? self->bins.start + step->bin * self->bins.size
                                                               : bottom_refine (step->ping, self->bins, step->bin);
    step->refined_bin = step->bin;

    sum += step->range;
    lowest = MIN (lowest, step->range);
    highest = MAX (highest, step->range);
  }

  /* Through a short loss, such as a wake, the path itself leads to where the bottom shows again. A few clear pings
   * count too, unless the log says that the seabed is out of range. */
  const SubseaPing *ping = step_at (self, self->decided)->ping;
  if (mean_evidence (self, first, self->seen) < LEAST_EVIDENCE &&
      (mean_evidence (self, first, first + count) < 2 * LEAST_EVIDENCE || ping->altitude > ping_range (ping)))
    return NAN;
  return count < 3 ? sum : (sum - lowest - highest) / (count - 2);
}

static gboolean
needs_bottom (const SubseaRecord *record)
{
  const SubseaPing *ping = record_as_ping (record);
  return ping && !(ping->flags & SUBSEA_PING_BOTTOM_TRACKED);
}

static gboolean
is_searched (const SubseaRecord *record)
{
  const SubseaPing *ping = record_as_ping (record);
  return needs_bottom (record) && !(ping->flags & SUBSEA_PING_GROUND_RANGE) && bottom_bins_of (ping).count > 0;
}

static void
decide (BottomTrack *self, SubseaPing *ping)
{
  double found = NAN;
  if (is_searched (&ping->header)) {
    found = ping_altitude_from_nadir_range (ping, find_range (self));
    self->without_bottom +=
        !isfinite (found) && !(self->options->source == ALTITUDE_LOGGED && isfinite (ping->altitude));
    self->decided++;
  }

  double altitude = self->options->source == ALTITUDE_LOGGED ? known_or (ping->altitude, found)
                                                             : known_or (found, ping->altitude);
  ping->altitude = self->last_altitude = known_or (altitude, self->last_altitude);
  ping->flags |= SUBSEA_PING_BOTTOM_TRACKED;
}

static void
release (BottomTrack *self, SubseaRecord *record)
{
  if (needs_bottom (record))
    decide (self, record_as_ping (record));
  file_tally_add (&self->file, record);
  stage_emit (&self->stage, record);
}

static void
end_path (BottomTrack *self)
{
  for (SubseaRecord *record; (record = record_queue_pop (self->waiting));)
    release (self, record);
  self->seen = self->decided = 0;
}

static void
end_file (Stage *stage)
{
  BottomTrack *self = (BottomTrack *) stage;
  end_path (self);

  if (self->without_bottom > self->file.pings / 20)
    notes_warn (stage->notes,
                "%s: %s of its %s pings show no first bottom return, so the logged altitude, or else the "
                "last one known, was used. To check it, draw a waterfall with --raw --bottom-line; to correct it, "
                "pass --altitude.",
                file_tally_name (&self->file), text_count (self->without_bottom).text,
                text_count (self->file.pings).text);
  self->bins = (RangeBins){ 0 };
  self->without_bottom = 0;
  self->last_altitude = 0;
}

static gboolean
is_ready (const BottomTrack *self, const SubseaRecord *record)
{
  return !is_searched (record) || self->seen - self->decided > self->options->look_ahead ||
         record_queue_is_full (self->waiting);
}

static gboolean
are_alike (RangeBins a, RangeBins b)
{
  double span = a.count * a.size;
  return fabs (a.start - b.start) + fabs (span - b.count * b.size) < RANGE_JITTER * span && a.size < 3 * b.size &&
         b.size < 3 * a.size;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  BottomTrack *self = (BottomTrack *) stage;

  if (record_starts_file (record, SUBSEA_KIND_PING))
    end_file (stage);

  if (is_searched (record)) {
    RangeBins bins = bottom_bins_of (record_as_ping (record));
    if (!are_alike (bins, self->bins)) {
      end_path (self);
      self->bins = bins;
    }
    observe (self, record_as_ping (record_queue_push (self->waiting, record)));
  } else if (record_queue_length (self->waiting) > 0) {
    record_queue_push (self->waiting, record);
  } else {
    release (self, record);
  }

  while ((record = record_queue_peek (self->waiting, 0)) && is_ready (self, record))
    release (self, record_queue_pop (self->waiting));
}

static void
clear (Stage *stage)
{
  BottomTrack *self = (BottomTrack *) stage;
  record_queue_free (self->waiting);
  floats_clear (&self->scratch);
  file_tally_clear (&self->file);
  g_free (self->ring);
}

Stage *
bottom_track_new (const BottomOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = end_file, .clear = clear };
  BottomTrack *self = stage_new (&klass, sizeof *self, notes);

  self->options = options;
  self->waiting = record_queue_new ();
  self->ring_size = options->look_ahead + SMOOTHING + 2;
  self->ring = g_new0 (Step, self->ring_size);
  if (options->greatest_altitude > 0 && options->greatest_altitude <= options->least_altitude)
    notes_fail (notes, NAV_ERROR_SETTING, "The greatest altitude must be above the least.");
  return &self->stage;
}
