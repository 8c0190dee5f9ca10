/* Changes of controls as records. */
#include <subsea/control.h>

#include "run.h"
#include "values.h"

#include <string.h>

#define CONTROL_QUERY "subsea-control"

/* A name that was made up holds the factory's, and differs from one pipeline to the next. */
static char *
address_of (GstElement *element)
{
  GstElementFactory *factory = gst_element_get_factory (element);
  g_autofree char *name = gst_element_get_name (element);
  return g_strconcat (factory && strstr (name, GST_OBJECT_NAME (factory)) ? GST_OBJECT_NAME (factory) : name, " ",
                      NULL);
}

static gboolean
offer_upstream (GstElement *element, GstPad *pad, gpointer query)
{
  return !gst_pad_peer_query (pad, query);
}

/* The walk over the pads stops at the first that answers. */
static void
place (GstElement *element, GstQuery *query)
{
  if (element->numsinkpads == 0 || gst_element_foreach_sink_pad (element, offer_upstream, query))
    run_add_control (run_of (element), gst_structure_get_string (gst_query_get_structure (query), "text"));
}

void
subsea_control_request (GstElement *element, const char *property, const GValue *value)
{
  g_autofree char *address = address_of (element);
  g_autofree char *spelt = gst_value_serialize (value);
  g_autofree char *text = g_strconcat (address, property, "=", spelt, NULL);
  g_autoptr (GstQuery) query =
      gst_query_new_custom (GST_QUERY_CUSTOM, gst_structure_new (CONTROL_QUERY, "text", G_TYPE_STRING, text, NULL));

  place (element, query);
}

gboolean
control_take_request (GstElement *merge, GstQuery *query)
{
  const GstStructure *fields = GST_QUERY_TYPE (query) == GST_QUERY_CUSTOM ? gst_query_get_structure (query) : NULL;
  if (!fields || !gst_structure_has_name (fields, CONTROL_QUERY) || run_has_finished (run_of (merge)))
    return FALSE;

  place (merge, query);
  return TRUE;
}

GParamSpec *
subsea_control_read (GstElement *element, const SubseaRecord *record, GValue *value)
{
  const SubseaText *text = (const SubseaText *) record;
  if (record->kind != SUBSEA_KIND_CONTROL || !g_utf8_validate (subsea_text_get (text), -1, NULL))
    return NULL;

  g_autofree char *address = address_of (element);
  if (!g_str_has_prefix (subsea_text_get (text), address))
    return NULL;

  g_auto (GStrv) setting = g_strsplit (subsea_text_get (text) + strlen (address), "=", 2);
  GParamSpec *spec =
      g_strv_length (setting) == 2 ? g_object_class_find_property (G_OBJECT_GET_CLASS (element), setting[0]) : NULL;

  if (spec && spec->flags & GST_PARAM_MUTABLE_PLAYING && value_from_text (value, spec, setting[1]))
    return spec;

  g_autofree char *warning = g_strdup_printf (
      "The stream holds the change \"%.100s\", which this version cannot make.", subsea_text_get (text));
  subsea_run_warn (run_of (element), warning);
  return NULL;
}
