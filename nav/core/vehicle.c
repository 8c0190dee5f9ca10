/* Reads the vehicle file. It has GKeyFile's syntax, but GKeyFile tells no line numbers, lets a key be given twice,
 * and refuses files as editors and people write them. */
#include "vehicle.h"

#include "encoding.h"
#include "location.h"
#include "notes.h"
#include "text.h"
#include "vehicle-keys.h"

#define SIZE_LIMIT (1 << 20)
#define LINE_LIMIT 500 /* bytes, without the comment */

typedef struct {
  Vehicle *vehicle;
  const char *group;
  guint line;
  guint given_on[G_N_ELEMENTS (keys)]; /* the line of each key, or 0 */
} Reader;

/* The names of the keys in @group, or of the groups if that is NULL. The array ends with a NULL. */
static GPtrArray *
list_names (const char *group)
{
  GPtrArray *names = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (const Key *key = keys; key < keys + G_N_ELEMENTS (keys); key++) {
    if (group && g_str_equal (key->group, group))
      g_ptr_array_add (names, (gpointer) key->name);
    else if (!group && (key == keys || !g_str_equal (key->group, key[-1].group)))
      g_ptr_array_add (names, (gpointer) key->group);
  }
  return names;
}

/* The key @name in @group, or in any group if that is NULL. */
static const Key *
find_key (const char *group, const char *name)
{
  for (const Key *key = keys; key < keys + G_N_ELEMENTS (keys); key++)
    if ((!group || g_str_equal (key->group, group)) && g_str_equal (key->name, name))
      return key;
  return NULL;
}

/* Letter case does not matter, and underscores and spaces count as hyphens. */
static char *
normalize_name (char *name)
{
  for (char *c = g_strstrip (name); *c; c++)
    *c = *c == '_' || *c == ' ' ? '-' : g_ascii_tolower (*c);
  return name;
}

static char *
suggest_name (const char *name, const char *group)
{
  g_autoptr (GPtrArray) names = list_names (group);
  g_autofree char *in_degrees = g_strconcat (name, "-deg", NULL);
  const Key *elsewhere = group ? find_key (NULL, name) : NULL;
  const char *closest =
      group && find_key (group, in_degrees) ? in_degrees : text_closest (name, (const char *const *) names->pdata);

  if (elsewhere && closest != in_degrees)
    return g_strdup_printf ("Does it belong under [%s]?", elsewhere->group);
  if (closest)
    return g_strdup_printf (group ? "Did you mean \"%s\"?" : "Did you mean [%s]?", closest);

  g_autofree char *all = g_strjoinv (", ", (char **) names->pdata);
  return g_strdup_printf ("Choose from %s.", all);
}

/* Each function that reads a line returns what is wrong with it, or NULL. */
static char *
read_group (Reader *reader, char *line)
{
  char *end = strchr (line, ']');
  if (!end || end[1])
    return g_strdup ("a group's name stands alone in square brackets, as in [dvl].");

  *end = '\0';
  const char *name = normalize_name (line + 1);
  for (const Key *key = keys; key < keys + G_N_ELEMENTS (keys); key++)
    if (g_str_equal (key->group, name)) {
      reader->group = key->group;
      return NULL;
    }

  g_autofree char *advice = suggest_name (name, NULL);
  return g_strdup_printf ("there is no group [%s]. %s", name, advice);
}

static char *
unquote (char *value)
{
  gsize length = strlen (g_strstrip (value));
  if (length < 2 || (value[0] != '"' && value[0] != '\'') || strchr (value + 1, value[0]) != value + length - 1)
    return value;

  value[length - 1] = '\0';
  return value + 1;
}

/* A semicolon after a space starts a comment, once the key has all of its values and a word follows. */
static void
cut_semicolon_comment (char *value, const Key *key)
{
  gboolean is_axes = key->read == read_axes || key->read == read_angle_axes;
  guint wanted = is_axes ? 3 : MAX (key->count, 1), parts = 1;

  for (char *c = strchr (value, ';'); c; c = strchr (c + 1, ';'), parts++) {
    char next = c[1 + strspn (c + 1, " \t")];
    if (parts >= wanted && c > value && g_ascii_isspace (c[-1]) && !strchr ("0123456789+-.", next)) {
      *c = '\0';
      return;
    }
  }
}

static char *
read_setting (Reader *reader, char *line)
{
  char *value = strpbrk (line, "=:");
  if (!value)
    return g_strdup_printf ("\"%.40s\" is neither a [group] nor a key=value. Start a comment with #.", line);

  *value++ = '\0';
  const char *name = normalize_name (line);
  if (!reader->group)
    return g_strdup_printf ("\"%s\" comes before any group. Put a line such as [dvl] above it.", name);

  const Key *key = find_key (reader->group, name);
  if (!key) {
    g_autofree char *advice = suggest_name (name, reader->group);
    return g_strdup_printf ("[%s] has no key \"%s\". %s", reader->group, name, advice);
  }

  guint *given_on = &reader->given_on[key - keys];
  if (*given_on)
    return g_strdup_printf ("[%s] %s was already given on line %u. Keep one of them.", key->group, name, *given_on);
  *given_on = reader->line;

  cut_semicolon_comment (value, key);
  value = unquote (value);
  g_autofree char *problem = *value ? key->read (key, value, G_STRUCT_MEMBER_P (reader->vehicle, key->offset))
                                    : g_strdup ("has no value. Give one, or remove the line to use the default.");
  return problem ? g_strdup_printf ("[%s] %s %s", key->group, name, problem) : NULL;
}

/* A # starts a comment, unless it is inside a word, as in a column named beam#1. */
static void
cut_comment (char *line)
{
  for (char *c = line; *c; c++) {
    gboolean after_space = c == line || g_ascii_isspace (c[-1]);
    gboolean is_mark =
        *c == '#' ? after_space || !g_ascii_isalpha (c[-1]) : after_space && g_str_has_prefix (c, "//");
    if (is_mark || (*c == ';' && (c == line || (*line == '[' && strchr (line, ']'))))) {
      *c = '\0';
      return;
    }
  }
}

static char *
read_line (Reader *reader, const char *text, gsize length)
{
  g_autofree char *bytes = g_strndup (text, length);
  g_autoptr (GString) plain = g_string_new (NULL);
  cut_comment (g_strchug (bytes));
  if (strlen (g_strchomp (bytes)) > LINE_LIMIT)
    return g_strdup ("the line is far too long for a setting. Is it the right file?");

  g_autofree char *shown = text_for_display (g_strdelimit (bytes, "\t", ' '));
  g_string_assign (plain, shown);
  g_string_replace (plain, "\u00a0", " ", 0);
  g_string_replace (plain, "\ufeff", "", 0);

  char *line = g_strstrip (plain->str);
  if (!*line || g_str_has_prefix (line, "```"))
    return NULL;
  return *line == '[' ? read_group (reader, line) : read_setting (reader, line);
}

/* Some keys mean nothing without another. */
static char *
check_pairs (Reader *reader)
{
  static const char *const pairs[][4] = {
    { "start", "latitude", "start", "longitude" },
    { "start", "longitude", "start", "latitude" },
    { "dvl", "sound-speed", "water", "sound-speed" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (pairs); i++) {
    const char *const *pair = pairs[i];
    reader->line = reader->given_on[find_key (pair[0], pair[1]) - keys];
    if (reader->line && !reader->given_on[find_key (pair[2], pair[3]) - keys])
      return g_strdup_printf ("[%s] %s is of no use without [%s] %s. Add that.", pair[0], pair[1], pair[2],
                              pair[3]);
  }
  return NULL;
}

static char *
read_lines (Reader *reader, const char *text)
{
  for (reader->line = 1; *text; reader->line++) {
    gsize length = strcspn (text, "\r\n");
    char *problem = read_line (reader, text, length);
    if (problem)
      return problem;

    text += length;
    text += *text == '\r';
    text += *text == '\n';
  }
  return check_pairs (reader);
}

Vehicle *
vehicle_new (const char *text, const char *name, GError **error)
{
  g_autoptr (Vehicle) vehicle = g_memdup2 (&defaults, sizeof defaults);
  Reader reader = { vehicle };
  g_autofree char *problem = text ? read_lines (&reader, text) : NULL;

  if (problem) {
    g_autofree char *shown = g_utf8_make_valid (problem, -1);
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s, line %u: %s", name, reader.line, shown);
    return NULL;
  }
  return g_steal_pointer (&vehicle);
}

void
vehicle_free (Vehicle *vehicle)
{
  g_free (vehicle);
}

char *
vehicle_load_text (const char *location, GError **error)
{
  gsize size;
  g_autofree char *bytes = location_load (location, SIZE_LIMIT, &size, error);
  if (!bytes)
    return NULL;

  g_autofree char *text = encoding_decode (bytes, size);
  if (text && text[strspn (text, " \t\r\n")])
    return g_steal_pointer (&text);

  g_autofree char *name = text_for_display (location);
  g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: %s. A vehicle file holds [groups] and key=value lines.",
               name, text ? "the file is empty" : "not a text file");
  return NULL;
}
