/* Brings each ping to the brightness of those around it. An object or its shadow changes a few bands of range, or
 * changes some of them greatly. A stripe changes most of them alike. */
#include "destripe.h"

#include "kernels.h"
#include "ping-window.h"
#include "scalar.h"
#include "swath-bands.h"

#define REACH 15      /* pings on either side; a stripe may be about this wide */
#define BAND_REACH 3  /* bands on either side that must mostly agree */
#define OBJECT 0.7    /* in the logarithm; a band this far from the ping's near bands holds an object */
#define NEAR_BANDS 5  /* shadows fall outward, so these are the last to be in one */
#define STRONGEST 2.3 /* in the logarithm; a weaker ping is only noise */

typedef struct {
  float levels[2][SWATH_BANDS]; /* the logarithm of the mean echo, or NaN */
} Levels;

typedef struct {
  PingWindow window;
  Floats factors;
} Destripe;

static gboolean
summarise (PingWindow *window, const SubseaPing *ping, gpointer summary)
{
  FOR_EACH_SIDE (side) {
    for (guint band = 0; band < SWATH_BANDS; band++) {
      SampleSpan span = swath_band (&ping->swath[side], band);
      float mean = span.count > 0 ? floats_mean (subsea_ping_samples (ping, side) + span.first, span.count) : 0;
      ((Levels *) summary)->levels[side][band] = mean > 0 ? logf (mean) : NAN;
    }
  }
  return TRUE;
}

/* Of the first @most known values from @first to before @end; 0 if there are none. */
static double
median_of_known (const double *values, int first, int end, guint most)
{
  double known[2 * REACH + 1];
  guint count = 0;

  for (int i = first; i < end && count < most; i++)
    if (isfinite (values[i]))
      known[count++] = values[i];
  return count > 0 ? median_of_few (known, count) : 0;
}

/* By how much a band is brighter in this ping than in the usual one around it. */
static double
find_excess (Neighbours neighbours, SubseaSide side, guint band)
{
  const Levels *pings = neighbours.summaries;
  double levels[2 * REACH + 1];

  for (guint i = 0; i < neighbours.count; i++)
    levels[i] = pings[i].levels[side][band];
  return pings[neighbours.own].levels[side][band] - median_of_known (levels, 0, neighbours.count, neighbours.count);
}

static void
find_factors (Neighbours neighbours, SubseaSide side, float factors[SWATH_BANDS])
{
  double excess[SWATH_BANDS];
  for (guint band = 0; band < SWATH_BANDS; band++)
    excess[band] = find_excess (neighbours, side, band);

  double near = median_of_known (excess, 0, SWATH_BANDS, NEAR_BANDS);
  for (guint band = 0; band < SWATH_BANDS; band++)
    if (fabs (excess[band] - near) > OBJECT)
      excess[band] = near;

  for (int band = 0; band < SWATH_BANDS; band++) {
    int first = CLAMP (band - BAND_REACH, 0, SWATH_BANDS - 2 * BAND_REACH - 1);
    double stripe = median_of_known (excess, first, first + 2 * BAND_REACH + 1, SWATH_BANDS);
    factors[band] = exp (-CLAMP (stripe, -STRONGEST, STRONGEST));
  }
}

static void
change (PingWindow *window, SubseaPing *ping, Neighbours neighbours)
{
  FOR_EACH_SIDE (side) {
    guint count = ping->swath[side].count;
    float factors[SWATH_BANDS];

    find_factors (neighbours, side, factors);
    kernels ()->multiply (subsea_ping_samples (ping, side),
                          swath_bands_spread (factors, count, &((Destripe *) window)->factors), count);
  }
}

static void
clear (PingWindow *window)
{
  floats_clear (&((Destripe *) window)->factors);
}

Stage *
destripe_new (Notes *notes)
{
  static const PingWindowClass klass = { sizeof (Levels), REACH, summarise, change, clear };
  return ping_window_new (&klass, sizeof (Destripe), notes);
}
