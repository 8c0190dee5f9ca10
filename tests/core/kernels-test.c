/* Each kernel against its formula, and the set that this processor runs against the portable one, to the bit. */
#include "kernels.h"
#include "support.h"

#include <string.h>

#define ROOM 700
#define MARGIN LASTING_RISE

typedef struct {
  int count;
  float a[ROOM], b[ROOM];
  guint8 bytes[2 * ROOM];
  int cells[ROOM];
} Inputs;

static Inputs
random_inputs (GRand *random)
{
  Inputs inputs = { g_rand_int_range (random, 1, 300) };

  for (int i = 0; i < ROOM; i++) {
    inputs.a[i] = g_rand_double_range (random, 0.01, 3);
    inputs.b[i] = i % 7 ? g_rand_double_range (random, 0.01, 3) : 0;
    inputs.bytes[i] = i % 5 ? g_rand_int (random) : 0;
    inputs.bytes[ROOM + i] = g_rand_int (random);
    inputs.cells[i] = g_rand_int_range (random, 0, TILE_CELLS);
  }
  return inputs;
}

#define KERNEL_COUNT 20
G_STATIC_ASSERT (sizeof (Kernels) == KERNEL_COUNT * sizeof (GFunc)); /* so that a new kernel gets its line below */

static void
run_on_cells (const Kernels *set, const Inputs *in, float *echoes, float *greys)
{
  MapCell cells[300] = { 0 };
  guint8 shaded[300];

  set->blend (cells, in->a, in->b, in->count);
  set->shade (cells, shaded, in->count, (Tone){ 1.2f, -40, 400 });
  set->blend (cells, in->b, in->a, in->count);
  for (int i = 0; i < in->count; i++) {
    echoes[i] = map_cell_echo (cells[i]);
    greys[i] = shaded[i];
  }
}

static void
run_on_pairs (const Kernels *set, const Inputs *in, float *unzipped, float *marked)
{
  float pairs[ROOM];
  guint32 marks[ROOM] = { 0 };
  memcpy (pairs, in->b, sizeof pairs);

  g_assert_true (set->mark_filled (pairs, marks, in->count));
  set->unzip (pairs, unzipped, unzipped + ROOM / 2, in->count);
  g_assert_false (set->mark_filled (pairs, marks, in->count));
  for (int i = 0; i < in->count; i++)
    marked[i] = marks[2 * i] != 0;
}

/* For each step along, 1000 times its first cell across, and their count. */
static void
run_list_cells (const Kernels *set, int steps, float *spans)
{
  static int cells[CELL_LIST_ROOM];
  gboolean along_x = steps % 2;
  int count = set->list_cells ((Edge){ -19.3f, 1.21f }, (Edge){ 7.7f, 0.9f }, 0.002f, 0, MIN (steps, TILE_SIZE),
                               along_x, cells);

  memset (spans, 0, steps * sizeof *spans);
  for (int i = 0; i < count; i++) {
    int x = cells[i] % TILE_SIZE, y = cells[i] / TILE_SIZE, along = along_x ? x : y, across = along_x ? y : x;
    spans[along] += spans[along] == 0 ? 1000 * across + 1 : 1;
    g_assert_cmpint (across, ==, (int) spans[along] / 1000 + (int) spans[along] % 1000 - 1);
  }
}

static void
run_all (const Kernels *set, const Inputs *in, float out[KERNEL_COUNT + 1][ROOM])
{
  int count = in->count;
  Strip strip = {
    { 3, 5, 0.6f, 0.8f, 1.7f, 200, in->a }, { 4, 4, 0.8f, 0.6f, 1.7f, 200, in->b }, 2, 100, 20, 0.9f, 0.4f
  };
  for (int i = 0; i <= KERNEL_COUNT; i++)
    memcpy (out[i], in->a, sizeof in->a);

  set->decode_u8 (in->bytes + 1, out[0], count, 0.3f);
  set->decode_u16 (in->bytes + 1, out[1], count, 0.3f);
  set->reverse (out[2], count);
  set->halve (in->a, out[3], count);
  set->blur (in->a + MARGIN, out[4], count, 0.2f);
  set->add (out[5], in->b, count);
  set->multiply (out[6], in->b, count);
  set->logarithm (in->b, out[7], count, 0.01f);
  set->advance_path (in->a + MARGIN, in->b, out[8], count, 0.15f, 1.5f);
  set->apply_gain (out[9], in->b, count, 1, 0.02f, in->a, 100);
  set->project_to_ground (in->a, out[10], count, 40, 0.5f, 40, 250);
  run_on_cells (set, in, out[19], out[11]);
  set->sample_strip (&strip, in->cells, out[12], out[13], count / LANES * LANES);
  set->weigh_rises (in->a + MARGIN, out[14], count);
  run_on_pairs (set, in, out[16], out[20]);
  run_list_cells (set, count, out[15]);

  guint8 greys[300];
  set->halve_greys (in->bytes, in->bytes + ROOM, greys, count);
  for (int i = 0; i < count; i++)
    out[18][i] = greys[i];

  int thirds[300 + LANES];
  for (int i = 0; i < count + LANES; i++)
    thirds[i] = i / 3;
  set->scatter (out[17], thirds, in->a, in->b, count);
}

static void
test_twins_are_equal (void)
{
  if (kernels () == &kernels_portable) {
    g_test_skip ("this processor runs the portable kernels");
    return;
  }

  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  for (int round = 0; round < 200; round++) {
    Inputs inputs = random_inputs (random);
    float fast[KERNEL_COUNT + 1][ROOM], portable[KERNEL_COUNT + 1][ROOM];

    run_all (&kernels_portable, &inputs, portable);
    for (guint rank = 0; kernels_at (rank) != &kernels_portable; rank++) {
      run_all (kernels_at (rank), &inputs, fast);
      g_assert_cmpmem (fast, sizeof fast, portable, sizeof portable);
    }
  }
}

static double
best_path (const float *before, int i)
{
  double best = 1.5;
  for (int move = -PATH_REACH; move <= PATH_REACH; move++)
    best = fmax (best, before[i + move] - 0.15 * abs (move));
  return best;
}

/* The same code as run_all gives for a span, from a test of each cell. */
static int
span_between (double a, double b)
{
  int code = 0;
  for (int cell = TILE_SIZE - 1; cell >= 0; cell--)
    if (cell >= fmin (a, b) - 0.002 && cell <= fmax (a, b) + 0.002)
      code = 1000 * cell + code % 1000 + 1;
  return code;
}

static double
interpolate (const float *values, double position)
{
  int index = position;
  return values[index] * (index + 1 - position) + values[index + 1] * (position - index);
}

static double
gain_at (const float *table, int sample)
{
  int past = sample < EXACT_GAINS ? 0 : sample % LANES;
  if (past == 0)
    return interpolate (table, 100 * sqrt (1 - 1 / sqrt (1 + 0.02 * sample)));
  return (gain_at (table, sample - past) * (LANES - past) + gain_at (table, sample - past + LANES) * past) / LANES;
}

static void
test_formulas (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int round = 0; round < 20; round++) {
    Inputs in = random_inputs (random);
    float out[KERNEL_COUNT + 1][ROOM];
    run_all (kernels (), &in, out);

    for (int i = 0; i < in.count; i++) {
      double echo = in.a[i] / in.b[i];
      assert_near (out[0][i], 0.3 * in.bytes[i + 1], 1e-4);
      assert_near (out[1][i], 0.3 * (in.bytes[2 * i + 1] + 256 * in.bytes[2 * i + 2]), 1e-2);
      assert_near (out[2][i], in.a[in.count - 1 - i], 0);
      assert_near (out[3][i], (in.a[2 * i] + in.a[2 * i + 1]) / 2, 1e-6);
      assert_near (out[4][i], 0.2 * in.a[MARGIN + i - 1] + 0.6 * in.a[MARGIN + i] + 0.2 * in.a[MARGIN + i + 1],
                   1e-5);
      assert_near (out[5][i], in.a[i] + in.b[i], 1e-6);
      assert_near (out[6][i], in.a[i] * in.b[i], 1e-6);
      assert_near (out[7][i], log (in.b[i] + 0.01), 1e-4);
      assert_near (out[8][i], best_path (in.a + MARGIN, i) + in.b[i], 1e-5);
      assert_near (out[9][i], in.a[i] * in.b[i] * gain_at (in.a, i), 2e-3);
      assert_near (out[10][i], interpolate (in.a, CLAMP (hypot (i + 0.5, 40) - 0.5, 40, 250)), 1e-3);
      assert_near (out[15][i], i < TILE_SIZE ? span_between (-19.3 + 1.21 * i, 7.7 + 0.9 * i) : 0, 0);
      assert_near (out[16][i], in.b[2 * i], 0);
      assert_near (out[16][ROOM / 2 + i], in.b[2 * i + 1], 0);

      const guint8 *upper = in.bytes + 2 * i, *lower = upper + ROOM;
      double filled = !!upper[0] + !!upper[1] + !!lower[0] + !!lower[1];
      assert_near (out[18][i], (upper[0] + upper[1] + lower[0] + lower[1]) / MAX (filled, 1), 0.5);

      double gained = 0;
      for (int k = i / 2 * 3; k < MIN (i / 2 * 3 + 3, in.count); k++)
        gained += in.b[k] * (i % 2 ? 1 : in.a[k]);
      assert_near (out[17][i], in.a[i] + gained, 1e-4);
      assert_near (out[11][i], in.b[i] > 0 ? CLAMP (400 * echo / (echo + 1.2) - 40, 1, 255) : 0, 0.6);
      assert_near (out[19][i], in.b[i] > 0 ? 1 : 0, 0.01);
      assert_near (out[20][i], in.b[2 * i] > 0, 0);
    }
    for (int i = 0; i <= KERNEL_COUNT; i++)
      assert_near (out[i][in.count], in.a[in.count], 0);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/kernels/twins-are-equal-to-the-bit", test_twins_are_equal);
  g_test_add_func ("/kernels/follow-their-formulas", test_formulas);
  return g_test_run ();
}
