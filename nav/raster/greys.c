/* Pictures of a byte a pixel, in which 0 is an empty cell. */
#include "greys.h"

void
greys_halve (const guint8 *restrict greys, int side, guint8 *restrict halved, int stride)
{
  for (int row = 0; row < side; row += 2, halved += stride)
    kernels ()->halve_greys (greys + row * side, greys + (row + 1) * side, halved, side / 2);
}

guint
greys_count_filled (const guint8 *greys, guint count)
{
  guint filled = 0;
  for (guint i = 0; i < count; i++)
    filled += greys[i] > 0;
  return filled;
}
