/* Finds the range from which a swath is lost in noise.
 *
 * Brightness cannot tell, since gain lifts noise as it does echoes. But the seabed's pattern comes again in the
 * next ping, and noise does not. So each block of range gets a persistence: the correlation, from ping to ping, of
 * the contrast between neighbouring blocks. That contrast ignores a ping's gain, and its mean over the pings, which
 * is taken away, holds any stripes at fixed ranges. */
#include "noise-range.h"

#include "ping-window.h"
#include "ping.h"
#include "scalar.h"
#include "text.h"

#include <string.h>

#define REACH 160         /* pings on either side; a persistence is then good to about 0.06 */
#define JUDGING_STRIDE 32 /* pings that share a verdict */
#define FEWEST_PAIRS 48   /* of pings, from which one is given */
#define SAME_RANGE 0.1    /* pings whose ranges differ by a greater share are not compared */

#define BEST_BLOCKS 4     /* of a side, by which its others are judged */
#define CLEAR_PATTERN 3.5 /* standard errors that their persistence must reach for that */
#define FADED 0.25 /* of theirs: a pattern keeps this share of its variance when noise is as strong as the echo */
#define STILL_SEEN 0.12 /* a persistence that is enough, however strong theirs is */

/* A side is dead if its median persistence is below the first, while the other side's is above the second. */
#define NO_PATTERN 0.04
#define RICH_PATTERN 0.35

#define NOTABLE_UNJUDGED 0.1 /* of the pings; fewer without a verdict get no warning */

typedef struct {
  float range; /* 0 if the side is missing, or smeared by a turn */
  float contrasts[NOISE_BLOCKS];
} SideSummary;

typedef struct {
  SideSummary sides[2];
} Summary;

typedef struct {
  PingWindow window;
  guint good_blocks[2];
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

typedef struct {
  double blocks[NOISE_BLOCKS];
  double median, best; /* NaN if too few pings can be compared */
  gboolean is_clear;
} Persistence;

static void
rank (Persistence *persistence, double pairs)
{
  double sorted[NOISE_BLOCKS];
  memcpy (sorted, persistence->blocks, sizeof sorted);

  persistence->median = median_of_few (sorted, NOISE_BLOCKS);
  persistence->best = sorted[NOISE_BLOCKS - BEST_BLOCKS];
  persistence->is_clear = persistence->best >= CLEAR_PATTERN / sqrt (pairs);
}

static Persistence
measure_persistence (Neighbours neighbours, SubseaSide side)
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

  Persistence persistence = { .median = NAN, .best = NAN };
  if (pairs < FEWEST_PAIRS)
    return persistence;

  for (guint i = 0; i < NOISE_BLOCKS; i++) {
    double of_mean = square (sums[i] / 2) / pairs, variance = squares[i] / 2 - of_mean;
    persistence.blocks[i] = variance > 1e-4 ? (products[i] - of_mean) / variance : 0;
  }
  rank (&persistence, pairs);
  return persistence;
}

/* Noise wins from some range outward. This is the cut that leaves most blocks on their right side of it. */
static guint
count_good_blocks (const Persistence *persistence, guint first)
{
  double least = MIN (FADED * persistence->best, STILL_SEEN), score = 0, best = -INFINITY;
  guint good = 0;

  for (guint i = first; i < NOISE_BLOCKS; i++) {
    score += CLAMP (persistence->blocks[i] - least, -least, least);
    if (score > best) {
      best = score;
      good = i + 1;
    }
  }
  return good;
}

static void
judge (NoiseRange *self, const SubseaPing *ping, Neighbours neighbours)
{
  Persistence sides[] = { measure_persistence (neighbours, SUBSEA_PORT),
                          measure_persistence (neighbours, SUBSEA_STARBOARD) };
  self->was_judged = TRUE;
  self->since_verdict = 0;

  FOR_EACH_SIDE (side) {
    const SubseaSwath *swath = &ping->swath[side];
    gboolean is_dead = sides[side].median < NO_PATTERN && sides[!side].median > RICH_PATTERN;

    self->ranges[side] = swath_end (swath);
    self->was_judged &= sides[side].is_clear || is_dead || swath->count == 0;
    self->good_blocks[side] = sides[side].is_clear ? count_good_blocks (&sides[side], swath_first_seabed (swath))
                              : is_dead            ? 0
                                                   : NOISE_BLOCKS;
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
    ping->swath[side].count = MIN (ping->swath[side].count, self->good_blocks[side]);
}

typedef struct {
  Stage stage;
  const NoiseRange *judge;
} Reporter;

static void
report (Stage *stage)
{
  const NoiseRange *judge = ((Reporter *) stage)->judge;

  if (judge->unjudged > NOTABLE_UNJUDGED * judge->pings)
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
