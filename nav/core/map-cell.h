/* A cell of a map in four bytes, since fresh memory and the scratch file cost a mosaic more than its arithmetic.
 *
 * It holds the top bits of two floats without their signs: the mean echo, good to 0.05 %, and the weight, good to
 * 0.8 %. An empty cell is 0. After about 128 equal looks the weight stops growing, and the mean is then that of the
 * latest ones.
 */
#pragma once

#include <glib.h>
#include <string.h>

typedef guint32 MapCell;

#define MAP_CELL_ECHO_BITS 18
#define MAP_CELL_WEIGHT_BITS (32 - MAP_CELL_ECHO_BITS)
#define MAP_CELL_MOST 1e19f /* for each, so that their product is finite */

/* NaN and what is negative count as 0. */
static inline guint32
float_to_top_bits (float value, int count)
{
  guint32 bits;
  value = value > 0 ? value : 0;
  value = value < MAP_CELL_MOST ? value : MAP_CELL_MOST;
  memcpy (&bits, &value, sizeof bits);
  return (bits + (1u << (30 - count))) >> (31 - count);
}

static inline float
float_from_top_bits (guint32 top, int count)
{
  guint32 bits = top << (31 - count);
  float value;
  memcpy (&value, &bits, sizeof value);
  return value;
}

/* @sum is that of the echoes times their weights. */
static inline MapCell
map_cell_new (float sum, float weight)
{
  guint32 weight_bits = float_to_top_bits (weight, MAP_CELL_WEIGHT_BITS);
  guint32 echo_bits = float_to_top_bits (sum / weight, MAP_CELL_ECHO_BITS);
  return weight_bits ? echo_bits << MAP_CELL_WEIGHT_BITS | weight_bits : 0;
}

static inline float
map_cell_echo (MapCell cell)
{
  return float_from_top_bits (cell >> MAP_CELL_WEIGHT_BITS, MAP_CELL_ECHO_BITS);
}

static inline float
map_cell_weight (MapCell cell)
{
  return float_from_top_bits (cell & ((1u << MAP_CELL_WEIGHT_BITS) - 1), MAP_CELL_WEIGHT_BITS);
}

static inline MapCell
map_cell_blend (MapCell cell, float sum, float weight)
{
  return map_cell_new (map_cell_echo (cell) * map_cell_weight (cell) + sum, map_cell_weight (cell) + weight);
}
