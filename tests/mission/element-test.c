/* mission-sink and mission-src in pipelines. */
#include "harness.h"
#include "stream.h"

#define DIVE_LENGTH 2000 /* records: 20 s */

/* A pipeline that ends in a sink which keeps all records since the last flush. */
typedef struct {
  GstElement *pipeline, *source;
  GMutex lock;
  GPtrArray *records;
} Player;

static GstPadProbeReturn
keep_records (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Player *player = data;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&player->lock);
  GstMapInfo map;

  if (!GST_IS_BUFFER (info->data)) {
    if (GST_EVENT_TYPE (info->data) == GST_EVENT_FLUSH_STOP)
      g_ptr_array_set_size (player->records, 0);
    return GST_PAD_PROBE_OK;
  }

  gst_buffer_map (info->data, &map, GST_MAP_READ);
  for (gsize offset = 0; offset < map.size;) {
    const SubseaRecord *record = (gconstpointer) (map.data + offset);
    g_ptr_array_add (player->records, g_memdup2 (record, record->size));
    offset += record->size;
  }
  gst_buffer_unmap (info->data, &map);
  return GST_PAD_PROBE_OK;
}

/* @middle goes between the source and the sink. */
static Player *
player_new (const char *path, const char *middle)
{
  g_autofree char *line = g_strdup_printf ("mission-src name=source %s ! fakesink name=sink sync=false", middle);
  Player *player = g_new0 (Player, 1);

  player->pipeline = gst_object_ref_sink (gst_parse_launch (line, NULL));
  player->source = gst_bin_get_by_name (GST_BIN (player->pipeline), "source");
  player->records = g_ptr_array_new_with_free_func (g_free);
  g_object_set (player->source, "location", path, NULL);

  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (player->pipeline), "sink");
  gst_pad_add_probe (sink->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_FLUSH, keep_records,
                     player, NULL);
  return player;
}

static void
player_free (Player *player)
{
  gst_element_set_state (player->pipeline, GST_STATE_NULL);
  gst_object_unref (player->source);
  gst_object_unref (player->pipeline);
  g_ptr_array_unref (player->records);
  g_free (player);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Player, player_free)

static void
play (Player *player)
{
  gst_element_set_state (player->pipeline, GST_STATE_PLAYING);
  g_assert_cmpint (gst_element_get_state (player->pipeline, NULL, NULL, 60 * GST_SECOND), ==,
                   GST_STATE_CHANGE_SUCCESS);
}

static void
wait_for_end (Player *player)
{
  g_autoptr (GstMessage) message = harness_await_end (player->pipeline);
  g_assert_cmpint (GST_MESSAGE_TYPE (message), ==, GST_MESSAGE_EOS);
}

static void
play_to_end (Player *player)
{
  play (player);
  wait_for_end (player);
}

/* To the time of the record with the index @first, and up to that of @end if that is not 0. */
static void
seek (Player *player, guint first, guint end)
{
  g_assert_true (gst_element_seek (player->pipeline, 1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_SET,
                                   first * STREAM_STEP, GST_SEEK_TYPE_SET, end ? end * STREAM_STEP : -1));
}

/* After a seek the stream starts with the vehicle file again. */
static void
assert_played_from (Player *player, const GPtrArray *records, guint first, guint count)
{
  g_assert_cmpstr (subsea_text_get (player->records->pdata[0]), ==, STREAM_VEHICLE);
  g_ptr_array_remove_index (player->records, 0);
  assert_same_records (player->records, records, first, count);
}

static void
test_replays_what_was_recorded (void)
{
  g_autoptr (GPtrArray) records = stream_of_every_kind ();
  g_autofree char *path = scratch_path ("dive.mcap");
  g_autofree char *line = g_strdup_printf ("mission-sink location=\"%s\"", path);

  GstHarness *harness = harness_new (line);
  harness_push_all (harness, records, 3);
  gst_harness_teardown (harness);

  g_autoptr (Player) player = player_new (path, "");
  for (guint cycle = 0; cycle < 3; cycle++) {
    play_to_end (player);
    assert_same_records (player->records, records, 0, records->len);
    gst_element_set_state (player->pipeline, cycle % 2 ? GST_STATE_NULL : GST_STATE_READY);
    g_ptr_array_set_size (player->records, 0);
  }
}

static void
test_seeks (void)
{
  g_autoptr (GPtrArray) records = stream_of_a_dive (DIVE_LENGTH);
  g_autofree char *path = stream_save (records, "dive.mcap");
  g_autoptr (Player) player = player_new (path, "");
  gint64 duration;

  play_to_end (player);
  g_assert_true (gst_element_query_duration (player->pipeline, GST_FORMAT_TIME, &duration));
  g_assert_cmpint (duration, ==, DIVE_LENGTH * STREAM_STEP);

  seek (player, 1500, 1700);
  wait_for_end (player);
  assert_played_from (player, records, 1500, 200);

  seek (player, 0, 0);
  wait_for_end (player);
  assert_same_records (player->records, records, 0, records->len);

  seek (player, 2 * DIVE_LENGTH, 0);
  wait_for_end (player);
  g_assert_cmpuint (player->records->len, ==, 0);

  g_assert_false (gst_element_seek_simple (player->pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_NONE, 0));
}

static void
test_seeks_through_a_merge_while_paced (void)
{
  g_autoptr (GPtrArray) records = stream_of_a_dive (DIVE_LENGTH);
  g_autofree char *path = stream_save (records, "dive.mcap");
  g_autoptr (Player) player = player_new (path, "rate=0.001 ! sensor-merge");

  play (player);
  for (guint first = 100; first <= 1000; first += 100)
    seek (player, first, 0);
  g_object_set (player->source, "rate", 0.0, NULL);

  wait_for_end (player);
  assert_played_from (player, records, 1000, records->len - 1000);
}

static void
test_positions_count_from_the_start_property (void)
{
  g_autoptr (GPtrArray) records = stream_of_a_dive (DIVE_LENGTH);
  g_autofree char *path = stream_save (records, "dive.mcap");
  g_autoptr (Player) player = player_new (path, "start=5 end=8");

  play_to_end (player);
  assert_played_from (player, records, 500, 300);

  seek (player, 100, 0);
  wait_for_end (player);
  assert_played_from (player, records, 600, 200);
}

static void
test_is_never_ahead_of_its_rate (void)
{
  g_autoptr (GPtrArray) records = stream_of_a_dive (DIVE_LENGTH);
  g_autofree char *path = stream_save (records, "dive.mcap");
  g_autoptr (Player) player = player_new (path, "rate=40");
  g_autoptr (GTimer) timer = g_timer_new ();

  play_to_end (player);
  g_assert_cmpfloat (g_timer_elapsed (timer, NULL), >, 0.49);
  assert_same_records (player->records, records, 0, records->len);
}

static char *
vehicle_of_pipeline (const char *path, const char *middle)
{
  g_autoptr (Player) player = player_new (path, middle);
  play_to_end (player);

  g_autoptr (GstElement) merge = gst_bin_get_by_name (GST_BIN (player->pipeline), "merge");
  g_autoptr (GstContext) context = gst_element_get_context (merge, "subsea.vehicle");
  const char *text = gst_structure_get_string (gst_context_get_structure (context), "text");

  g_assert_cmpstr (subsea_text_get (player->records->pdata[0]), ==, text);
  return g_strdup (text);
}

static void
test_recorded_vehicle_serves_unless_one_is_given (void)
{
  g_autoptr (GPtrArray) records = stream_of_a_dive (10);
  g_autofree char *path = stream_save (records, "dive.mcap");
  g_autofree char *recorded = vehicle_of_pipeline (path, "! sensor-merge name=merge");
  g_assert_cmpstr (recorded, ==, STREAM_VEHICLE);

  g_autofree char *file = scratch_text ("given.ini", "[dvl]\n");

  for (guint on_source = 0; on_source < 2; on_source++) {
    g_autofree char *middle =
        g_strdup_printf ("%s vehicle=\"%s\" ! sensor-merge name=merge", on_source ? "" : "! sensor-merge", file);
    g_autofree char *given = vehicle_of_pipeline (path, middle);
    g_assert_cmpstr (given, ==, "[dvl]\n");
  }
}

static void
test_seek_forgets_where_the_dive_began (void)
{
  g_autoptr (GPtrArray) records = stream_of_a_dive (200);
  g_free (records->pdata[0]);
  records->pdata[0] = text_record_new (SUBSEA_KIND_VEHICLE, STREAM_START, "[start]\nlatitude=60\nlongitude=5\n");
  g_autofree char *path = stream_save (records, "dive.mcap");
  g_autoptr (Player) player = player_new (path, "");

  play_to_end (player);
  seek (player, 100, 0);
  wait_for_end (player);
  g_assert_cmpstr (subsea_text_get (player->records->pdata[0]), ==, "[start]\n");

  seek (player, 0, 0);
  wait_for_end (player);
  assert_same_records (player->records, records, 0, records->len);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  harness_init ();
  g_test_add_func ("/mission/replays-what-was-recorded", test_replays_what_was_recorded);
  g_test_add_func ("/mission/seeks", test_seeks);
  g_test_add_func ("/mission/seeks-through-a-merge-while-paced", test_seeks_through_a_merge_while_paced);
  g_test_add_func ("/mission/positions-count-from-the-start-property",
                   test_positions_count_from_the_start_property);
  g_test_add_func ("/mission/is-never-ahead-of-its-rate", test_is_never_ahead_of_its_rate);
  g_test_add_func ("/mission/recorded-vehicle-serves-unless-one-is-given",
                   test_recorded_vehicle_serves_unless_one_is_given);
  g_test_add_func ("/mission/seek-forgets-where-the-dive-began", test_seek_forgets_where_the_dive_began);
  return g_test_run ();
}
