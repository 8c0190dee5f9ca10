/* partial-sink: writes the patches of one share, and what the pipeline says of it, as a partial mosaic. */
#include "element.h"
#include "partial-writer.h"
#include "plan.h"

typedef struct {
  char *location;
} Options;

/* Keeps an account of the pipeline's messages until the stream ends, for the writer after it. */
typedef struct {
  Stage stage;
  GstBus *bus; /* NULL when it does not listen */
  GMutex lock;
  ShareAccount account;
} Listener;

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (Options, location), "The partial mosaic to write" },
  { NULL },
};

/* Any of the pipeline's threads calls this. */
static void
hear (GstBus *bus, GstMessage *message, Listener *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  g_autoptr (GError) warning = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
    gst_message_parse_warning (message, &warning, NULL);
    gboolean is_unused = g_error_matches (warning, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_OPEN_READ);
    KeptNote note = { is_unused ? NOTE_UNUSED_INPUT : NOTE_WARNING, g_strdup (warning->message) };
    g_array_append_val (self->account.notes, note);
  } else if (gst_message_has_name (message, SUBSEA_SUMMARY_MESSAGE)) {
    const GValue *figures = gst_structure_get_value (gst_message_get_structure (message), "figures");
    g_variant_lookup (g_value_get_variant (figures), "pings", "t", &self->account.pings);
  }
}

static void
stop_listening (Stage *stage)
{
  Listener *self = (Listener *) stage;
  g_autoptr (GstBus) bus = g_steal_pointer (&self->bus);
  if (!bus)
    return;

  g_signal_handlers_disconnect_by_data (bus, self);
  gst_bus_disable_sync_message_emission (bus);
}

static void
clear (Stage *stage)
{
  Listener *self = (Listener *) stage;

  stop_listening (stage);
  for (guint i = 0; i < self->account.notes->len; i++)
    g_free (g_array_index (self->account.notes, KeptNote, i).text);
  g_array_unref (self->account.notes);
}

static Stage *
build (GstElement *element, gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = stage_emit, .finish = stop_listening, .clear = clear };
  Listener *listener = stage_new (&klass, sizeof *listener, notes);
  g_autoptr (GstObject) pipeline = gst_element_get_parent (element);
  Plan plan = pipeline ? plan_of_pipeline (GST_BIN (pipeline)) : (Plan){ 0 };

  listener->account.notes = g_array_new (FALSE, FALSE, sizeof (KeptNote));
  listener->bus = pipeline ? gst_element_get_bus (GST_ELEMENT (pipeline)) : NULL;
  if (listener->bus) {
    gst_bus_enable_sync_message_emission (listener->bus);
    g_signal_connect (listener->bus, "sync-message", G_CALLBACK (hear), listener);
  }

  const char *location = ((const Options *) data)->location;
  return stage_chain (&listener->stage, partial_writer_new (location, plan.digest, &listener->account, notes),
                      NULL);
}

const Element partial_sink_element = {
  .name = "partial-sink",
  .title = "Partial mosaic writer",
  .description = "Writes the patches of one share of a survey's files, for partial-src to join with the others",
  .example = "sss-src location=survey.xtf share=1/1 ! cartesian-mapper ! partial-sink location=1.partial",
  .base = subsea_sink_get_type,
  .options_size = sizeof (Options),
  .properties = properties,
  .build_for = build,
};
