/* Spells a description and its variables as the gst-launch-1.0 line that does the same. */
#include "launch-line.h"

#include <string.h>
#include <subsea/processor.h>

/* Neither a shell nor gst-launch-1.0 reads anything into these. */
#define PLAIN G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_./:+%"

static gboolean
is_made_of (const char *text, const char *letters)
{
  return *text && text[strspn (text, letters)] == '\0';
}

/* Of a device or of a camera's stream. */
static gboolean
is_address (const char *location)
{
  return g_regex_match_simple ("^(?!file:)[a-z]+://", location, G_REGEX_RAW, 0);
}

/* As a file:// URI. A ".." stays, since it may follow a symbolic link. */
static char *
spell_file (const char *location)
{
  g_autofree char *from_uri = g_filename_from_uri (location, NULL, NULL);
  g_autofree char *folder = g_get_current_dir ();
  const char *path = from_uri ? from_uri : location;

  g_autofree char *whole = g_path_is_absolute (path) ? g_strdup (path) : g_build_filename (folder, path, NULL);
  g_autofree char *escaped = g_uri_escape_string (whole, "/", FALSE);
  return g_strconcat ("file://", escaped, NULL);
}

/* A value as gst-launch-1.0 must be given it. */
static char *
spell_value (const char *text, GParamSpec *spec)
{
  if (is_made_of (text, PLAIN))
    return g_strdup (text);

  if (spec->flags & SUBSEA_PARAM_LOCATION)
    return is_address (text) ? g_uri_escape_string (text, ":/?=&%[]@", FALSE) : spell_file (text);

  GString *quoted = g_string_new (text);
  g_string_replace (quoted, "\\", "\\\\", 0);
  g_string_replace (quoted, "\"", "\\\"", 0);
  return g_string_free (g_string_append_c (g_string_prepend_c (quoted, '"'), '"'), FALSE);
}

static char *
spell_setting (const Binding *binding, GParamSpec *spec, GStrv texts)
{
  gboolean is_list = spec->value_type == GST_TYPE_ARRAY;
  GString *word = g_string_new (binding->property);

  /* One file reads better as location= than as a list of one. */
  if (is_list && !texts[1] && g_str_equal (binding->property, "locations")) {
    g_string_assign (word, "location");
    is_list = FALSE;
  }

  g_string_append (word, is_list ? "=<" : "=");
  for (char **text = texts; *text; text++) {
    g_autofree char *value = spell_value (*text, spec);
    g_string_append_printf (word, is_list ? "(string)\"%s\"%s" : "%s%s", value, text[1] ? "," : "");
  }
  return g_string_free (g_string_append (word, is_list ? ">" : ""), FALSE);
}

static void
append_shell_word (GString *line, const char *word)
{
  g_autofree char *quoted = is_made_of (word, PLAIN "=,") || g_str_equal (word, "!") ? NULL : g_shell_quote (word);
  g_string_append_printf (line, " %s", quoted ? quoted : word);
}

char *
launch_line_new (const Description *description, Variables *variables)
{
  GString *line = g_string_new ("gst-launch-1.0 -e");

  for (guint i = 0; i < description->parts->len; i++) {
    const Part *part = description->parts->pdata[i];
    for (guint k = 0; k < part->words->len; k++)
      append_shell_word (line, part->words->pdata[k]);

    for (guint k = 0; k < part->bindings->len; k++) {
      const Binding *binding = part->bindings->pdata[k];
      g_auto (GStrv) texts = variables_resolve (variables, part, binding);
      g_autofree char *word =
          texts ? spell_setting (binding, binding_find_property (part, binding, NULL), texts) : NULL;
      if (word)
        append_shell_word (line, word);
    }
  }
  return g_string_free (line, FALSE);
}
