/* A swath cut into a few bands of range, for corrections that change slowly across it. */
#pragma once

#include "floats.h"
#include "ping.h"

#define SWATH_BANDS 16

typedef struct {
  guint first, count;
} SampleSpan;

/* The samples of seabed in @band. There are none if most of it is blind. */
static inline SampleSpan
swath_band (const SubseaSwath *swath, guint band)
{
  guint start = (guint64) swath->count * band / SWATH_BANDS,
        end = (guint64) swath->count * (band + 1) / SWATH_BANDS;
  guint first = CLAMP (swath_first_seabed (swath), start, end);
  return (SampleSpan){ first, 2 * (end - first) >= end - start ? end - first : 0 };
}

/* A value for each of @count samples, on straight lines between the bands' middles. The result lies in @out. */
static inline const float *
swath_bands_spread (const float by_band[SWATH_BANDS], guint count, Floats *out)
{
  float *values = floats_reserve (out, count), step = (float) SWATH_BANDS / (float) MAX (count, 1);

  for (guint i = 0; i < count; i++) {
    float place = CLAMP (((float) i + 0.5f) * step - 0.5f, 0, SWATH_BANDS - 1);
    int band = MIN ((int) place, SWATH_BANDS - 2);
    values[i] = by_band[band] + (place - (float) band) * (by_band[band + 1] - by_band[band]);
  }
  return values;
}
