/* web-sink: shows the waterfall and the map in a browser.
 *
 * Its pads are not synchronised, and none ever waits: each turns its records into messages and returns. The
 * waterfall comes from the pad "pings" or, without one, from the first pad to bring a ping.
 */
#include "angle.h"
#include "coverage-properties.h"
#include "element.h"
#include "posting.h"
#include "records.h"
#include "web-server.h"

typedef struct {
  WebOptions web;
  gboolean linger;
} Options;

#define AT(member) offsetof (Options, web.member)

static const Property properties[] = {
  { "address", PROPERTY_TEXT, AT (address),
    "The IP address to serve the page on, 127.0.0.1 by default; 0.0.0.0 is all, and needs a token" },
  { "port", PROPERTY_COUNT, AT (port), "The page's port; 0 picks a free one", 0, G_MAXUINT16 },
  { "token", PROPERTY_TEXT, AT (token), "A secret that viewers must know; SUBSEA_TOKEN by default" },
  { "hosts", PROPERTY_TEXT, AT (hosts), "Names by which viewers may call this machine, with commas between them" },
  { "marks", PROPERTY_LOCATION, AT (marks), "The GeoJSON file that marks are added to, marks.geojson by default" },
  { "map-memory-mb", PROPERTY_COUNT, AT (map_memory), "For the live map, whose older parts get coarser to fit", 1,
    2000 },
  AREA_PROPERTY (AT (area)),
  { "linger", PROPERTY_SWITCH, offsetof (Options, linger),
    "Keep serving the page after the data ends, until Ctrl-C" },
  { NULL },
};

typedef struct {
  GstElement element;
  WebServer *server; /* from PAUSED up */

  /* Guarded by the object's lock. */
  Options *options;
  guint pads_made;
  gconstpointer waterfall_pad; /* only ever compared */
  gboolean has_ended, is_dismissed, has_warned;
} SubseaWebSink;

typedef GstElementClass SubseaWebSinkClass;

static GType web_sink_get_type (void);
G_DEFINE_ABSTRACT_TYPE (SubseaWebSink, web_sink, GST_TYPE_ELEMENT)

/* Messages. */

static void
post_warning (const char *text, gpointer self)
{
  post_text (self, GST_MESSAGE_WARNING, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_FAILED, text);
}

static void
post_address (gpointer self, const char *url)
{
  g_autofree char *text = g_strconcat ("Serving at ", url, NULL);
  post_fields (self, gst_structure_new (SUBSEA_NOTICE_MESSAGE, "text", G_TYPE_STRING, text, "url", G_TYPE_STRING,
                                        url, NULL));
}

static void
post_mark (const Mark *mark, gpointer self)
{
  GstStructure *fields = gst_structure_new (SUBSEA_MARK_MESSAGE, "id", G_TYPE_UINT, mark->id, NULL);

  gst_structure_set (fields, "name", G_TYPE_STRING, mark->name, "note", G_TYPE_STRING, mark->note, NULL);
  gst_structure_set (fields, "latitude-deg", G_TYPE_DOUBLE, degrees (mark->place.latitude), NULL);
  gst_structure_set (fields, "longitude-deg", G_TYPE_DOUBLE, degrees (mark->place.longitude), NULL);
  gst_structure_set (fields, "time", G_TYPE_DOUBLE, mark->time, "removed", G_TYPE_BOOLEAN, mark->is_removed, NULL);
  post_fields (self, fields);
}

static void
post_end_if_due (SubseaWebSink *self)
{
  GST_OBJECT_LOCK (self);
  gboolean is_due = self->has_ended && (!self->options->linger || self->is_dismissed);
  GST_OBJECT_UNLOCK (self);

  if (is_due)
    gst_element_post_message (GST_ELEMENT (self), gst_message_new_eos (GST_OBJECT (self)));
}

/* Streams. */

static gboolean
feeds_waterfall (SubseaWebSink *self, GstPad *pad)
{
  GST_OBJECT_LOCK (self);
  self->waterfall_pad = self->waterfall_pad ? self->waterfall_pad : pad;
  gboolean feeds = self->waterfall_pad == pad;
  GST_OBJECT_UNLOCK (self);
  return feeds;
}

static void
show_record (SubseaWebSink *self, GstPad *pad, const SubseaRecord *record)
{
  if (scene_add (web_server_scene (self->server), record, record_as_ping (record) && feeds_waterfall (self, pad)))
    return;

  if (g_atomic_int_compare_and_exchange (&self->has_warned, FALSE, TRUE))
    post_warning ("Patches whose grid has no place on the Earth are left off the live map.", self);
}

static GstFlowReturn
chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstMapInfo map = GST_MAP_INFO_INIT;
  gboolean is_mapped = gst_buffer_map (buffer, &map, GST_MAP_READ);
  gboolean is_sound = is_mapped && records_measure_sound (map.data, map.size) == map.size;

  for (gsize offset = 0; is_sound && offset < map.size;)
    show_record ((SubseaWebSink *) parent, pad, records_next (map.data, &offset));

  if (is_mapped)
    gst_buffer_unmap (buffer, &map);
  gst_buffer_unref (buffer);
  if (!is_sound)
    post_text (parent, GST_MESSAGE_ERROR, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ,
               "web-sink got a buffer that is not whole, aligned records. Check the element before it.");
  return is_sound ? GST_FLOW_OK : GST_FLOW_ERROR;
}

/* A pad's private pointer says whether its stream has ended. */
static void
set_ended (SubseaWebSink *self, GstPad *pad, gboolean has_ended)
{
  GST_OBJECT_LOCK (self);
  gboolean had_ended = self->has_ended;
  gst_pad_set_element_private (pad, GINT_TO_POINTER (has_ended));

  self->has_ended = TRUE;
  for (GList *other = GST_ELEMENT (self)->sinkpads; other; other = other->next)
    self->has_ended &= gst_pad_get_element_private (other->data) != NULL;

  gboolean ends_now = self->has_ended && !had_ended && self->server;
  if (ends_now)
    scene_end (web_server_scene (self->server));
  GST_OBJECT_UNLOCK (self);

  if (ends_now)
    post_end_if_due (self);
}

static gboolean
handle_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  SubseaWebSink *self = (SubseaWebSink *) parent;

  if (GST_EVENT_TYPE (event) == GST_EVENT_EOS) {
    set_ended (self, pad, TRUE);
  } else if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP) {
    set_ended (self, pad, FALSE);
    scene_reset (web_server_scene (self->server));
  }
  gst_event_unref (event);
  return TRUE;
}

/* Ctrl-C sends the end of the stream to a pipeline's sources, and a sink that lingers counts as one. */
static gboolean
send_event (GstElement *element, GstEvent *event)
{
  SubseaWebSink *self = (SubseaWebSink *) element;
  if (GST_EVENT_TYPE (event) != GST_EVENT_EOS)
    return GST_ELEMENT_CLASS (web_sink_parent_class)->send_event (element, event);

  GST_OBJECT_LOCK (self);
  self->is_dismissed = TRUE;
  GST_OBJECT_UNLOCK (self);

  post_end_if_due (self);
  gst_event_unref (event);
  return TRUE;
}

/* It shows things as they come, so it has no latency to share with other sinks. */
static gboolean
answer_query (GstElement *element, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) != GST_QUERY_LATENCY)
    return GST_ELEMENT_CLASS (web_sink_parent_class)->query (element, query);

  gst_query_set_latency (query, FALSE, 0, GST_CLOCK_TIME_NONE);
  return TRUE;
}

static GstPad *
request_pad (GstElement *element, GstPadTemplate *template, const char *name, const GstCaps *caps)
{
  SubseaWebSink *self = (SubseaWebSink *) element;
  gboolean is_for_pings = g_str_equal (GST_PAD_TEMPLATE_NAME_TEMPLATE (template), "pings");

  /* When both ends of a link are request pads, GStreamer asks for ours by the template's own name. */
  gboolean is_named = name && !g_str_equal (name, GST_PAD_TEMPLATE_NAME_TEMPLATE (template));
  g_autofree char *own_name = g_strdup (is_for_pings ? "pings" : is_named ? name : NULL);

  while (!own_name) {
    own_name = g_strdup_printf ("sink_%u", g_atomic_int_add (&self->pads_made, 1));
    g_autoptr (GstPad) namesake = gst_element_get_static_pad (element, own_name);
    if (namesake)
      g_clear_pointer (&own_name, g_free);
  }
  g_autoptr (GstPad) taken = gst_element_get_static_pad (element, own_name);
  if (taken)
    return NULL;

  GstPad *pad = gst_pad_new_from_template (template, own_name);
  gst_pad_set_chain_function (pad, chain);
  gst_pad_set_event_function (pad, handle_event);

  GST_OBJECT_LOCK (self);
  self->waterfall_pad = is_for_pings ? pad : self->waterfall_pad;
  self->has_ended = FALSE;
  GST_OBJECT_UNLOCK (self);
  return gst_element_add_pad (element, pad) ? pad : NULL;
}

static void
release_pad (GstElement *element, GstPad *pad)
{
  SubseaWebSink *self = (SubseaWebSink *) element;

  gst_pad_set_active (pad, FALSE);
  set_ended (self, pad, TRUE);

  GST_OBJECT_LOCK (self);
  self->waterfall_pad = self->waterfall_pad == pad ? NULL : self->waterfall_pad;
  GST_OBJECT_UNLOCK (self);
  gst_element_remove_pad (element, pad);
}

/* States. */

static gboolean
start (SubseaWebSink *self)
{
  GST_OBJECT_LOCK (self);
  Options *options = options_copy (properties, self->options, sizeof *options);
  self->has_ended = self->is_dismissed = self->has_warned = FALSE;
  for (GList *pad = GST_ELEMENT (self)->sinkpads; pad; pad = pad->next)
    gst_pad_set_element_private (pad->data, NULL);
  GST_OBJECT_UNLOCK (self);

  g_autoptr (GError) error = NULL;
  self->server = web_server_new (&options->web, (WebListener){ post_mark, post_warning, self }, &error);
  options_free (properties, options);

  if (self->server)
    post_address (self, web_server_url (self->server));
  else
    post_text (self, GST_MESSAGE_ERROR, GST_RESOURCE_ERROR,
               error->code == NAV_ERROR_SETTING ? GST_RESOURCE_ERROR_SETTINGS : GST_RESOURCE_ERROR_OPEN_WRITE,
               error->message);
  return self->server != NULL;
}

static void
stop (SubseaWebSink *self)
{
  GST_OBJECT_LOCK (self);
  WebServer *server = g_steal_pointer (&self->server);
  GST_OBJECT_UNLOCK (self);

  g_clear_pointer (&server, web_server_free);
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  SubseaWebSink *self = (SubseaWebSink *) element;
  gboolean starts = transition == GST_STATE_CHANGE_READY_TO_PAUSED;
  GstStateChangeReturn result = GST_STATE_CHANGE_FAILURE;

  if (!starts || start (self))
    result = GST_ELEMENT_CLASS (web_sink_parent_class)->change_state (element, transition);
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY || (starts && result == GST_STATE_CHANGE_FAILURE))
    stop (self);

  /* A bin forgets the ends that it has heard of when it starts to play. */
  if (transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING)
    post_end_if_due (self);
  return result;
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SubseaWebSink *self = (SubseaWebSink *) object;

  GST_OBJECT_LOCK (self);
  property_set (&properties[id - 1], self->options, value);
  if (self->options->linger)
    GST_OBJECT_FLAG_SET (self, GST_ELEMENT_FLAG_SOURCE);
  GST_OBJECT_UNLOCK (self);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  property_get (&properties[id - 1], ((SubseaWebSink *) object)->options, value);
  GST_OBJECT_UNLOCK (object);
}

static void
finalize (GObject *object)
{
  options_free (properties, ((SubseaWebSink *) object)->options);
  G_OBJECT_CLASS (web_sink_parent_class)->finalize (object);
}

static void
web_sink_class_init (SubseaWebSinkClass *klass)
{
  static GstStaticPadTemplate templates[] = {
    GST_STATIC_PAD_TEMPLATE ("sink_%u", GST_PAD_SINK, GST_PAD_REQUEST, GST_STATIC_CAPS (SUBSEA_CAPS)),
    GST_STATIC_PAD_TEMPLATE ("pings", GST_PAD_SINK, GST_PAD_REQUEST, GST_STATIC_CAPS (SUBSEA_CAPS)),
  };
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  for (guint i = 0; properties[i].name; i++)
    g_object_class_install_property (object_class, i + 1,
                                     property_new_spec (&properties[i], NULL, &(Options){ web_defaults }));

  for (guint i = 0; i < G_N_ELEMENTS (templates); i++)
    gst_element_class_add_static_pad_template (klass, &templates[i]);
  klass->request_new_pad = request_pad;
  klass->release_pad = release_pad;
  klass->change_state = change_state;
  klass->send_event = send_event;
  klass->query = answer_query;
}

static void
web_sink_init (SubseaWebSink *self)
{
  self->options = g_memdup2 (&(Options){ web_defaults }, sizeof (Options));
  GST_OBJECT_FLAG_SET (self, GST_ELEMENT_FLAG_SINK);
}

const Element web_sink_element = {
  .name = "web-sink",
  .title = "Live page",
  .description = "Serves a page with the waterfall, the map, the sensors' health and the pilot's marks",
  .example = "sim-src ! clocksync ! web-sink",
  .own_type = web_sink_get_type,
};
