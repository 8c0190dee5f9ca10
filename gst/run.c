/* What the base classes share: the life of a SubseaProcessor, its vehicle file, and its buffers. */
#include "run.h"

#include "batch.h"
#include "notes.h"
#include "posting.h"
#include "records.h"
#include "shared-state.h"

#include <subsea/control.h>

#define PROGRESS_STEP 0.01

struct _SubseaRun {
  GstElement *element;
  PushFunc push;
  char *vehicle_location; /* guarded by the element's lock */
  GSList *controls;       /* the texts of changes that wait, likewise, but looked at without it */

  /* From start to stop. */
  const SubseaProcessorInterface *methods;
  SharedState *shared;
  GstContext *vehicle;
  Batch batch;
  GstFlowReturn flow;
  GstClockTime input_time; /* of the last buffer that came in */
  double progress;
  gboolean has_emitted;
  gboolean has_finished; /* atomic */
};

G_DEFINE_INTERFACE (SubseaProcessor, subsea_processor, GST_TYPE_ELEMENT)

static void
subsea_processor_default_init (SubseaProcessorInterface *methods)
{
}

SubseaRun *
run_of (gpointer element)
{
  return g_object_get_data (element, "subsea-run");
}

static void
free_run (gpointer data)
{
  SubseaRun *run = data;
  g_slist_free_full (run->controls, g_free);
  g_free (run->vehicle_location);
  g_free (run);
}

void
run_attach (GstElement *element, PushFunc push)
{
  SubseaRun *run = g_new0 (SubseaRun, 1);
  run->element = element;
  run->push = push;
  g_object_set_data_full (G_OBJECT (element), "subsea-run", run, free_run);
}

void
run_set_vehicle (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SubseaRun *run = run_of (object);

  GST_OBJECT_LOCK (object);
  g_free (run->vehicle_location);
  run->vehicle_location = g_value_dup_string (value);
  GST_OBJECT_UNLOCK (object);
}

void
run_get_vehicle (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  g_value_set_string (value, run_of (object)->vehicle_location);
  GST_OBJECT_UNLOCK (object);
}

void
run_class_init (GstElementClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  object_class->set_property = run_set_vehicle;
  object_class->get_property = run_get_vehicle;

  const char *blurb = "The vehicle file, with the sensors' mounts and noise; it serves the whole pipeline";
  GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | SUBSEA_PARAM_LOCATION;
  g_object_class_install_property (object_class, 1, g_param_spec_string ("vehicle", NULL, blurb, NULL, flags));
}

void
run_class_add_pad (GstElementClass *klass, const char *name, GstPadDirection direction, GstPadPresence presence,
                   GType pad_type)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (SUBSEA_CAPS);
  GST_MINI_OBJECT_FLAG_SET (caps, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
  gst_element_class_add_pad_template (klass,
                                      gst_pad_template_new_with_gtype (name, direction, presence, caps, pad_type));
}

/* Messages. */

/* Posts @error, frees it, and ends the run. */
static GstFlowReturn
fail (SubseaRun *run, GError *error)
{
  static const GstResourceError codes[] = {
    [NAV_ERROR_INPUT] = GST_RESOURCE_ERROR_READ,
    [NAV_ERROR_OUTPUT] = GST_RESOURCE_ERROR_WRITE,
    [NAV_ERROR_SETTING] = GST_RESOURCE_ERROR_SETTINGS,
  };

  if (run->shared)
    shared_state_fail (run->shared);
  if (error->domain == NAV_ERROR)
    post_text (run->element, GST_MESSAGE_ERROR, GST_RESOURCE_ERROR, codes[error->code], error->message);
  else
    post_text (run->element, GST_MESSAGE_ERROR, error->domain, error->code, error->message);

  g_error_free (error);
  run->flow = GST_FLOW_ERROR;
  return run->flow;
}

void
subsea_run_warn (SubseaRun *run, const char *text)
{
  if (shared_state_add_warning (run->shared, run->element, text))
    post_text (run->element, GST_MESSAGE_WARNING, GST_STREAM_ERROR, GST_STREAM_ERROR_FAILED, text);
}

void
subsea_run_warn_unused_input (SubseaRun *run, const char *text)
{
  if (shared_state_add_warning (run->shared, run->element, text))
    post_text (run->element, GST_MESSAGE_WARNING, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_OPEN_READ, text);
}

GStrv
subsea_run_get_warnings (SubseaRun *run)
{
  return shared_state_get_warnings (run->shared);
}

void
subsea_run_summarize (SubseaRun *run, GVariant *figures)
{
  g_autoptr (GVariant) held = g_variant_ref_sink (figures);

  shared_state_add_figures (run->shared, held);
  post_fields (run->element, gst_structure_new (SUBSEA_SUMMARY_MESSAGE, "figures", G_TYPE_VARIANT, held, NULL));
}

GVariant *
subsea_run_get_figures (SubseaRun *run)
{
  return shared_state_get_figures (run->shared);
}

/* Output. */

void
subsea_run_emit_buffer (SubseaRun *run, GstBuffer *buffer)
{
  if (run->flow == GST_FLOW_OK && run->push)
    run->flow = run->push (run->element, buffer);
  else
    gst_buffer_unref (buffer);
}

GstFlowReturn
run_flush (SubseaRun *run)
{
  GstBuffer *buffer = batch_take (&run->batch);

  if (buffer) {
    GST_BUFFER_PTS (buffer) = GST_CLOCK_TIME_IS_VALID (run->input_time)
                                  ? run->input_time
                                  : shared_state_since_origin (run->shared, run->batch.first_time);
    subsea_run_emit_buffer (run, buffer);
  }
  return run->flow;
}

static void
add_to_batch (SubseaRun *run, const SubseaRecord *record)
{
  if (!batch_has_room (&run->batch, record))
    run_flush (run);
  batch_add (&run->batch, record);
}

void
subsea_run_emit (SubseaRun *run, const SubseaRecord *record)
{
  g_return_if_fail (record->size >= sizeof *record && record->size % 8 == 0);
  if (!run->push || run->flow != GST_FLOW_OK)
    return;

  /* A source's stream starts with the vehicle file, so that a recording of it is complete. */
  const char *vehicle = run->has_emitted ? NULL : subsea_run_get_vehicle (run, NULL);
  if (vehicle && record->kind != SUBSEA_KIND_VEHICLE &&
      GST_OBJECT_FLAG_IS_SET (run->element, GST_ELEMENT_FLAG_SOURCE)) {
    g_autofree SubseaText *text = text_record_new (SUBSEA_KIND_VEHICLE, record->time, vehicle);
    add_to_batch (run, &text->header);
  }

  run->has_emitted = TRUE;
  add_to_batch (run, record);
}

/* The life of the processor. */

const char *
subsea_run_get_vehicle (SubseaRun *run, const char **name)
{
  const GstStructure *fields = run->vehicle ? gst_context_get_structure (run->vehicle) : NULL;

  if (name)
    *name =
        fields && gst_structure_has_field (fields, "name") ? gst_structure_get_string (fields, "name") : "vehicle";
  return fields ? gst_structure_get_string (fields, "text") : NULL;
}

static gboolean
offer_vehicle (SubseaRun *run)
{
  g_autofree char *location = NULL;
  GError *error = NULL;

  g_object_get (run->element, "vehicle", &location, NULL);
  if (location && !shared_vehicle_offer (run->element, location, &error))
    fail (run, error);
  return error == NULL;
}

static GSList *
take_controls (SubseaRun *run)
{
  GST_OBJECT_LOCK (run->element);
  GSList *controls = g_atomic_pointer_exchange (&run->controls, NULL);
  GST_OBJECT_UNLOCK (run->element);
  return controls;
}

static void
stop (SubseaRun *run)
{
  if (!run->methods)
    return;
  if (run->methods->stop)
    run->methods->stop (SUBSEA_PROCESSOR (run->element));

  run->methods = NULL;
  g_slist_free_full (take_controls (run), g_free);
  batch_clear (&run->batch);
  g_clear_pointer (&run->vehicle, gst_context_unref);
  g_clear_pointer (&run->shared, shared_state_leave);
}

static gboolean
start (SubseaRun *run)
{
  g_return_val_if_fail (SUBSEA_IS_PROCESSOR (run->element), FALSE);

  run->methods = SUBSEA_PROCESSOR_GET_IFACE (run->element);
  run->shared = shared_state_join (run->element);
  run->vehicle = shared_vehicle_find (run->element);
  run->flow = GST_FLOW_OK;
  run->input_time = GST_CLOCK_TIME_NONE;
  run->progress = 0;
  run->has_emitted = FALSE;
  g_atomic_int_set (&run->has_finished, FALSE);

  GError *error = NULL;
  if (run->methods->start && !run->methods->start (SUBSEA_PROCESSOR (run->element), run, &error)) {
    fail (run, error);
    stop (run);
  }
  return run->methods != NULL;
}

gboolean
run_restart (SubseaRun *run)
{
  stop (run);
  return start (run);
}

GstStateChangeReturn
run_change_state (GstElement *element, GstStateChange transition, GstElementClass *parent)
{
  SubseaRun *run = run_of (element);

  /* Every element is READY before any starts, so the vehicle file reaches all, whichever holds it. */
  if (transition == GST_STATE_CHANGE_NULL_TO_READY && !offer_vehicle (run))
    return GST_STATE_CHANGE_FAILURE;
  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED && !start (run))
    return GST_STATE_CHANGE_FAILURE;

  GstStateChangeReturn result = parent->change_state (element, transition);

  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY ||
      (transition == GST_STATE_CHANGE_READY_TO_PAUSED && result == GST_STATE_CHANGE_FAILURE))
    stop (run);
  return result;
}

/* Input. */

gboolean
run_check_records (SubseaRun *run, const guint8 *data, gsize size)
{
  gsize sound = records_measure_sound (data, size);

  if (sound < size)
    fail (run,
          g_error_new (NAV_ERROR, NAV_ERROR_INPUT,
                       "%s got a buffer with no whole, aligned record at byte %zu. Check the element before it.",
                       GST_ELEMENT_NAME (run->element), sound));
  return sound == size;
}

static GstFlowReturn
process (SubseaRun *run, SubseaRecord *record)
{
  GError *error = NULL;

  if (run->flow != GST_FLOW_OK)
    return run->flow;
  if (!run->methods->process)
    subsea_run_emit (run, record);
  else if (!run->methods->process ((SubseaProcessor *) run->element, record, &error))
    return fail (run, error);
  return run->flow;
}

void
run_add_control (SubseaRun *run, const char *text)
{
  GST_OBJECT_LOCK (run->element);
  g_atomic_pointer_set (&run->controls, g_slist_append (run->controls, g_strdup (text)));
  GST_OBJECT_UNLOCK (run->element);
}

gboolean
run_has_finished (SubseaRun *run)
{
  return g_atomic_int_get (&run->has_finished);
}

GstFlowReturn
run_process (SubseaRun *run, SubseaRecord *record)
{
  if (G_UNLIKELY (g_atomic_pointer_get (&run->controls)) && !(record->flags & SUBSEA_RECORD_LATE)) {
    for (GSList *texts = take_controls (run); texts; texts = g_slist_delete_link (texts, texts)) {
      g_autofree char *text = texts->data;
      g_autofree SubseaText *change = text_record_new (SUBSEA_KIND_CONTROL, record->time, text);
      process (run, &change->header);
    }
  }
  return process (run, record);
}

GstFlowReturn
run_process_writable_buffer (SubseaRun *run, GstBuffer *buffer)
{
  GstMapInfo map;

  if (!gst_buffer_map (buffer, &map, GST_MAP_READWRITE))
    return fail (run, g_error_new (NAV_ERROR, NAV_ERROR_INPUT, "A buffer of records cannot be mapped."));

  /* Only an error lasts. An unlinked pad, for one, may have been linked since. */
  if (run->flow != GST_FLOW_ERROR)
    run->flow = GST_FLOW_OK;
  run->input_time = GST_BUFFER_PTS (buffer);

  if (run_check_records (run, map.data, map.size)) {
    for (gsize offset = 0; offset < map.size;)
      run_process (run, records_next (map.data, &offset));
  }
  gst_buffer_unmap (buffer, &map);
  return run_flush (run);
}

GstFlowReturn
run_process_buffer (SubseaRun *run, GstBuffer *buffer)
{
  g_autoptr (GstBuffer) own = gst_buffer_make_writable (buffer);
  return run_process_writable_buffer (run, own);
}

GstFlowReturn
run_produce (SubseaRun *run)
{
  GError *error = NULL;
  double progress = 1;

  if (run->methods->produce && !run->methods->produce (SUBSEA_PROCESSOR (run->element), &progress, &error))
    return fail (run, error);

  if (progress >= MIN (run->progress + PROGRESS_STEP, 1)) {
    post_fields (run->element,
                 gst_structure_new (SUBSEA_PROGRESS_MESSAGE, "fraction", G_TYPE_DOUBLE, progress, NULL));
    run->progress = progress;
  }
  if (progress >= 1 && run_finish (run) == GST_FLOW_OK)
    return GST_FLOW_EOS;
  return run->flow;
}

GstFlowReturn
run_finish (SubseaRun *run)
{
  GError *error = NULL;

  if (!run->methods || run->has_finished || subsea_pipeline_has_failed (run->element))
    return run->flow;

  g_atomic_int_set (&run->has_finished, TRUE);
  if (run->methods->finish && !run->methods->finish (SUBSEA_PROCESSOR (run->element), &error))
    return fail (run, error);
  return run_flush (run);
}
