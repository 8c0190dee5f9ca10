/* A pipeline inside an application: a description and its variables in, signals on a main context out. */
#include <subsea/subsea.h>

#include "app-sink.h"
#include "app-src.h"
#include "assembly.h"
#include "inbox.h"
#include "routing.h"
#include "text.h"

#define DESCRIPTION_NAME "The description"
#define LONGEST_TURN_US 5000 /* then the main context's other sources have theirs */

struct _SubseaPipeline {
  GObject parent;
  char *text;
  Description *whole; /* with all its lines */
  Variables *variables;
  GPtrArray *inputs;

  /* From the start on. */
  Description *chosen;
  GstElement *bin;
  SubseaAppSrc *source; /* the bin owns it */
  Inbox *inbox;
  GVariantDict *figures;
  GError *failure;
  gboolean is_stopped;
};

G_DEFINE_FINAL_TYPE (SubseaPipeline, subsea_pipeline, G_TYPE_OBJECT)

enum {
  POSE,
  PING,
  LANDMARK,
  RECORD,
  WARNING,
  MESSAGE,
  SUMMARY,
  ENDED,
  SIGNAL_COUNT
};
static guint signals[SIGNAL_COUNT];

/* In the streaming threads. */

static guint
signal_for (const SubseaRecord *record)
{
  return signals[record->kind == SUBSEA_KIND_POSE       ? POSE
                 : record->kind == SUBSEA_KIND_PING     ? PING
                 : record->kind == SUBSEA_KIND_LANDMARK ? LANDMARK
                                                        : RECORD];
}

static void
post_record (const SubseaRecord *record, gpointer data)
{
  SubseaPipeline *self = data;

  if (g_signal_has_handler_pending (self, signal_for (record), 0, TRUE))
    inbox_add_record (self->inbox, record);
}

static GstBusSyncReply
post_message (GstBus *bus, GstMessage *message, gpointer inbox)
{
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS || GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR ||
      GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING || GST_MESSAGE_TYPE (message) == GST_MESSAGE_ELEMENT)
    inbox_add_message (inbox, message);
  gst_message_unref (message);
  return GST_BUS_DROP;
}

/* On the main context. */

/* What the elements say as they stop still reaches the inbox. */
static void
halt (SubseaPipeline *self)
{
  inbox_close (self->inbox);
  if (self->source)
    app_src_end (self->source);
  gst_element_set_state (self->bin, GST_STATE_NULL);
}

static void
add_figures (SubseaPipeline *self, const GstStructure *fields)
{
  GVariantIter all;
  const char *name;
  GVariant *value;

  g_variant_iter_init (&all, g_value_get_variant (gst_structure_get_value (fields, "figures")));
  while (g_variant_iter_loop (&all, "{&sv}", &name, &value))
    g_variant_dict_insert_value (self->figures, name, value);
}

/* Returns whether the letter ends the run. */
static gboolean
read_letter (SubseaPipeline *self, const Letter *letter)
{
  GstMessage *message = letter->message;
  g_autoptr (GError) warning = NULL;

  if (letter->record) {
    g_signal_emit (self, signal_for (letter->record), 0, letter->record);
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
    gst_message_parse_warning (message, &warning, NULL);
    g_signal_emit (self, signals[WARNING], 0, warning->message);
  } else if (gst_message_has_name (message, SUBSEA_SUMMARY_MESSAGE)) {
    add_figures (self, gst_message_get_structure (message));
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ELEMENT) {
    g_signal_emit (self, signals[MESSAGE], 0, message);
  } else {
    /* The errors that follow the first only say that the stream has stopped. */
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR && !self->failure)
      gst_message_parse_error (message, &self->failure, NULL);
    return TRUE;
  }
  return FALSE;
}

static void
report_dropped (SubseaPipeline *self)
{
  guint64 dropped = inbox_take_dropped (self->inbox);
  if (dropped == 0 || self->is_stopped)
    return;

  g_autofree char *text = g_strdup_printf (
      "The application fell behind the live stream, and missed %s records. Do less in its handlers.",
      text_count (dropped).text);
  g_signal_emit (self, signals[WARNING], 0, text);
}

static void
end (SubseaPipeline *self)
{
  halt (self);
  for (Letter *letter; !self->is_stopped && (letter = inbox_take (self->inbox)); letter_free (letter))
    read_letter (self, letter);
  report_dropped (self);

  g_autoptr (GVariant) figures = g_variant_ref_sink (g_variant_dict_end (self->figures));
  if (!self->is_stopped && !self->failure)
    g_signal_emit (self, signals[SUMMARY], 0, figures);
  if (!self->is_stopped)
    g_signal_emit (self, signals[ENDED], 0, self->failure);
  subsea_pipeline_stop (self);
}

/* A handler may stop the pipeline, or drop its last reference. */
static gboolean
deliver (gpointer data)
{
  g_autoptr (SubseaPipeline) self = g_object_ref (data);
  gint64 deadline = g_get_monotonic_time () + LONGEST_TURN_US;

  report_dropped (self);
  while (!self->is_stopped && g_get_monotonic_time () < deadline) {
    g_autoptr (Letter) letter = inbox_take (self->inbox);
    if (!letter)
      break;
    if (read_letter (self, letter))
      end (self);
  }
  return G_SOURCE_CONTINUE;
}

/* Before the start. */

SubseaPipeline *
subsea_pipeline_new (const char *description, GError **error)
{
  g_return_val_if_fail (description != NULL, NULL);
  if (!subsea_init (error))
    return NULL;

  g_autoptr (SubseaPipeline) self = g_object_new (SUBSEA_TYPE_PIPELINE, NULL);
  self->text = g_strdup (description);
  self->whole = description_new (description, DESCRIPTION_NAME, NULL, error);
  return self->whole && description_check_properties (self->whole, error) ? g_steal_pointer (&self) : NULL;
}

void
subsea_pipeline_add_input (SubseaPipeline *self, const char *location)
{
  g_return_if_fail (SUBSEA_IS_PIPELINE (self) && !self->bin && location != NULL);
  g_ptr_array_add (self->inputs, g_strdup (location));
}

gboolean
subsea_pipeline_set (SubseaPipeline *self, const char *variable, const char *value, GError **error)
{
  g_return_val_if_fail (SUBSEA_IS_PIPELINE (self) && self->whole && variable && value, FALSE);
  gboolean is_switch = g_hash_table_contains (self->whole->switches, variable);

  if (g_str_equal (variable, INPUTS))
    return pipeline_refuse (error, SUBSEA_PIPELINE_ERROR_USAGE, "Add the inputs with subsea_pipeline_add_input.");
  if (!is_switch && !description_uses (self->whole, variable)) {
    g_set_error (error, SUBSEA_PIPELINE_ERROR, SUBSEA_PIPELINE_ERROR_USAGE,
                 "The description has no variable \"%s\".", variable);
    return FALSE;
  }
  if (self->bin)
    return assembly_change (self->chosen, self->bin, variable, value, error);
  if (is_switch && !g_str_equal (value, "true") && !g_str_equal (value, "false"))
    return pipeline_refuse (error, SUBSEA_PIPELINE_ERROR_USAGE, "A switch is \"true\" or \"false\".");

  g_hash_table_remove (self->variables, variable);
  if (!is_switch || g_str_equal (value, "true"))
    variables_append (self->variables, variable, value);
  return TRUE;
}

static gboolean
build (SubseaPipeline *self, GError **error)
{
  g_autoptr (Variables) variables = variables_copy (self->variables);
  variables_add_defaults (variables, self->whole);

  if (description_uses (self->whole, INPUTS) != (self->inputs->len > 0))
    return pipeline_refuse (error, SUBSEA_PIPELINE_ERROR_USAGE,
                            self->inputs->len > 0 ? "The description has no ${inputs}."
                                                  : "No input has been added.");
  route_inputs (variables, self->whole, (GStrv) self->inputs->pdata);

  g_clear_pointer (&self->chosen, description_free);
  self->chosen = description_new (self->text, DESCRIPTION_NAME, variables, error);
  self->bin = self->chosen ? assembly_new (self->chosen, variables, error) : NULL;
  return self->bin != NULL;
}

static gboolean
connect_elements (SubseaPipeline *self, GError **error)
{
  for (GList *child = GST_BIN_CHILDREN (self->bin); child; child = child->next) {
    if (SUBSEA_IS_APP_SINK (child->data))
      app_sink_connect (child->data, post_record, self);
    if (SUBSEA_IS_APP_SRC (child->data) && self->source)
      return pipeline_refuse (error, SUBSEA_PIPELINE_ERROR_USAGE, "The description has more than one app-src.");
    if (SUBSEA_IS_APP_SRC (child->data))
      self->source = child->data;
  }
  return TRUE;
}

/* Passes on the error with which an element refused to start, after the warnings that came before it. */
static void
explain_refusal (SubseaPipeline *self, GError **error)
{
  halt (self);
  for (Letter *letter; (letter = inbox_take (self->inbox)); letter_free (letter))
    read_letter (self, letter);

  if (self->failure)
    g_propagate_error (error, g_steal_pointer (&self->failure));
  else
    pipeline_refuse (error, SUBSEA_PIPELINE_ERROR_FAILED, "The pipeline could not start.");
}

static gboolean
play (SubseaPipeline *self, GError **error)
{
  GstStateChangeReturn result = gst_element_set_state (self->bin, GST_STATE_PAUSED);
  inbox_set_live (self->inbox, result == GST_STATE_CHANGE_NO_PREROLL);

  if (result != GST_STATE_CHANGE_FAILURE &&
      gst_element_set_state (self->bin, GST_STATE_PLAYING) != GST_STATE_CHANGE_FAILURE)
    return TRUE;

  explain_refusal (self, error);
  return FALSE;
}

gboolean
subsea_pipeline_start (SubseaPipeline *self, GError **error)
{
  g_return_val_if_fail (SUBSEA_IS_PIPELINE (self) && self->whole, FALSE);

  if (self->bin || self->is_stopped)
    return pipeline_refuse (error, SUBSEA_PIPELINE_ERROR_USAGE, "A pipeline runs only once. Make a new one.");
  if (!build (self, error))
    return FALSE;

  g_autoptr (GstBus) bus = gst_element_get_bus (self->bin);
  self->inbox = inbox_new ();
  gst_bus_set_sync_handler (bus, post_message, g_source_ref ((GSource *) self->inbox),
                            (GDestroyNotify) g_source_unref);
  g_source_set_callback ((GSource *) self->inbox, deliver, self, NULL);
  g_source_attach ((GSource *) self->inbox, g_main_context_get_thread_default ());

  if (connect_elements (self, error) && play (self, error))
    return TRUE;
  subsea_pipeline_stop (self);
  return FALSE;
}

/* While it plays. */

gboolean
subsea_pipeline_push (SubseaPipeline *self, const SubseaRecord *record, GError **error)
{
  g_return_val_if_fail (SUBSEA_IS_PIPELINE (self) && record != NULL, FALSE);

  if (!self->source)
    return pipeline_refuse (error, SUBSEA_PIPELINE_ERROR_USAGE,
                            "Only a started pipeline with an app-src takes records.");
  return app_src_push (self->source, record, error);
}

void
subsea_pipeline_end_input (SubseaPipeline *self)
{
  g_return_if_fail (SUBSEA_IS_PIPELINE (self));

  if (self->source)
    app_src_end (self->source);
}

/* It may wait for a source, which may wait for the main context, so it has a thread of its own. */
static void
send_end (GstElement *source, gpointer data)
{
  gst_element_send_event (source, gst_event_new_eos ());
}

void
subsea_pipeline_interrupt (SubseaPipeline *self)
{
  g_return_if_fail (SUBSEA_IS_PIPELINE (self) && self->bin);

  subsea_pipeline_end_input (self);
  for (GList *child = GST_BIN_CHILDREN (self->bin); child && !self->is_stopped; child = child->next)
    if (GST_OBJECT_FLAG_IS_SET (child->data, GST_ELEMENT_FLAG_SOURCE) && child->data != self->source)
      gst_element_call_async (child->data, send_end, NULL, NULL);
}

void
subsea_pipeline_stop (SubseaPipeline *self)
{
  g_return_if_fail (SUBSEA_IS_PIPELINE (self));

  if (self->bin && !self->is_stopped) {
    halt (self);
    g_source_destroy ((GSource *) self->inbox);
  }
  self->is_stopped = TRUE;
}

GstBin *
subsea_pipeline_get_bin (SubseaPipeline *self)
{
  g_return_val_if_fail (SUBSEA_IS_PIPELINE (self), NULL);
  return GST_BIN (self->bin);
}

/* The object. */

static void
dispose (GObject *object)
{
  subsea_pipeline_stop (SUBSEA_PIPELINE (object));
  G_OBJECT_CLASS (subsea_pipeline_parent_class)->dispose (object);
}

static void
finalize (GObject *object)
{
  SubseaPipeline *self = SUBSEA_PIPELINE (object);

  gst_clear_object (&self->bin);
  if (self->inbox)
    g_source_unref ((GSource *) self->inbox);
  g_clear_pointer (&self->chosen, description_free);
  g_clear_pointer (&self->whole, description_free);
  g_clear_error (&self->failure);
  g_variant_dict_unref (self->figures);
  g_ptr_array_unref (self->inputs);
  g_hash_table_unref (self->variables);
  g_free (self->text);
  G_OBJECT_CLASS (subsea_pipeline_parent_class)->finalize (object);
}

/* Handlers borrow the argument. */
static guint
add_signal (const char *name, GType argument)
{
  return g_signal_new (name, SUBSEA_TYPE_PIPELINE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                       argument | G_SIGNAL_TYPE_STATIC_SCOPE);
}

static void
subsea_pipeline_class_init (SubseaPipelineClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = dispose;
  G_OBJECT_CLASS (klass)->finalize = finalize;

  signals[POSE] = add_signal ("pose", subsea_track_point_get_type ());
  signals[PING] = add_signal ("ping", subsea_ping_get_type ());
  signals[LANDMARK] = add_signal ("landmark", subsea_landmark_get_type ());
  signals[RECORD] = add_signal ("record", subsea_record_get_type ());
  signals[WARNING] = add_signal ("warning", G_TYPE_STRING);
  signals[MESSAGE] = add_signal ("message", gst_message_get_type ());
  signals[SUMMARY] = add_signal ("summary", G_TYPE_VARIANT);

  /**
   * SubseaPipeline::ended:
   * @self: the pipeline, which has stopped
   * @error: (nullable): why it failed, if it did
   */
  signals[ENDED] = add_signal ("ended", G_TYPE_ERROR);
}

static void
subsea_pipeline_init (SubseaPipeline *self)
{
  self->variables = variables_new ();
  self->inputs = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  self->figures = g_variant_dict_new (NULL);
}
