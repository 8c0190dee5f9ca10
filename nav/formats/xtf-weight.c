/* A sonar changes the weight so that its samples keep their range, and the echoes stay as they were. A weight is
 * damaged if the echoes leap with it, and would not have with the one before. */
#include "xtf-weight.h"

#include "xtf-samples.h"

#include <math.h>

#define LEAST_LEAP 3      /* bits, on one side; an echo may really change by less from ping to ping */
#define LEAST_WIDE_LEAP 8 /* the same on both sides, as a change of the sonar's gain could be */
#define USUAL_CHANGE 1.5  /* bits by which the mean echoes of two pings may differ */
#define MOST_DOUBTED 3    /* pings in a row with one weight, after which it is the sonar's own */
#define PROBES 64         /* samples that give a ping's level */

static float
measure_level (const float *samples, guint count)
{
  guint stride = MAX (count / PROBES, 1), probes = 0;
  float sum = 0;

  for (guint i = stride / 2; i < count; i += stride, probes++)
    sum += samples[i];
  return sum / (float) MAX (probes, 1);
}

gboolean
xtf_weight_is_steady (const XtfWeights *history, int weight)
{
  return ABS (weight - history->weight) < LEAST_LEAP;
}

gboolean
xtf_weight_check (XtfWeights *history, int weight, XtfWitness witness, float *samples, guint count)
{
  gboolean is_possible = ABS (weight) <= XTF_GREATEST_WEIGHT;
  int leap = (is_possible ? weight : 0) - history->weight;
  float level = measure_level (samples, count);
  double rise = level > 0 && history->level > 0 ? log2 (level / history->level) : NAN;
  int least_leap = witness == XTF_WITNESS_STEADY ? LEAST_LEAP : LEAST_WIDE_LEAP;

  gboolean has_leapt =
      witness != XTF_WITNESS_CONFIRMS && ABS (leap) >= least_leap && fabs (rise + leap) < USUAL_CHANGE;
  gboolean is_repeated = ABS (weight - history->doubted_weight) < LEAST_LEAP;
  history->doubted = has_leapt && is_repeated ? history->doubted + 1 : 1;
  history->doubted_weight = weight;

  /* Of two pings that differ, either may be the damaged one. */
  if (!is_possible || (has_leapt && history->agreed >= 2 && history->doubted <= MOST_DOUBTED)) {
    for (guint i = 0; i < count; i++)
      samples[i] = ldexpf (samples[i], leap);
    return FALSE;
  }

  if (level > 0)
    *history = (XtfWeights){ weight, level, fabs (rise) < USUAL_CHANGE ? MIN (history->agreed + 1, 2) : 1 };
  return !has_leapt;
}
