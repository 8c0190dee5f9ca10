/* Live sources as elements: their buffers, and their life. */
#include "harness.h"
#include "mock-device.h"
#include "records.h"
#include "rig.h"

#define DATE (1718532000 * SUBSEA_SECOND)

typedef struct {
  Vehicle *vehicle;
  MockDevice *dvl;
  GstHarness *harness;
} Fixture;

static void
set_up (Fixture *self, gconstpointer data)
{
  self->vehicle = vehicle_new (NULL, "", NULL);
  self->dvl = mock_device_new (protocol_for_kind (SUBSEA_KIND_DVL), &(DeviceWriter){ .vehicle = self->vehicle }, 0,
                               (Roughness){ .split = TRUE }, NULL);

  g_autofree char *address = mock_device_location (self->dvl);
  g_autofree char *location = g_strconcat (address, "&timeout=600", NULL); /* or a stall would reopen the link */
  self->harness = gst_harness_new_with_padnames ("dvl-src", NULL, "src");
  g_object_set (self->harness->element, "location", location, NULL);
  gst_harness_use_testclock (self->harness);
}

static void
tear_down (Fixture *self, gconstpointer data)
{
  gst_harness_teardown (self->harness);
  mock_device_free (self->dvl);
  vehicle_free (self->vehicle);
}

/* The buffer in which one reading comes out. */
static GstBuffer *
pass_reading (Fixture *self)
{
  SubseaDvl reading = { RECORD_HEADER (SubseaDvl, SUBSEA_KIND_DVL, DATE), { 1, 0, 0 }, .altitude = 5 };

  while (!mock_device_accept (self->dvl))
    g_usleep (1000);
  mock_device_write (self->dvl, &reading.header, 0);
  mock_device_send (self->dvl, 0);

  for (;;) {
    g_autoptr (GstBuffer) buffer = gst_harness_pull (self->harness);
    SubseaRecord record;

    for (gsize offset = 0; gst_buffer_extract (buffer, offset, &record, sizeof record); offset += record.size)
      if (record.kind == SUBSEA_KIND_DVL)
        return g_steal_pointer (&buffer);
  }
}

static void
pushes_a_reading_at_once_with_its_time_of_arrival (Fixture *self, gconstpointer data)
{
  gst_harness_set_time (self->harness, 42 * GST_SECOND);
  gst_harness_play (self->harness);

  g_autoptr (GstBuffer) buffer = pass_reading (self);
  g_assert_cmpuint (GST_BUFFER_PTS (buffer), ==, 42 * GST_SECOND);
  g_assert_true (GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_LIVE));
}

static void
works_again_after_each_stop (Fixture *self, gconstpointer data)
{
  for (int cycle = 0; cycle < 20; cycle++) {
    gst_harness_play (self->harness);
    if (cycle % 2 == 0)
      gst_buffer_unref (pass_reading (self));

    g_assert_cmpint (gst_element_set_state (self->harness->element, GST_STATE_PAUSED), ==,
                     GST_STATE_CHANGE_NO_PREROLL);
    g_assert_cmpint (gst_element_set_state (self->harness->element, GST_STATE_NULL), ==, GST_STATE_CHANGE_SUCCESS);
    while (mock_device_accept (self->dvl))
      g_usleep (1000);
  }
}

static void
goes_on_after_a_pause_and_a_flush (Fixture *self, gconstpointer data)
{
  gst_harness_play (self->harness);
  gst_buffer_unref (pass_reading (self));

  gst_element_set_state (self->harness->element, GST_STATE_PAUSED);
  gst_harness_play (self->harness);
  gst_buffer_unref (pass_reading (self));

  g_assert_true (gst_element_send_event (self->harness->element, gst_event_new_flush_start ()));
  g_assert_true (gst_element_send_event (self->harness->element, gst_event_new_flush_stop (TRUE)));
  gst_buffer_unref (pass_reading (self));
}

static void
ends_with_the_health_of_its_link (Fixture *self, gconstpointer data)
{
  gst_harness_play (self->harness);
  gst_buffer_unref (pass_reading (self));
  gst_element_send_event (self->harness->element, gst_event_new_eos ());

  for (GstEventType type = GST_EVENT_UNKNOWN; type != GST_EVENT_EOS;) {
    g_autoptr (GstEvent) event = gst_harness_pull_event (self->harness);
    type = GST_EVENT_TYPE (event);
  }

  g_autoptr (GPtrArray) records = harness_pull_all (self->harness);
  const SubseaHealth *health = record_as_health (records->pdata[records->len - 1]);
  g_assert_cmpuint (health->state, ==, SUBSEA_HEALTH_ENDED);
  g_assert_cmpuint (health->records, ==, 1);
  g_assert_cmpstr (health->protocol, ==, "waterlinked-json");
}

static void
add (const char *name, void (*test) (Fixture *, gconstpointer))
{
  g_test_add (name, Fixture, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  harness_init ();
  add ("/live/pushes-a-reading-at-once-with-its-time-of-arrival",
       pushes_a_reading_at_once_with_its_time_of_arrival);
  add ("/live/works-again-after-each-stop", works_again_after_each_stop);
  add ("/live/goes-on-after-a-pause-and-a-flush", goes_on_after_a_pause_and_a_flush);
  add ("/live/ends-with-the-health-of-its-link", ends_with_the_health_of_its_link);
  return g_test_run ();
}
