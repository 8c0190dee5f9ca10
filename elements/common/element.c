/* Makes a GStreamer element out of an Element. */
#include "element.h"

#include "share.h"

#include <subsea/control.h>

#define ELEMENT_QUARK g_quark_from_static_string ("subsea-element") /* among the data of its GType */

typedef struct {
  const Element *element;

  /* Guarded by the object's lock. */
  gpointer options;
  gboolean is_running;
  gboolean has_changes; /* of direct controls; atomic */

  /* From start to stop. */
  SubseaRun *run;
  gpointer options_in_use;
  Vehicle *vehicle;
  Notes *notes;
  Stage *chain;
} Instance;

GQuark instance_quark (void);
G_DEFINE_QUARK (subsea_instance, instance)

static Instance *
instance_of (gpointer object)
{
  return g_object_get_qdata (object, instance_quark ());
}

static void
forward_note (NoteKind kind, const char *text, gpointer data)
{
  if (kind == NOTE_UNUSED_INPUT)
    subsea_run_warn_unused_input (data, text);
  else
    subsea_run_warn (data, text);
}

static void
forward_record (SubseaRecord *record, gpointer data)
{
  Instance *self = data;

  if (!self->element->convert) {
    subsea_run_emit (self->run, record);
    return;
  }

  GstBuffer *buffer = self->element->convert (self->options_in_use, record);
  if (buffer)
    subsea_run_emit_buffer (self->run, buffer);
}

static gboolean
check (const Instance *self, GError **error)
{
  const GError *failure = notes_error (self->notes);
  if (failure)
    g_propagate_error (error, g_error_copy (failure));
  return failure == NULL;
}

static gboolean
start (SubseaProcessor *processor, SubseaRun *run, GError **error)
{
  Instance *self = instance_of (processor);
  const Element *element = self->element;

  GST_OBJECT_LOCK (processor);
  self->options_in_use = options_copy (element->properties, self->options, element->options_size);
  self->is_running = TRUE;
  GST_OBJECT_UNLOCK (processor);

  const char *vehicle_name = NULL;
  const char *vehicle_text = subsea_run_get_vehicle (run, &vehicle_name);
  self->run = run;
  self->notes = notes_new (forward_note, run);
  self->vehicle = vehicle_new (vehicle_text, vehicle_name, error);
  if (!self->vehicle)
    return FALSE;

  Stage *end = stage_new_callback (forward_record, self, self->notes);
  Stage *built = element->build ? element->build (self->options_in_use, self->vehicle, self->notes) : NULL;
  if (element->build_for)
    built = element->build_for (GST_ELEMENT (processor), self->options_in_use, self->vehicle, self->notes);
  self->chain = built ? stage_chain (built, end, NULL) : end;
  return check (self, error);
}

static void
follow_direct_controls (SubseaProcessor *processor, Instance *self)
{
  if (G_LIKELY (!g_atomic_int_get (&self->has_changes)))
    return;

  GST_OBJECT_LOCK (processor);
  g_atomic_int_set (&self->has_changes, FALSE);
  for (const Property *property = self->element->properties; property->name; property++) {
    if (property->control != CONTROL_DIRECT)
      continue;

    GParamSpec *spec = g_object_class_find_property (G_OBJECT_GET_CLASS (processor), property->name);
    g_auto (GValue) value = G_VALUE_INIT;
    property_get (property, self->options, g_value_init (&value, spec->value_type));
    property_set (property, self->options_in_use, &value);
  }
  GST_OBJECT_UNLOCK (processor);
}

/* The property keeps the value that it was given, so that each replay starts alike. */
static void
follow_recorded_control (SubseaProcessor *processor, Instance *self, const SubseaRecord *record)
{
  g_auto (GValue) value = G_VALUE_INIT;
  GParamSpec *spec = subsea_control_read (GST_ELEMENT (processor), record, &value);

  for (const Property *property = self->element->properties; spec && property && property->name; property++)
    if (property->control == CONTROL_RECORDED && g_str_equal (property->name, spec->name))
      property_set (property, self->options_in_use, &value);
}

static gboolean
produce (SubseaProcessor *processor, double *progress, GError **error)
{
  Instance *self = instance_of (processor);

  follow_direct_controls (processor, self);
  *progress = self->chain->klass->produce (self->chain);
  return check (self, error);
}

static gboolean
process (SubseaProcessor *processor, SubseaRecord *record, GError **error)
{
  Instance *self = instance_of (processor);

  follow_direct_controls (processor, self);
  if (record->kind == SUBSEA_KIND_CONTROL)
    follow_recorded_control (processor, self, record);
  notes_follow_share (self->notes, record);
  stage_push (self->chain, record);
  return check (self, error);
}

static void
take_earlier_figures (Instance *self)
{
  g_autoptr (GVariant) figures = subsea_run_get_figures (self->run);
  GVariantIter all;
  const char *name;
  GVariant *value;

  for (g_variant_iter_init (&all, figures); g_variant_iter_loop (&all, "{&sv}", &name, &value);)
    notes_figure (self->notes, name, value);
}

static gboolean
finish (SubseaProcessor *processor, GError **error)
{
  Instance *self = instance_of (processor);
  g_auto (GStrv) warnings = subsea_run_get_warnings (self->run);
  notes_set_warnings (self->notes, (const char *const *) warnings);
  if (self->element->reports_figures)
    take_earlier_figures (self);
  stage_finish (self->chain);

  g_autoptr (GVariant) figures = g_variant_ref_sink (notes_summary (self->notes));
  if (g_variant_n_children (figures) > 0)
    subsea_run_summarize (self->run, figures);
  return check (self, error);
}

static void
stop (SubseaProcessor *processor)
{
  Instance *self = instance_of (processor);

  GST_OBJECT_LOCK (processor);
  self->is_running = FALSE;
  GST_OBJECT_UNLOCK (processor);

  notes_flush (self->notes);
  g_clear_pointer (&self->chain, stage_free);
  g_clear_pointer (&self->notes, notes_free);
  g_clear_pointer (&self->vehicle, vehicle_free);
  options_free (self->element->properties, g_steal_pointer (&self->options_in_use));
}

static GstStateChangeReturn
change_state_and_prepare (GstElement *object, GstStateChange transition)
{
  Instance *self = instance_of (object);
  const Element *element = self->element;
  GstStateChangeReturn result =
      GST_ELEMENT_CLASS (g_type_class_peek (element->base ()))->change_state (object, transition);

  if (transition == GST_STATE_CHANGE_NULL_TO_READY && result != GST_STATE_CHANGE_FAILURE) {
    GST_OBJECT_LOCK (object);
    gpointer options = options_copy (element->properties, self->options, element->options_size);
    GST_OBJECT_UNLOCK (object);

    element->prepare (object, options);
    options_free (element->properties, options);
  }
  return result;
}

static GstCaps *
get_output_caps (SubseaFilter *filter)
{
  Instance *self = instance_of (filter);
  return self->element->get_output_caps (self->options_in_use);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  Instance *self = instance_of (object);
  const Property *property = &self->element->properties[id - 1];

  GST_OBJECT_LOCK (object);
  property_set (property, self->options, value);
  Control control = self->is_running ? property->control : CONTROL_NONE;
  GST_OBJECT_UNLOCK (object);

  if (control == CONTROL_DIRECT)
    g_atomic_int_set (&self->has_changes, TRUE);
  if (control == CONTROL_RECORDED)
    subsea_control_request (GST_ELEMENT (object), property->name, value);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  Instance *self = instance_of (object);

  GST_OBJECT_LOCK (object);
  property_get (&self->element->properties[id - 1], self->options, value);
  GST_OBJECT_UNLOCK (object);
}

static gpointer
new_default_options (const Element *element)
{
  gpointer options =
      element->defaults ? g_memdup2 (element->defaults, element->options_size) : g_malloc0 (element->options_size);
  if (element->set_defaults)
    element->set_defaults (options);
  return options;
}

static void
free_instance (gpointer data)
{
  Instance *self = data;
  options_free (self->element->properties, self->options);
  g_free (self);
}

static void
instance_init (GTypeInstance *object, gpointer klass)
{
  Instance *self = g_new0 (Instance, 1);
  self->element = g_type_get_qdata (G_TYPE_FROM_CLASS (klass), ELEMENT_QUARK);
  self->options = new_default_options (self->element);
  g_object_set_qdata_full (G_OBJECT (object), instance_quark (), self, free_instance);
}

static void
describe_class (gpointer klass, gpointer data)
{
  const Element *element = data;
  gboolean is_source = g_str_has_suffix (element->name, "-src"),
           is_sink = g_str_has_suffix (element->name, "-sink");
  const char *category = is_source ? "Source/Subsea" : is_sink ? "Sink/Subsea" : "Filter/Subsea";

  gst_element_class_set_static_metadata (klass, element->title, category, element->description,
                                         "The Subsea authors");
  if (element->example)
    gst_element_class_add_static_metadata (klass, "example", element->example);
}

static void
class_init (gpointer klass, gpointer data)
{
  const Element *element = data;
  g_autofree gpointer defaults = new_default_options (element);

  describe_class (klass, data);
  G_OBJECT_CLASS (klass)->set_property = set_property;
  G_OBJECT_CLASS (klass)->get_property = get_property;
  for (guint i = 0; element->properties && element->properties[i].name; i++) {
    GParamSpec *spec = property_new_spec (&element->properties[i], G_OBJECT_CLASS_NAME (klass), defaults);
    g_object_class_install_property (klass, i + 1, spec);
  }

  if (element->prepare)
    GST_ELEMENT_CLASS (klass)->change_state = change_state_and_prepare;

  if (element->output_template) {
    g_autoptr (GstCaps) caps = gst_caps_from_string (element->output_template);
    GST_MINI_OBJECT_FLAG_SET (caps, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
    gst_element_class_add_pad_template (klass, gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));
    SUBSEA_FILTER_CLASS (klass)->get_output_caps = get_output_caps;
  }
}

static void
processor_init (gpointer interface, gpointer data)
{
  SubseaProcessorInterface *methods = interface;
  methods->start = start;
  methods->produce = produce;
  methods->process = process;
  methods->finish = finish;
  methods->stop = stop;
}

gboolean
element_register (GstPlugin *plugin, const Element *element)
{
  g_autofree char *type_name = g_strconcat ("Subsea-", element->name, NULL);
  GType type = g_type_from_name (type_name);

  if (!type) {
    GTypeQuery base;
    g_type_query (element->own_type ? element->own_type () : element->base (), &base);
    GTypeInfo info = { .class_size = base.class_size, .instance_size = base.instance_size, .class_data = element };
    info.class_init = element->own_type ? describe_class : class_init;
    info.instance_init = element->own_type ? NULL : instance_init;

    type = g_type_register_static (base.type, type_name, &info, 0);
    g_type_set_qdata (type, ELEMENT_QUARK, (gpointer) element);
    g_type_set_qdata (type, INPUT_RULE_QUARK, (gpointer) &element->input);
    if (!element->own_type)
      g_type_add_interface_static (type, SUBSEA_TYPE_PROCESSOR, &(GInterfaceInfo){ processor_init });
  }
  return gst_element_register (plugin, element->name, GST_RANK_NONE, type);
}
