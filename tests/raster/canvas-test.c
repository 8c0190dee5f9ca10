/* The canvas against a plain array, with and without its scratch file; and the tone. */
#include "canvas.h"
#include "support.h"
#include "tone.h"

#include <signal.h>
#include <sys/resource.h>

#define SIDE 500
#define CORNER (-260)

/* What a cell has been given, in doubles. */
typedef struct {
  double sum, weight, extra;
} Exact;

/* Weights are powers of two, so that which look is the best does not hang on rounding. A few cells are empty. */
static SubseaPatch *
random_patch (GRand *random, SubseaOverlap overlap, SubseaExtraLayer extra)
{
  SubseaPatch *patch = g_malloc0 (sizeof *patch + sizeof (float[3][200][200]));
  *patch = (SubseaPatch){ .offset = sizeof *patch, .overlap = overlap, .extra = extra };
  patch->column = CORNER + g_rand_int_range (random, 0, SIDE - 200);
  patch->row = CORNER + g_rand_int_range (random, 0, SIDE - 200);
  patch->width = g_rand_int_range (random, 1, 200);
  patch->height = g_rand_int_range (random, 1, 200);

  for (guint i = 0; i < patch->width * patch->height; i++) {
    guint32 bits = g_rand_int (random);
    float weight = bits % 8 ? 1.0f / (1 << bits % 8) : 0, echo = 1 + (float) (bits >> 8) / (1 << 24);
    subsea_patch_layer (patch, 0)[i] = weight * echo;
    subsea_patch_layer (patch, 1)[i] = weight;
    subsea_patch_layer (patch, 2)[i] = weight * (0.1f + echo * echo);
  }
  return patch;
}

static void
merge_exactly (Exact *plain, const SubseaPatch *patch)
{
  for (guint i = 0; i < patch->width * patch->height; i++) {
    Exact *cell =
        &plain[(patch->row - CORNER + i / patch->width) * SIDE + patch->column - CORNER + i % patch->width];
    Exact look = { subsea_patch_layer (patch, 0)[i], subsea_patch_layer (patch, 1)[i],
                   subsea_patch_layer (patch, 2)[i] };

    if (patch->overlap == SUBSEA_OVERLAP_BLEND)
      *cell = (Exact){ cell->sum + look.sum, cell->weight + look.weight, cell->extra + look.extra };
    else if (look.weight > cell->weight || (look.weight == cell->weight && patch->overlap == SUBSEA_OVERLAP_LAST))
      *cell = look;
  }
}

static void
assert_equals_a_plain_array (gsize memory, SubseaOverlap overlap, SubseaExtraLayer extra)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (Canvas) canvas = canvas_new (extra, memory, NULL);
  g_autofree Exact *plain = g_new0 (Exact, SIDE * SIDE);

  for (int round = 0; round < 20; round++) {
    g_autofree SubseaPatch *patch = random_patch (random, overlap, extra);
    merge_exactly (plain, patch);
    g_assert_true (canvas_merge (canvas, patch, NULL));
  }

  CellBox all = { CORNER, CORNER, SIDE, SIDE };
  g_autofree MapCell *cells = g_new (MapCell, SIDE * SIDE);
  g_autofree float *extras = extra == SUBSEA_EXTRA_NONE ? NULL : g_new (float, SIDE *SIDE);
  g_autofree guint8 *greys = g_malloc (SIDE * SIDE);
  g_assert_true (canvas_read (canvas, all, cells, extras));
  g_assert_true (canvas_read_greys (canvas, all, (Tone){ 1.5f, 0, 255 }, greys));

  for (int i = 0; i < SIDE * SIDE; i++) {
    double echo = plain[i].weight > 0 ? plain[i].sum / plain[i].weight : 0;
    assert_near (map_cell_echo (cells[i]), echo, 0.004 * echo);
    assert_near (map_cell_weight (cells[i]), plain[i].weight, 0.03 * plain[i].weight);
    assert_near (greys[i], 255 * echo / (echo + 1.5), 0.75);
    if (extra == SUBSEA_EXTRA_VARIANCE)
      assert_near (extras[i], echo > 0 ? plain[i].extra / plain[i].weight - echo * echo : 0, 0.003);
    if (extra == SUBSEA_EXTRA_PROBABILITY)
      assert_near (extras[i], 1 - exp (-plain[i].extra), 1e-5);
  }
  g_assert_false (canvas_touches (canvas, (CellBox){ 1000, 0, 300, 300 }));
}

static void
test_equals_a_plain_array (gconstpointer memory)
{
  for (SubseaExtraLayer extra = SUBSEA_EXTRA_NONE; extra <= SUBSEA_EXTRA_PROBABILITY; extra++)
    assert_equals_a_plain_array (GPOINTER_TO_SIZE (memory), SUBSEA_OVERLAP_BLEND, extra);
  assert_equals_a_plain_array (GPOINTER_TO_SIZE (memory), SUBSEA_OVERLAP_BEST, SUBSEA_EXTRA_VARIANCE);
  assert_equals_a_plain_array (GPOINTER_TO_SIZE (memory), SUBSEA_OVERLAP_LAST, SUBSEA_EXTRA_NONE);
}

static void
test_cell_keeps_any_size (void)
{
  for (int power = -18; power <= 18; power++) {
    float value = 1.2345 * pow (10, power);
    assert_near (map_cell_echo (map_cell_new (value, 1)), value, 0.0005 * value);
    assert_near (map_cell_weight (map_cell_new (1, value)), value, 0.008 * value);
  }

  const float odd[] = { -1, 0, NAN, INFINITY, G_MAXFLOAT };
  for (guint i = 0; i < G_N_ELEMENTS (odd); i++) {
    g_assert_true (isfinite (map_cell_echo (map_cell_blend (map_cell_new (odd[i], 1), 1, 1))));
    g_assert_true (isfinite (map_cell_weight (map_cell_blend (map_cell_new (1, odd[i]), 1, 1))));
  }
  g_assert_cmpuint (map_cell_new (0, 0), ==, 0);
  g_assert_cmpuint (map_cell_new (0, 1), !=, 0);
}

/* As under a vehicle that hovers for hours. */
static void
test_cell_follows_countless_looks (void)
{
  MapCell cell = 0;
  for (int look = 0; look < 10000; look++)
    cell = map_cell_blend (cell, look % 2 ? 0.5f : 1.5f, 1);
  assert_near (map_cell_echo (cell), 1, 0.02);
}

static void
test_tone_ignores_the_scale (void)
{
  const double scales[] = { 1e-6, 1, 3e4 };

  for (guint k = 0; k < G_N_ELEMENTS (scales); k++) {
    g_autofree EchoHistogram *histogram = g_new0 (EchoHistogram, 1);
    g_autofree guint8 *greys = g_malloc (G_MAXUINT16 + 1);
    for (int i = 0; i <= 1000; i++)
      echo_histogram_add (histogram, echo_to_code (scales[k] * (0.8 + 0.0004 * i)));
    tone_tabulate (tone_from_histogram (histogram), 255, greys);

    g_assert_cmpint (greys[echo_to_code (0.3 * scales[k])], ==, 0);
    assert_near (greys[echo_to_code (scales[k])], 127, 4);
    g_assert_cmpint (greys[echo_to_code (3 * scales[k])], ==, 255);
  }
}

static void
test_full_disk_is_named (void)
{
  g_autofree char *near = g_build_filename (g_get_tmp_dir (), "map.tif", NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (Canvas) canvas = canvas_new (SUBSEA_EXTRA_NONE, 1 << 30, near);
  g_autofree SubseaPatch *patch = random_patch (random, SUBSEA_OVERLAP_BLEND, SUBSEA_EXTRA_NONE);
  g_autoptr (GError) error = NULL;
  struct rlimit usual;
  g_assert_true (canvas_merge (canvas, patch, NULL));

  signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &usual);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 1000, usual.rlim_max });
  gboolean is_spilled = canvas_set_memory (canvas, 0, &error);
  setrlimit (RLIMIT_FSIZE, &usual);

  g_assert_false (is_spilled);
  assert_holds (error->message, near);
  assert_holds (error->message, "Free some space");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/canvas/equals-a-plain-array", GSIZE_TO_POINTER (1 << 30), test_equals_a_plain_array);
  g_test_add_data_func ("/canvas/equals-it-through-the-scratch-file", GSIZE_TO_POINTER (300000),
                        test_equals_a_plain_array);
  g_test_add_func ("/canvas/a-cell-keeps-values-of-any-size", test_cell_keeps_any_size);
  g_test_add_func ("/canvas/a-cell-follows-countless-looks", test_cell_follows_countless_looks);
  g_test_add_func ("/canvas/a-full-disk-is-named", test_full_disk_is_named);
  g_test_add_func ("/tone/ignores-the-scale-of-the-echoes", test_tone_ignores_the_scale);
  return g_test_run ();
}
