/* Reads pipeline descriptions. */
#include "description.h"

#include "order.h"

#include <gio/gio.h>
#include <string.h>

#define RESOURCES "/subsea/pipelines/"
#define DEEPEST_IF 16

typedef struct {
  Description *description;
  GHashTable *values;
  gboolean holds[DEEPEST_IF]; /* for each open "if", whether its present branch counts */
  guint depth;
} Reader;

static gboolean read_text (Reader *reader, const char *text, const char *name, GError **error);

static char *
load_resource (const char *name, const char *extension)
{
  g_autofree char *path = g_strconcat (RESOURCES, name, extension, NULL);
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  return bytes ? g_strdup (g_bytes_get_data (bytes, NULL)) : NULL;
}

char *
description_load_command (const char *name)
{
  return load_resource (name, ".pipeline");
}

GStrv
description_list_commands (void)
{
  g_auto (GStrv) files = g_resources_enumerate_children (RESOURCES, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  GPtrArray *names = g_ptr_array_new ();

  for (char **file = files; *file; file++)
    if (g_str_has_suffix (*file, ".pipeline"))
      g_ptr_array_add (names, g_strndup (*file, strrchr (*file, '.') - *file));
  g_ptr_array_sort (names, compare_strings);
  g_ptr_array_add (names, NULL);
  return (GStrv) g_ptr_array_free (names, FALSE);
}

static void
free_binding (gpointer data)
{
  Binding *binding = data;
  g_free (binding->property);
  g_free (binding->variable);
  g_free (binding->suffix);
  g_free (binding);
}

static void
free_part (gpointer data)
{
  Part *part = data;
  g_ptr_array_unref (part->words);
  g_ptr_array_unref (part->bindings);
  g_free (part);
}

/* A word ends at a space or a "!", except inside quotes. A "!" is a word by itself. */
static gsize
measure_word (const char *start)
{
  const char *end = start;

  for (char quote = 0; *end && (quote || !strchr (" \t\r!", *end)); end++) {
    if (*end == '\\' && end[1])
      end++;
    else if (quote ? *end == quote : *end == '"' || *end == '\'')
      quote = quote ? 0 : *end;
  }
  return MAX (end - start, 1);
}

/* Drops a comment, and the backslashes of a line that was pasted from a shell. The result ends with NULL. */
static GPtrArray *
split_words (const char *line)
{
  GPtrArray *words = g_ptr_array_new_null_terminated (8, g_free, TRUE);

  for (;;) {
    line += strspn (line, " \t\r\\");
    if (!*line || *line == '#')
      return words;

    gsize length = measure_word (line);
    g_ptr_array_add (words, g_strndup (line, length));
    line += length;
  }
}

static gboolean
add_word (Description *description, const char *word, GError **error)
{
  GPtrArray *parts = description->parts;
  gsize name_length = strspn (word, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_");
  gboolean is_setting = parts->len > 0 && name_length > 0 && word[name_length] == '=';

  if (!is_setting) {
    Part *part = g_new (Part, 1);
    *part = (Part){ g_ptr_array_new_with_free_func (g_free), g_ptr_array_new_with_free_func (free_binding) };
    g_ptr_array_add (parts, part);
  }

  Part *part = parts->pdata[parts->len - 1];
  const char *open = strstr (word, "${");
  if (!open) {
    g_ptr_array_add (part->words, g_strdup (word));
    return TRUE;
  }

  const char *close = open + 2 + strspn (open + 2, G_CSET_a_2_z G_CSET_DIGITS "-");
  if (!is_setting || open != word + name_length + 1 || close == open + 2 || *close != '}' ||
      (close[1] && close[1] != '/')) {
    g_set_error (
        error, USAGE_ERROR,
        "in %s, a variable must be the whole value, as in location=${output} or location=${output}/map.tif.", word);
    return FALSE;
  }

  Binding binding = { g_strndup (word, name_length), g_strndup (open + 2, close - open - 2), g_strdup (close + 1) };
  g_ptr_array_add (part->bindings, g_memdup2 (&binding, sizeof binding));
  return TRUE;
}

/* Each test is NAME, or NAME=PATTERN. */
static gboolean
any_holds (GHashTable *values, char **tests)
{
  for (; *tests; tests++) {
    g_auto (GStrv) test = g_strsplit (*tests, "=", 2);
    char **value = g_hash_table_lookup (values, test[0]);
    g_autofree char *lower = value ? g_ascii_strdown (value[0], -1) : NULL;
    if (value && (!test[1] || g_pattern_match_simple (test[1], lower)))
      return TRUE;
  }
  return FALSE;
}

static gboolean
line_counts (const Reader *reader)
{
  for (guint i = 0; reader->values && i < reader->depth; i++)
    if (!reader->holds[i])
      return FALSE;
  return TRUE;
}

/* What is wrong with a line that starts with "if", "else" or "end", or NULL. */
static const char *
find_branch_fault (const Reader *reader, char **words)
{
  if (g_str_equal (words[0], "if"))
    return !words[1] ? "names nothing to test" : reader->depth == DEEPEST_IF ? "is nested too deeply" : NULL;
  return words[1] ? "must stand alone on its line" : reader->depth == 0 ? "has no \"if\"" : NULL;
}

static gboolean
read_branch (Reader *reader, char **words, GError **error)
{
  const char *fault = find_branch_fault (reader, words);
  if (fault) {
    g_set_error (error, USAGE_ERROR, "\"%s\" %s.", words[0], fault);
    return FALSE;
  }

  gboolean opens = g_str_equal (words[0], "if");
  if (opens && g_strv_contains ((const char *const *) words, "output"))
    reader->description->output_is_optional = TRUE;

  if (opens)
    reader->holds[reader->depth++] = reader->values && any_holds (reader->values, words + 1);
  else if (g_str_equal (words[0], "else"))
    reader->holds[reader->depth - 1] = !reader->holds[reader->depth - 1];
  else
    reader->depth--;
  return TRUE;
}

static gboolean
read_include (Reader *reader, const char *name, GError **error)
{
  g_autofree char *text = load_resource (name, ".part");
  if (!text)
    g_set_error (error, USAGE_ERROR, "there is no built-in part named \"%s\".", name);
  return text && read_text (reader, text, name, error);
}

static gboolean
read_line (Reader *reader, const char *line, GError **error)
{
  g_autoptr (GPtrArray) list = split_words (line);
  char **words = (char **) list->pdata;
  Description *description = reader->description;

  if (list->len == 0)
    return TRUE;
  if (g_strv_contains ((const char *[]){ "if", "else", "end", NULL }, words[0]))
    return read_branch (reader, words, error);
  if (!line_counts (reader))
    return TRUE;
  if (list->len == 2 && g_str_equal (words[0], "include"))
    return read_include (reader, words[1], error);

  if (list->len > 2 && (g_str_equal (words[0], "default") || g_str_equal (words[0], "switch"))) {
    GHashTable *table = g_str_equal (words[0], "default") ? description->defaults : description->switches;
    g_hash_table_insert (table, g_strdup (words[1]), g_strjoinv (" ", words + 2));
    return TRUE;
  }

  for (; *words; words++)
    if (!add_word (description, *words, error))
      return FALSE;
  return TRUE;
}

static gboolean
read_text (Reader *reader, const char *text, const char *name, GError **error)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  guint depth = reader->depth;

  for (guint i = 0; lines[i]; i++) {
    if (!read_line (reader, lines[i], error)) {
      g_prefix_error (error, "%s, line %u: ", name, i + 1);
      return FALSE;
    }
  }

  if (reader->depth != depth)
    g_set_error (error, USAGE_ERROR, "%s: an \"if\" has no \"end\".", name);
  return reader->depth == depth;
}

static char *
opening_comment (const char *text)
{
  GString *help = g_string_new (NULL);

  while (*text == '#') {
    text += text[1] == ' ' ? 2 : 1;
    gsize length = strcspn (text, "\n");
    g_string_append_printf (help, "%s%.*s", help->len ? "\n" : "", (int) length, text);
    text += length + (text[length] == '\n');
  }
  return g_string_free (help, FALSE);
}

Description *
description_new (const char *text, const char *name, GHashTable *values, GError **error)
{
  g_autoptr (Description) description = g_new0 (Description, 1);
  description->help = opening_comment (text);
  description->parts = g_ptr_array_new_with_free_func (free_part);
  description->defaults = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  description->switches = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  Reader reader = { description, values };
  return read_text (&reader, text, name, error) ? g_steal_pointer (&description) : NULL;
}

void
description_free (Description *description)
{
  g_free (description->help);
  g_ptr_array_unref (description->parts);
  g_hash_table_unref (description->defaults);
  g_hash_table_unref (description->switches);
  g_free (description);
}

GType
part_find_type (const Part *part)
{
  g_autoptr (GstElementFactory) known = gst_element_factory_find (part_factory (part));
  g_autoptr (GstPluginFeature) loaded = known ? gst_plugin_feature_load (GST_PLUGIN_FEATURE (known)) : NULL;
  return loaded ? gst_element_factory_get_element_type (GST_ELEMENT_FACTORY (loaded)) : G_TYPE_INVALID;
}

GParamSpec *
binding_find_property (const Part *part, const Binding *binding, GError **error)
{
  GType type = part_find_type (part);
  if (!type) {
    g_set_error (error, USAGE_ERROR, "There is no element \"%s\".", part_factory (part));
    return NULL;
  }

  /* Element classes are never unloaded. */
  GObjectClass *klass = g_type_class_ref (type);
  GParamSpec *spec = g_object_class_find_property (klass, binding->property);
  if (!spec)
    g_set_error (error, USAGE_ERROR, "%s has no property \"%s\". gst-inspect-1.0 lists them.", part_factory (part),
                 binding->property);
  return spec;
}

gboolean
description_check_properties (const Description *description, GError **error)
{
  for (guint i = 0; i < description->parts->len; i++) {
    const Part *part = description->parts->pdata[i];
    for (guint k = 0; k < part->bindings->len; k++)
      if (!binding_find_property (part, part->bindings->pdata[k], error))
        return FALSE;
  }
  return TRUE;
}

gboolean
part_uses (const Part *part, const char *variable)
{
  for (guint i = 0; i < part->bindings->len; i++)
    if (g_str_equal (((const Binding *) part->bindings->pdata[i])->variable, variable))
      return TRUE;
  return FALSE;
}

gboolean
description_uses (const Description *description, const char *variable)
{
  for (guint i = 0; i < description->parts->len; i++)
    if (part_uses (description->parts->pdata[i], variable))
      return TRUE;
  return FALSE;
}
