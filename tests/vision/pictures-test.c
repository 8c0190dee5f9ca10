/* Enhancement, features, matches and words. */
#include "clahe.h"
#include "codec.h"
#include "keyframe-features.h"
#include "scalar.h"
#include "support.h"
#include "vocabulary.h"

#define WIDTH 240
#define HEIGHT 135
#define BLOTCHES 150

static guint8 *
noise_new (guint count, int least, int most)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint8 *pixels = g_malloc (count);

  for (guint i = 0; i < count; i++)
    pixels[i] = g_rand_int_range (random, least, most + 1);
  return pixels;
}

static void
test_levels_become_rayleigh (void)
{
  guint count = WIDTH * HEIGHT;
  g_autofree guint8 *pixels = noise_new (count, 40, 139);
  g_autoptr (Clahe) clahe = clahe_new (&(ClaheOptions){ 2, 256, 0.3 }, WIDTH, HEIGHT, 0, 255);
  clahe_apply (clahe, pixels, WIDTH);

  for (int level = 30; level < 250; level += 30) {
    double below = 0;
    for (guint i = 0; i < count; i++)
      below += pixels[i] <= level;
    assert_near (below / count, 1 - exp (-square (level / 255. / 0.3) / 2), 0.02);
  }
}

/* The textbook form: one region's curve at one level. */
static double
plain_curve (const guint8 *pixels, int side, int row, int column, int level)
{
  double counts[256] = { 0 }, area = square (side), kept = 0, below = 0;

  for (int y = CLAMP (row, 0, 3) * side, end = y + side; y < end; y++)
    for (int x = 0; x < side; x++)
      counts[pixels[y * 4 * side + CLAMP (column, 0, 3) * side + x]]++;
  for (int i = 0; i < 256; i++) {
    kept += fmin (counts[i], 4 * area / 256);
    below = i == level ? kept : below;
  }

  double share = (below + (area - kept) * (level + 1) / 256) / area;
  return 255 * 0.4 * sqrt (-2 * log (1 - share * (1 - exp (-0.5 / square (0.4)))));
}

static void
test_enhancement_is_the_textbook_one (void)
{
  const int side = 16, size = 4 * side;
  g_autofree guint8 *before = noise_new (size * size, 0, 30);
  for (int i = 0; i < size * size; i++)
    before[i] += i % size + 2 * (i / size);

  g_autofree guint8 *after = g_memdup2 (before, (gsize) size * size);
  g_autoptr (Clahe) clahe = clahe_new (&(ClaheOptions){ 4, 4, 0.4 }, size, size, 0, 255);
  clahe_apply (clahe, after, size);

  for (int i = 0; i < size * size; i += 7) {
    int line = i / size;
    double x = (i % size + 0.5) / side - 0.5, y = (line + 0.5) / side - 0.5, rows[2];
    int column = floor (x), row = floor (y);
    for (int k = 0; k < 2; k++)
      rows[k] = lerp (plain_curve (before, side, row + k, column, before[i]),
                      plain_curve (before, side, row + k, column + 1, before[i]), x - column);
    assert_near (after[i], lerp (rows[0], rows[1], y - row), 2);
  }
}

static void
test_enhancement_takes_any_size (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int trial = 0; trial < 60; trial++) {
    guint width = g_rand_int_range (random, 1, 90), height = g_rand_int_range (random, 1, 90), stride = width + 3;
    ClaheOptions options = { g_rand_int_range (random, 1, 65), g_rand_double_range (random, 1, 20),
                             g_rand_double_range (random, 0.1, trial % 2 ? 0.2 : 10) };
    g_autofree guint8 *pixels = noise_new (stride * height, 250, 255);
    g_autoptr (Clahe) clahe = clahe_new (&options, width, height, 16, 235);

    clahe_apply (clahe, pixels, stride);
    for (guint i = 0; i < stride * height; i++)
      g_assert_true (i % stride < width ? pixels[i] >= 16 && pixels[i] <= 235 : pixels[i] >= 250);
  }
}

static void
test_black_stays_black (void)
{
  g_autofree guint8 *before = noise_new (WIDTH * HEIGHT, 16, 24), *after = noise_new (WIDTH * HEIGHT, 16, 24);
  g_autoptr (Clahe) clahe = clahe_new (&clahe_defaults, WIDTH, HEIGHT, 16, 235);

  clahe_apply (clahe, after, WIDTH);
  g_assert_cmpmem (after, WIDTH * HEIGHT, before, WIDTH * HEIGHT);
}

static void
test_lens_undoes_its_distortion (void)
{
  g_autoptr (Vehicle) vehicle = vehicle_new (
      "[camera]\nfocal=1200;1200\ncentre=959.5;539.5\nsize=1920;1080\ndistortion=-0.2;0.05;0.01;0;0", "", NULL);
  Lens lens = lens_for_picture (vehicle, 640, 360, 1);

  /* Worked by hand: r² is 0.25, so the radial factor is 0.953125, and p1 moves it down by 0.0025. */
  Vec2 pixel = lens_pixel_from_slopes (&lens, vec2 (0.5, 0));
  assert_near (pixel.x, 319.5 + 400 * 0.5 * 0.953125, 1e-9);
  assert_near (pixel.y, 179.5 + 1, 1e-9);

  Vec2 corner = lens_pixel_from_slopes (&lens, lens_slopes_from_pixel (&lens, vec2 (0, 0)));
  assert_near (vec2_norm (corner), 0, 1e-3);
}

static void
draw_blotch (SubseaFrame *frame, Vec2 middle, Vec2 radii)
{
  for (int y = MAX (middle.y - 3 * radii.y, 0); y < MIN (middle.y + 3 * radii.y, HEIGHT); y++) {
    for (int x = MAX (middle.x - 3 * radii.x, 0); x < MIN (middle.x + 3 * radii.x, WIDTH); x++) {
      guint8 *pixel = subsea_frame_pixels (frame) + (gsize) 3 * (y * WIDTH + x);
      double level = 200 * exp (-square ((x - middle.x) / radii.x) - square ((y - middle.y) / radii.y));
      pixel[0] = pixel[1] = pixel[2] = fmax (pixel[0], level);
    }
  }
}

/* The net moves left. In the top 30 rows a patterned fish moves right, and in the bottom 20 a caption stands still.
 */
static SubseaFrame *
frame_at (double second)
{
  SubseaFrame *frame = frame_new (utc_from_seconds (1000 + second), WIDTH, HEIGHT);
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int i = 0; i < BLOTCHES; i++) {
    double x = g_rand_double_range (random, 0, WIDTH + 20), y = g_rand_double_range (random, 0, HEIGHT);
    double width = g_rand_double_range (random, 3, 6), height = g_rand_double_range (random, 3, 6);
    x += second * (y < 30 ? 9 : y > HEIGHT - 20 ? 0 : -12);
    draw_blotch (frame, vec2 (x, y), vec2 (width, height));
  }
  return frame;
}

static Capture *
find_keyframes (void)
{
  Capture *capture = capture_new ();
  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, "", NULL);
  g_autoptr (Stage) stage =
      capture_attach (capture, keyframe_features_new (&keyframe_defaults, vehicle, capture->notes));

  for (int half = 0; half < 4; half++) {
    g_autofree SubseaFrame *frame = frame_at (half / 2.);
    stage_push (stage, &frame->header);
  }
  return capture;
}

static void
test_only_the_net_persists (void)
{
  g_autoptr (Capture) capture = find_keyframes ();
  g_assert_cmpuint (capture->records->len, ==, 2);

  const SubseaKeyframe *keyframe = capture->records->pdata[1];
  g_assert_cmpint (keyframe->header.time, ==, 1001 * SUBSEA_SECOND);
  g_assert_cmpmem (subsea_keyframe_jpeg (keyframe), 2, "\xff\xd8", 2);
  g_assert_cmpuint (keyframe->feature_count, >=, 25);
  for (guint i = 0; i < keyframe->feature_count; i++)
    assert_near (subsea_keyframe_features (keyframe)[i].y, (25 + HEIGHT - 15) / 2., (HEIGHT - 40) / 2.);
}

static void
assert_recorded_by_schema (const SubseaRecord *record)
{
  g_auto (Packer) message = { NULL };
  g_auto (Packer) room = { NULL };
  const Schema *schema = record_encode (record, &message, &room);
  const SubseaRecord *back = record_decode (schema, packer_view (&message), record->time, &room);

  g_assert_cmpuint (schema->kind, ==, record->kind);
  g_assert_cmpmem (back, back->size, record, record->size);
}

static void
test_records_have_schemas (void)
{
  g_autoptr (Capture) capture = find_keyframes ();
  g_autofree SubseaFrame *frame = frame_at (0);
  SubseaView view = {
    RECORD_HEADER (SubseaView, SUBSEA_KIND_VIEW, 1), 2, 3, { 4 }, 5, 6, { 7, 8, 9 }, 10, 11, 12, 13
  };

  assert_recorded_by_schema (capture->records->pdata[0]);
  assert_recorded_by_schema (capture->records->pdata[1]);
  assert_recorded_by_schema (&frame->header);
  assert_recorded_by_schema (&view.header);

  SubseaKeyframe *keyframe = capture->records->pdata[1];
  keyframe->jpeg_size += 8;
  g_assert_false (record_is_sound (&keyframe->header, keyframe->header.size));
}

static Features *
random_features (guint seed, guint count, Features *features)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  for (guint i = 0; i < count; i++) {
    Descriptor descriptor;
    for (guint bin = 0; bin < SUBSEA_DESCRIPTOR_SIZE; bin++)
      descriptor.bins[bin] = g_rand_int_range (random, 0, 100);
    g_array_append_val (features->descriptors, descriptor);
    g_array_append_vals (features->places, &(SubseaFeature){ (float) i, (float) seed }, 1);
  }
  return features;
}

static void
test_what_repeats_gives_no_match (void)
{
  g_autoptr (Features) a = random_features (1, 5, random_features (1, 5, random_features (2, 7, features_new ())));
  g_autoptr (Features) b = random_features (2, 7, random_features (1, 5, features_new ()));
  g_autoptr (GArray) matches = features_match (a, b, &(Lens){ { 1, 1 } });

  g_assert_cmpuint (matches->len, ==, 7);
  for (guint i = 0; i < matches->len; i++)
    g_assert_cmpfloat (g_array_index (matches, Match, i).a.y, ==, 2);
}

static void
test_rare_words_count_most (void)
{
  g_autoptr (Vocabulary) vocabulary = vocabulary_new ();
  g_autoptr (GPtrArray) bags = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);

  /* All eight show the same 16 words of mesh. The first two share 16 more, and the third has 32 of its own. */
  for (guint i = 0; i < 8; i++) {
    g_autoptr (Features) features = random_features (1, 16, features_new ());
    random_features (i < 2 ? 2 : 3, i < 2 ? 16 : i == 2 ? 32 : 0, features);
    g_ptr_array_add (bags, vocabulary_add (vocabulary, features));
  }

  assert_near (vocabulary_similarity (vocabulary, bags->pdata[0], bags->pdata[1]), 1, 1e-9);
  assert_near (vocabulary_similarity (vocabulary, bags->pdata[0], bags->pdata[2]), 0, 1e-9);
  assert_near (vocabulary_local_saliency (vocabulary, bags->pdata[0]), 5. / 6, 1e-9);
  assert_near (vocabulary_local_saliency (vocabulary, bags->pdata[7]), 4. / 6, 1e-9);
  assert_near (vocabulary_global_saliency (vocabulary, bags->pdata[0]), 16 * 2 / (32 * log2 (3)), 1e-9);
  assert_near (vocabulary_global_saliency (vocabulary, bags->pdata[7]), 0, 1e-9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/enhance/levels-become-rayleigh", test_levels_become_rayleigh);
  g_test_add_func ("/enhance/is-the-textbook-one", test_enhancement_is_the_textbook_one);
  g_test_add_func ("/enhance/takes-any-size", test_enhancement_takes_any_size);
  g_test_add_func ("/enhance/black-stays-black", test_black_stays_black);
  g_test_add_func ("/lens/undoes-its-distortion", test_lens_undoes_its_distortion);
  g_test_add_func ("/keyframes/only-the-net-persists", test_only_the_net_persists);
  g_test_add_func ("/keyframes/records-have-schemas", test_records_have_schemas);
  g_test_add_func ("/matching/what-repeats-gives-no-match", test_what_repeats_gives_no_match);
  g_test_add_func ("/vocabulary/rare-words-count-most", test_rare_words_count_most);
  return g_test_run ();
}
