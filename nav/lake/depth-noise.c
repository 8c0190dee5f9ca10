/* Measures the noise of soundings, among which there may be many false ones. */
#include "depth-noise.h"

#include "order.h"

#define QUARTILES_OF_NOISE 12   /* lower quartiles of the errors: about four sigmas */
#define SIGMA_PER_MEDIAN 1.4826 /* of the sizes of normal errors */

static int
compare_sizes (gconstpointer a, gconstpointer b)
{
  float first = fabsf (*(const float *) a), second = fabsf (*(const float *) b);
  return COMPARE (first, second);
}

double
robust_sigma (GArray *errors)
{
  g_array_sort (errors, compare_sizes);
  return errors->len > 0 ? SIGMA_PER_MEDIAN * fabsf (g_array_index (errors, float, errors->len / 2)) : 0;
}

/* A spike spoils three errors, so with many spikes even the median is one of theirs. The quartile is not. */
static void
trim_errors (GArray *errors)
{
  g_array_sort (errors, compare_sizes);
  const float *sorted = &g_array_index (errors, float, 0);
  double limit = MAX (QUARTILES_OF_NOISE * fabsf (sorted[errors->len / 4]), 2 * LEAST_JUMP);
  guint count = errors->len;

  while (fabsf (sorted[count - 1]) > limit)
    count--;
  g_array_set_size (errors, count);
}

/* From how far each depth lies off the middle of its neighbours. Some sounders log each depth several times. */
double
depth_noise_find (GArray *plumbs)
{
  g_autoptr (GArray) errors = g_array_new (FALSE, FALSE, sizeof (float));
  float last_range = NAN, last = NAN, last_step = NAN;

  FOR_EACH_PLUMB (plumb, plumbs) {
    if (plumb->verdict != PLUMB_USED || plumb->range == last_range)
      continue;

    float step = plumb->depth - last, error = (step - last_step) / sqrt (6);
    if (isfinite (error))
      g_array_append_val (errors, error);
    last_range = plumb->range;
    last = plumb->depth;
    last_step = step;
  }

  if (errors->len > 0)
    trim_errors (errors);
  return robust_sigma (errors);
}
