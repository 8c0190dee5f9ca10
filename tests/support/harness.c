/* Feeds records to elements through GstHarness, and collects what comes out. */
#include "harness.h"

#define PATIENCE (120 * GST_SECOND) /* only a hang takes this long */

GST_PLUGIN_STATIC_DECLARE (subsea);

void
harness_init (void)
{
  gst_init (NULL, NULL);
  GST_PLUGIN_STATIC_REGISTER (subsea);
}

GstHarness *
harness_new (const char *launch_line)
{
  GstHarness *harness = gst_harness_new_parse (launch_line);
  if (harness->srcpad)
    gst_harness_set_src_caps_str (harness, SUBSEA_CAPS);
  gst_harness_play (harness);
  return harness;
}

GstBuffer *
harness_pack (const SubseaRecord *const *records, guint count)
{
  GByteArray *bytes = g_byte_array_new ();
  for (guint i = 0; i < count; i++)
    g_byte_array_append (bytes, (const guint8 *) records[i], records[i]->size);

  gsize size = bytes->len;
  return gst_buffer_new_wrapped (g_byte_array_free (bytes, FALSE), size);
}

void
harness_push_all (GstHarness *harness, const GPtrArray *records, guint per_buffer)
{
  for (guint i = 0; i < records->len; i += per_buffer) {
    GstBuffer *buffer =
        harness_pack ((const SubseaRecord *const *) records->pdata + i, MIN (per_buffer, records->len - i));
    g_assert_cmpint (gst_harness_push (harness, buffer), ==, GST_FLOW_OK);
  }
  gst_harness_push_event (harness, gst_event_new_eos ());
}

GPtrArray *
harness_pull_all (GstHarness *harness)
{
  GPtrArray *records = g_ptr_array_new_with_free_func (g_free);

  for (GstBuffer *buffer; (buffer = gst_harness_try_pull (harness)); gst_buffer_unref (buffer))
    harness_unpack (buffer, records);
  return records;
}

void
harness_unpack (GstBuffer *buffer, GPtrArray *records)
{
  GstMapInfo map;
  g_assert_true (gst_buffer_map (buffer, &map, GST_MAP_READ));

  for (gsize offset = 0; offset < map.size;) {
    const SubseaRecord *record = (gconstpointer) (map.data + offset);
    g_assert_true (record_is_sound (record, map.size - offset));
    g_ptr_array_add (records, g_memdup2 (record, record->size));
    offset += record->size;
  }
  gst_buffer_unmap (buffer, &map);
}

GstMessage *
harness_await_end (GstElement *pipeline)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  GstMessage *end = gst_bus_timed_pop_filtered (bus, PATIENCE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);

  g_assert_nonnull (end);
  return end;
}
