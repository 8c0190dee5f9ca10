/* The embedding API, as an application uses it. Nothing here registers the plugin. */
#include "inbox.h"
#include "support.h"

#include <subsea/subsea.h>

#define EPOCH (1718532000 * SUBSEA_SECOND)
#define SAMPLES 65536 /* on each side, so that few pings fill a queue */
#define PINGS_IN_INBOX (INBOX_LIMIT / (2 * SAMPLES * sizeof (float)))

typedef struct {
  SubseaPipeline *pipeline;
  GThread *thread;
  guint pings, landmarks, ends;
  gint64 last_time;
  char *warning, *error, *summary;
} Application;

static void
on_ping (SubseaPipeline *pipeline, const SubseaPing *ping, Application *self)
{
  g_assert_true (g_thread_self () == self->thread);
  g_assert_cmpint (ping->header.time, >, self->last_time);
  g_assert_cmpuint (self->ends, ==, 0);
  self->last_time = ping->header.time;
  self->pings++;
}

static void
on_landmark (SubseaPipeline *pipeline, const SubseaLandmark *landmark, Application *self)
{
  self->landmarks++;
}

static void
on_warning (SubseaPipeline *pipeline, const char *text, Application *self)
{
  g_free (self->warning);
  self->warning = g_strdup (text);
}

static void
on_summary (SubseaPipeline *pipeline, GVariant *figures, Application *self)
{
  self->summary = g_variant_print (figures, FALSE);
}

static void
on_ended (SubseaPipeline *pipeline, const GError *error, Application *self)
{
  self->error = error ? g_strdup (error->message) : NULL;
  self->ends++;
}

static void
application_start (Application *self, const char *description)
{
  *self = (Application){ subsea_pipeline_new (description, NULL), g_thread_self () };
  g_signal_connect (self->pipeline, "ping", G_CALLBACK (on_ping), self);
  g_signal_connect (self->pipeline, "landmark", G_CALLBACK (on_landmark), self);
  g_signal_connect (self->pipeline, "warning", G_CALLBACK (on_warning), self);
  g_signal_connect (self->pipeline, "summary", G_CALLBACK (on_summary), self);
  g_signal_connect (self->pipeline, "ended", G_CALLBACK (on_ended), self);
  g_assert_true (subsea_pipeline_start (self->pipeline, NULL));
}

static void
application_run (Application *self)
{
  while (self->ends == 0)
    g_main_context_iteration (g_main_context_get_thread_default (), TRUE);
}

static void
application_clear (Application *self)
{
  g_object_unref (self->pipeline);
  g_free (self->warning);
  g_free (self->error);
  g_free (self->summary);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Application, application_clear)

static gboolean
push_large_ping (Application *self, guint number, GError **error)
{
  static float echoes[SAMPLES];
  g_autofree SubseaPing *ping =
      subsea_ping_new (EPOCH + number * SUBSEA_SECOND, NULL, 50, echoes, SAMPLES, echoes, SAMPLES);
  return subsea_pipeline_push (self->pipeline, &ping->header, error);
}

static void
assert_refusal (GError **error, SubseaPipelineError code, const char *part)
{
  g_assert_error (*error, SUBSEA_PIPELINE_ERROR, (int) code);
  assert_holds ((*error)->message, part);
  g_clear_error (error);
}

static void
test_slow_caller_misses_nothing (void)
{
  g_autoptr (GMainContext) context = g_main_context_new ();
  g_autoptr (GMainContextPusher) pusher = g_main_context_pusher_new (context);
  g_auto (Application) application;
  GError *error = NULL;
  guint pushed = 0;

  application_start (&application, "app-src ! app-sink");
  while (push_large_ping (&application, pushed, &error))
    g_assert_cmpuint (pushed++, <, 6 * PINGS_IN_INBOX);
  assert_refusal (&error, SUBSEA_PIPELINE_ERROR_FULL, "push this one again");

  subsea_pipeline_end_input (application.pipeline);
  application_run (&application);
  g_assert_cmpuint (application.pings, ==, pushed);
  g_assert_cmpstr (application.warning, ==, NULL);

  g_assert_false (push_large_ping (&application, pushed, &error));
  assert_refusal (&error, SUBSEA_PIPELINE_ERROR_FAILED, "has ended");
}

static GstPadProbeReturn
note_end (GstPad *pad, GstPadProbeInfo *info, gpointer has_ended)
{
  if (GST_EVENT_TYPE (info->data) == GST_EVENT_EOS)
    g_atomic_int_set ((int *) has_ended, TRUE);
  return GST_PAD_PROBE_OK;
}

static void
test_live_stream_does_not_wait (void)
{
  g_auto (Application) application;
  application_start (&application, "app-src live=true ! app-sink name=out");

  g_autoptr (GstElement) sink = gst_bin_get_by_name (subsea_pipeline_get_bin (application.pipeline), "out");
  SubseaLandmark landmark = { RECORD_HEADER (SubseaLandmark, SUBSEA_KIND_LANDMARK, EPOCH + 999 * SUBSEA_SECOND) };
  int has_ended = FALSE;
  gst_pad_add_probe (sink->sinkpads->data, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, note_end, &has_ended, NULL);

  for (guint i = 0; i < PINGS_IN_INBOX + 7; i++)
    g_assert_true (push_large_ping (&application, i, NULL));
  g_assert_true (subsea_pipeline_push (application.pipeline, &landmark.header, NULL));
  subsea_pipeline_end_input (application.pipeline);
  while (!g_atomic_int_get (&has_ended))
    g_usleep (1000);

  application_run (&application);
  g_assert_cmpuint (application.pings, ==, PINGS_IN_INBOX);
  g_assert_cmpuint (application.landmarks, ==, 1);
  assert_holds (application.warning, "missed 7 records");
}

static void
test_interrupt_completes_the_run (void)
{
  g_auto (Application) application;
  application_start (
      &application,
      "sim-src lines=1 line-length=5000 scene=empty samples=16 ! tee name=t ! app-sink t. ! info-sink");
  while (application.pings == 0)
    g_main_context_iteration (NULL, TRUE);

  subsea_pipeline_interrupt (application.pipeline);
  application_run (&application);

  g_autofree char *count = g_strdup_printf ("'pings': <uint64 %u>", application.pings);
  assert_holds (application.summary, count);
  g_assert_cmpstr (application.error, ==, NULL);
}

static void
test_handler_may_stop (void)
{
  g_auto (Application) application;
  application_start (&application, "app-src ! app-sink");
  g_signal_connect (application.pipeline, "ping", G_CALLBACK (subsea_pipeline_stop), NULL);

  for (guint i = 0; i < 2 * PINGS_IN_INBOX; i++)
    g_assert_true (push_large_ping (&application, i, NULL));
  while (g_main_context_iteration (NULL, application.pings == 0) || application.pings == 0)
    continue;
  g_assert_cmpuint (application.pings, ==, 1);
  g_assert_cmpuint (application.ends, ==, 0);
}

static void
test_failure_ends_the_run (void)
{
  g_auto (Application) application;
  application_start (&application, "app-src ! waterfall ! fakesink");
  subsea_pipeline_end_input (application.pipeline);
  application_run (&application);

  assert_holds (application.error, "No pings came, so there is nothing to draw");
  g_assert_cmpstr (application.summary, ==, NULL);
}

static void
test_refuses_bad_use (void)
{
  GError *error = NULL;
  g_assert_null (subsea_pipeline_new ("app-src ! slantrange colour=${colour}", &error));
  assert_refusal (&error, SUBSEA_PIPELINE_ERROR_USAGE, "has no property \"colour\"");

  g_autoptr (SubseaPipeline) pipeline = subsea_pipeline_new (
      "app-src ! bottom-track look-ahead-pings=${ahead} min-altitude=${least} ! app-sink", NULL);
  g_assert_false (subsea_pipeline_set (pipeline, "most", "1", &error));
  assert_refusal (&error, SUBSEA_PIPELINE_ERROR_USAGE, "no variable \"most\"");

  g_assert_true (subsea_pipeline_set (pipeline, "ahead", "1 ! fakesink", NULL));
  g_assert_false (subsea_pipeline_start (pipeline, &error));
  assert_refusal (&error, SUBSEA_PIPELINE_ERROR_USAGE, "must be a whole number");

  g_assert_true (subsea_pipeline_set (pipeline, "ahead", "1", NULL) && subsea_pipeline_start (pipeline, NULL));
  g_assert_true (subsea_pipeline_set (pipeline, "least", "2", NULL));
  g_assert_false (subsea_pipeline_set (pipeline, "least", "-2", &error));
  assert_refusal (&error, SUBSEA_PIPELINE_ERROR_USAGE, "must be a number");
  g_assert_false (subsea_pipeline_set (pipeline, "ahead", "2", &error));
  assert_refusal (&error, SUBSEA_PIPELINE_ERROR_USAGE, "cannot change while");

  g_autofree SubseaRecord *short_ping = subsea_record_new (SUBSEA_KIND_PING, EPOCH, NULL, 0);
  g_assert_false (subsea_pipeline_push (pipeline, short_ping, &error));
  assert_refusal (&error, SUBSEA_PIPELINE_ERROR_USAGE, "do not suit its kind");
}

static void
test_start_says_why_it_failed (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SubseaPipeline) pipeline = subsea_pipeline_new ("app-src vehicle=/no/such.ini ! app-sink", NULL);

  g_assert_false (subsea_pipeline_start (pipeline, &error));
  assert_holds (error->message, "such.ini");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pipeline/a-slow-caller-misses-nothing", test_slow_caller_misses_nothing);
  g_test_add_func ("/pipeline/a-live-stream-does-not-wait", test_live_stream_does_not_wait);
  g_test_add_func ("/pipeline/an-interrupt-completes-the-run", test_interrupt_completes_the_run);
  g_test_add_func ("/pipeline/a-handler-may-stop-it", test_handler_may_stop);
  g_test_add_func ("/pipeline/a-failure-ends-the-run", test_failure_ends_the_run);
  g_test_add_func ("/pipeline/refuses-bad-use", test_refuses_bad_use);
  g_test_add_func ("/pipeline/start-says-why-it-failed", test_start_says_why_it_failed);
  return g_test_run ();
}
