/* All that the command prints while a pipeline runs: the progress bar, warnings, and the summary. */
#include "console.h"

#include <json-glib/json-glib.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define BAR_WIDTH 40
#define LINE_WIDTH 100 /* beyond which a list of counts goes on below */

struct _Console {
  gboolean draws_bar, bar_is_shown;
  GHashTable *percentages; /* of the workers that are not done */
  gint64 start_time;
  JsonObject *figures;
  JsonArray *warnings;
  char *error;
};

Console *
console_new (gboolean quiet)
{
  Console *console = g_new0 (Console, 1);
  console->draws_bar = !quiet && isatty (STDERR_FILENO);
  console->percentages = g_hash_table_new (NULL, NULL);
  console->start_time = g_get_monotonic_time ();
  console->figures = json_object_new ();
  console->warnings = json_array_new ();
  return console;
}

static void
erase_bar (Console *console)
{
  if (console->bar_is_shown)
    fputs ("\r\033[K", stderr);
  console->bar_is_shown = FALSE;
}

void
console_free (Console *console)
{
  erase_bar (console);
  g_hash_table_unref (console->percentages);
  json_object_unref (console->figures);
  json_array_unref (console->warnings);
  g_free (console->error);
  g_free (console);
}

void
console_progress (Console *console, gconstpointer worker, double fraction)
{
  if (!console->draws_bar)
    return;
  g_hash_table_insert (console->percentages, (gpointer) worker, GINT_TO_POINTER ((int) (100 * fraction)));

  int percent = 100;
  GHashTableIter workers;
  g_hash_table_iter_init (&workers, console->percentages);
  for (gpointer value; g_hash_table_iter_next (&workers, NULL, &value);)
    percent = MIN (percent, GPOINTER_TO_INT (value));

  char bar[BAR_WIDTH + 1] = "";
  memset (bar, '#', MAX (percent, 0) * BAR_WIDTH / 100);
  double seconds = (g_get_monotonic_time () - console->start_time) / 1e6;

  fprintf (stderr, "\r[%-*s] %3d %%\033[K", BAR_WIDTH, bar, percent);
  if (percent == 100)
    fputs ("  finishing", stderr);
  else if (percent > 0 && seconds > 2)
    fprintf (stderr, "  %.0f s left", seconds * (100 - percent) / percent);
  console->bar_is_shown = TRUE;
}

void
console_notice (Console *console, const char *text)
{
  erase_bar (console);
  fprintf (stderr, "%s\n", text);
}

/* Names of files can hold any bytes, and must not be able to command the terminal. */
static char *
print_message (Console *console, const char *kind, const char *text)
{
  char *clean = g_utf8_make_valid (text, -1);
  for (char *c = clean; *c; c++)
    *c = g_ascii_iscntrl (*c) && *c != '\n' ? '?' : *c;

  erase_bar (console);
  fprintf (stderr, "%s: %s\n", kind, clean);
  return clean;
}

void
console_warn (Console *console, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *printed = print_message (console, "warning", text);
  json_array_add_string_element (console->warnings, printed);
}

void
console_error (Console *console, const char *text)
{
  g_free (console->error);
  console->error = print_message (console, "error", text);
}

gboolean
console_has_error (const Console *console)
{
  return console->error != NULL;
}

/* Unlike json_gvariant_serialize, this turns NaN, which JSON does not have, into null. */
static JsonNode *
to_json (GVariant *value)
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
      json_object_set_member (object, name, to_json (member));
    return json_node_init_object (json_node_alloc (), object);
  }

  g_autoptr (JsonArray) array = json_array_new ();
  for (gsize i = 0; i < g_variant_n_children (value); i++) {
    g_autoptr (GVariant) item = g_variant_get_child_value (value, i);
    json_array_add_element (array, to_json (item));
  }
  if (g_variant_is_of_type (value, G_VARIANT_TYPE_MAYBE) || g_variant_is_of_type (value, G_VARIANT_TYPE_VARIANT))
    return json_array_get_length (array) ? json_array_dup_element (array, 0) : json_node_new (JSON_NODE_NULL);
  return json_node_init_array (json_node_alloc (), array);
}

void
console_add_figures (Console *console, GVariant *figures)
{
  GVariantIter all;
  const char *name;
  GVariant *value;

  for (g_variant_iter_init (&all, figures); g_variant_iter_loop (&all, "{&sv}", &name, &value);)
    json_object_set_member (console->figures, name, to_json (value));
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

static void append_value (GString *text, JsonNode *node, int indent);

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
    append_value (text, member, indent);
  }
}

static void
append_value (GString *text, JsonNode *node, int indent)
{
  if (JSON_NODE_HOLDS_ARRAY (node)) {
    JsonArray *array = json_node_get_array (node);
    for (guint i = 0; i < json_array_get_length (array); i++) {
      JsonNode *item = json_array_get_element (array, i);
      if (i > 0)
        append_separator (text, JSON_NODE_HOLDS_OBJECT (item), indent);
      append_value (text, item, indent);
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

/* Every sonar's source lists its channels. People want them only from a run that describes its input, as one that
 * gives the bounds does. */
static gboolean
is_for_people (const Console *console, const char *name)
{
  return !g_str_equal (name, "channels") || json_object_has_member (console->figures, "bounds");
}

void
console_print_summary (Console *console)
{
  g_autoptr (GList) names = json_object_get_members (console->figures);
  int indent = 0;

  erase_bar (console);
  for (GList *name = names; name; name = name->next)
    indent = MAX (indent, (int) strlen (name->data) + 2);

  for (GList *name = names; name; name = name->next) {
    if (!is_for_people (console, name->data))
      continue;

    g_autoptr (GString) line = g_string_new (NULL);
    g_string_printf (line, "%-*s", indent, (const char *) name->data);
    append_value (line, json_object_get_member (console->figures, name->data), indent);
    puts (line->str);
  }
}

void
console_print_json (Console *console)
{
  json_object_set_array_member (console->figures, "warnings", json_array_ref (console->warnings));
  if (console->error)
    json_object_set_string_member (console->figures, "error", console->error);

  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), console->figures);
  g_autofree char *text = json_to_string (root, TRUE);
  erase_bar (console);
  puts (text);
}
