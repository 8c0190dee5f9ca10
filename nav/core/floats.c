/* Averaging arrays of floats down. */
#include "floats.h"

#include "kernels.h"

#include <string.h>

const float *
floats_halve (const float *values, guint count, guint times, Floats *scratch)
{
  float *out = floats_reserve (scratch, count);

  for (; times > 0; times--, out += count) {
    count /= 2;
    kernels ()->halve (values, out, count);
    values = out;
  }
  return values;
}

void
floats_resample (const float *in, guint count, double first, double step, float *out, guint wanted)
{
  if (first == 0 && step == 1 && wanted <= count) {
    memcpy (out, in, wanted * sizeof *out);
    return;
  }

  for (guint j = 0; j < wanted; j++) {
    double from = CLAMP (first + j * step, 0, count), to = CLAMP (first + (j + 1) * step, 0, count), sum = 0;

    for (guint i = from; i < to; i++)
      sum += in[i] * (MIN (to, i + 1) - MAX (from, i));
    out[j] = to > from ? sum / (to - from) : 0;
  }
}

guint
floats_find_highest (const float *values, guint count)
{
  float tops[8], highest = values[0];
  guint i = 0, best = 0;

  /* In lanes that do not wait for each other, and with no branch to guess. */
  for (int lane = 0; lane < 8; lane++)
    tops[lane] = highest;
  for (; i + 8 <= count; i += 8)
    for (int lane = 0; lane < 8; lane++)
      tops[lane] = MAX (values[i + lane], tops[lane]);
  for (; i < count; i++)
    highest = MAX (values[i], highest);
  for (int lane = 0; lane < 8; lane++)
    highest = MAX (tops[lane], highest);

  while (values[best] < highest)
    best++;
  return best;
}
