/* Smooth noise over the plane, from random values at the corners of a lattice. */
#pragma once

#include "scalar.h"
#include "sim-random.h"
#include "vec2.h"

typedef struct {
  Vec2 axis, shift; /* the axis is in cells for each metre */
  guint32 key;
} SimNoise;

/* With cells of @size metres. Each @layer is turned and shifted in its own way, so that no direction stands out in
 * a sum of them. */
static inline SimNoise
sim_noise_draw (guint seed, guint layer, double size)
{
  SimRandom random = sim_random_at (seed, SIM_DRAW_SEABED, layer);
  SimNoise noise = { vec2_scale (vec2_from_angle (sim_random_range (&random, 0, 2 * G_PI)), 1 / size) };

  noise.shift.x = sim_random_range (&random, 0, 1);
  noise.shift.y = sim_random_range (&random, 0, 1);
  noise.key = (guint32) sim_random_bits (&random);
  return noise;
}

/* Quicker than floor, which is a call on many processors. */
static inline int
round_down (double value)
{
  int whole = (int) value;
  return whole - (value < whole);
}

static inline double
smooth_step (double fraction)
{
  return fraction * fraction * (3 - 2 * fraction);
}

static inline double
lattice_value (guint32 corner)
{
  corner = (corner ^ (corner >> 15)) * 0x2c1b3c6du;
  corner = (corner ^ (corner >> 13)) * 0x297a2d39u;
  return (gint32) corner;
}

/* Smooth, between -1 and 1, and about 0.45 rms. */
static inline double
sim_noise_at (const SimNoise *layer, Vec2 place)
{
  const guint32 next_row = 0x9e3779b1u, next_column = 0x85ebca77u;
  double x = vec2_dot (layer->axis, place) + layer->shift.x, y = vec2_cross (layer->axis, place) + layer->shift.y;
  int row = round_down (x), column = round_down (y);
  guint32 corner = layer->key + row * next_row + column * next_column;

  double across = smooth_step (y - column);
  double near = lerp (lattice_value (corner), lattice_value (corner + next_column), across);
  double far = lerp (lattice_value (corner + next_row), lattice_value (corner + next_row + next_column), across);
  return lerp (near, far, smooth_step (x - row)) * 0x1p-31;
}
