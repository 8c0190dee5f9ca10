/* The merge base class, through sensor-merge: order with files, and deadlines when live. */
#include "harness.h"
#include "order.h"

#include <string.h>

#define PADS 3

typedef struct {
  GstHarness *pads[PADS]; /* the first also has the output */
  GstBus *bus;
} Merge;

static void
merge_clear (Merge *merge)
{
  gst_bus_set_flushing (merge->bus, TRUE);
  for (int i = PADS; i-- > 0;)
    gst_harness_teardown (merge->pads[i]);
  gst_object_unref (merge->bus);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Merge, merge_clear)

static Merge
merge_new (gboolean is_live)
{
  g_autoptr (GstElement) element = gst_object_ref_sink (gst_element_factory_make ("sensor-merge", NULL));
  Merge merge = { .bus = gst_bus_new () };
  gst_element_set_bus (element, merge.bus);

  for (int i = 0; i < PADS; i++) {
    g_autofree char *name = g_strdup_printf ("sink_%d", i);
    merge.pads[i] = gst_harness_new_with_element (element, name, i == 0 ? "src" : NULL);
    gst_harness_set_live (merge.pads[i], is_live);
  }
  gst_harness_use_testclock (merge.pads[0]);
  for (int i = 0; i < PADS; i++)
    gst_harness_set_src_caps_str (merge.pads[i], SUBSEA_CAPS);
  return merge;
}

/* A bare header of an unknown kind, or a heartbeat, that tells its pad by its sensor. */
static void
send (Merge *merge, int pad, SubseaKind kind, gint64 time, GstClockTime arrival)
{
  SubseaRecord record = { sizeof record, kind, pad, 0, time };
  GstBuffer *buffer = harness_pack ((const SubseaRecord *[]){ &record }, 1);

  GST_BUFFER_PTS (buffer) = arrival;
  g_assert_cmpint (gst_harness_push (merge->pads[pad], buffer), ==, GST_FLOW_OK);
}

/* As after a seek, every pad gets the same event. */
static void
send_to_all (Merge *merge, GstEvent *event)
{
  for (int pad = 0; pad < PADS; pad++)
    gst_harness_push_event (merge->pads[pad], gst_event_ref (event));
  gst_event_unref (event);
}

static SubseaRecord
receive (Merge *merge)
{
  g_autoptr (GstBuffer) buffer = gst_harness_pull (merge->pads[0]);
  SubseaRecord record;

  g_assert_cmpuint (gst_buffer_get_size (buffer), ==, sizeof record);
  gst_buffer_extract (buffer, 0, &record, sizeof record);
  return record;
}

static void
wait_for (Merge *merge, GstEventType type)
{
  for (gboolean has_come = FALSE; !has_come;) {
    g_autoptr (GstEvent) event = gst_harness_pull_event (merge->pads[0]);
    g_assert_nonnull (event);
    has_come = GST_EVENT_TYPE (event) == type;
  }
}

static void
assert_posted (Merge *merge, GstMessageType type, const char *part)
{
  g_autoptr (GstMessage) message = gst_bus_timed_pop_filtered (merge->bus, 60 * GST_SECOND, type);
  g_autoptr (GError) error = NULL;

  g_assert_nonnull (message);
  (type == GST_MESSAGE_ERROR ? gst_message_parse_error : gst_message_parse_warning) (message, &error, NULL);
  assert_holds (error->message, part);
}

static int
compare_records (gconstpointer a, gconstpointer b)
{
  const SubseaRecord *first = *(SubseaRecord *const *) a, *second = *(SubseaRecord *const *) b;
  if (first->time != second->time)
    return COMPARE (first->time, second->time);
  return first->kind != second->kind ? first->kind - second->kind : first->sensor - second->sensor;
}

static void
test_gives_one_order_however_the_buffers_are_cut (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int trial = 0; trial < 12; trial++) {
    g_auto (Merge) merge = merge_new (FALSE);
    g_autoptr (GPtrArray) all = g_ptr_array_new_with_free_func (g_free);

    for (int i = 0; i < PADS; i++) {
      int pad = (i + trial) % PADS;
      g_autoptr (GPtrArray) own = g_ptr_array_new ();
      for (gint64 time = 0, end = trial == pad ? 0 : 300; (time += g_rand_int_range (random, 1, 4)) < end;) {
        SubseaRecord record = { sizeof record, SUBSEA_KIND_USER + (pad == 0), pad, 0, time };
        g_ptr_array_add (own, g_memdup2 (&record, sizeof record));
      }
      harness_push_all (merge.pads[pad], own, g_rand_int_range (random, 1, 40));
      g_ptr_array_extend (all, own, NULL, NULL);
    }

    wait_for (&merge, GST_EVENT_EOS);
    g_autoptr (GPtrArray) merged = harness_pull_all (merge.pads[0]);
    g_ptr_array_sort (all, compare_records);
    g_assert_cmpuint (merged->len, ==, all->len);
    for (guint i = 0; i < all->len; i++)
      g_assert_cmpmem (merged->pdata[i], sizeof (SubseaRecord), all->pdata[i], sizeof (SubseaRecord));
  }
}

static void
test_sends_the_vehicle_file_once (void)
{
  g_auto (Merge) merge = merge_new (FALSE);

  for (int pad = 0; pad < PADS; pad++) {
    g_autoptr (GPtrArray) records = g_ptr_array_new_with_free_func (g_free);
    g_ptr_array_add (records, text_record_new (SUBSEA_KIND_VEHICLE, pad, "[dvl]"));
    harness_push_all (merge.pads[pad], records, 1);
  }

  wait_for (&merge, GST_EVENT_EOS);
  g_autoptr (GPtrArray) merged = harness_pull_all (merge.pads[0]);
  g_assert_cmpuint (merged->len, ==, 1);
}

static void
test_goes_on_without_a_silent_sensor (void)
{
  g_auto (Merge) merge = merge_new (TRUE);
  g_autoptr (GstTestClock) clock = gst_harness_get_testclock (merge.pads[0]);

  send (&merge, 0, SUBSEA_KIND_USER, 2 * SUBSEA_SECOND, 7 * GST_SECOND);
  g_assert_true (gst_harness_wait_for_clock_id_waits (merge.pads[0], 1, 60));
  g_assert_cmpuint (gst_harness_buffers_in_queue (merge.pads[0]), ==, 0);
  g_assert_true (gst_harness_crank_single_clock_wait (merge.pads[0]));
  g_assert_cmpint (receive (&merge).flags, ==, 0);
  g_assert_cmpuint (gst_clock_get_time (GST_CLOCK (clock)), ==, 7500 * GST_MSECOND);

  /* The sensor wakes, with a record whose place has gone by. */
  gst_harness_set_time (merge.pads[0], 9 * GST_SECOND);
  send (&merge, 1, SUBSEA_KIND_USER, SUBSEA_SECOND, 8 * GST_SECOND);
  g_assert_true (gst_harness_crank_single_clock_wait (merge.pads[0]));
  g_assert_cmpint (receive (&merge).flags, ==, SUBSEA_RECORD_LATE);
  assert_posted (&merge, GST_MESSAGE_WARNING, "sink_1 came 1.000 s after its place");
}

static void
test_does_not_wait_for_sensors_that_send_heartbeats (void)
{
  g_auto (Merge) merge = merge_new (TRUE);

  send (&merge, 0, SUBSEA_KIND_USER, 5, GST_SECOND);
  send (&merge, 1, SUBSEA_KIND_HEARTBEAT, 6, GST_SECOND);
  send (&merge, 2, SUBSEA_KIND_HEARTBEAT, 7, GST_SECOND);

  g_autoptr (GstBuffer) buffer = gst_harness_pull (merge.pads[0]);
  g_assert_cmpuint (gst_buffer_get_size (buffer), ==, sizeof (SubseaRecord));
  g_assert_cmpuint (GST_BUFFER_PTS (buffer), ==, GST_SECOND);
}

static void
test_starts_afresh_after_a_flush (void)
{
  g_auto (Merge) merge = merge_new (FALSE);
  GstSegment segment;
  gst_segment_init (&segment, GST_FORMAT_TIME);

  for (gint64 start = 100; start >= 0; start -= 100) {
    for (int pad = 0; pad < PADS; pad++)
      send (&merge, pad, SUBSEA_KIND_USER, start + pad, 0);
    SubseaRecord first = receive (&merge);
    g_assert_cmpint (first.time, ==, start);
    g_assert_cmpint (first.flags, ==, 0);

    send_to_all (&merge, gst_event_new_flush_start ());
    send_to_all (&merge, gst_event_new_flush_stop (TRUE));
    send_to_all (&merge, gst_event_new_segment (&segment));
  }
}

static void
test_refuses_a_buffer_that_is_not_records (void)
{
  g_auto (Merge) merge = merge_new (FALSE);

  send (&merge, 0, SUBSEA_KIND_USER, 1, 0);
  send (&merge, 1, SUBSEA_KIND_USER, 1, 0);
  gst_harness_push (merge.pads[2], gst_buffer_new_memdup ("not a record at all", 19));
  assert_posted (&merge, GST_MESSAGE_ERROR, "no whole, aligned record");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/merge/gives-one-order-however-the-buffers-are-cut",
                   test_gives_one_order_however_the_buffers_are_cut);
  g_test_add_func ("/merge/sends-the-vehicle-file-once", test_sends_the_vehicle_file_once);
  g_test_add_func ("/merge/goes-on-without-a-silent-sensor", test_goes_on_without_a_silent_sensor);
  g_test_add_func ("/merge/does-not-wait-for-sensors-that-send-heartbeats",
                   test_does_not_wait_for_sensors_that_send_heartbeats);
  g_test_add_func ("/merge/starts-afresh-after-a-flush", test_starts_afresh_after_a_flush);
  g_test_add_func ("/merge/refuses-a-buffer-that-is-not-records", test_refuses_a_buffer_that_is_not_records);
  harness_init ();
  return g_test_run ();
}
