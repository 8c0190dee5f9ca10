/* The loops over samples and cells, where nearly all the time goes.
 *
 * kernel-loops.c is plain C that the compiler vectorises. It is built once for any processor and, on x86-64, also
 * for AVX2 and AVX-512. All do the same operations in the same order, so their results are equal to the bit.
 */
#pragma once

#include "map-cell.h"

/* Cells are drawn in square tiles of this side. A cell's index in its tile is row * TILE_SIZE + column. */
#define TILE_BITS 7
#define TILE_SIZE (1 << TILE_BITS)
#define TILE_CELLS (TILE_SIZE * TILE_SIZE)

/* Pairs of floats for a tile's cells have a gap after each row. Without it, those of one column would all fall in a
 * few sets of the cache. */
#define PAIRS_A_ROW (TILE_SIZE + 8)

static inline int
pair_of_cell (int cell)
{
  return cell + (cell >> TILE_BITS) * (PAIRS_A_ROW - TILE_SIZE);
}

/* The widest vector, in floats. A list of cells is filled up to whole ones, so that loops have no slow remainder.
 */
#define LANES 16
#define CELL_LIST_ROOM (TILE_CELLS + LANES)

/* A row of samples along a straight line in a tile, in units of cells. Cell (0, 0) has its centre at the origin. */
typedef struct {
  float origin_x, origin_y, direction_x, direction_y;
  float samples_per_cell;
  float last; /* the index of the last sample; there is a copy of it after it */
  const float *samples;
} SampleLine;

/* The stretch of seabed between two pings. Ranges are in cells. */
typedef struct {
  SampleLine from, to;
  float nearest, furthest;
  float altitude;
  float quality; /* of the whole strip */
  float shadow;  /* an echo this weak counts half, and weaker ones hardly at all; 0 counts all alike */
} Strip;

/* How good a look at a cell is, from 0 to 1. Near nadir the picture is stretched and has no shadows, and toward the
 * end of the range it fades into noise. */
static inline float
strip_look_quality (const Strip *strip, float range)
{
  float squared = range * range, out = squared * (1 / (strip->furthest * strip->furthest));
  float slanted = squared / (squared + strip->altitude * strip->altitude);
  return strip->quality * (slanted * slanted + 0.001f) * (1.02f - out * out);
}

/* A line through a tile, as across = offset + slope * along. */
typedef struct {
  float offset, slope;
} Edge;

/* How echoes are drawn: the grey is low + slope * echo / (echo + middle), within 1 and 255. */
typedef struct {
  float middle, low, slope;
} Tone;

#define EXACT_GAINS 128 /* samples from nadir, over which the angle changes fast */
#define PATH_REACH 8
#define SHARP_RISE 2    /* bins over which the rise at the bottom is measured */
#define LASTING_RISE 24 /* bins for which the seabed must stay bright: about 5 % of the range */

typedef struct {
  /* Little-endian unsigned samples to floats, times @scale. */
  void (*decode_u8) (const guint8 *bytes, float *out, int count, float scale);
  void (*decode_u16) (const guint8 *bytes, float *out, int count, float scale);
  void (*reverse) (float *values, int count);

  /* The means of @count pairs. */
  void (*halve) (const float *in, float *out, int count);
  /* Mixes @share of each neighbour into each of @count values. It reads in[-1] and in[count]. */
  void (*blur) (const float *in, float *out, int count, float share);
  /* sum += values */
  void (*add) (float *sum, const float *values, int count);
  /* product *= factors */
  void (*multiply) (float *product, const float *factors, int count);
  /* log (in + offset), good to 1e-4. */
  void (*logarithm) (const float *in, float *out, int count, float offset);

  /* How much the levels rise at each of @count places and stay risen, from their running sums: sums[i] is that of
   * the levels before place i, and is read for LASTING_RISE places beyond both ends. See bottom-evidence.c. */
  void (*weigh_rises) (const float *sums, float *evidence, int count);

  /* One step of the best path through @count states, each move costing @cost a state, and at least @floor. It reads
   * PATH_REACH values beyond both ends of @before. */
  void (*advance_path) (const float *before, const float *gain, float *after, int count, float cost, float floor);

  /* Multiplies each sample by its own factor, and by one from @by_angle. Sample i is at the range r = first + i *
   * step, in units of the range to nadir. The table has @steps + 2 values, evenly spaced in sqrt (1 - 1 / sqrt
   * (r)), which is cheap and is fine enough both near nadir and far out. Past EXACT_GAINS, it is read only at every
   * LANES-th sample. */
  void (*apply_gain) (float *samples, const float *by_sample, int count, float first, float step,
                      const float *by_angle, int steps);

  /* Slant range to ground range, both in samples. out[i] is @in at sqrt ((i + 0.5)^2 + nadir^2) - shift, held
   * within @first and @last, which is not the last sample of @in. */
  void (*project_to_ground) (const float *in, float *out, int count, float nadir, float shift, float first,
                             float last);

  /* Lists the cells whose centres lie between two edges, or within @seam of them, for each step along from @first
   * to before @end. Returns their count. @cells has CELL_LIST_ROOM. */
  int (*list_cells) (Edge a, Edge b, float seam, int first, int end, gboolean along_x, int *cells);

  /* For each of @count cells in a strip, its echo and its weight, which is 0 outside the strip's ranges. All three
   * arrays are used up to a whole count of LANES. */
  void (*sample_strip) (const Strip *strip, const int *cells, float *echoes, float *weights, int count);

  /* Each of @count cells gains its echo times its weight, and that weight, in its pair. It reads as far as
   * sample_strip writes. */
  void (*scatter) (float *pairs, const int *cells, const float *echoes, const float *weights, int count);
  /* ORs the bits of @count pairs into @marks, which has two for each. Returns whether any was set. */
  gboolean (*mark_filled) (const float *pairs, guint32 *marks, int count);
  /* Moves @count pairs apart, and leaves zeros. */
  void (*unzip) (float *pairs, float *firsts, float *seconds, int count);

  /* Adds weighted sums of echoes, and their weights, to @count cells. */
  void (*blend) (MapCell *cells, const float *sums, const float *weights, int count);
  /* The grey of each cell, or 0 for an empty one. */
  void (*shade) (const MapCell *cells, guint8 *greys, int count, Tone tone);
  /* The mean of those of each four greys, in two rows, that are not 0. */
  void (*halve_greys) (const guint8 *upper, const guint8 *lower, guint8 *out, int count);
} Kernels;

extern const Kernels kernels_portable;

/* The sets that this processor can run, the fastest first. After those, it is always the portable one. */
const Kernels *kernels_at (guint rank);

static inline const Kernels *
kernels (void)
{
  return kernels_at (0);
}
