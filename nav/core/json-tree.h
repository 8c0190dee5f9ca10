/* Reads JSON that anybody may have written. The folder that includes this must depend on json-glib. */
#pragma once

#include <json-glib/json-glib.h>
#include <math.h>
#include <string.h>

typedef enum {
  NESTING_SOUND,
  NESTING_TOO_DEEP,
  NESTING_HIDDEN, /* there is a comment or a single quote, which json-glib takes, and which could hide brackets */
} Nesting;

/* Ask before parsing, since json-glib recurses without a limit. @line is set to that of any fault. */
static inline Nesting
json_check_nesting (const char *text, gsize size, int deepest, int *line)
{
  gboolean is_quoted = FALSE;
  int depth = 0;

  *line = 1;
  for (gsize i = 0; i < size; i++) {
    *line += text[i] == '\n';
    if (text[i] == '"')
      is_quoted = !is_quoted;
    else if (is_quoted)
      i += text[i] == '\\';
    else if (strchr ("'/#", text[i]))
      return NESTING_HIDDEN;
    else
      depth = MAX (depth + (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}'), 0);

    if (depth > deepest)
      return NESTING_TOO_DEEP;
  }
  return NESTING_SOUND;
}

/* Each of these takes NULL, or a node of the wrong type, and then gives NULL, NaN or 0. */

static inline JsonObject *
node_object (JsonNode *node)
{
  return node && JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
}

static inline JsonArray *
node_array (JsonNode *node)
{
  return node && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;
}

static inline JsonNode *
node_member (JsonNode *node, const char *name)
{
  return node_object (node) ? json_object_get_member (node_object (node), name) : NULL;
}

static inline guint
node_count_items (JsonNode *node)
{
  return node_array (node) ? json_array_get_length (node_array (node)) : 0;
}

static inline JsonNode *
node_item (JsonNode *node, guint index)
{
  return index < node_count_items (node) ? json_array_get_element (node_array (node), index) : NULL;
}

static inline gboolean
node_holds (JsonNode *node, GType type)
{
  return node && json_node_get_value_type (node) == type;
}

static inline const char *
node_text (JsonNode *node)
{
  return node_holds (node, G_TYPE_STRING) ? json_node_get_string (node) : NULL;
}

/* One that is too great for a double is NaN too. */
static inline double
node_number (JsonNode *node)
{
  double value =
      node_holds (node, G_TYPE_DOUBLE) || node_holds (node, G_TYPE_INT64) ? json_node_get_double (node) : NAN;
  return isfinite (value) ? value : NAN;
}

static inline gboolean
node_is_true (JsonNode *node)
{
  return node_holds (node, G_TYPE_BOOLEAN) && json_node_get_boolean (node);
}
