/* Finds the range from which a swath is lost in noise.
 *
 * Brightness cannot tell, since gain lifts noise as it does echoes. But the seabed's pattern comes again in the
 * next ping, and noise does not. So each band of range gets a persistence: the correlation, from ping to ping, of
 * the contrast between neighbouring blocks. That contrast ignores a ping's gain, and its mean over the pings, which
 * is taken away, holds any stripes at fixed ranges. */
#include "noise-range.h"

#include "ping-window.h"
#include "ping.h"
#include "scalar.h"
#include "text.h"

#include <string.h>

#define BAND_BLOCKS 4
#define BANDS (NOISE_BLOCKS / BAND_BLOCKS)
#define REACH 160         /* pings on either side; a persistence is then good to about 0.03 */
#define JUDGING_STRIDE 32 /* pings that share a verdict */
#define FEWEST_PAIRS 48   /* of pings, from which one is given */
#define SAME_RANGE 0.1    /* pings whose ranges differ by a greater share are not compared */

#define CLEAR_PATTERN 0.2 /* the persistence that the best bands must have for the others to be judged by them */
#define BEST_BANDS 4
#define FADED 0.25 /* of theirs: a pattern keeps this share of its variance when noise is as strong as the echo */
#define STILL_SEEN 0.1 /* a persistence that is enough, however strong theirs is */

typedef struct {
  float range; /* 0 if the side is missing, or smeared by a turn */
  float contrasts[NOISE_BLOCKS];
} SideSummary;

typedef struct {
  SideSummary sides[2];
} Summary;

typedef struct {
  PingWindow window;
  guint good_bands[2];
  gboolean was_judged; /* the verdict rests on a pattern */
  float ranges[2];     /* that the verdict is for */
  guint since_verdict;
  guint64 pings, unjudged;
} NoiseRange;

static gboolean
summarise (PingWindow *window, const SubseaPing *ping, gpointer data)
{
  Summary *summary = data;
  *summary = (Summary){ 0 };

  FOR_EACH_SIDE (side) {
    const SubseaSwath *swath = &ping->swath[side];
    const float *blocks = subsea_ping_samples (ping, side);
    if (swath->count == 0 || ping->flags & SUBSEA_PING_TURNING)
      continue;

    summary->sides[side].range = swath_end (swath);
    for (guint i = swath_first_seabed (swath) + 1; i < NOISE_BLOCKS; i++)
      summary->sides[side].contrasts[i] = (blocks[i] - blocks[i - 1]) / (blocks[i] + blocks[i - 1] + 1e-9f);
  }
  return TRUE;
}

static gboolean
is_same_range (float range, float other)
{
  return fabsf (range - other) <= SAME_RANGE * range;
}

/* FALSE, with all of them 0, if too few pings can be compared. */
static gboolean
measure_persistence (Neighbours neighbours, SubseaSide side, double persistence[BANDS])
{
  const Summary *all = neighbours.summaries;
  float range = all[neighbours.own].sides[side].range, pairs = 0;
  float sums[NOISE_BLOCKS] = { 0 }, squares[NOISE_BLOCKS] = { 0 }, products[NOISE_BLOCKS] = { 0 };

  for (guint ping = 1; ping < neighbours.count && range > 0; ping++) {
    const SideSummary *one = &all[ping - 1].sides[side], *next = &all[ping].sides[side];
    if (!is_same_range (range, one->range) || !is_same_range (range, next->range))
      continue;

    pairs++;
    for (guint i = 0; i < NOISE_BLOCKS; i++) {
      sums[i] += one->contrasts[i] + next->contrasts[i];
      squares[i] += one->contrasts[i] * one->contrasts[i] + next->contrasts[i] * next->contrasts[i];
      products[i] += one->contrasts[i] * next->contrasts[i];
    }
  }

  for (guint band = 0; band < BANDS; band++) {
    double variance = 0, covariance = 0;
    for (guint i = band * BAND_BLOCKS; i < (band + 1) * BAND_BLOCKS && pairs >= FEWEST_PAIRS; i++) {
      variance += squares[i] / 2 - square (sums[i] / 2) / pairs;
      covariance += products[i] - square (sums[i] / 2) / pairs;
    }
    persistence[band] = variance > 1e-4 ? covariance / variance : 0;
  }
  return pairs >= FEWEST_PAIRS;
}

static double
persistence_of_best (const double persistence[BANDS])
{
  double sorted[BANDS];
  memcpy (sorted, persistence, sizeof sorted);
  median_of_few (sorted, BANDS);
  return sorted[BANDS - BEST_BANDS];
}

/* Noise wins from some range outward. This is the cut that has most bands on their right side of @least. */
static guint
count_good_bands (const double persistence[BANDS], double least, guint first)
{
  double score = 0, best = 0;
  guint good = 0;

  for (guint band = first; band < BANDS; band++) {
    score += CLAMP (persistence[band] - least, -least, least);
    if (score > best) {
      best = score;
      good = band + 1;
    }
  }
  return good;
}

static void
judge (NoiseRange *self, const SubseaPing *ping, Neighbours neighbours)
{
  double persistence[2][BANDS], best = 0;
  gboolean is_measured[2];

  FOR_EACH_SIDE (side) {
    is_measured[side] = measure_persistence (neighbours, side, persistence[side]);
    best = MAX (best, persistence_of_best (persistence[side]));
    self->ranges[side] = swath_end (&ping->swath[side]);
  }

  self->was_judged = best >= CLEAR_PATTERN;
  self->since_verdict = 0;
  FOR_EACH_SIDE (side) {
    guint first = swath_first_seabed (&ping->swath[side]) / BAND_BLOCKS;
    self->good_bands[side] = self->was_judged && is_measured[side]
                                 ? count_good_bands (persistence[side], MIN (FADED * best, STILL_SEEN), first)
                                 : BANDS;
  }
}

static void
change (PingWindow *window, SubseaPing *ping, Neighbours neighbours)
{
  NoiseRange *self = (NoiseRange *) window;
  gboolean is_due = ++self->since_verdict >= JUDGING_STRIDE;
  if (ping_range (ping) == 0 || ping->flags & SUBSEA_PING_TURNING)
    return;

  FOR_EACH_SIDE (side)
    is_due |= ping->swath[side].count > 0 && !is_same_range (swath_end (&ping->swath[side]), self->ranges[side]);
  if (is_due)
    judge (self, ping, neighbours);

  self->pings++;
  self->unjudged += !self->was_judged;
  FOR_EACH_SIDE (side)
    ping->swath[side].count = MIN (ping->swath[side].count, self->good_bands[side] * BAND_BLOCKS);
}

typedef struct {
  Stage stage;
  const NoiseRange *judge;
} Reporter;

static void
report (Stage *stage)
{
  const NoiseRange *judge = ((Reporter *) stage)->judge;

  if (judge->unjudged > judge->pings / 10)
    notes_warn (
        stage->notes,
        "In %s %% of the pings the seabed shows too little pattern to tell echo from noise, so coverage counts "
        "their whole range. If the mosaic shows noise there, cut it off with --max-range.",
        text_number (100.0 * judge->unjudged / judge->pings, 0).text);
}

Stage *
noise_range_new (Notes *notes)
{
  static const PingWindowClass judge_class = { sizeof (Summary), REACH, summarise, change };
  static const StageClass reporter_class = { .push = stage_emit, .finish = report };
  NoiseRange *judge = ping_window_new (&judge_class, sizeof *judge, notes);
  Reporter *reporter = stage_new (&reporter_class, sizeof *reporter, notes);

  reporter->judge = judge;
  return stage_chain (&judge->window.stage, &reporter->stage, NULL);
}
