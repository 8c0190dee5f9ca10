/* What the base classes promise of every element: buffer cuts do not matter, and unknown kinds pass. */
#include "harness.h"
#include "pings.h"

#include <string.h>

static double
echo (const SubseaPing *ping, SubseaSide side, double range, gpointer random)
{
  return (range < 6 ? 1 : 200 / range) * speckle (random);
}

static GPtrArray *
make_stream (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  GPtrArray *records = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < 300; i++) {
    SubseaPing model = ping_model (i);
    SubseaRecord stranger = { sizeof stranger, SUBSEA_KIND_USER + 7, .time = model.header.time };
    g_ptr_array_add (records, ping_new (&model, echo, random));
    g_ptr_array_add (records, g_memdup2 (&stranger, sizeof stranger));
  }
  return records;
}

static GPtrArray *
run (const char *line, guint per_buffer)
{
  g_autoptr (GPtrArray) records = make_stream ();
  g_autoptr (GstHarness) harness = harness_new (line);

  harness_push_all (harness, records, per_buffer);

  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (harness->sinkpad),
                      wanted = gst_caps_from_string (SUBSEA_CAPS);
  g_assert_true (caps && gst_caps_is_equal (caps, wanted));
  return harness_pull_all (harness);
}

static void
assert_same (const GPtrArray *a, const GPtrArray *b)
{
  g_assert_cmpint (a->len, ==, b->len);
  for (guint i = 0; i < a->len; i++)
    g_assert_cmpmem (a->pdata[i], ((SubseaRecord *) a->pdata[i])->size, b->pdata[i],
                     ((SubseaRecord *) b->pdata[i])->size);
}

static void
test_cuts_and_threads_do_not_matter (void)
{
  const char *line =
      "georeference ! bottom-track ! swath-normalize warm-up-pings=50 ! slantrange ! cartesian-mapper";

  g_setenv ("SUBSEA_THREADS", "1", TRUE);
  g_autoptr (GPtrArray) singly = run (line, 1);
  g_setenv ("SUBSEA_THREADS", "5", TRUE);
  g_autoptr (GPtrArray) batched = run (line, 77);
  assert_same (singly, batched);
}

static void
test_short_pipeline_equals_long (void)
{
  g_autoptr (GPtrArray) brief = run ("cartesian-mapper", 50);
  g_autoptr (GPtrArray) full =
      run ("georeference ! bottom-track ! swath-normalize ! slantrange ! cartesian-mapper", 50);
  assert_same (brief, full);
}

static void
test_unknown_kinds_keep_their_place (void)
{
  g_autoptr (GPtrArray) records = run ("cartesian-mapper", 13);
  guint passed = 0;
  gint64 time = 0;

  for (guint i = 0; i < records->len; i++) {
    const SubseaRecord *record = records->pdata[i];
    g_assert_cmpint (record->time, >=, time);
    time = record->time;
    if (record->kind != SUBSEA_KIND_PATCH)
      g_assert_cmpint (record->kind, ==, passed++ % 2 ? SUBSEA_KIND_USER + 7 : SUBSEA_KIND_PING);
  }
  g_assert_cmpint (passed, ==, 600);
  g_assert_cmpint (records->len, >, 600);
}

static void
test_flush_forgets (void)
{
  g_autoptr (GPtrArray) records = make_stream ();
  g_autoptr (GstHarness) harness = harness_new ("swath-normalize");
  GstSegment segment;
  gst_segment_init (&segment, GST_FORMAT_TIME);

  gst_harness_push (harness, harness_pack ((const SubseaRecord *const *) records->pdata + 100, 200));
  gst_harness_push_event (harness, gst_event_new_flush_start ());
  gst_harness_push_event (harness, gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (harness, gst_event_new_segment (&segment));
  harness_push_all (harness, records, 40);

  g_autoptr (GPtrArray) after_flush = harness_pull_all (harness), fresh = run ("swath-normalize", 40);
  assert_same (after_flush, fresh);
}

static void
test_broken_buffer_is_refused (void)
{
  g_autoptr (GPtrArray) records = make_stream ();
  g_autoptr (GstHarness) harness = harness_new ("slantrange");

  ((SubseaPing *) records->pdata[0])->swath[SUBSEA_PORT].count = 1 << 20;
  g_assert_cmpint (gst_harness_push (harness, harness_pack ((const SubseaRecord *const *) records->pdata, 2)), ==,
                   GST_FLOW_ERROR);
  g_assert_cmpint (gst_harness_buffers_received (harness), ==, 0);
}

static double
bright_to_port (const SubseaPing *ping, SubseaSide side, double range, gpointer data)
{
  return side == SUBSEA_PORT && fabs (range - 15) < 1 ? 10 : 1;
}

/* A target 15 m to port is a quarter of the way across at 30 m, and three eighths once the range is 60 m. */
static void
test_waterfall_scrolls_to_scale (void)
{
  g_autoptr (GstHarness) harness = harness_new ("waterfall width=160 height=40 range-marks=false");
  g_autoptr (GPtrArray) records = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < 21; i++) {
    SubseaPing model = ping_model (i);
    FOR_EACH_SIDE (side)
      model.swath[side].spacing *= i < 10 ? 1 : 2;
    g_ptr_array_add (records, ping_new (&model, bright_to_port, NULL));
  }
  harness_push_all (harness, records, 4);

  g_assert_cmpint (gst_harness_buffers_received (harness), ==, 2 * 25 + 1);
  for (int frame = 0; frame <= 50; frame++) {
    g_autoptr (GstBuffer) buffer = gst_harness_pull (harness);
    guint8 pixels[40][160][4];
    g_assert_cmpint (gst_buffer_extract (buffer, 0, pixels, sizeof pixels), ==, sizeof pixels);
    g_assert_cmpint (GST_BUFFER_PTS (buffer), ==, frame * GST_SECOND / 25);

    int rows = frame * 2 / 5 + 1, column = rows <= 10 ? 40 : 60;
    g_assert_cmpint (pixels[0][column][1], >, 240);
    g_assert_cmpint (pixels[rows - 1][column][1], >, 240);
    g_assert_cmpint (pixels[0][159 - column][1], <, 150);
    g_assert_cmpint (pixels[rows + 1][column][1], ==, 0);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  harness_init ();
  g_test_add_func ("/stream/cuts-and-threads-do-not-matter", test_cuts_and_threads_do_not_matter);
  g_test_add_func ("/stream/a-short-pipeline-equals-the-long-one", test_short_pipeline_equals_long);
  g_test_add_func ("/stream/unknown-kinds-keep-their-place", test_unknown_kinds_keep_their_place);
  g_test_add_func ("/stream/a-flush-forgets", test_flush_forgets);
  g_test_add_func ("/stream/a-broken-buffer-is-refused", test_broken_buffer_is_refused);
  g_test_add_func ("/waterfall/scrolls-and-stays-to-scale", test_waterfall_scrolls_to_scale);
  return g_test_run ();
}
