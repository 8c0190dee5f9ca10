/* The log sources in a pipeline, with one vehicle file for all. */
#include "harness.h"

static char *
save (const char *name, const char *text)
{
  g_autofree char *path = scratch_text (name, text);
  return g_filename_to_uri (path, NULL, NULL);
}

static void
keep_buffer (GstElement *sink, GstBuffer *buffer, GstPad *pad, gpointer records)
{
  harness_unpack (buffer, records);
}

/* Runs a line that ends in the element "sink", keeps its sensors' records, and returns the message that ended it.
 */
static GstMessage *
run_line (const char *line, GPtrArray *records)
{
  g_autoptr (GstElement) pipeline = gst_object_ref_sink (gst_parse_launch (line, NULL));
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");

  g_object_set (sink, "signal-handoffs", TRUE, NULL);
  g_signal_connect (sink, "handoff", G_CALLBACK (keep_buffer), records);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  GstMessage *last = harness_await_end (pipeline);
  gst_element_set_state (pipeline, GST_STATE_NULL);

  for (guint i = records->len; i-- > 0;)
    if (((SubseaRecord *) records->pdata[i])->kind < SUBSEA_KIND_IMU)
      g_ptr_array_remove_index (records, i);
  return last;
}

static void
test_merges_five_sources_on_one_clock (void)
{
  g_autofree char *log = save ("log.csv", "time,ax,ay,az,gx,gy,gz,vx,vy,vz,depth,heading_deg\n"
                                          "1,0,0,-9.8,0,0,0,1,0,0,5,10\n2,0,0,-9.8,0,0,0,1,0,0,5,10\n");
  g_autofree char *fixes = save ("fixes.csv", "time,lat,lon\n2024-06-16T10:00:01.5Z,63,10\n");
  g_autofree char *vehicle =
      save ("vehicle.ini", "[start]\ntime=2024-06-16T10:00:00Z\n[depth]\nclock-offset=-0.25\n");
  g_autofree char *line = g_strdup_printf ("sensor-merge name=m ! fakesink name=sink "
                                           "fix-src sensor=usbl location=%s ! m. attitude-src location=%s ! m. "
                                           "depth-src location=%s ! m. dvl-src location=%s vehicle=%s ! m. "
                                           "imu-src location=%s ! m.",
                                           fixes, log, log, log, vehicle, log);
  const int wanted[][2] = {
    { SUBSEA_KIND_DEPTH, 750 },     { SUBSEA_KIND_IMU, 1000 }, { SUBSEA_KIND_DVL, 1000 },
    { SUBSEA_KIND_ATTITUDE, 1000 }, { SUBSEA_KIND_FIX, 1500 }, { SUBSEA_KIND_DEPTH, 1750 },
    { SUBSEA_KIND_IMU, 2000 },      { SUBSEA_KIND_DVL, 2000 }, { SUBSEA_KIND_ATTITUDE, 2000 },
  };
  g_autoptr (GPtrArray) records = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GstMessage) last = run_line (line, records);

  g_assert_cmpint (GST_MESSAGE_TYPE (last), ==, GST_MESSAGE_EOS);
  g_assert_cmpuint (records->len, ==, G_N_ELEMENTS (wanted));
  for (guint i = 0; i < records->len; i++) {
    const SubseaRecord *record = records->pdata[i];
    g_assert_cmpint (record->kind, ==, wanted[i][0]);
    g_assert_cmpint (record->time, ==, 1718532000 * SUBSEA_SECOND + wanted[i][1] * GST_MSECOND);
  }
  g_assert_cmpint (((SubseaFix *) records->pdata[4])->source, ==, SUBSEA_FIX_USBL);
}

static void
test_ends_the_run_when_one_log_is_unusable (void)
{
  g_autofree char *good = save ("depth.csv", "time,depth\n1,5\n");
  g_autofree char *bad = save ("dvl.csv", "t,u,v,w\n1,2,3,4\n");
  g_autofree char *line = g_strdup_printf (
      "sensor-merge name=m ! fakesink name=sink depth-src location=%s ! m. dvl-src location=%s ! m.", good, bad);
  g_autoptr (GPtrArray) records = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GstMessage) last = run_line (line, records);
  g_autoptr (GError) error = NULL;

  gst_message_parse_error (last, &error, NULL);
  assert_holds (error->message, "dvl.csv, line 1: no column for forward speed");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/logs/merges-five-sources-on-one-clock", test_merges_five_sources_on_one_clock);
  g_test_add_func ("/logs/ends-the-run-when-one-log-is-unusable", test_ends_the_run_when_one_log_is_unusable);
  harness_init ();
  return g_test_run ();
}
