/* Controls that change while playing. */
#include "harness.h"
#include "pings.h"

#include <subsea/control.h>

#define COUNT 20 /* pings before a change, and after it */

/* The water is quiet, and the seabed starts at 8 m, although 5 m is logged. */
static double
echo_of_seabed (const SubseaPing *ping, SubseaSide side, double range, gpointer data)
{
  return range < 8 ? 0.01 : 1 + range / 30;
}

static void
push_pings (GstHarness *harness, guint first)
{
  for (guint i = first; i < first + COUNT; i++) {
    SubseaPing model = ping_model (i);
    model.flags &= ~SUBSEA_PING_BOTTOM_TRACKED;
    g_autofree SubseaPing *ping = ping_new (&model, echo_of_seabed, NULL);
    gst_harness_push (harness, harness_pack ((const SubseaRecord *[]){ &ping->header }, 1));
  }
}

static void
change (GstHarness *harness, const char *property, const char *value)
{
  GObject *last = G_OBJECT (GST_BIN_CHILDREN (harness->element)->data);
  gst_util_set_object_arg (last, property, value);
}

static GPtrArray *
finish (GstHarness *harness)
{
  gst_harness_push_event (harness, gst_event_new_eos ());
  return harness_pull_all (harness);
}

static const SubseaPing *
last_ping (const GPtrArray *records)
{
  return record_as_ping (records->pdata[records->len - 1]);
}

static GPtrArray *
run_with_change (const char *line, const char *property, const char *value)
{
  g_autoptr (GstHarness) harness = harness_new (line);
  push_pings (harness, 0);
  change (harness, property, value);
  push_pings (harness, COUNT);
  return finish (harness);
}

static void
test_change_falls_between_records (void)
{
  g_autoptr (GPtrArray) records = run_with_change ("bottom-track look-ahead-pings=0", "altitude-source", "logged");

  assert_near (record_as_ping (records->pdata[COUNT - 1])->altitude, 8, 0.2);
  g_assert_cmpstr (subsea_text_get (records->pdata[COUNT]), ==, "bottom-track altitude-source=logged");
  assert_near (record_as_ping (records->pdata[COUNT + 1])->altitude, 5, 0);
}

static void
test_blind_zone_changes (void)
{
  g_autoptr (GPtrArray) records =
      run_with_change ("bottom-track look-ahead-pings=0 ! swath-normalize warm-up-pings=1", "blind-zone", "beam");

  assert_near (record_as_ping (records->pdata[0])->swath[0].blind_range, 8, 0.2);
  assert_near (last_ping (records)->swath[0].blind_range, 8 / sin (55 * DEGREE), 0.3);
}

static GstElement *
start (const char *line)
{
  GstElement *pipeline = gst_object_ref_sink (gst_parse_launch (line, NULL));
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  return pipeline;
}

static void
wait_for_end (GstElement *pipeline)
{
  g_autoptr (GstMessage) end = harness_await_end (pipeline);

  g_assert_cmpint (GST_MESSAGE_TYPE (end), ==, GST_MESSAGE_EOS);
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

static GstPadProbeReturn
raise_least_altitude (GstPad *pad, GstPadProbeInfo *info, gpointer tracker)
{
  g_object_set (tracker, "min-altitude", 15.0, NULL);
  return GST_PAD_PROBE_REMOVE;
}

static char *
replay (const char *source, const char *result)
{
  g_autofree char *line = g_strdup_printf ("%s ! bottom-track ! altitude-sink location=%s", source, result);
  g_autoptr (GstElement) pipeline = start (line);

  wait_for_end (pipeline);
  return file_text (result);
}

/* The recorder is on another branch, after the first of two merges. */
static void
test_replay_repeats_a_change (void)
{
  const char *survey = "sim-src lines=1 crossing=false line-length=300 samples=200 altitude=8 range=30 imu=false";
  g_autofree char *recording = scratch_path ("dive.mcap"), *result = scratch_path ("altitude.csv");
  g_autofree char *line = g_strdup_printf ("%s ! sensor-merge ! tee name=t ! mission-sink location=%s t. ! queue "
                                           "max-size-buffers=1 ! sensor-merge latency=0 "
                                           "! bottom-track name=bottom-track-7 ! altitude-sink location=%s",
                                           survey, recording, result);
  g_autoptr (GstElement) pipeline = gst_object_ref_sink (gst_parse_launch (line, NULL));
  g_autoptr (GstElement) tracker = gst_bin_get_by_name (GST_BIN (pipeline), "bottom-track-7");

  gst_pad_add_probe (tracker->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER, raise_least_altitude, tracker, NULL);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  wait_for_end (pipeline);
  g_autofree char *live = file_text (result);

  g_autofree char *source = g_strconcat ("mission-src location=", recording, NULL);
  g_autofree char *replayed = replay (source, result), *unchanged = replay (survey, result);
  g_assert_true (g_str_equal (live, replayed));
  g_assert_false (g_str_equal (live, unchanged));
}

static void
test_ignores_a_change_that_is_not_its_own (void)
{
  static const char *const texts[] = {
    "other altitude-source=logged",
    "bottom-track look-ahead-pings=500",
    "bottom-track min-altitude=1e9",
    "bottom-track min-altitude=nan",
    "bottom-track ",
    "bottom-track vehicle=x",
  };
  g_autoptr (GstHarness) harness = harness_new ("bottom-track look-ahead-pings=0");

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autofree SubseaText *text = text_record_new (SUBSEA_KIND_CONTROL, PING_EPOCH, texts[i]);
    gst_harness_push (harness, harness_pack ((const SubseaRecord *[]){ &text->header }, 1));
  }
  push_pings (harness, 0);

  g_autoptr (GPtrArray) records = harness_pull_all (harness);
  g_assert_cmpuint (records->len, ==, G_N_ELEMENTS (texts) + COUNT);
  assert_near (last_ping (records)->altitude, 8, 0.2);
}

static GstBuffer *
draw_last_frame (const char *setting, const char *property, const char *value)
{
  g_autofree char *line = g_strconcat ("waterfall width=200 height=16 ", setting, NULL);
  g_autoptr (GstHarness) harness = harness_new (line);
  GstBuffer *last = NULL;

  push_pings (harness, 0);
  if (property)
    change (harness, property, value);
  push_pings (harness, COUNT);
  gst_harness_push_event (harness, gst_event_new_eos ());

  for (GstBuffer *frame; (frame = gst_harness_try_pull (harness)); gst_buffer_unref (frame))
    gst_buffer_replace (&last, frame);
  return last;
}

static gint64
brightness (GstBuffer *frame)
{
  GstMapInfo map;
  gint64 sum = 0;

  gst_buffer_map (frame, &map, GST_MAP_READ);
  for (gsize i = 0; i < map.size; i++)
    sum += map.data[i];
  gst_buffer_unmap (frame, &map);
  return sum;
}

static void
test_waterfall_follows_its_controls (void)
{
  static const char *const changes[][2] = { { "palette", "copper" },
                                            { "range-marks", "false" },
                                            { "display-gain", "6" } };
  g_autoptr (GstBuffer) plain = draw_last_frame ("", NULL, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (changes); i++) {
    g_autofree char *setting = g_strjoin ("=", changes[i][0], changes[i][1], NULL);
    g_autoptr (GstBuffer) changed = draw_last_frame ("", changes[i][0], changes[i][1]);
    g_autoptr (GstBuffer) from_start = draw_last_frame (setting, NULL, NULL);

    assert_near (brightness (changed), brightness (from_start), 0.01 * brightness (plain));
    g_assert_cmpint (brightness (changed), !=, brightness (plain));
    if (g_str_equal (changes[i][0], "display-gain"))
      g_assert_cmpint (brightness (changed), >, brightness (plain));
  }
}

static GstPadProbeReturn
slow_sound_down (GstPad *pad, GstPadProbeInfo *info, gpointer records)
{
  harness_unpack (info->data, records);
  g_object_set (GST_PAD_PARENT (pad), "sound-speed", 1400.0, NULL);
  return GST_PAD_PROBE_OK;
}

static void
test_sound_speed_changes (void)
{
  g_autofree char *file = scratch_path ("survey.xtf");
  g_autofree char *writing =
      g_strconcat ("sim-src lines=1 crossing=false samples=500 imu=false ! xtf-sink location=", file, NULL);
  g_autofree char *reading =
      g_strconcat ("sss-src name=sonar sound-speed=1500 location=", file, " ! fakesink", NULL);
  g_autoptr (GstElement) writer = start (writing);
  wait_for_end (writer);

  g_autoptr (GstElement) reader = gst_object_ref_sink (gst_parse_launch (reading, NULL));
  g_autoptr (GstElement) sonar = gst_bin_get_by_name (GST_BIN (reader), "sonar");
  g_autoptr (Capture) capture = capture_new ();
  gst_pad_add_probe (sonar->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, slow_sound_down, capture->records, NULL);
  gst_element_set_state (reader, GST_STATE_PLAYING);
  wait_for_end (reader);

  g_autoptr (GPtrArray) pings = capture_select (capture, SUBSEA_KIND_PING);
  assert_near (record_as_ping (pings->pdata[0])->sound_speed, 1500, 1e-6);
  assert_near (last_ping (pings)->sound_speed, 1400, 1e-6);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  harness_init ();
  g_test_add_func ("/control/a-change-falls-between-records", test_change_falls_between_records);
  g_test_add_func ("/control/the-blind-zone-changes", test_blind_zone_changes);
  g_test_add_func ("/control/a-replay-repeats-a-change", test_replay_repeats_a_change);
  g_test_add_func ("/control/ignores-a-change-that-is-not-its-own", test_ignores_a_change_that_is_not_its_own);
  g_test_add_func ("/control/the-waterfall-follows-its-controls", test_waterfall_follows_its_controls);
  g_test_add_func ("/control/the-sound-speed-changes", test_sound_speed_changes);
  return g_test_run ();
}
