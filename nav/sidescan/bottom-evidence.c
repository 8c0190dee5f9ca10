/* What one ping says about where the seabed starts.
 *
 * The first bottom return is a sharp rise that lasts, with only dark water before it, on both sides at once. A fish
 * or the surface rises but does not last. The end of a shadow lasts, but has bright seabed before it. The transmit
 * pulse only falls. All is compared in logarithms, so the sonar's gain and its number format do not matter.
 */
#include "bottom-evidence.h"

#include "kernels.h"
#include "ping.h"

#define LEAST_BINS 16
#define PULSE_BINS 3        /* within which the transmit pulse peaks */
#define PULSE_END 0.4f      /* the rise, in the logarithm, by which the pulse has surely died away */
#define DARKEST 0.01f       /* of the ping's mean echo; keeps the logarithm of silence finite */
#define LEAST_SPECKLE 0.15f /* the mean step between neighbouring levels that plain amplitudes at least have */
#define MOST_STRETCH 5
#define WATER_BINS 6     /* the thinnest layer of water that is told from speckle */
#define WATER_SHARE 0.2f /* of a rise, within which the level is back at the water's */
#define RIVAL_SHARE 0.3f /* of the best evidence, which the seabed under a school at least has */
#define REFINE_BINS 3    /* on either side of the chosen one */
#define STEPS_A_BIN 4

/* For a downward beam. Its span of levels is from their mean up to the strongest. */
#define LEAST_SPAN 0.5f    /* in the logarithm; less is the speckle of empty water */
#define RINGING_SHARE 0.6f /* of the transmit pulse's span, below which it has died away */
#define ECHO_LENGTH 0.4    /* m for which the bottom's echo lasts at least */
#define LEAST_ECHO_BINS 4
#define SHORTFALL_WEIGHT 0.7f /* against the rise, of being weaker than the strongest echo */
#define FULL_EVIDENCE 3.0f    /* of a rise through the whole span */

static const SubseaSwath *
longer_swath (const SubseaPing *ping)
{
  return &ping->swath[ping->swath[SUBSEA_PORT].count > ping->swath[SUBSEA_STARBOARD].count ? SUBSEA_PORT
                                                                                           : SUBSEA_STARBOARD];
}

RangeBins
bottom_bins_of (const SubseaPing *ping)
{
  const SubseaSwath *swath = longer_swath (ping);
  guint times = floats_count_halvings (swath->count, MOST_BOTTOM_BINS);
  guint count = swath->count >> times;

  return (RangeBins){ count >= LEAST_BINS ? count : 0, swath->start, swath->spacing * (1 << times) };
}

/* FALSE if the side is missing or silent. */
static gboolean
read_levels (const SubseaPing *ping, SubseaSide side, RangeBins bins, float *levels, Floats *scratch)
{
  const SubseaSwath *swath = &ping->swath[side];
  if (swath->count == 0)
    return FALSE;

  guint times = floats_count_halvings (swath->count, MOST_BOTTOM_BINS);
  double size = swath->spacing * (1 << times);
  const float *halved = floats_halve (subsea_ping_samples (ping, side), swath->count, times, scratch);
  float echoes[MOST_BOTTOM_BINS];
  floats_resample (halved, swath->count >> times, (bins.start - swath->start) / size, bins.size / size, echoes,
                   bins.count);

  float mean = floats_mean (echoes, bins.count);
  kernels ()->logarithm (echoes, levels, bins.count, DARKEST * mean);
  return mean > 0 && isfinite (mean);
}

/* Lowers the transmit pulse and its ringing to the level of the water behind them. */
static void
erase_pulse (float *levels, guint count)
{
  guint peak = 0;
  for (guint i = 1; i < PULSE_BINS; i++)
    peak = levels[i] > levels[peak] ? i : peak;

  guint lowest = peak;
  for (guint i = peak; i < count / 4 && levels[i] < levels[lowest] + PULSE_END; i++)
    lowest = levels[i] < levels[lowest] ? i : lowest;

  for (guint i = 0; i < lowest; i++)
    levels[i] = MIN (levels[i], levels[lowest] + PULSE_END / 2);
}

/* Samples that the sonar has already made logarithmic have little contrast, and as little speckle. This stretches
 * them back, by the speckle in the far half. */
static void
restore_contrast (float *levels, guint count)
{
  float roughness = 0;
  guint steps = 0;
  for (guint i = count / 2; i + 1 < count; i += 4, steps++)
    roughness += fabsf (levels[i + 1] - levels[i]);

  float stretch = LEAST_SPECKLE * steps / MAX (roughness, LEAST_SPECKLE * steps / MOST_STRETCH);
  for (guint i = 0; i < count && stretch > 1; i++)
    levels[i] *= stretch;
}

/* Running sums from sums[0] on. Four at a time, since each addition would otherwise wait for the last. */
static void
add_up (const float *restrict levels, int count, float *restrict sums)
{
  float total = sums[0];
  int i = 0;

  for (; i + 4 <= count; i += 4) {
    float two = levels[i] + levels[i + 1], three = two + levels[i + 2];
    sums[i + 1] = total + levels[i];
    sums[i + 2] = total + two;
    sums[i + 3] = total + three;
    sums[i + 4] = total += three + levels[i + 3];
  }
  for (; i < count; i++)
    sums[i + 1] = total += levels[i];
}

static void
weigh_side (const float *levels, int count, float *evidence)
{
  /* sums[i] is that of the levels before bin i, which are carried on past both ends. */
  float padded[MOST_BOTTOM_BINS + 2 * LASTING_RISE + 1], *sums = padded + LASTING_RISE;
  for (int i = -LASTING_RISE; i <= 0; i++)
    sums[i] = i * levels[0];
  add_up (levels, count, sums);
  for (int i = count; i < count + LASTING_RISE; i++)
    sums[i + 1] = sums[i] + (sums[count] - sums[count - LEAST_BINS]) / LEAST_BINS;

  kernels ()->weigh_rises (sums, evidence, count);
}

static gboolean
rises_again_from_water (const float *levels, guint first_rise, guint bin)
{
  float water = floats_mean (levels + first_rise - WATER_BINS - 1, WATER_BINS);
  float margin = WATER_SHARE * (floats_mean (levels + first_rise, WATER_BINS) - water);
  float before = floats_mean (levels + bin - WATER_BINS - 1, WATER_BINS);

  return before < water + margin && floats_mean (levels + bin, WATER_BINS) > MAX (before, water) + 2 * margin;
}

/* A school of fish or a plume can be thick enough to last. But behind it both sides fall back to the level of the
 * water, and then rise together again. */
static void
discount_school (const float *port, const float *starboard, guint count, float *evidence)
{
  guint best = floats_find_highest (evidence, count), behind = best + 2 * WATER_BINS;
  if (best <= WATER_BINS || behind + WATER_BINS >= count)
    return;

  guint rival = behind + floats_find_highest (evidence + behind, count - WATER_BINS - behind);
  if (evidence[rival] > RIVAL_SHARE * evidence[best] && rises_again_from_water (port, best, rival) &&
      rises_again_from_water (starboard, best, rival))
    for (guint i = 0; i < rival - WATER_BINS; i++)
      evidence[i] = MIN (evidence[i], RIVAL_SHARE * evidence[rival]);
}

/* A sounder's pulse is long, and rings with dips. The first bin behind it. */
static guint
skip_ringing (const float *levels, guint count, float mean)
{
  float quiet = mean + RINGING_SHARE * (levels[floats_find_highest (levels, PULSE_BINS)] - mean);
  guint end = 1;
  while (end < count / 4 && levels[end] > quiet && quiet > mean)
    end++;
  return end;
}

/* Straight down, the bottom's echo is short, so it need not last. But it is the strongest: fish, weed and the
 * second return are all weaker. */
static void
weigh_downward (const float *levels, RangeBins bins, float *evidence)
{
  float mean = floats_mean (levels, bins.count), after[MOST_BOTTOM_BINS], strongest = mean;
  guint echo_bins = MIN (MAX (ECHO_LENGTH / bins.size, LEAST_ECHO_BINS), bins.count / 4.0);
  guint first = skip_ringing (levels, bins.count, mean), end = bins.count - echo_bins;

  for (guint i = first; i < end; i++) {
    after[i] = floats_mean (levels + i, echo_bins);
    strongest = MAX (strongest, after[i]);
  }

  float scale = FULL_EVIDENCE / MAX (strongest - mean, LEAST_SPAN);
  for (guint i = first + 1; i < end; i++) {
    guint water_bins = MIN (i - first, echo_bins), edge_bins = MIN (i - first, MAX (echo_bins / 4, 1));
    float rise = after[i] - floats_mean (levels + i - water_bins, water_bins);
    float sharp = floats_mean (levels + i, edge_bins) - floats_mean (levels + i - edge_bins, edge_bins);
    float weight = scale * (0.5f * (rise + MIN (sharp, rise)) - SHORTFALL_WEIGHT * (strongest - after[i]));
    evidence[i] = CLAMP (weight, 0, FULL_EVIDENCE);
  }
}

static void
weigh_sides (const SubseaPing *ping, RangeBins bins, float *evidence, Floats *scratch)
{
  float levels[2][MOST_BOTTOM_BINS], sides[2][MOST_BOTTOM_BINS];
  guint heard = 0;

  FOR_EACH_SIDE (side) {
    if (read_levels (ping, side, bins, levels[heard], scratch)) {
      restore_contrast (levels[heard], bins.count);
      erase_pulse (levels[heard], bins.count);
      weigh_side (levels[heard], bins.count, sides[heard]);
      heard++;
    }
  }

  /* Halfway between the mean and the weaker side, so that one bad side neither captures nor loses the bottom. */
  const float *first = sides[0], *second = sides[heard == 2];
  for (guint i = 0; i < bins.count; i++)
    evidence[i] = heard ? 0.25f * (first[i] + second[i]) + 0.5f * MIN (first[i], second[i]) : 0;
  if (heard == 2)
    discount_school (levels[0], levels[1], bins.count, evidence);
}

void
bottom_weigh_bins (const SubseaPing *ping, RangeBins bins, float *evidence, Floats *scratch)
{
  if (!(ping->flags & SUBSEA_PING_DOWNWARD)) {
    weigh_sides (ping, bins, evidence, scratch);
    return;
  }

  float levels[MOST_BOTTOM_BINS];
  memset (evidence, 0, bins.count * sizeof *evidence);
  if (read_levels (ping, SUBSEA_STARBOARD, bins, levels, scratch))
    weigh_downward (levels, bins, evidence);
}

double
bottom_refine (const SubseaPing *ping, RangeBins bins, guint bin)
{
  enum {
    COUNT = 2 * REFINE_BINS * STEPS_A_BIN
  };
  double step = bins.size / STEPS_A_BIN, start = bins.start + ((double) bin - REFINE_BINS) * bins.size;
  float echoes[COUNT] = { 0 }, side_echoes[COUNT];

  FOR_EACH_SIDE (side) {
    const SubseaSwath *swath = &ping->swath[side];
    if (swath->count > 0) {
      floats_resample (subsea_ping_samples (ping, side), swath->count, (start - swath->start) / swath->spacing,
                       step / swath->spacing, side_echoes, COUNT);
      kernels ()->add (echoes, side_echoes, COUNT);
    }
  }

  /* A sharp step from the water's level to the seabed's, placed so that it has the same area as the echoes. */
  float water = floats_mean (echoes, STEPS_A_BIN), seabed = floats_mean (echoes + COUNT / 2, COUNT / 2);
  double dark_steps = 0;
  if (seabed <= water)
    return bins.start + bin * bins.size;

  for (int i = 0; i < COUNT && echoes[i] < seabed; i++)
    dark_steps += MIN (1, (seabed - echoes[i]) / (seabed - water));
  return MAX (start + dark_steps * step, 0);
}
