/* The three mapping methods against a seabed whose echo is known at every place. */
#include "canvas.h"
#include "mapper.h"
#include "order.h"
#include "pings.h"
#include "prepare.h"
#include "scalar.h"

/* At the origin, UTM zone 32 has no convergence, and this scale and these coordinates. */
#define UTM_SCALE 0.9996
#define ORIGIN_EAST 500000
#define ORIGIN_NORTH (UTM_SCALE * 6654072.82)

typedef struct {
  Capture *capture;
  Stage *stage;
  Canvas *canvas;
  double resolution;
  MapMethod method;
} Map;

static void
map_clear (Map *map)
{
  stage_free (map->stage);
  canvas_free (map->canvas);
  capture_free (map->capture);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Map, map_clear)

static void
merge_patch (SubseaRecord *record, gpointer canvas)
{
  const SubseaPatch *patch = (const SubseaPatch *) record;
  g_assert_true (record_is_sound (record, record->size));
  if (record->kind == SUBSEA_KIND_PATCH)
    canvas_merge (canvas, patch, NULL);
}

static Map
map_new (MapMethod method, double resolution, SubseaOverlap overlap)
{
  Map map = { capture_new (), NULL, canvas_new (map_method_extra (method), G_MAXSIZE, NULL), resolution, method };
  MapperOptions options = mapper_defaults;
  options.method = method;
  options.resolution = resolution;
  options.overlap = overlap;

  map.stage = stage_chain (mapper_new (&options, map.capture->notes),
                           stage_new_callback (merge_patch, map.canvas, map.capture->notes), NULL);
  return map;
}

typedef struct {
  Vec2 centre;
  double echo, weight, extra; /* the echo is NaN in an empty cell */
} Cell;

static Cell
cell_at (const Map *map, Vec2 place)
{
  gint64 column = floor ((ORIGIN_EAST + UTM_SCALE * place.y) / map->resolution);
  gint64 row = floor (-(ORIGIN_NORTH + UTM_SCALE * place.x) / map->resolution);
  Vec2 centre =
      vec2 (-(row + 0.5) * map->resolution - ORIGIN_NORTH, (column + 0.5) * map->resolution - ORIGIN_EAST);
  MapCell cell;
  float extra = 0;

  canvas_read (map->canvas, (CellBox){ column, row, 1, 1 }, &cell, map->method == MAP_FAST ? NULL : &extra);
  return (Cell){ vec2_scale (centre, 1 / UTM_SCALE), cell ? map_cell_echo (cell) : NAN, map_cell_weight (cell),
                 extra };
}

static SubseaPing
ready_ping (guint number, Vec2 place, double heading)
{
  SubseaPing ping = ping_model (number);
  ping_move (&ping, place);
  ping.pose.heading = heading;
  ping.flags = PING_READY;
  FOR_EACH_SIDE (side)
    ping.swath[side].count = 100;
  return ping;
}

static double
ramp (Vec2 place)
{
  return 3 + 0.05 * place.x - 0.08 * place.y;
}

static double
hear_ramp (const SubseaPing *ping, SubseaSide side, double range, gpointer place)
{
  Vec2 starboard = vec2_from_angle (ping->pose.heading + G_PI / 2);
  return ramp (vec2_add (*(Vec2 *) place, vec2_scale (starboard, side == SUBSEA_STARBOARD ? range : -range)));
}

/* Half a circle of 8 m, tighter than the range of 10 m, from any heading: the inner side folds and the outer fans
 * out. */
static void
test_turn_is_right_and_whole (gconstpointer method)
{
  const double resolutions[] = { 0.04, 0.1, 0.33, 1.5 };
  g_autoptr (GRand) random = g_rand_new_with_seed (GPOINTER_TO_INT (method));

  for (guint k = 0; k < G_N_ELEMENTS (resolutions); k++) {
    g_auto (Map) map = map_new (GPOINTER_TO_INT (method), resolutions[k], SUBSEA_OVERLAP_BLEND);
    double start = g_rand_double_range (random, -G_PI, G_PI), margin = 0.15 + resolutions[k];

    for (guint i = 0; i <= 160; i++) {
      Vec2 place = vec2_scale (vec2_from_angle (start + i * G_PI / 160), 8);
      SubseaPing ping = ready_ping (i, place, start + i * G_PI / 160 + G_PI / 2);
      push_ping (map.stage, &ping, hear_ramp, &place);
    }
    stage_finish (map.stage);

    guint inside = 0;
    for (int i = 0; i < square (40 / resolutions[k]); i++) {
      int side = 40 / resolutions[k], row = i / side;
      Cell cell = cell_at (&map, vec2 (row * resolutions[k] - 20, i % side * resolutions[k] - 20));
      double radius = vec2_norm (cell.centre), before_diameter = vec2_cross (vec2_from_angle (start), cell.centre);

      if (radius < 18 - margin && before_diameter > margin) {
        assert_near (cell.echo, ramp (cell.centre), 0.03 + 0.02 * resolutions[k]);
        inside++;
      } else if (radius > 18 + margin || (before_diameter < -margin && radius > 2 + margin)) {
        assert_near (cell.weight, 0, 0);
      }
    }
    g_assert_cmpfloat (inside * square (resolutions[k]), >, 350);
  }
}

static void
test_gaps_stay_empty (gconstpointer method)
{
  g_auto (Map) map = map_new (GPOINTER_TO_INT (method), 0.1, SUBSEA_OVERLAP_BLEND);

  /* Two pings are lost at 7.5 m, and twenty at 15 m. The position jumps at 30 m, and a new file goes straight on at
   * 50 m. */
  for (guint i = 0; i < 360; i++) {
    SubseaPing ping = ready_ping (i, vec2 (0.15 * i + (i >= 200) * 5, 0), 0);
    if (i == 300)
      push_boundary (map.stage, "next.xtf");
    if (i != 50 && i != 51 && (i < 100 || i >= 120))
      push_ping (map.stage, &ping, NULL, NULL);
  }
  stage_finish (map.stage);

  const double drawn[] = { 7.6, 14.6, 18.3, 29.6, 35.3, 49.92 }, empty[] = { -0.3, 15.2, 17.7, 30.2, 34.7 };
  for (guint i = 0; i < G_N_ELEMENTS (drawn); i++)
    assert_near (cell_at (&map, vec2 (drawn[i], 6)).echo, 1, 1e-5);
  for (guint i = 0; i < G_N_ELEMENTS (empty); i++)
    assert_near (cell_at (&map, vec2 (empty[i], 6)).weight, 0, 0);
}

static double
constant (const SubseaPing *ping, SubseaSide side, double range, gpointer echo)
{
  return *(double *) echo;
}

/* The place 6 m east is well seen from the first line, and nearly under the second. */
static double
overlap (SubseaOverlap rule, double first, double second)
{
  g_auto (Map) map = map_new (MAP_FAST, 0.1, rule);

  for (guint i = 0; i < 100; i++) {
    SubseaPing ping = ready_ping (i + (i >= 50) * 100, vec2 (0.15 * (i % 50), (i >= 50) * 3), 0);
    push_ping (map.stage, &ping, constant, i < 50 ? &first : &second);
  }
  stage_finish (map.stage);
  return cell_at (&map, vec2 (4, 6)).echo;
}

static void
test_overlap (void)
{
  assert_near (overlap (SUBSEA_OVERLAP_BLEND, 1, 2), 1.2, 0.1);
  assert_near (overlap (SUBSEA_OVERLAP_BEST, 1, 2), 1, 1e-5);
  assert_near (overlap (SUBSEA_OVERLAP_BEST, 0.02, 1), 0.02, 1e-5);
  assert_near (overlap (SUBSEA_OVERLAP_BLEND, 0.02, 1), 1, 0.05);
}

static double
hear_speckle (const SubseaPing *ping, SubseaSide side, double range, gpointer random)
{
  return speckle (random);
}

/* A cell of 1 m holds 67 samples, whose mean has an eighth of their spread of 0.52. */
static void
test_coarse_cells_average (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  g_auto (Map) map = map_new (MAP_FAST, 1, SUBSEA_OVERLAP_BLEND);
  double sum = 0;

  for (guint i = 0; i < 700; i++) {
    SubseaPing ping = ready_ping (i, vec2 (0.15 * i, 0), 0);
    push_ping (map.stage, &ping, hear_speckle, random);
  }
  stage_finish (map.stage);

  for (int north = 2; north < 102; north++)
    sum += square (cell_at (&map, vec2 (north, 5)).echo - 1);
  assert_near (sqrt (sum / 100), 0.06, 0.025);
}

static void
test_vehicle_at_rest (void)
{
  g_auto (Map) map = map_new (MAP_FAST, 0.1, SUBSEA_OVERLAP_BLEND);
  for (guint i = 0; i < 200; i++) {
    SubseaPing ping = ready_ping (i, vec2 (0, 0), 0);
    push_ping (map.stage, &ping, NULL, NULL);
  }
  stage_finish (map.stage);
  assert_near (cell_at (&map, vec2 (0, 5)).echo, 1, 1e-5);
  assert_near (cell_at (&map, vec2 (0.25, 5)).weight, 0, 0);
}

typedef struct {
  Vec2 place;
  double echo, distance;
} Sample;

static int
compare_distances (gconstpointer a, gconstpointer b)
{
  return COMPARE (((const Sample *) a)->distance, ((const Sample *) b)->distance);
}

/* Maps 30 speckled pings on a slanted line, and returns all their samples. */
static GArray *
map_speckle (Map *map, double heading)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  GArray *samples = g_array_new (FALSE, FALSE, sizeof (Sample));

  for (guint i = 0; i < 30; i++) {
    Vec2 place = vec2_scale (vec2_from_angle (heading), 0.15 * i);
    SubseaPing model = ready_ping (i, place, heading);
    g_autofree SubseaPing *ping = ping_new (&model, hear_speckle, random);

    for (guint k = 0; k < 100; k++) {
      Vec2 out = vec2_scale (vec2_from_angle (heading + G_PI / 2), (k + 0.5) * 0.1);
      g_array_append_val (samples,
                          ((Sample){ vec2_add (place, out), subsea_ping_samples (ping, SUBSEA_STARBOARD)[k] }));
    }
    stage_push (map->stage, &ping->header);
  }
  stage_finish (map->stage);
  return samples;
}

static void
test_knn_equals_brute_force (void)
{
  g_auto (Map) map = map_new (MAP_KNN, 0.1, SUBSEA_OVERLAP_BEST);
  g_autoptr (GArray) samples = map_speckle (&map, 0.4);
  guint equal = 0;

  for (int k = 0; k < 100; k++) {
    Cell cell = cell_at (&map, vec2_rotate (vec2 (0.5 + 0.031 * k, 1 + 0.083 * k), 0.4));
    Sample *all = (Sample *) samples->data;
    for (guint i = 0; i < samples->len; i++)
      all[i].distance = vec2_distance (all[i].place, cell.centre);
    g_array_sort (samples, compare_distances);

    double mean = 0, squares = 0, lowest = INFINITY, second = INFINITY;
    for (int i = 0; i < 4; i++) {
      mean += all[i].echo / 4;
      squares += square (all[i].echo) / 4;
      second = MIN (second, MAX (lowest, all[i].echo));
      lowest = MIN (lowest, all[i].echo);
    }

    /* The origin's northing is known to 5 mm, so leave out near ties. */
    if (all[4].distance - all[3].distance < 0.01)
      continue;
    double variance = squares - square (mean);
    assert_near (cell.echo, variance < 0.005 ? mean : lowest + 0.3 * (second - lowest), 1e-3);
    assert_near (cell.extra, variance, 1e-4);
    equal++;
  }
  g_assert_cmpint (equal, >, 50);
}

static void
test_probability_follows_the_thesis (void)
{
  g_auto (Map) map = map_new (MAP_PROBABILISTIC, 0.1, SUBSEA_OVERLAP_BLEND);
  g_autoptr (GArray) samples = map_speckle (&map, 0.4);
  double sum = 0;

  for (int k = 0; k < 100; k++) {
    Cell cell = cell_at (&map, vec2_rotate (vec2 (0.5 + 0.031 * k, 4 + 0.053 * k), 0.4));
    double missed = 1;

    for (int ping = 0; ping < 30; ping++) {
      double least = INFINITY, most = -INFINITY;
      for (int corner = 0; corner < 4; corner++) {
        Vec2 place =
            vec2_rotate (vec2_add (cell.centre, vec2 (corner < 2 ? -0.05 : 0.05, corner % 2 * 0.1 - 0.05)), -0.4);
        least = MIN (least, atan2 (place.x - 0.15 * ping, place.y));
        most = MAX (most, atan2 (place.x - 0.15 * ping, place.y));
      }
      double chance = (erf (most / radians (0.25) / G_SQRT2) - erf (least / radians (0.25) / G_SQRT2)) / 2;
      missed *= chance > 0.1 ? 1 - chance : 1;
    }
    assert_near (1 - cell.extra, missed, 0.06);
    sum += fabs (1 - cell.extra - missed);
  }
  assert_near (sum / 100, 0, 0.01);
}

int
main (int argc, char **argv)
{
  const char *methods[] = { "fast", "knn", "probabilistic" };

  g_test_init (&argc, &argv, NULL);
  for (int i = 0; i < 3; i++) {
    g_autofree char *turn = g_strdup_printf ("/mapper/%s/a-turn-is-right-and-has-no-pinholes", methods[i]);
    g_autofree char *gaps = g_strdup_printf ("/mapper/%s/gaps-stay-empty", methods[i]);
    g_test_add_data_func (turn, GINT_TO_POINTER (i), test_turn_is_right_and_whole);
    g_test_add_data_func (gaps, GINT_TO_POINTER (i), test_gaps_stay_empty);
  }
  g_test_add_func ("/mapper/fast/best-keeps-shadows-and-blend-fills-them", test_overlap);
  g_test_add_func ("/mapper/fast/coarse-cells-average-all-their-samples", test_coarse_cells_average);
  g_test_add_func ("/mapper/fast/draws-a-vehicle-at-rest", test_vehicle_at_rest);
  g_test_add_func ("/mapper/knn/equals-a-search-of-all-samples", test_knn_equals_brute_force);
  g_test_add_func ("/mapper/probabilistic/follows-the-thesis", test_probability_follows_the_thesis);
  return g_test_run ();
}
