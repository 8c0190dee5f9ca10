/* Moves the mean and the spread of the echoes' logarithms, in each neighbourhood, toward those of the whole swath.
 * It does what adaptive histogram equalisation does for a picture, but on a stream and without tiles. */
#include "local-contrast.h"

#include "kernels.h"
#include "local-fit.h"
#include "ping-window.h"
#include "scalar.h"
#include "swath-bands.h"

#define REACH 96         /* pings on either side: about as far as the bands reach across */
#define FLOOR 0.02f      /* is added to echoes, so that silence has a logarithm */
#define OBJECT 1.2f      /* levels are held within this, so that a wreck or its shadow gets no halo */
#define MOST_STRETCH 1.8 /* more would show only speckle */

/* Sums over samples, or over bands and pings. */
typedef struct {
  float weight, sum, squares;
} Moments;

typedef struct {
  Moments bands[2][SWATH_BANDS];
} Summary;

typedef struct {
  PingWindow window;
  double strength;
  Floats levels, stretches, shifts;
} LocalContrast;

static const float *
take_logarithms (LocalContrast *self, const SubseaPing *ping, SubseaSide side)
{
  float *levels = floats_reserve (&self->levels, ping->swath[side].count);
  kernels ()->logarithm (subsea_ping_samples (ping, side), levels, ping->swath[side].count, FLOOR);
  return levels;
}

static void
add_moments (Moments *total, Moments added, float weight)
{
  total->weight += weight * added.weight;
  total->sum += weight * added.sum;
  total->squares += weight * added.squares;
}

static gboolean
summarise (PingWindow *window, const SubseaPing *ping, gpointer summary)
{
  FOR_EACH_SIDE (side) {
    const float *levels = take_logarithms ((LocalContrast *) window, ping, side);

    for (guint band = 0; band < SWATH_BANDS; band++) {
      SampleSpan span = swath_band (&ping->swath[side], band);
      Moments moments = { 0 };
      for (guint i = span.first; i < span.first + span.count; i++) {
        float level = CLAMP (levels[i], -OBJECT, OBJECT);
        add_moments (&moments, (Moments){ 1, level, level * level }, 1);
      }
      ((Summary *) summary)->bands[side][band] = moments;
    }
  }
  return TRUE;
}

static double
variance_of (Moments moments)
{
  return MAX (moments.squares / moments.weight - square (moments.sum / moments.weight), 1e-6);
}

/* Each band over the pings in reach, with half of the bands beside it. */
static void
gather (Neighbours neighbours, SubseaSide side, Moments around[SWATH_BANDS])
{
  const Summary *pings = neighbours.summaries;
  Moments along[SWATH_BANDS] = { { 0 } };

  for (guint i = 0; i < neighbours.count; i++) {
    float weight = bell_weight (((double) i - neighbours.own) / (REACH + 1));
    for (guint band = 0; band < SWATH_BANDS; band++)
      add_moments (&along[band], pings[i].bands[side][band], weight);
  }

  for (int band = 0; band < SWATH_BANDS; band++) {
    around[band] = along[band];
    add_moments (&around[band], along[MAX (band - 1, 0)], 0.5f);
    add_moments (&around[band], along[MIN (band + 1, SWATH_BANDS - 1)], 0.5f);
  }
}

static void
change_side (LocalContrast *self, SubseaPing *ping, SubseaSide side, const Moments *around, double usual_variance)
{
  float stretch_by_band[SWATH_BANDS], shift_by_band[SWATH_BANDS];

  for (guint band = 0; band < SWATH_BANDS; band++) {
    gboolean is_seen = around[band].weight > 0;
    double mean = is_seen ? around[band].sum / around[band].weight : 0;
    double stretch = is_seen ? CLAMP (sqrt (usual_variance / variance_of (around[band])), 1, MOST_STRETCH) : 1;

    stretch_by_band[band] = lerp (1, stretch, self->strength);
    shift_by_band[band] = mean * (1 - self->strength - stretch_by_band[band]);
  }

  const SubseaSwath *swath = &ping->swath[side];
  const float *levels = take_logarithms (self, ping, side);
  const float *stretches = swath_bands_spread (stretch_by_band, swath->count, &self->stretches);
  const float *shifts = swath_bands_spread (shift_by_band, swath->count, &self->shifts);
  float *samples = subsea_ping_samples (ping, side);

  /* Silence stays silence, which the mapper takes for a dropout. */
  for (guint i = 0; i < swath->count; i++)
    samples[i] = samples[i] > 0 ? expf (MIN (stretches[i] * levels[i] + shifts[i], 40)) : 0;
}

static void
change (PingWindow *window, SubseaPing *ping, Neighbours neighbours)
{
  Moments around[2][SWATH_BANDS];
  double variances = 0, weights = 0;

  FOR_EACH_SIDE (side) {
    gather (neighbours, side, around[side]);
    for (const Moments *band = around[side]; band < around[side] + SWATH_BANDS; band++) {
      variances += band->weight > 0 ? band->weight * variance_of (*band) : 0;
      weights += band->weight;
    }
  }

  FOR_EACH_SIDE (side)
    if (weights > 0)
      change_side ((LocalContrast *) window, ping, side, around[side], variances / weights);
}

static void
clear (PingWindow *window)
{
  LocalContrast *self = (LocalContrast *) window;
  floats_clear (&self->levels);
  floats_clear (&self->stretches);
  floats_clear (&self->shifts);
}

Stage *
local_contrast_new (double strength, Notes *notes)
{
  static const PingWindowClass klass = { sizeof (Summary), REACH, summarise, change, clear };
  LocalContrast *self = ping_window_new (&klass, sizeof *self, notes);

  self->strength = strength;
  return &self->window.stage;
}
