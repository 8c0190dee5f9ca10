/* A figure of a summary, as JSON and as text for people. */
#include "figure-text.h"

#include <math.h>
#include <string.h>

#define LINE_WIDTH 100 /* beyond which a list of counts goes on below */

JsonNode *
figure_to_json (GVariant *value)
{
  if (g_variant_is_of_type (value, G_VARIANT_TYPE_DOUBLE) && !isfinite (g_variant_get_double (value)))
    return json_node_new (JSON_NODE_NULL);
  if (!g_variant_is_container (value))
    return json_gvariant_serialize (value);

  if (g_variant_is_of_type (value, G_VARIANT_TYPE_VARDICT)) {
    g_autoptr (JsonObject) object = json_object_new ();
    GVariantIter members;
    const char *name;
    GVariant *member;
    for (g_variant_iter_init (&members, value); g_variant_iter_loop (&members, "{&sv}", &name, &member);)
      json_object_set_member (object, name, figure_to_json (member));
    return json_node_init_object (json_node_alloc (), object);
  }

  g_autoptr (JsonArray) array = json_array_new ();
  for (gsize i = 0; i < g_variant_n_children (value); i++) {
    g_autoptr (GVariant) item = g_variant_get_child_value (value, i);
    json_array_add_element (array, figure_to_json (item));
  }
  if (g_variant_is_of_type (value, G_VARIANT_TYPE_MAYBE) || g_variant_is_of_type (value, G_VARIANT_TYPE_VARIANT))
    return json_array_get_length (array) ? json_array_dup_element (array, 0) : json_node_new (JSON_NODE_NULL);
  return json_node_init_array (json_node_alloc (), array);
}

/* A figure that its element has rounded, such as a latitude, keeps its digits. The others get four. */
static void
append_number (GString *text, double value)
{
  gboolean is_rounded = round (value * 1e7) / 1e7 == value;
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  if (is_rounded || fabs (value) >= 1000)
    g_ascii_formatd (digits, sizeof digits, "%.15g", is_rounded ? value : round (value));
  else
    g_ascii_formatd (digits, sizeof digits, "%.4g", value);
  g_string_append (text, digits);
}

static void
append_separator (GString *text, gboolean starts_line, int indent)
{
  if (starts_line)
    g_string_append_printf (text, "\n%*s", indent, "");
  else
    g_string_append (text, ", ");
}

/* Members that are not known are left out. */
static void
append_members (GString *text, JsonObject *object, int indent)
{
  g_autoptr (GList) names = json_object_get_members (object);
  gsize start = text->len;

  for (GList *name = names; name; name = name->next) {
    JsonNode *member = json_object_get_member (object, name->data);
    if (JSON_NODE_HOLDS_NULL (member))
      continue;

    const char *line = strrchr (text->str, '\n');
    if (text->len > start)
      append_separator (text, strlen (line ? line : text->str) + strlen (name->data) > LINE_WIDTH, indent);
    g_string_append_printf (text, "%s ", (const char *) name->data);
    figure_append_text (text, member, indent);
  }
}

void
figure_append_text (GString *text, JsonNode *node, int indent)
{
  if (JSON_NODE_HOLDS_ARRAY (node)) {
    JsonArray *array = json_node_get_array (node);
    for (guint i = 0; i < json_array_get_length (array); i++) {
      JsonNode *item = json_array_get_element (array, i);
      if (i > 0)
        append_separator (text, JSON_NODE_HOLDS_OBJECT (item), indent);
      figure_append_text (text, item, indent);
    }
  } else if (JSON_NODE_HOLDS_OBJECT (node)) {
    append_members (text, json_node_get_object (node), indent);
  } else if (JSON_NODE_HOLDS_NULL (node)) {
    g_string_append (text, "unknown");
  } else if (json_node_get_value_type (node) == G_TYPE_STRING) {
    g_string_append (text, json_node_get_string (node));
  } else if (json_node_get_value_type (node) == G_TYPE_BOOLEAN) {
    g_string_append (text, json_node_get_boolean (node) ? "yes" : "no");
  } else {
    append_number (text, json_node_get_double (node));
  }
}
