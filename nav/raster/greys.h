/* Pictures of a byte a pixel, in which 0 is an empty cell. */
#pragma once

#include "kernels.h"

/* Halves a square picture of @side pixels into one whose rows lie @stride apart. A pixel shows if any of its four
 * does, so that a small survey is still seen from far out. */
void greys_halve (const guint8 *greys, int side, guint8 *halved, int stride);

guint greys_count_filled (const guint8 *greys, guint count);

/* Greys are never negative, and unlike lroundf this vectorises. */
static inline int
round_grey (float grey)
{
  return grey + 0.5f; // NOLINT(bugprone-incorrect-roundings)
}
