/* What a viewer that joins late finds on the board. */
#include "angle.h"
#include "mark-file.h"
#include "message.h"
#include "ping.h"
#include "projection.h"
#include "scene.h"
#include "support.h"

#include <string.h>

#define START (1750000000 * SUBSEA_SECOND)
/* Far from its zone's meridian, so that the grid is turned. */
#define HOME ((GeoPoint){ radians (60), radians (11.5) })
#define EPSG 32632
#define CELL 0.05
#define SIDE 128

typedef struct {
  JsonNode *header;
  GBytes *data;
} Seen;

static void
free_seen (gpointer data)
{
  json_node_unref (((Seen *) data)->header);
  g_bytes_unref (((Seen *) data)->data);
  g_free (data);
}

/* The messages of one type, and the bytes of all. */
static GPtrArray *
read_board (Board *board, const char *type, gsize *total)
{
  GPtrArray *all = g_ptr_array_new_with_free_func (free_seen);
  BoardCursor cursor = { 0 };
  Lane lane;

  for (GBytes *message; (message = board_next (board, &cursor, &lane)); g_bytes_unref (message)) {
    gsize size, start = lane_is_binary (lane) ? 4 : 0;
    const guint8 *bytes = g_bytes_get_data (message, &size);
    gsize end = start ? start + bytes[0] + 256 * bytes[1] : size;

    Seen *seen = g_new (Seen, 1);
    *seen = (Seen){ parse_json_object ((const char *) bytes + start, end - start),
                    g_bytes_new_from_bytes (message, end, size - end) };
    g_ptr_array_add (all, seen);
    if (!g_str_equal (member_text (json_node_get_object (seen->header), "type"), type))
      g_ptr_array_remove_index (all, all->len - 1);
    if (total)
      *total += size;
  }
  return all;
}

static double
number_of (const Seen *seen, const char *name)
{
  return member_number (json_node_get_object (seen->header), name);
}

static Vec2
step_of (const Seen *seen, const char *name)
{
  JsonArray *pair = member_array (json_node_get_object (seen->header), name);
  return vec2 (json_array_get_double_element (pair, 0), json_array_get_double_element (pair, 1));
}

/* Two patches side by side, of ordinary seabed but for a bright square of 1.6 m, whose middle is returned. */
static GeoPoint
add_stretch (Scene *scene, Projection *projection, guint index)
{
  MapPoint home;
  g_assert_true (projection_forward (projection, HOME, &home));
  gsize cells = (gsize) SIDE * SIDE, size = sizeof (SubseaPatch) + 2 * sizeof (float) * cells;
  g_autofree SubseaPatch *patch = g_malloc0 (size);

  *patch = (SubseaPatch){ { size, SUBSEA_KIND_PATCH }, { CELL, CELL, EPSG }, .width = SIDE, .height = SIDE };
  patch->offset = sizeof *patch;
  patch->anchor_time = START + index * SUBSEA_SECOND;
  patch->row = -(gint64) (home.y / CELL / SIDE + index) * SIDE;

  for (int half = 0; half < 2; half++) {
    patch->column = (gint64) (home.x / CELL / SIDE + half) * SIDE;
    for (gsize i = 0; i < cells; i++) {
      subsea_patch_layer (patch, 0)[i] = half && i / SIDE / 32 == 1 && i % SIDE / 32 == 2 ? 8 : 2;
      subsea_patch_layer (patch, 1)[i] = 2;
    }
    g_assert_true (scene_add (scene, &patch->header, FALSE));
  }

  GeoPoint middle;
  MapPoint in_grid = { (patch->column + 80) * CELL, -(patch->row + 48) * CELL };
  g_assert_true (projection_inverse (projection, in_grid, &middle));
  return middle;
}

/* Fails unless the cells are ordinary or four times as bright. FALSE if none is bright. */
static gboolean
find_bright_middle (const Seen *tile, GeoPoint *middle)
{
  const guint8 *levels = g_bytes_get_data (tile->data, NULL);
  guint width = number_of (tile, "width"), height = number_of (tile, "height"), count = 0;
  Vec2 sum = vec2 (0, 0);

  for (guint row = 0; row < height; row++) {
    for (guint column = 0; column < width; column++, levels++) {
      g_assert_true (*levels == 128 || *levels == 128 + 48);
      count += *levels > 128;
      sum = *levels > 128 ? vec2_add (sum, vec2 (column + 0.5, row + 0.5)) : sum;
    }
  }
  if (count == 0)
    return FALSE;

  GeoPoint corner = { radians (number_of (tile, "latitude")), radians (number_of (tile, "longitude")) };
  *middle = geo_move (corner, vec2_add (vec2_scale (step_of (tile, "right"), sum.x / count),
                                        vec2_scale (step_of (tile, "down"), sum.y / count)));
  return TRUE;
}

static void
test_old_tiles_get_coarser_in_place (void)
{
  enum {
    STRETCHES = 500,
    BUDGET = 450000
  };
  g_autoptr (Board) board = board_new ();
  g_autoptr (Scene) scene = scene_new (board, BUDGET);
  g_autoptr (Projection) projection = projection_new_epsg (EPSG, NULL);
  GeoPoint truth[STRETCHES], found;
  for (guint i = 0; i < STRETCHES; i++)
    truth[i] = add_stretch (scene, projection, i);

  gsize total = 0;
  guint count = 0, halvings_seen = 0;
  g_autoptr (GPtrArray) tiles = read_board (board, "tile", &total);
  g_assert_cmpuint (total, <=, BUDGET);

  for (guint i = 0; i < tiles->len; i++) {
    halvings_seen |= 1 << (int) number_of (tiles->pdata[i], "halvings");
    if (find_bright_middle (tiles->pdata[i], &found)) {
      guint index = number_of (tiles->pdata[i], "time") - START / 1e9;
      assert_near (geo_distance (found, truth[index]), 0, 0.005);
      count++;
    }
  }

  g_autoptr (GPtrArray) forgotten = read_board (board, "forget", NULL);
  g_assert_cmphex (halvings_seen, ==, 0x3f);
  g_assert_cmpuint (forgotten->len, ==, 1);
  g_assert_cmpuint (count, >=, STRETCHES - number_of (forgotten->pdata[0], "stretch"));
  g_assert_cmpuint (count, >, 100);
}

static SubseaPose
pose_at (double north, double east)
{
  SubseaPose pose = { 0 };
  pose_set_position (&pose, geo_move (HOME, vec2 (north, east)));
  return pose;
}

static void
add_track_point (Scene *scene, guint second, SubseaPose pose)
{
  gint64 time = START + second * SUBSEA_SECOND;
  SubseaTrackPoint point = { RECORD_HEADER (SubseaTrackPoint, SUBSEA_KIND_POSE, time), time, pose };
  scene_add (scene, &point.header, FALSE);
}

/* Moves the point of a northward track at 1 m/s to the east, and turns it. */
static void
revise (Scene *scene, guint second, double east, double turn)
{
  struct {
    SubseaRevision revision;
    SubseaRevisedPoint point;
  } record = { { { sizeof record, SUBSEA_KIND_REVISION }, sizeof record.revision, 1, sizeof record.point } };
  SubseaPose original = pose_at (second, 0);

  record.point = (SubseaRevisedPoint){ START + second * SUBSEA_SECOND, pose_at (second, east), original.latitude,
                                       original.longitude };
  record.point.pose.heading = turn;
  scene_add (scene, &record.revision.header, FALSE);
}

static Vec2
find_vehicle (Board *board)
{
  g_autoptr (GPtrArray) all = read_board (board, "vehicle", NULL);
  return geo_offset (HOME, (GeoPoint){ radians (number_of (all->pdata[0], "latitude")),
                                       radians (number_of (all->pdata[0], "longitude")) });
}

static void
test_track_beyond_slam_hangs_on_its_last_point (void)
{
  g_autoptr (Board) board = board_new ();
  g_autoptr (Scene) scene = scene_new (board, 1);
  for (guint second = 0; second <= 20; second++)
    add_track_point (scene, second, pose_at (second, 0));

  revise (scene, 10, 2, radians (90));
  add_track_point (scene, 21, pose_at (21, 0));
  assert_near (vec2_distance (find_vehicle (board), vec2 (10, 13)), 0, 0.005);

  /* A revision of an earlier part leaves the rest. */
  revise (scene, 3, 1, 0);
  GeoPoint place = geo_move (HOME, vec2 (15, 4));
  g_assert_true (scene_correct (scene, START + 15 * SUBSEA_SECOND, &place));
  assert_near (vec2_distance (geo_offset (HOME, place), vec2 (6, 7)), 0, 0.005);

  g_assert_true (scene_uncorrect (scene, START + 15 * SUBSEA_SECOND, &place));
  assert_near (vec2_distance (geo_offset (HOME, place), vec2 (15, 4)), 0, 0.005);
  g_assert_false (scene_correct (scene, START + 1000 * SUBSEA_SECOND, &place));
}

static void
test_corrected_poses_are_not_corrected_twice (void)
{
  g_autoptr (Board) board = board_new ();
  g_autoptr (Scene) scene = scene_new (board, 1);

  for (guint second = 0; second <= 20; second++) {
    SubseaPose pose = pose_at (second, second > 10 ? 2 : 0);
    pose.flags = SUBSEA_POSE_CORRECTED;
    add_track_point (scene, second, pose);
    if (second == 10)
      revise (scene, second, 2, 0);
  }
  assert_near (vec2_distance (find_vehicle (board), vec2 (20, 2)), 0, 0.005);
}

static void
test_long_track_is_thinned (void)
{
  g_autoptr (Board) board = board_new ();
  g_autoptr (Scene) scene = scene_new (board, 1);
  for (guint second = 0; second < 17000; second++)
    add_track_point (scene, second, pose_at (second, 0));

  guint count = 0;
  g_autoptr (GPtrArray) pieces = read_board (board, "track", NULL);
  for (guint i = 0; i < pieces->len; i++) {
    JsonArray *points = member_array (json_node_get_object (((Seen *) pieces->pdata[i])->header), "points");
    for (guint k = 0; k < json_array_get_length (points); k++, count++)
      assert_near (json_array_get_double_element (json_array_get_array_element (points, k), 0) - START / 1e9,
                   2 * (64 * number_of (pieces->pdata[i], "piece") + k), 0);
  }
  g_assert_cmpuint (count, ==, 8500);
}

/* Water to 5 m, and then a seabed whose echo falls with the square of the range. Port is missing. */
static void
add_ping (Scene *scene, guint number, double range, float gain)
{
  g_auto (RecordSlot) slot = { 0 };
  SubseaPing model = { .header.time = START + number * SUBSEA_SECOND, .pose = POSE_UNKNOWN };
  model.swath[SUBSEA_STARBOARD] = (SubseaSwath){ .count = 2000, .spacing = range / 2000 };
  SubseaPing *ping = ping_build (&slot, &model);

  for (int i = 0; i < 2000; i++) {
    double distance = (i + 0.5) * range / 2000;
    subsea_ping_samples (ping, SUBSEA_STARBOARD)[i] = gain * (distance < 5 ? 1e-4 : 1 / (distance * distance));
  }
  subsea_ping_samples (ping, SUBSEA_STARBOARD)[1999] = number == 1 ? NAN : 0;
  scene_add (scene, &ping->header, TRUE);
}

static void
test_rows_are_even_from_the_first_ping_of_each_range (void)
{
  g_autoptr (Board) board = board_new ();
  g_autoptr (Scene) scene = scene_new (board, 1);
  for (guint number = 0; number < 6; number++)
    add_ping (scene, number, number < 3 ? 30 : 60, number < 3 ? 1 : 1000);

  g_autoptr (GPtrArray) rows = read_board (board, "row", NULL);
  g_assert_cmpuint (rows->len, ==, 6);
  for (guint i = 0; i < rows->len; i++) {
    const guint8 *levels = g_bytes_get_data (((Seen *) rows->pdata[i])->data, NULL);
    g_assert_cmpuint (levels[500], ==, 0);
    g_assert_cmpuint (levels[1024 + 30], <, 20);
    for (guint x = 250; x < 1000; x++)
      assert_near (levels[1024 + x], ORDINARY_LEVEL, 2);
  }
}

/* An even seabed on the sides that are asked for, with a pipe along the track that is @pipe times as bright. */
static void
add_even_ping (Scene *scene, guint number, gboolean has_port, float pipe)
{
  g_auto (RecordSlot) slot = { 0 };
  SubseaPing model = { .header.time = START + number * SUBSEA_SECOND, .pose = POSE_UNKNOWN };
  FOR_EACH_SIDE (side)
    model.swath[side] = (SubseaSwath){ .count = has_port || side != SUBSEA_PORT ? 480 : 0, .spacing = 0.05 };
  SubseaPing *ping = ping_build (&slot, &model);

  FOR_EACH_SIDE (side)
    for (guint i = 0; i < ping->swath[side].count; i++)
      subsea_ping_samples (ping, side)[i] = i >= 295 && i < 305 ? pipe : 1;
  scene_add (scene, &ping->header, TRUE);
}

static guint8
level_at (const GPtrArray *rows, guint row, guint x)
{
  return ((const guint8 *) g_bytes_get_data (((Seen *) rows->pdata[row])->data, NULL))[x];
}

static void
test_a_pipe_does_not_darken_the_seabed_before_it (void)
{
  g_autoptr (Board) board = board_new ();
  g_autoptr (Scene) scene = scene_new (board, 1);
  add_even_ping (scene, 0, TRUE, 8);

  g_autoptr (GPtrArray) rows = read_board (board, "row", NULL);
  g_assert_cmpuint (level_at (rows, 0, 480 + 150), ==, ORDINARY_LEVEL);
  g_assert_cmpuint (level_at (rows, 0, 480 + 300), >, ORDINARY_LEVEL + 10);
}

static void
test_a_side_is_held_for_one_ping_only (void)
{
  g_autoptr (Board) board = board_new ();
  g_autoptr (Scene) scene = scene_new (board, 1);
  for (guint number = 0; number < 3; number++)
    add_even_ping (scene, number, number == 0, 1);

  g_autoptr (GPtrArray) rows = read_board (board, "row", NULL);
  g_assert_cmpuint (level_at (rows, 1, 100), ==, ORDINARY_LEVEL);
  g_assert_cmpuint (level_at (rows, 2, 100), ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/scene/old-tiles-get-coarser-in-place", test_old_tiles_get_coarser_in_place);
  g_test_add_func ("/scene/track-beyond-slam-hangs-on-its-last-point",
                   test_track_beyond_slam_hangs_on_its_last_point);
  g_test_add_func ("/scene/corrected-poses-are-not-corrected-twice", test_corrected_poses_are_not_corrected_twice);
  g_test_add_func ("/scene/long-track-is-thinned", test_long_track_is_thinned);
  g_test_add_func ("/scene/rows-are-even-from-the-first-ping-of-each-range",
                   test_rows_are_even_from_the_first_ping_of_each_range);
  g_test_add_func ("/scene/a-pipe-does-not-darken-the-seabed-before-it",
                   test_a_pipe_does_not_darken_the_seabed_before_it);
  g_test_add_func ("/scene/a-side-is-held-for-one-ping-only", test_a_side_is_held_for_one_ping_only);
  return g_test_run ();
}
