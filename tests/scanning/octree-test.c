/* The octree, the fan and the .bt file, against brute force. */
#include "angle.h"
#include "fan.h"
#include "octomap-file.h"
#include "quat.h"
#include "random-vector.h"
#include "support.h"

#define NOWHERE ((GeoPoint){ NAN, NAN })

static void
test_clamps (void)
{
  g_autoptr (Octree) tree = octree_new (0.1, NOWHERE);
  Evidence hit = evidence_from_probability (0.7), miss = evidence_from_probability (0.4);
  Cell cell = { -1, 7, -3 };

  octree_update_column (tree, cell, 1, &hit);
  octree_update_column (tree, cell, 1, &hit);
  assert_near (odds_probability (octree_get (tree, cell)), 0.49 / (0.49 + 0.09), 0.002);
  for (int i = 0; i < 1000; i++)
    octree_update_column (tree, cell, 1, &hit);
  assert_near (odds_probability (octree_get (tree, cell)), 0.97, 0.002);
  for (int i = 0; i < 9; i++)
    octree_update_column (tree, cell, 1, &miss);
  g_assert_true (odds_are_free (octree_get (tree, cell)));
}

static void
test_rays (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Evidence hit = evidence_from_probability (0.7), miss = evidence_from_probability (0.4);

  for (int i = 0; i < 40; i++) {
    g_autoptr (Octree) tree = octree_new (0.1, NOWHERE);
    Vec3 from = vec3_add (random_vector (random, 2), vec3 (i % 2 * 5e5, 0, 0));
    Vec3 to = vec3_add (from, i < 4 ? vec3 (0, i, 0) : random_vector (random, 3));
    Cell first = octree_cell_at (tree, from), last = octree_cell_at (tree, to);

    octree_insert_ray (tree, from, to, &miss, &hit);
    for (int step = 0; step < 500; step++)
      g_assert_cmpuint (octree_get (tree, octree_cell_at (tree, vec3_lerp (from, to, step / 500.0))), !=,
                        ODDS_UNKNOWN);
    g_assert_true (odds_are_occupied (octree_get (tree, last)));
    g_assert_cmpfloat (octree_take_census (tree).free_cells, ==,
                       ABS (last.x - first.x) + ABS (last.y - first.y) + ABS (last.z - first.z));
  }
}

static gboolean
is_in_fan (const Fan *fan, Vec3 place)
{
  Vec3 way = vec3_sub (place, fan->apex);
  double along = vec3_dot (way, fan->axis);
  return vec3_norm (way) >= fan->near && vec3_norm (way) < fan->far && place.z < fan->ceiling &&
         fabs (atan2 (vec3_dot (way, fan->across), along)) < fan->width / 2 &&
         fabs (atan2 (vec3_dot (way, fan->upright), along)) < fan->height / 2;
}

static void
test_fans (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  Evidence hit = evidence_from_probability (0.7);

  for (int i = 0; i < 16; i++) {
    g_autoptr (Octree) tree = octree_new (0.25, NOWHERE);
    Quat turn = quat_exp (i < 2 ? vec3 (0, i * G_PI / 2, 0) : random_vector (random, 3));
    Fan fan = { random_vector (random, 0.5),
                quat_rotate (turn, vec3 (1, 0, 0)),
                quat_rotate (turn, vec3 (0, 1, 0)),
                quat_rotate (turn, vec3 (0, 0, 1)),
                radians (10 + 8 * i),
                radians (35),
                i % 3,
                3,
                i % 2 ? 1.9 : INFINITY };

    fan_update (&fan, tree, &hit);
    for (int n = 0; n < 32 * 32 * 32; n++) {
      Cell cell = { n % 32 - 16, n / 32 % 32 - 16, n / 1024 - 16 };
      Odds wanted = is_in_fan (&fan, octree_cell_centre (tree, cell)) ? hit.after[ODDS_UNKNOWN] : ODDS_UNKNOWN;
      g_assert_cmpuint (octree_get (tree, cell), ==, wanted);
    }
  }
}

/* NULL if it is refused. */
static GBytes *
encode (const Octree *tree, Notes *notes)
{
  char *bytes;
  gsize size;
  FILE *stream = open_memstream (&bytes, &size);
  gboolean is_written = octomap_write (tree, stream, "map.bt", notes);

  fclose (stream);
  g_autoptr (GBytes) file = g_bytes_new_take (bytes, size);
  return is_written ? g_steal_pointer (&file) : NULL;
}

static void
check_cube (const Cube *cube, gpointer other)
{
  g_assert_cmpuint (octree_get (other, cube->lowest), ==,
                    odds_are_occupied (cube->odds) ? ODDS_OCCUPIED : ODDS_FREE);
}

static void
test_round_trip (gconstpointer shift)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (Octree) tree = octree_new (0.05, (GeoPoint){ 1, -2 });
  Vec3 middle = vec3 (GPOINTER_TO_INT (shift), -GPOINTER_TO_INT (shift), 0);

  octree_fill (tree, octree_cell_at (tree, middle), 12, ODDS_FREE);
  for (int i = 0; i < 500; i++)
    octree_fill (tree, octree_cell_at (tree, vec3_add (middle, random_vector (random, 2))), i % 5, 70 + i % 160);

  g_autoptr (GBytes) file = encode (tree, capture->notes);
  g_autoptr (Octree) read = octomap_parse (g_bytes_get_data (file, NULL), g_bytes_get_size (file), "map.bt", NULL);
  octree_foreach_between (tree, -OCTREE_REACH, OCTREE_REACH, check_cube, read);
  g_assert_cmpfloat (octree_take_census (read).free_cells, ==, octree_take_census (tree).free_cells);
  g_assert_cmpfloat (octree_take_census (read).occupied_cells, ==, octree_take_census (tree).occupied_cells);
  assert_near (octree_origin (read).longitude, -2, 1e-10);
  g_assert_cmpint (capture->warnings->len > 0, ==, shift != NULL);

  for (gsize size = 0; size < g_bytes_get_size (file); size += 1 + size / 4) {
    g_autoptr (GError) error = NULL;
    g_assert_null (octomap_parse (g_bytes_get_data (file, NULL), size, "map.bt", &error));
    assert_holds (error->message, size < 28 ? "not an OctoMap" : "cut short");
  }
}

static void
test_too_wide (void)
{
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (Octree) tree = octree_new (0.1, NOWHERE);

  octree_fill (tree, (Cell){ -40000 }, 0, ODDS_FREE);
  octree_fill (tree, (Cell){ 40000 }, 0, ODDS_FREE);
  g_assert_null (encode (tree, notes));
  assert_holds (notes_error (notes)->message, "wider than the 6,553 m");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/octree/multiplies-odds-up-to-its-clamps", test_clamps);
  g_test_add_func ("/octree/a-ray-takes-the-cells-on-its-line", test_rays);
  g_test_add_func ("/octree/a-fan-takes-each-cell-inside-it-once", test_fans);
  g_test_add_data_func ("/octomap/comes-back-cell-for-cell", NULL, test_round_trip);
  g_test_add_data_func ("/octomap/comes-back-from-far-away", GINT_TO_POINTER (123456), test_round_trip);
  g_test_add_func ("/octomap/refuses-a-map-wider-than-its-keys", test_too_wide);
  return g_test_run ();
}
