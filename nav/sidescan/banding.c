/* Learns narrow stripes at fixed ranges, as the mean of each sample over many pings against its neighbours'. */
#include "banding.h"

#include "kernels.h"

#define WIDEST_SHARE 0.025 /* of the range, on either side; anything wider is the smooth gain's */
/* Echoes are held within these, so that a wreck or its shadow does not become a stripe. */
#define LOWEST 0.3f
#define HIGHEST 2.2f
/* A pipeline that the sonar follows at a steady range is a stripe too, and must stay plain to see. */
#define STRONGEST 1.35
/* Pings' worth of belief that there is no stripe, so that the speckle of a few pings is not printed on all. */
#define DOUBT 25.0f

struct _Banding {
  Echoes layout;
  float *sums, *weights, *factors;
};

Banding *
banding_new (void)
{
  return g_new0 (Banding, 1);
}

void
banding_free (Banding *banding)
{
  g_free (banding->sums);
  g_free (banding);
}

void
banding_learn (Banding *banding, const Echoes *echoes, double weight)
{
  if (!echoes_are_laid_out_alike (echoes, &banding->layout)) {
    g_free (banding->sums);
    banding->sums = g_new0 (float, 3 * (gsize) echoes->count);
    banding->weights = banding->sums + echoes->count;
    banding->factors = banding->weights + echoes->count;
    banding->layout = *echoes;
    banding_solve (banding, 1);
  }

  float *restrict sums = banding->sums, *restrict weights = banding->weights, share = weight;
  const float *restrict samples = echoes->samples;
  for (gsize i = echoes->first, count = echoes->count; i < count; i++) {
    float echo = samples[i] > LOWEST ? samples[i] : LOWEST;
    sums[i] += share * (echo < HIGHEST ? echo : HIGHEST);
    weights[i] += share;
  }
}

void
banding_solve (Banding *banding, double memory)
{
  int count = banding->layout.count, reach = WIDEST_SHARE * count + 1;
  double sum = 0, weight = 0;

  /* The window is centred on i. */
  for (int i = -reach; i < count; i++) {
    if (i + reach < count) {
      sum += banding->sums[i + reach];
      weight += banding->weights[i + reach];
    }
    if (i - reach > 0) {
      sum -= banding->sums[i - reach - 1];
      weight -= banding->weights[i - reach - 1];
    }
    if (i >= 0) {
      double around = weight > 1e-3 && sum > 0 ? sum / weight : 1;
      double factor = (banding->weights[i] + DOUBT) / (banding->sums[i] / around + DOUBT);
      banding->factors[i] = CLAMP (factor, 1 / STRONGEST, STRONGEST);
    }
  }

  for (int i = 0; i < count; i++) {
    banding->sums[i] *= memory;
    banding->weights[i] *= memory;
  }
}

void
banding_apply (const Banding *banding, const Echoes *echoes)
{
  if (echoes_are_laid_out_alike (echoes, &banding->layout))
    kernels ()->multiply (echoes->samples, banding->factors, echoes->count);
}
