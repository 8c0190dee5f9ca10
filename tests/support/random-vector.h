/* Vectors for seeded tests. */
#pragma once

#include "vec3.h"

#include <glib.h>

/* Each part lies between -@size and @size. */
static inline Vec3
random_vector (GRand *random, double size)
{
  double x = g_rand_double_range (random, -size, size);
  double y = g_rand_double_range (random, -size, size);
  return vec3 (x, y, g_rand_double_range (random, -size, size));
}
