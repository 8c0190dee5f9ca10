/* Chooses how echoes become greys, from the echoes themselves. */
#pragma once

#include "kernels.h"

#include <string.h>

/* An echo in 16 bits, good to 0.2 % at any size: the top of its float without the sign. Codes rise with the echo.
 */
static inline guint16
echo_to_code (float echo)
{
  guint32 bits;
  memcpy (&bits, &echo, sizeof bits);
  return echo > 0 ? MIN ((bits + 0x4000) >> 15, 0xfeff) : 0;
}

static inline float
echo_from_code (guint16 code)
{
  guint32 bits = (guint32) code << 15;
  float echo;
  memcpy (&echo, &bits, sizeof echo);
  return echo;
}

#define HISTOGRAM_SHIFT 3 /* bins of about 3 % */

/* Zero it to start. */
typedef struct {
  guint64 counts[1 << (16 - HISTOGRAM_SHIFT)];
} EchoHistogram;

static inline void
echo_histogram_add (EchoHistogram *histogram, guint16 code)
{
  histogram->counts[code >> HISTOGRAM_SHIFT]++;
}

/* The curve is like a logarithm around the median echo, which shows the seabed's texture, and flattens toward both
 * ends, so that shadows stay dark and strong echoes keep some detail. Echoes of zero are not counted. */
Tone tone_from_histogram (const EchoHistogram *histogram);

/* Fills @greys, which has 65,536 entries, with the grey for each code, from 0 to @brightest. */
void tone_tabulate (Tone tone, guint8 brightest, guint8 *greys);
