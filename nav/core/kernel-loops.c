/* The kernels. The build compiles this file once for each instruction set, and KERNELS names the result. */
#include "kernels.h"

#include <math.h>
#include <string.h>

/* Unlike fminf and fmaxf, these are one instruction everywhere. A NaN in @value gives the bound. */
static inline float
at_least (float value, float least)
{
  return value > least ? value : least;
}

static inline float
at_most (float value, float most)
{
  return value < most ? value : most;
}

typedef struct {
  float at, after;
} Neighbours;

/* Vectors gather slowly, so each value is fetched together with the next, in a loop of its own. */
static inline void
fetch_neighbours (const float *restrict values, const guint *restrict indices, Neighbours *restrict out, int count)
{
#pragma GCC unroll 8
  for (int i = 0; i < count; i++)
    memcpy (&out[i], values + indices[i], sizeof *out);
}

static inline float
interpolate (Neighbours pair, float share)
{
  return pair.at + share * (pair.after - pair.at);
}

/* Never less than @count, which the analyser cannot see. */
static inline int
whole_lanes (int count)
{
  return (count + LANES - 1) & -LANES;
}

/* Places between values, for as many as stay in the nearest cache. */
#define CHUNK 512
typedef struct {
  guint indices[CHUNK];
  float shares[CHUNK];
  Neighbours pairs[CHUNK];
} Places;

static inline void
set_place (Places *places, int i, float position)
{
  places->indices[i] = (int) position;
  places->shares[i] = position - (int) position;
}

static inline float
read_place (const Places *places, int i)
{
  return interpolate (places->pairs[i], places->shares[i]);
}

static void
decode_u8 (const guint8 *restrict bytes, float *restrict out, int count, float scale)
{
  for (int i = 0; i < count; i++)
    out[i] = bytes[i] * scale;
}

static void
decode_u16 (const guint8 *restrict bytes, float *restrict out, int count, float scale)
{
  for (int i = 0; i < count; i++)
    out[i] = (bytes[2 * i] | bytes[2 * i + 1] << 8) * scale;
}

static void
reverse (float *values, int count)
{
  float *restrict front = values, *restrict back = values + count - count / 2;

  for (int i = 0; i < count / 2; i++) {
    float swapped = front[i];
    front[i] = back[count / 2 - 1 - i];
    back[count / 2 - 1 - i] = swapped;
  }
}

static void
halve (const float *restrict in, float *restrict out, int count)
{
  for (int i = 0; i < count; i++)
    out[i] = 0.5f * (in[2 * i] + in[2 * i + 1]);
}

static void
blur (const float *restrict in, float *restrict out, int count, float share)
{
  for (int i = 0; i < count; i++)
    out[i] = (1 - 2 * share) * in[i] + share * (in[i - 1] + in[i + 1]);
}

static void
add (float *restrict sum, const float *restrict values, int count)
{
  for (int i = 0; i < count; i++)
    sum[i] += values[i];
}

static void
multiply (float *restrict product, const float *restrict factors, int count)
{
  for (int i = 0; i < count; i++)
    product[i] *= factors[i];
}

/* The exponent's bits, and the series 2 * atanh ((m - 1) / (m + 1)) for the mantissa m. */
static void
logarithm (const float *restrict in, float *restrict out, int count, float offset)
{
  for (int i = 0; i < count; i++) {
    float value = in[i] + offset, mantissa;
    guint32 bits;
    memcpy (&bits, &value, sizeof bits);

    int exponent = (int) (bits >> 23) - 127;
    bits = (bits & 0x7fffff) | 0x3f800000;
    memcpy (&mantissa, &bits, sizeof bits);

    float z = (mantissa - 1) / (mantissa + 1), zz = z * z;
    out[i] = exponent * (float) G_LN2 + 2 * z * (1 + zz * (1 / 3.0f + zz * (1 / 5.0f + zz / 7)));
  }
}

static void
weigh_rises (const float *restrict sums, float *restrict evidence, int count)
{
  for (int i = 0; i < count; i++) {
    float near = sums[i + LASTING_RISE / 2] - sums[i], far = sums[i + LASTING_RISE] - sums[i + LASTING_RISE / 2];
    float after = (0.25f * (near + far) + 1.5f * at_most (near, far)) * (1.0f / LASTING_RISE);

    float sharp = (sums[i + SHARP_RISE] - 2 * sums[i] + sums[i - SHARP_RISE]) * (1.0f / SHARP_RISE);
    float lasting = after - (sums[i] - sums[i - LASTING_RISE]) * (1.0f / LASTING_RISE);
    float above_water = after - (sums[i] - sums[-1]) / (i + 1);
    evidence[i] = 0.4f * at_most (sharp, 2 * lasting) + 0.3f * lasting + 0.3f * above_water;
  }
}

static void
advance_path (const float *restrict before, const float *restrict gain, float *restrict after, int count,
              float cost, float floor)
{
  for (int i = 0; i < count; i++) {
    float best = at_least (before[i], floor);
    for (int move = 1; move <= PATH_REACH; move++)
      best = at_least (at_least (before[i - move], before[i + move]) - move * cost, best);
    after[i] = best + gain[i];
  }
}

/* From the table at @count ranges, which are at most CHUNK. */
static inline void
look_up_gains (const float *restrict by_angle, int steps, float first, float step, float *restrict gains, int count)
{
  Places places;

  for (int i = 0; i < count; i++)
    set_place (&places, i, steps * sqrtf (at_least (1 - 1 / sqrtf (first + i * step), 0)));
  fetch_neighbours (by_angle, places.indices, places.pairs, count);
  for (int i = 0; i < count; i++)
    gains[i] = read_place (&places, i);
}

static void
apply_gain (float *restrict samples, const float *restrict by_sample, int count, float first, float step,
            const float *restrict by_angle, int steps)
{
  float gains[CHUNK];
  int done = MIN (count, EXACT_GAINS);

  look_up_gains (by_angle, steps, first, step, gains, done);
  for (int i = 0; i < done; i++)
    samples[i] *= by_sample[i] * gains[i];

  while (done < count) {
    int runs = MIN (whole_lanes (count - done) / LANES, CHUNK - 1);
    look_up_gains (by_angle, steps, first + done * step, LANES * step, gains, whole_lanes (runs + 1));

    for (int run = 0; run < runs; run++, done += LANES) {
      float slope = (gains[run + 1] - gains[run]) / LANES;
      for (int i = 0, size = MIN (count - done, LANES); i < size; i++)
        samples[done + i] *= by_sample[done + i] * (gains[run] + i * slope);
    }
  }
}

static void
project_to_ground (const float *restrict in, float *restrict out, int count, float nadir, float shift, float first,
                   float last)
{
  Places places;

  for (int done = 0; done < count; done += CHUNK) {
    int size = MIN (count - done, CHUNK);
    for (int i = 0; i < size; i++) {
      float ground = done + i + 0.5f;
      set_place (&places, i, at_most (at_least (sqrtf (ground * ground + nadir * nadir) - shift, first), last));
    }

    fetch_neighbours (in, places.indices, places.pairs, size);
    for (int i = 0; i < size; i++)
      out[done + i] = read_place (&places, i);
  }
}

static int
list_cells (Edge a, Edge b, float seam, int first, int end, gboolean along_x, int *restrict cells)
{
  typedef int Run __attribute__ ((vector_size (8 * sizeof (int))));
  int along_bits = along_x ? 0 : TILE_BITS, across_bits = TILE_BITS - along_bits;
  int starts[TILE_SIZE], counts[TILE_SIZE], count = 0;

  for (int i = 0, steps = whole_lanes (end - first); i < steps; i++) {
    float at_a = a.offset + a.slope * (first + i), at_b = b.offset + b.slope * (first + i);
    int start = at_most (at_least (at_most (at_a, at_b) + (1 - seam), 0), TILE_SIZE);

    starts[i] = ((first + i) << along_bits) + (start << across_bits);
    counts[i] = (int) at_most (at_least (at_least (at_a, at_b) + (1 + seam), 0), TILE_SIZE) - start;
  }

  /* Writing a few cells too many is quicker than a loop whose length keeps changing. */
  const Run offsets = (Run){ 0, 1, 2, 3, 4, 5, 6, 7 } << across_bits;
  for (int i = 0; i < end - first; count += counts[i++]) {
    Run run = offsets + starts[i];
    memcpy (cells + count, &run, sizeof run);
    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult)
    for (int k = 8; G_UNLIKELY (k < counts[i]); k += 8) {
      run += 8 << across_bits;
      memcpy (cells + count + k, &run, sizeof run);
    }
  }

  memset (cells + count, 0, LANES * sizeof *cells);
  return count;
}

static inline float
find_sample (const SampleLine *line, float range)
{
  return at_most (at_least (range * line->samples_per_cell - 0.5f, 0), line->last);
}

/* The strip is a copy, so that the compiler knows that the results do not overlap it. */
static inline void
sample_chunk (const Strip strip, const int *restrict cells, float *restrict echoes, float *restrict weights,
              int count)
{
  const SampleLine *from = &strip.from, *to = &strip.to;
  Places on_from, on_to;
  float alongs[CHUNK];
  float per_shadow = strip.shadow > 0 ? 1 / strip.shadow : 0, least_light = strip.shadow > 0 ? 0.2f : 1e4f;

  for (int i = 0; i < count; i++) {
    float x = cells[i] & (TILE_SIZE - 1), y = cells[i] >> TILE_BITS;
    float from_x = x - from->origin_x, from_y = y - from->origin_y, to_x = x - to->origin_x,
          to_y = y - to->origin_y;

    float past_from = fabsf (from_x * from->direction_y - from_y * from->direction_x);
    float short_of_to = fabsf (to_x * to->direction_y - to_y * to->direction_x);
    alongs[i] = past_from / (past_from + short_of_to + 1e-6f);

    float from_range = from_x * from->direction_x + from_y * from->direction_y;
    float range = from_range + alongs[i] * (to_x * to->direction_x + to_y * to->direction_y - from_range);
    float quality = strip_look_quality (&strip, range);

    set_place (&on_from, i, find_sample (from, range));
    set_place (&on_to, i, find_sample (to, range));
    weights[i] = ((range >= strip.nearest) & (range <= strip.furthest)) ? quality : 0;
  }

  fetch_neighbours (from->samples, on_from.indices, on_from.pairs, count);
  fetch_neighbours (to->samples, on_to.indices, on_to.pairs, count);

  for (int i = 0; i < count; i++) {
    echoes[i] = interpolate ((Neighbours){ read_place (&on_from, i), read_place (&on_to, i) }, alongs[i]);
    float light = at_most (at_least (echoes[i] * per_shadow, least_light), 1e4f);
    float strength = (light * light) * (light * light);
    weights[i] *= strength / (strength + 1);
  }
}

static void
sample_strip (const Strip *strip, const int *cells, float *echoes, float *weights, int count)
{
  for (int done = 0; done < count; done += CHUNK)
    sample_chunk (*strip, cells + done, echoes + done, weights + done, whole_lanes (MIN (count - done, CHUNK)));
}

static void
scatter (float *restrict pairs, const int *restrict cells, const float *restrict echoes,
         const float *restrict weights, int count)
{
  typedef float Pair __attribute__ ((vector_size (2 * sizeof (float)), aligned (sizeof (float))));
  float added[2 * CHUNK];
  guint places[CHUNK];

  for (int done = 0; done < count; done += CHUNK) {
    int size = MIN (count - done, CHUNK);
    for (int i = 0; i < whole_lanes (size); i++) {
      places[i] = pair_of_cell (cells[done + i]);
      added[2 * i] = weights[done + i] * echoes[done + i];
      added[2 * i + 1] = weights[done + i];
    }

#pragma GCC unroll 4
    for (int i = 0; i < size; i++)
      ((Pair *) pairs)[places[i]] += ((const Pair *) added)[i]; // NOLINT(clang-analyzer-core.uninitialized.*)
  }
}

static gboolean
mark_filled (const float *restrict pairs, guint32 *restrict marks, int count)
{
  guint32 any = 0;

  for (int i = 0; i < 2 * count; i++) {
    guint32 bits;
    memcpy (&bits, pairs + i, sizeof bits);
    marks[i] |= bits;
    any |= bits;
  }
  return any != 0;
}

static void
unzip (float *restrict pairs, float *restrict firsts, float *restrict seconds, int count)
{
  for (int i = 0; i < count; i++) {
    firsts[i] = pairs[2 * i];
    seconds[i] = pairs[2 * i + 1];
  }
  memset (pairs, 0, 2 * count * sizeof *pairs);
}

static void
blend (MapCell *restrict cells, const float *restrict sums, const float *restrict weights, int count)
{
  for (int i = 0; i < count; i++)
    cells[i] = map_cell_blend (cells[i], sums[i], weights[i]);
}

static void
shade (const MapCell *restrict cells, guint8 *restrict greys, int count, Tone tone)
{
  int levels[CHUNK];

  /* One loop that went all the way to bytes would work in 64 lanes, and leave a long remainder. */
  for (int done = 0; done < count; done += CHUNK) {
    int size = MIN (count - done, CHUNK);
    for (int i = 0; i < size; i++) {
      float echo = map_cell_echo (cells[done + i]), level = tone.low + tone.slope * echo / (echo + tone.middle);
      levels[i] = cells[done + i] ? (int) at_most (at_least (level + 0.5f, 1), 255) : 0;
    }
    for (int i = 0; i < size; i++)
      greys[done + i] = levels[i];
  }
}

static void
halve_greys (const guint8 *restrict upper, const guint8 *restrict lower, guint8 *restrict out, int count)
{
  for (int i = 0; i < count; i++) {
    guint16 a = upper[2 * i], b = upper[2 * i + 1], c = lower[2 * i], d = lower[2 * i + 1];
    guint16 filled = MIN (a, 1) + MIN (b, 1) + MIN (c, 1) + MIN (d, 1);
    guint16 rounded_sum = a + b + c + d + filled / 2;
    out[i] = rounded_sum / at_least (filled, 1);
  }
}

const Kernels KERNELS = {
  .decode_u8 = decode_u8,
  .decode_u16 = decode_u16,
  .reverse = reverse,
  .halve = halve,
  .blur = blur,
  .add = add,
  .multiply = multiply,
  .logarithm = logarithm,
  .weigh_rises = weigh_rises,
  .advance_path = advance_path,
  .apply_gain = apply_gain,
  .project_to_ground = project_to_ground,
  .list_cells = list_cells,
  .sample_strip = sample_strip,
  .scatter = scatter,
  .mark_filled = mark_filled,
  .unzip = unzip,
  .blend = blend,
  .shade = shade,
  .halve_greys = halve_greys,
};
