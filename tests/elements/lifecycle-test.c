/* Every element of the plugin, in its own example, survives restarts, flushes and an empty stream.
 *
 * It runs under GStreamer's leaks tracer, once with ASan and once with TSan.
 */
#include "examples.h"

#include <pthread.h>

#define CYCLES 3

#ifdef __SANITIZE_THREAD__
#define HAS_TSAN TRUE
#else
#define HAS_TSAN FALSE
#endif

/* GStreamer's own plugins keep some caps for good once they have decoded a video. */
static guint kept_by_plugins;

/* Other than those that the registry keeps. */
static guint
count_live_objects (void)
{
  g_autolist (GstTracer) tracers = gst_tracing_get_active_tracers ();
  g_autoptr (GstStructure) report = NULL;

  g_assert_cmpuint (g_list_length (tracers), ==, 1);
  g_signal_emit_by_name (tracers->data, "get-live-objects", &report);

  const GValue *list = gst_structure_get_value (report, "live-objects-list");
  guint count = 0;
  for (guint i = 0; i < gst_value_list_get_size (list); i++) {
    const GstStructure *entry = gst_value_get_structure (gst_value_list_get_value (list, i));
    const GValue *object = gst_structure_get_value (entry, "object");
    GType type = G_VALUE_TYPE (object);

    /* The report has taken a reference from each, without adding one. */
    if (G_VALUE_HOLDS_OBJECT (object))
      g_value_dup_object (object);
    else
      gst_mini_object_ref (g_value_get_boxed (object));

    if (!g_type_is_a (type, GST_TYPE_PLUGIN_FEATURE) && type != GST_TYPE_PLUGIN) {
      if (type != GST_TYPE_CAPS)
        g_test_message ("Alive: %s", g_type_name (type));
      count++;
    }
  }
  return count;
}

static void
assert_plays (GstElement *pipeline)
{
  g_autofree char *error = example_play (pipeline);
  g_assert_cmpstr (error, ==, NULL);
}

/* A run that has lost its data may end with an @error, if that says what is wrong. This frees it. */
static void
assert_explained (char *error)
{
  if (error && g_str_has_prefix (error, "Internal data stream error"))
    g_error ("%s: %s", g_test_get_path (), error);
  g_free (error);
}

/* Sets each control, to the value that it has, for as long as records may be flowing. */
static void
touch_controls (GstElement *element)
{
  guint count;
  g_autofree GParamSpec **specs = g_object_class_list_properties (G_OBJECT_GET_CLASS (element), &count);

  for (guint i = 0; i < count; i++) {
    g_auto (GValue) value = G_VALUE_INIT;
    if (specs[i]->flags & GST_PARAM_MUTABLE_PLAYING &&
        g_str_has_prefix (g_type_name (specs[i]->owner_type), "Subsea")) {
      g_object_get_property (G_OBJECT (element), specs[i]->name, &value);
      g_object_set_property (G_OBJECT (element), specs[i]->name, &value);
    }
  }
}

/* A run that is cut off as it starts goes before each whole one. */
static void
restart (GstElement *pipeline, GstElement *element)
{
  for (guint cycle = 0; cycle < CYCLES; cycle++) {
    g_assert_cmpint (gst_element_set_state (pipeline, GST_STATE_PLAYING), !=, GST_STATE_CHANGE_FAILURE);
    touch_controls (element);
    g_usleep ((gulong) cycle * 2000);
    g_assert_cmpint (gst_element_set_state (pipeline, GST_STATE_NULL), ==, GST_STATE_CHANGE_SUCCESS);
    assert_plays (pipeline);
  }
}

/* Gives the element its first buffer and a flush. The stream then goes on from that same buffer. */
static GstPadProbeReturn
flush_after_first_buffer (GstPad *pad, GstPadProbeInfo *info, gpointer flushes)
{
  g_autoptr (GstPad) sink_pad = gst_pad_get_peer (pad);

  gst_pad_chain (sink_pad, gst_buffer_copy_deep (info->data));
  gst_pad_send_event (sink_pad, gst_event_new_flush_start ());
  gst_pad_send_event (sink_pad, gst_event_new_flush_stop (TRUE));
  gst_pad_send_event (sink_pad, gst_pad_get_sticky_event (pad, GST_EVENT_SEGMENT, 0));
  g_atomic_int_inc ((int *) flushes);
  return GST_PAD_PROBE_REMOVE;
}

static void
probe_input (GstPad *sink_pad, GstPadProbeCallback callback, gpointer data)
{
  g_autoptr (GstPad) upstream = gst_pad_get_peer (sink_pad);
  gst_pad_add_probe (upstream, GST_PAD_PROBE_TYPE_BUFFER, callback, data, NULL);
}

/* A source is flushed from the application's thread, wherever its own has got to. */
static void
flush_source (GstElement *pipeline, GstElement *source)
{
  gst_element_set_state (pipeline, GST_STATE_PAUSED);
  gst_element_get_state (pipeline, NULL, NULL, GST_CLOCK_TIME_NONE);
  g_assert_true (gst_element_send_event (source, gst_event_new_flush_start ()));
  g_assert_true (gst_element_send_event (source, gst_event_new_flush_stop (TRUE)));

  /* Most refuse it. */
  gst_element_seek_simple (source, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, 0);
  assert_explained (example_play (pipeline));
}

static void
flush (GstElement *pipeline, GstElement *element)
{
  int flushes = 0;

  if (element->numsinkpads == 0) {
    flush_source (pipeline, element);
    return;
  }
  probe_input (element->sinkpads->data, flush_after_first_buffer, &flushes);
  assert_plays (pipeline);
  g_assert_cmpint (g_atomic_int_get (&flushes), ==, 1);
}

static GstPadProbeReturn
drop (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  return GST_PAD_PROBE_DROP;
}

static void
starve (GstElement *pipeline, GstElement *element)
{
  for (GList *pad = element->sinkpads; pad; pad = pad->next)
    probe_input (pad->data, drop, NULL);
  if (element->numsinkpads == 0 && g_object_class_find_property (G_OBJECT_GET_CLASS (element), "location"))
    g_object_set (element, "location", "empty", NULL);

  if (gst_element_set_state (pipeline, GST_STATE_PLAYING) != GST_STATE_CHANGE_FAILURE && element->numsinkpads == 0)
    gst_element_send_event (element, gst_event_new_eos ());
  assert_explained (example_finish (pipeline));
}

typedef struct {
  const char *name;
  void (*run) (GstElement *pipeline, GstElement *element);
  GstElementFactory *factory;
} Trial;

static void
warm_up_plugins (void)
{
  g_autoptr (GstElement) decoder = gst_parse_launch ("filesrc location=camera.avi ! decodebin ! fakesink", NULL);
  gst_object_ref_sink (decoder);
  assert_plays (decoder);
}

static void
run_trial (gconstpointer data)
{
  const Trial *trial = data;
  static gboolean has_inputs;

  if (!has_inputs) {
    examples_write_inputs ();
    warm_up_plugins ();
    gst_task_cleanup_all ();
    kept_by_plugins = count_live_objects ();
  }
  has_inputs = TRUE;

  GstElement *element, *pipeline = example_new (trial->factory, &element);
  trial->run (pipeline, element);
  gst_object_unref (pipeline);

  /* A streaming thread lets go of its task a moment after it has been joined. */
  gst_task_cleanup_all ();
  g_assert_cmpuint (count_live_objects (), ==, kept_by_plugins);
}

static void
test_tracer_sees_a_leak (void)
{
  g_autoptr (GstBuffer) kept = gst_buffer_new ();
  g_assert_cmpuint (count_live_objects (), ==, kept_by_plugins + 1);
}

static GMutex counter_lock;
static int counter;

static gpointer
count (gpointer takes_lock)
{
  g_autoptr (GMutexLocker) locker = takes_lock ? g_mutex_locker_new (&counter_lock) : NULL;
  counter++;
  return NULL;
}

/* With the lock it must pass, and without it fail. */
static void
test_sanitizer_tells_a_race (gconstpointer takes_lock)
{
  if (g_test_subprocess ()) {
    pthread_t other;
    pthread_create (&other, NULL, count, (gpointer) takes_lock);
    count ((gpointer) takes_lock);
    pthread_join (other, NULL);
    return;
  }

  g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
  g_assert_cmpint (g_test_trap_has_passed (), ==, takes_lock != NULL);
  if (!takes_lock)
    g_test_trap_assert_stderr ("*ThreadSanitizer: data race*");
}

int
main (int argc, char **argv)
{
  static const Trial trials[] = {
    { "survives-restarts", restart },
    { "survives-a-flush", flush },
    { "survives-an-empty-stream", starve },
  };

  g_setenv ("GST_TRACERS", "leaks(log-leaks-on-deinit=false)", TRUE);
  g_test_init (&argc, &argv, NULL);
  harness_init ();

  g_test_add_func ("/lifecycle/the-tracer-sees-a-leak", test_tracer_sees_a_leak);
  if (HAS_TSAN) {
    g_test_add_data_func ("/lifecycle/the-sanitizer-sees-a-race", NULL, test_sanitizer_tells_a_race);
    g_test_add_data_func ("/lifecycle/the-sanitizer-sees-a-lock", "", test_sanitizer_tells_a_race);
  }

  g_autolist (GstPluginFeature) factories = gst_registry_get_feature_list_by_plugin (gst_registry_get (), "subsea");
  g_autoptr (GPtrArray) added = g_ptr_array_new_with_free_func (g_free);
  g_assert_nonnull (factories);

  for (GList *factory = factories; factory; factory = factory->next) {
    for (guint i = 0; i < G_N_ELEMENTS (trials); i++) {
      g_autofree char *path = g_strdup_printf ("/lifecycle/%s/%s", GST_OBJECT_NAME (factory->data), trials[i].name);
      Trial trial = { trials[i].name, trials[i].run, factory->data };
      g_ptr_array_add (added, g_memdup2 (&trial, sizeof trial));
      g_test_add_data_func (path, added->pdata[added->len - 1], run_trial);
    }
  }
  return g_test_run ();
}
