/* What counts as a good look, on pings built from closed forms, and the polygons of random grids. */
#include "coverage.h"
#include "noise-range.h"
#include "own-outline.h"
#include "pings.h"
#include "regions.h"

typedef struct {
  GRand *random;
  double noise_from[2]; /* the range from which each side hears only noise */
  gboolean is_featureless;
  Notes *notes;
  Looks *looks;
  Stage *finder;
  Coverage *coverage;
  guint number;
} Survey;

static void
set_up (Survey *survey, gconstpointer data)
{
  *survey =
      (Survey){ g_rand_new_with_seed (1), { INFINITY, INFINITY }, FALSE, notes_new (NULL, NULL), looks_new () };
  survey->finder = look_finder_new (survey->looks, NULL, &coverage_defaults, survey->notes);
}

static void
tear_down (Survey *survey, gconstpointer data)
{
  coverage_free (survey->coverage);
  stage_free (survey->finder);
  g_array_unref (survey->looks);
  notes_free (survey->notes);
  g_rand_free (survey->random);
}

/* Everything is equally bright, as after the gain. Noise has stripes at fixed ranges, and each ping its own gain.
 */
static double
echo (const SubseaPing *ping, SubseaSide side, double range, gpointer data)
{
  Survey *survey = data;
  gboolean is_noise = range >= survey->noise_from[side];
  double pattern = is_noise ? sin (2 * range) : sin (2 * range + ping->number * 0.1) * !survey->is_featureless;

  return (1 + 0.4 * pattern) * (1 + 0.3 * sin (ping->number * 0.3)) * speckle (survey->random);
}

static SubseaPing
next_ping (Survey *survey, Vec2 place, double heading)
{
  SubseaPing ping = ping_model (survey->number++);
  ping_move (&ping, place);
  ping.pose.heading = heading;
  ping.flags |= SUBSEA_PING_GEOREFERENCED | SUBSEA_PING_NORMALIZED | SUBSEA_PING_GROUND_RANGE;
  return ping;
}

/* Northward, yawing enough to sweep the far range several times. */
static void
run_line (Survey *survey, double east, double from, double to)
{
  for (int i = 0; i < (to - from) / 0.15; i++) {
    SubseaPing ping = next_ping (survey, vec2 (from + 0.15 * i, east), 2 * DEGREE * sin (i * 0.4));
    push_ping (survey->finder, &ping, echo, survey);
  }
}

static void
finish (Survey *survey, guint most_cells)
{
  CoverageOptions options = coverage_defaults;
  options.most_cells = most_cells ? most_cells : options.most_cells;

  stage_finish (survey->finder);
  survey->coverage = coverage_new (survey->looks, NULL, &options, survey->notes, NULL);
  g_assert_nonnull (survey->coverage);
}

static guint
count_at (const Survey *survey, double north, double east)
{
  const CountGrid *grid = survey->coverage->grid;
  GeoPoint place = geo_move (PING_ORIGIN, vec2 (north, east));
  Vec2 point = count_grid_from_degrees (vec2 (degrees (place.longitude), degrees (place.latitude)), grid);

  if (point.x < 0 || point.y < 0 || point.x >= grid->box.width || point.y >= grid->box.height)
    return 0;
  return grid->counts[(gint64) point.y * grid->box.width + (gint64) point.x];
}

static void
test_a_pass_counts_once (Survey *survey, gconstpointer data)
{
  run_line (survey, 0, 0, 60);
  survey->number += 600;
  run_line (survey, 10, 0, 60);
  finish (survey, 0);

  for (int north = 3; north < 57; north++) {
    g_assert_cmpuint (count_at (survey, north, -29), ==, 1);
    g_assert_cmpuint (count_at (survey, north, -10), ==, 2);
    g_assert_cmpuint (count_at (survey, north, 2.5), ==, 1);
    g_assert_cmpuint (count_at (survey, north, 3.3), ==, 2);
    g_assert_cmpuint (count_at (survey, north, 29), ==, 2);
  }
}

static void
test_noise_does_not_count (Survey *survey, gconstpointer data)
{
  survey->noise_from[SUBSEA_PORT] = 18;
  run_line (survey, 0, 0, 90);
  finish (survey, 0);

  for (int north = 3; north < 87; north++) {
    g_assert_cmpuint (count_at (survey, north, -16), ==, 1);
    g_assert_cmpuint (count_at (survey, north, -22), ==, 0);
    g_assert_cmpuint (count_at (survey, north, 29), ==, 1);
  }
}

static void
test_a_dead_side_does_not_count (Survey *survey, gconstpointer data)
{
  survey->noise_from[SUBSEA_STARBOARD] = 0;
  run_line (survey, 0, 0, 90);
  finish (survey, 0);

  g_assert_cmpuint (count_at (survey, 45, -15), ==, 1);
  g_assert_cmpuint (count_at (survey, 45, 15), ==, 0);
}

static void
test_featureless_seabed_counts_with_a_warning (Survey *survey, gconstpointer data)
{
  survey->is_featureless = TRUE;
  run_line (survey, 0, 0, 90);
  finish (survey, 0);

  g_assert_cmpuint (count_at (survey, 45, 29), ==, 1);
  g_assert_nonnull (g_strrstr (notes_warnings (survey->notes)[0], "too little pattern"));
}

static void
test_a_pause_is_a_gap (Survey *survey, gconstpointer data)
{
  run_line (survey, 0, 0, 30);
  survey->number += 20;
  run_line (survey, 0, 33, 60);
  finish (survey, 0);

  g_assert_cmpuint (count_at (survey, 29, 10), ==, 1);
  g_assert_cmpuint (count_at (survey, 31.5, 10), ==, 0);
  g_assert_cmpuint (count_at (survey, 34, 10), ==, 1);
}

static void
test_a_side_that_misses_single_pings_has_no_gap (Survey *survey, gconstpointer data)
{
  for (int i = 0; i < 400; i++) {
    SubseaPing ping = next_ping (survey, vec2 (0.15 * i, 0), 0);
    ping.swath[SUBSEA_PORT].count *= i % 7 != 3;
    push_ping (survey->finder, &ping, echo, survey);
  }
  finish (survey, 0);

  for (int step = 10; step < 290; step++)
    g_assert_cmpuint (count_at (survey, 0.2 * step, -20), ==, 1);
}

static void
test_filled_cells_and_turns_do_not_count (Survey *survey, gconstpointer data)
{
  Vec2 place = { 0 };

  for (int i = 0; i < 600; i++) {
    double heading = MAX (i - 400, 0) * 0.5 * DEGREE;
    SubseaPing ping = next_ping (survey, place, heading);
    ping.flags |= SUBSEA_PING_NADIR_FILLED;
    ping.swath[SUBSEA_PORT].blind_range = ping.swath[SUBSEA_STARBOARD].blind_range = 7;
    push_ping (survey->finder, &ping, echo, survey);
    place = vec2_add (place, vec2_scale (vec2_from_angle (heading), 0.15));
  }
  finish (survey, 0);

  g_assert_cmpuint (count_at (survey, 20, 6), ==, 0);
  g_assert_cmpuint (count_at (survey, 20, 8), ==, 1);
  g_assert_cmpuint (count_at (survey, 55, -15), ==, 1);
  g_assert_cmpuint (count_at (survey, 80, -10), ==, 0);
}

static void
test_cells_grow_to_fit (Survey *survey, gconstpointer data)
{
  run_line (survey, 0, 0, 60);
  finish (survey, 5000);

  g_assert_cmpuint (count_grid_size (survey->coverage->grid), <=, 5000);
  g_assert_cmpfloat (survey->coverage->grid->resolution, ==, 1);
  g_assert_cmpuint (count_at (survey, 30, 0), ==, 0);
  g_assert_cmpuint (count_at (survey, 30, 28), ==, 1);
  g_assert_nonnull (g_strrstr (notes_warnings (survey->notes)[0], "cells of 1.00 m"));
}

/* A line of 90 km, with a pause of 3 m every 9 km. */
static void
test_thinning_keeps_every_pause (void)
{
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (GArray) looks = looks_new ();
  g_autoptr (Stage) keeper = look_keeper_new (looks, coverage_defaults.most_looks, notes);
  SubseaPing model = ping_model (0);
  g_autofree SubseaPing *ping = ping_new (&model, NULL, NULL);
  guint pauses = 0;

  FOR_EACH_SIDE (side) {
    ping->swath[side].count = NOISE_BLOCKS;
    ping->swath[side].spacing = 1;
  }
  for (int i = 0; i < 450000; i++) {
    ping->header.time = PING_EPOCH + i * PING_PERIOD;
    ping_move (ping, vec2 (0.2 * i, 0));
    if (i % 45000 < 44986)
      stage_push (keeper, &ping->header);
  }

  g_assert_cmpuint (looks->len, <, 260000);
  for (guint i = 1; i < looks->len; i++) {
    const Look *look = looks_at (looks, i);
    gint64 periods = (look->time - look[-1].time) / PING_PERIOD;
    pauses += !look->sides[SUBSEA_PORT].follows;
    g_assert_true (look->sides[SUBSEA_PORT].follows ? periods <= 2 : periods == 15);
  }
  g_assert_cmpuint (pauses, ==, 9);
}

/* A circle, and then more lone pings than the keeper should hold. */
static void
test_thinning_keeps_the_shape_of_the_track (void)
{
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (GArray) looks = looks_new ();
  g_autoptr (Stage) keeper = look_keeper_new (looks, 500, notes);
  SubseaPing model = ping_model (0);
  g_autofree SubseaPing *ping = ping_new (&model, NULL, NULL);

  FOR_EACH_SIDE (side) {
    ping->swath[side].count = NOISE_BLOCKS;
    ping->swath[side].spacing = 1;
  }
  for (int i = 0; i < 6000; i++) {
    double angle = 0.002 * i;
    ping->header.time = PING_EPOCH + i * PING_PERIOD + MAX (i - 3000, 0) * 60 * SUBSEA_SECOND;
    ping_move (ping, vec2 (100 * sin (angle), 100 * (1 - cos (angle))));
    ping->pose.heading = angle_wrap (angle);
    stage_push (keeper, &ping->header);
  }

  g_assert_cmpuint (looks->len, <, 3000 + 500);
  for (guint i = 1; i < looks->len; i++)
    g_assert_cmpfloat (geo_distance (looks_at (looks, i - 1)->position, looks_at (looks, i)->position), <,
                       NOISE_BLOCKS / 3.0);
}

static Vec2
stay (Vec2 corner, gconstpointer data)
{
  return corner;
}

/* Filling the polygons again must give the very cells that they were traced from. */
static void
test_regions_of_random_grids (void)
{
  enum {
    SIDE = 24
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int trial = 0; trial < 40; trial++) {
    guint8 counts[SIDE * SIDE];
    CountGrid grid = { .box = { 0, 0, SIDE, SIDE }, .counts = counts };
    for (int i = 0; i < SIDE * SIDE; i++)
      counts[i] = g_rand_double (random) < 0.2 + trial * 0.02;

    g_autoptr (GPtrArray) regions = regions_find (&grid, 1, 1, 1);
    g_autoptr (GPtrArray) shapes = shapes_new ();
    for (guint i = 0; i < regions->len; i++) {
      g_ptr_array_add (shapes, shape_map (((Region *) regions->pdata[i])->shape, stay, NULL));
      g_assert_null (shape_find_fault (shapes->pdata[i], NULL));
    }

    count_grid_set_area (&grid, shapes);
    g_assert_cmpmem (grid.inside, sizeof counts, counts, sizeof counts);
    g_free (grid.inside);
  }
}

/* A hundred swaths with ragged edges and their nadirs, in cells as coarse as those of a large survey. */
static void
test_outline_of_many_ragged_swaths (void)
{
  enum {
    RANGE = 20,
    WIDTH = 100 * 2 * RANGE,
    HEIGHT = 500
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autofree guint8 *counts = g_malloc ((gsize) WIDTH * HEIGHT);
  CountGrid grid = { .box = { 0, 0, WIDTH, HEIGHT }, .range = RANGE, .counts = counts };

  for (int i = 0; i < WIDTH * HEIGHT; i++) {
    int across = ABS (i % (2 * RANGE) - RANGE);
    counts[i] = across > 3 && across < RANGE - 2 + g_rand_int_range (random, 0, 2);
  }
  own_outline_set (&grid);

  guint64 inside = 0;
  for (int i = 0; i < WIDTH * HEIGHT; i++)
    inside += grid.inside[i];
  g_assert_cmpfloat_with_epsilon (inside, (WIDTH - 4 - 0.2 * RANGE) * (HEIGHT - 0.2 * RANGE), WIDTH);
  g_free (grid.inside);
}

static void
add (const char *name, void (*test) (Survey *, gconstpointer))
{
  g_test_add (name, Survey, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add ("/coverage/a-pass-counts-once", test_a_pass_counts_once);
  add ("/coverage/noise-does-not-count", test_noise_does_not_count);
  add ("/coverage/a-dead-side-does-not-count", test_a_dead_side_does_not_count);
  add ("/coverage/featureless-seabed-counts-with-a-warning", test_featureless_seabed_counts_with_a_warning);
  add ("/coverage/a-pause-is-a-gap", test_a_pause_is_a_gap);
  add ("/coverage/single-missing-pings-are-no-gap", test_a_side_that_misses_single_pings_has_no_gap);
  add ("/coverage/filled-cells-and-turns-do-not-count", test_filled_cells_and_turns_do_not_count);
  add ("/coverage/cells-grow-to-fit", test_cells_grow_to_fit);
  g_test_add_func ("/coverage/thinning-keeps-every-pause", test_thinning_keeps_every_pause);
  g_test_add_func ("/coverage/thinning-keeps-the-shape-of-the-track", test_thinning_keeps_the_shape_of_the_track);
  g_test_add_func ("/coverage/regions-of-random-grids", test_regions_of_random_grids);
  g_test_add_func ("/coverage/outline-of-many-ragged-swaths", test_outline_of_many_ragged_swaths);
  return g_test_run ();
}
