/* web-sink in a pipeline: its bus messages, its states and its flushes. */
#include "harness.h"

#include <gio/gio.h>
#include <string.h>

#define PATIENCE (120 * GST_SECOND)

static GstElement *
new_pipeline (const char *line)
{
  g_autofree char *marks = scratch_path ("marks.geojson");
  GstElement *pipeline = gst_parse_launch (line, NULL);
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), "w");

  g_object_set (sink, "port", 0, "marks", marks, NULL);
  return pipeline;
}

static GstStructure *
await_fields (GstElement *pipeline, const char *name)
{
  for (;;) {
    g_autoptr (GstMessage) message =
        gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline), PATIENCE, GST_MESSAGE_ELEMENT);
    g_assert_nonnull (message);
    if (gst_message_has_name (message, name))
      return gst_structure_copy (gst_message_get_structure (message));
  }
}

static void
await_end (GstElement *pipeline, GstMessageType wanted)
{
  g_autoptr (GstMessage) message = harness_await_end (pipeline);
  g_assert_cmpint (GST_MESSAGE_TYPE (message), ==, wanted);
}

/* Returns the page's address. */
static char *
play (GstElement *pipeline)
{
  g_assert_cmpint (gst_element_set_state (pipeline, GST_STATE_PLAYING), !=, GST_STATE_CHANGE_FAILURE);
  g_autoptr (GstStructure) notice = await_fields (pipeline, SUBSEA_NOTICE_MESSAGE);
  return g_strdup (gst_structure_get_string (notice, "url"));
}

/* The whole reply. */
static char *
ask (const char *url, const char *request, const char *body)
{
  g_autoptr (GSocketClient) client = g_object_new (G_TYPE_SOCKET_CLIENT, "enable-proxy", FALSE, NULL);
  g_autoptr (GSocketConnection) link = g_socket_client_connect_to_uri (client, url, 0, NULL, NULL);
  char *reply = g_malloc0 (65536);

  g_output_stream_printf (
      g_io_stream_get_output_stream (G_IO_STREAM (link)), NULL, NULL, NULL,
      "%s HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Type: application/json\r\n"
      "Content-Length: %zu\r\n\r\n%s",
      request, strlen (body), body);
  g_input_stream_read_all (g_io_stream_get_input_stream (G_IO_STREAM (link)), reply, 65535, NULL, NULL, NULL);
  return reply;
}

static void
test_plays_again_and_again (void)
{
  g_autoptr (GstElement) pipeline =
      new_pipeline ("web-sink name=w sim-src lines=0 rest=1 samples=64 ! tee name=t ! w.pings t. ! w. t. ! w.");

  for (int round = 0; round < 5; round++) {
    g_autofree char *url = play (pipeline);
    await_end (pipeline, GST_MESSAGE_EOS);

    g_autofree char *state = ask (url, "GET /api/state", "");
    assert_holds (state, "\"type\":\"vehicle\"");
    gst_element_set_state (pipeline, GST_STATE_NULL);
  }
}

static void
test_ends_with_no_data_also_if_that_came_while_paused (void)
{
  g_autoptr (GstElement) pipeline = new_pipeline ("web-sink name=w identity name=in ! w.");
  g_autoptr (GstElement) in = gst_bin_get_by_name (GST_BIN (pipeline), "in");

  g_assert_cmpint (gst_element_set_state (pipeline, GST_STATE_PAUSED), ==, GST_STATE_CHANGE_SUCCESS);
  gst_pad_send_event (in->sinkpads->data, gst_event_new_eos ());
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  await_end (pipeline, GST_MESSAGE_EOS);
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

static void
test_posts_marks_and_keeps_them_through_a_flush (void)
{
  g_autoptr (GstElement) pipeline = new_pipeline ("web-sink name=w sim-src lines=0 rest=1 samples=64 ! w.");
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), "w");
  g_autofree char *url = play (pipeline);
  await_end (pipeline, GST_MESSAGE_EOS);

  g_free (ask (url, "POST /api/marks", "{\"latitude\":60.5,\"longitude\":-9,\"name\":\"Anchor\"}"));
  g_autoptr (GstStructure) mark = await_fields (pipeline, SUBSEA_MARK_MESSAGE);
  g_assert_cmpstr (gst_structure_get_string (mark, "name"), ==, "Anchor");
  assert_near (g_value_get_double (gst_structure_get_value (mark, "latitude-deg")), 60.5, 1e-9);
  assert_near (g_value_get_double (gst_structure_get_value (mark, "longitude-deg")), -9, 1e-9);

  gst_pad_send_event (sink->sinkpads->data, gst_event_new_flush_start ());
  gst_pad_send_event (sink->sinkpads->data, gst_event_new_flush_stop (TRUE));
  g_autofree char *state = ask (url, "GET /api/state", "");
  assert_holds (state, "\"type\":\"reset\"");
  assert_holds (state, "Anchor");
  g_assert_null (strstr (state, "vehicle"));
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

static void
test_refuses_what_is_not_records (void)
{
  g_autoptr (GstElement) pipeline = new_pipeline ("web-sink name=w fakesrc sizetype=fixed filltype=zero ! w.");

  g_free (play (pipeline));
  await_end (pipeline, GST_MESSAGE_ERROR);
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  harness_init ();
  g_test_add_func ("/web-sink/plays-again-and-again", test_plays_again_and_again);
  g_test_add_func ("/web-sink/ends-with-no-data-also-if-that-came-while-paused",
                   test_ends_with_no_data_also_if_that_came_while_paused);
  g_test_add_func ("/web-sink/posts-marks-and-keeps-them-through-a-flush",
                   test_posts_marks_and_keeps_them_through_a_flush);
  g_test_add_func ("/web-sink/refuses-what-is-not-records", test_refuses_what_is_not_records);
  return g_test_run ();
}
