/* All that the command prints while a pipeline runs: the progress bar, warnings, and the summary. */
#include "console.h"

#include "figure-text.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define BAR_WIDTH 40
#define SETTLING_TIME 2 /* s, before which the time that is left is only a guess */

struct _Console {
  gboolean draws_bar, bar_is_shown;
  GHashTable *percentages; /* by worker */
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
  else if (percent > 0 && seconds > SETTLING_TIME)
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
clean_for_terminal (const char *text)
{
  char *clean = g_utf8_make_valid (text, -1);

  for (char *c = clean; *c; c++)
    *c = g_ascii_iscntrl (*c) && *c != '\n' ? '?' : *c;
  return clean;
}

static char *
print_message (Console *console, const char *kind, const char *text)
{
  char *clean = clean_for_terminal (text);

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

void
console_add_figures (Console *console, GVariant *figures)
{
  GVariantIter all;
  const char *name;
  GVariant *value;

  for (g_variant_iter_init (&all, figures); g_variant_iter_loop (&all, "{&sv}", &name, &value);)
    json_object_set_member (console->figures, name, figure_to_json (value));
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
    figure_append_text (line, json_object_get_member (console->figures, name->data), indent);

    g_autofree char *clean = clean_for_terminal (line->str);
    puts (clean);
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
