/* Reads and writes files of sections. */
#include "section-file.h"

#include "line-reader.h"
#include "location.h"
#include "notes.h"
#include "output-file.h"
#include "text.h"

#include <string.h>

#define SIZE_LIMIT (32 << 20) /* bytes: room for 200,000 contacts */

typedef struct {
  const SectionFormat *format;
  SectionFunc func;
  gpointer data;

  gboolean has_begun;
  char *section, *title;
  char *fault;
  guint64 number; /* of the last line that was read */
} Reading;

static char *
refuse_kind (const SectionFormat *format)
{
  return g_strdup_printf ("it does not start with \"%s %u\". %s", format->name, format->version, format->advice);
}

static char *
read_first_line (const SectionFormat *format, const char *text)
{
  gsize length = strlen (format->name);
  char *end = NULL;
  guint64 version =
      g_ascii_strncasecmp (text, format->name, length) == 0 ? g_ascii_strtoull (text + length, &end, 10) : 0;

  if (version == 0 || *end)
    return refuse_kind (format);
  if (version > format->version)
    return g_strdup_printf ("a newer Subsea wrote it, and this one reads only version %u. Update Subsea.",
                            format->version);
  return NULL;
}

static char *
read_heading (Reading *reading, char *text)
{
  if (!g_str_has_suffix (text, "]"))
    return g_strdup ("a section's name has no \"]\" at the end of its line.");

  text[strlen (text) - 1] = '\0';
  char *inside = g_strstrip (text + 1);
  gsize length = strcspn (inside, " \t");
  g_free (reading->section);
  g_free (reading->title);
  reading->section = g_ascii_strdown (inside, (gssize) length);
  reading->title = g_strdup (g_strchug (inside + length));
  return reading->func (&(SectionLine){ reading->section, reading->title }, reading->data);
}

/* Quotes that do not enclose the whole of a value are part of it. */
static char *
unquote (const char *value)
{
  const char *end = value + 1;
  while (*value == '"' && *end && *end != '"')
    end += end[0] == '\\' && end[1] ? 2 : 1;
  if (*value != '"' || !g_str_equal (end, "\""))
    return g_strdup (value);

  g_autofree char *inside = g_strndup (value + 1, end - value - 1);
  return g_strcompress (inside);
}

static char *
read_setting (const Reading *reading, char *text)
{
  char *sign = strchr (text, '=');
  if (!sign)
    return g_strdup (
        "it is neither \"key = value\" nor a [section]. In a text, write a line break as \\n, in quotes.");
  if (!reading->section)
    return g_strdup ("it comes before any [section].");

  *sign = '\0';
  g_autofree char *key = g_ascii_strdown (g_strchomp (text), -1);
  g_autofree char *value = unquote (g_strchug (sign + 1));
  return reading->func (&(SectionLine){ reading->section, reading->title, key, value }, reading->data);
}

/* What is not UTF-8 was most likely saved by a Windows editor. */
static char *
decode (Span span)
{
  gssize length = (gssize) span_length (span);
  if (length == 0 || g_utf8_validate (span.start, length, NULL))
    return g_strndup (length > 0 ? span.start : "", length);

  char *converted = g_convert (span.start, length, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
  return converted ? converted : g_utf8_make_valid (span.start, length);
}

static void
read_line (const Line *line, gpointer data)
{
  Reading *reading = data;
  if (reading->fault)
    return;

  g_autofree char *text = g_strstrip (decode (line->text));
  reading->number = line->number;
  if (line->is_too_long) {
    reading->fault =
        reading->has_begun ? g_strdup ("it is over a million bytes long.") : refuse_kind (reading->format);
  } else if (*text && *text != '#') {
    reading->fault = !reading->has_begun ? read_first_line (reading->format, text)
                     : *text == '['      ? read_heading (reading, text)
                                         : read_setting (reading, text);
    reading->has_begun = TRUE;
  }
}

gboolean
section_file_read (const char *location, const SectionFormat *format, SectionFunc func, gpointer data,
                   GError **error)
{
  gsize size;
  g_autofree char *bytes = location_load (location, SIZE_LIMIT, &size, error);
  if (!bytes)
    return FALSE;

  Reading reading = { format, func, data };
  g_autoptr (LineReader) reader = line_reader_new (read_line, &reading);
  line_reader_feed (reader, (const guint8 *) bytes, size);
  line_reader_finish (reader);
  g_free (reading.section);
  g_free (reading.title);

  g_autofree char *fault = reading.has_begun || reading.fault ? reading.fault : refuse_kind (format);
  if (fault) {
    g_autofree char *name = text_for_display (location), *cause = text_for_display (fault);
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s, line %s: %s", name,
                 text_count (MAX (reading.number, 1)).text, cause);
  }
  return fault == NULL;
}

char *
section_line_refuse_key (const SectionLine *line, const char *const *keys)
{
  g_autofree char *known = g_strjoinv (", ", (char **) keys);
  return g_strdup_printf ("[%s] has no key \"%.40s\". It has %s.", line->section, line->key, known);
}

void
section_file_begin (GString *text, const SectionFormat *format)
{
  g_string_append_printf (text, "%s %u\n", format->name, format->version);
}

void
section_file_add (GString *text, const char *key, const char *value)
{
  if (!value)
    return;

  char letters[129] = "";
  gboolean is_utf8 = g_utf8_validate (value, -1, NULL);
  for (int i = 0; i < 128 && is_utf8; i++)
    letters[i] = (char) (128 + i);

  g_autofree char *escaped = g_strescape (value, letters);
  gboolean is_plain = *value && *value != ' ' && !g_str_has_suffix (value, " ") && g_str_equal (escaped, value);
  g_string_append_printf (text, is_plain ? "%s = %s\n" : "%s = \"%s\"\n", key, escaped);
}

gboolean
section_file_save (const GString *text, const char *path, GError **error)
{
  g_autoptr (OutputFile) file = output_file_new (path, error);
  if (file)
    fputs (text->str, output_file_stream (file));
  return file && output_file_commit (file, error);
}
