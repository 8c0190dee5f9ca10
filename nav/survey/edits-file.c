/* The edits file. A later section about a contact changes what an earlier one said, so the report only appends. */
#include "edits.h"

#include "notes.h"
#include "section-file.h"
#include "table-time.h"
#include "text.h"
#include "timed.h"
#include "utc.h"

#include <string.h>

#define LONGEST_RANGE 1e5    /* m, of any range or size */
#define MOST_STRETCHES 10000 /* each ping is looked up in all of them */

static const SectionFormat format = { "subsea-edits", 1, "Name the file that the report's \"Save edits\" wrote." };
static const char *const side_names[] = { "port", "starboard", NULL };
static const char *const origin_names[] = { "detected", "added", NULL };

static char *
read_choice (const char *word, const char *const *names, int *index)
{
  for (*index = 0; names[*index]; ++*index)
    if (g_ascii_strcasecmp (word, names[*index]) == 0)
      return NULL;

  g_autofree char *all = g_strjoinv (", ", (char **) names);
  return g_strdup_printf ("\"%.40s\" is none of %s.", word, all);
}

static Span
span_of (const char *text)
{
  return (Span){ text, text + strlen (text) };
}

/* To the millimetre, as it will be written. */
static char *
read_metres (const char *text, double least, double *metres)
{
  Decimal number;
  gboolean is_read = cell_read_number (span_of (text), 0, ' ', &number) == NUMBER_READ;

  *metres = is_read ? round (decimal_to_double (number) * 1e3) / 1e3 : NAN;
  if (*metres >= least && *metres <= LONGEST_RANGE)
    return NULL;
  return g_strdup_printf ("\"%.40s\" is not a length that can be used. Write metres, as in 12.5.", text);
}

static char *
read_time (const char *text, gint64 *time)
{
  TimeReader reader = { 0 };
  if (time_read_text (&reader, span_of (text), time) != TIME_READ || reader.is_relative)
    return g_strdup_printf ("\"%.40s\" is not a time. Write it as in 2024-06-16T10:04:32.120Z.", text);

  *time = round_to_milliseconds (*time) * MILLISECOND;
  return NULL;
}

/* Takes the last word off @text, and returns it. */
static const char *
cut_last_word (char *text)
{
  char *word = text + strlen (g_strchomp (text));
  while (word > text && !g_ascii_isspace (word[-1]))
    word--;
  if (word == text)
    return "";

  word[-1] = '\0';
  g_strchomp (text);
  return word;
}

static char *
read_anchor (const char *value, GArray *anchors)
{
  g_autofree char *time = g_strdup (value);
  const char *range = cut_last_word (time), *side = cut_last_word (time);
  Anchor anchor;
  int index;

  if (!*side)
    return g_strdup ("a look needs a time, a side and a slant range, as in 2024-06-16T10:04:32.120Z port 23.4.");
  char *fault = read_choice (side, side_names, &index);
  fault = fault ? fault : read_metres (range, 0, &anchor.range);
  fault = fault ? fault : read_time (time, &anchor.time);
  anchor.side = index;
  if (!fault)
    g_array_append_val (anchors, anchor);
  return fault;
}

static char *
read_text (const char *value, char **text)
{
  g_free (*text);
  *text = *value ? g_utf8_make_valid (value, -1) : NULL;
  return NULL;
}

static char *
read_size (const char *value, double least, double *size)
{
  *size = NAN;
  return *value ? read_metres (value, least, size) : NULL;
}

static char *
read_contact (KnownContact *contact, const SectionLine *line)
{
  enum {
    LOOK,
    STATUS,
    ORIGIN,
    NAME,
    CLASS,
    NOTE,
    LENGTH,
    WIDTH,
    HEIGHT
  };
  static const char *const keys[] = { "look", "status", "origin", "name",   "class",
                                      "note", "length", "width",  "height", NULL };
  int key, choice;
  g_autofree char *unknown = read_choice (line->key, keys, &key);
  char *fault;

  switch (key) {
  case LOOK:
    return read_anchor (line->value, contact->anchors);
  case STATUS:
    fault = read_choice (line->value, contact_status_names, &choice);
    contact->status = choice;
    return fault;
  case ORIGIN:
    fault = read_choice (line->value, origin_names, &choice);
    contact->is_added = choice == 1;
    return fault;
  case NAME:
    return read_text (line->value, &contact->name);
  case CLASS:
    return read_text (line->value, &contact->classification);
  case NOTE:
    return read_text (line->value, &contact->note);
  case LENGTH:
    return read_size (line->value, 0, &contact->length);
  case WIDTH:
    return read_size (line->value, 0, &contact->width);
  case HEIGHT:
    return read_size (line->value, -LONGEST_RANGE, &contact->height);
  default:
    return section_line_refuse_key (line, keys);
  }
}

static char *
read_bottom (GArray *stretch, const SectionLine *line)
{
  if (!g_str_equal (line->key, "point"))
    return section_line_refuse_key (line, (const char *[]){ "point", NULL });

  g_autofree char *time = g_strdup (line->value);
  BottomPoint point;
  char *fault = read_metres (cut_last_word (time), 0, &point.range);
  fault = fault ? fault : read_time (time, &point.time);
  if (!fault)
    g_array_append_val (stretch, point);
  return fault;
}

static gboolean
is_id (const char *text)
{
  gsize length = strspn (text, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "-_");
  return g_ascii_isalnum (*text) && length <= LONGEST_ID && !text[length];
}

static char *
begin_section (Edits *edits, const SectionLine *line)
{
  if (g_str_equal (line->section, "contact")) {
    if (!is_id (line->title))
      return g_strdup_printf ("a contact needs an id of up to %d letters and digits, as in [contact A1].",
                              LONGEST_ID);
    edits_obtain (edits, line->title);
  } else if (g_str_equal (line->section, "bottom")) {
    if (edits->bottoms->len == MOST_STRETCHES)
      return g_strdup ("that is past the limit of 10,000 stretches of bottom line. Use --altitude instead.");
    g_ptr_array_add (edits->bottoms, g_array_new (FALSE, FALSE, sizeof (BottomPoint)));
  } else if (!g_str_equal (line->section, "survey")) {
    return g_strdup_printf ("there is no section [%.40s]. There are [survey], [contact ID] and [bottom].",
                            line->section);
  }
  return NULL;
}

static char *
read_line (const SectionLine *line, gpointer data)
{
  Edits *edits = data;

  if (!line->key)
    return begin_section (edits, line);
  if (g_str_equal (line->section, "contact"))
    return read_contact (edits_obtain (edits, line->title), line);
  if (g_str_equal (line->section, "bottom"))
    return read_bottom (edits->bottoms->pdata[edits->bottoms->len - 1], line);
  if (g_str_equal (line->key, "made-for"))
    return read_text (line->value, &edits->survey);
  return section_line_refuse_key (line, (const char *[]){ "made-for", NULL });
}

Edits *
edits_read (const char *location, GError **error)
{
  g_autoptr (Edits) edits = edits_new ();
  edits->name = text_for_display (location);
  if (!section_file_read (location, &format, read_line, edits, error))
    return NULL;

  for (guint i = 0; i < edits->bottoms->len; i++) {
    GArray *stretch = edits->bottoms->pdata[i];
    g_array_sort (stretch, timed_compare);
    if (stretch->len < 2) {
      g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT,
                   "%s: [bottom] number %u has fewer than two points. Add to it, or remove it.", edits->name,
                   i + 1);
      return NULL;
    }
  }
  return g_steal_pointer (&edits);
}

static void
spell_size (GString *text, const char *key, double size)
{
  section_file_add (text, key, isfinite (size) ? text_number (size, 3).text : NULL);
}

static void
spell_contact (GString *text, const KnownContact *contact)
{
  g_string_append_printf (text, "\n[contact %s]\n", contact->id);
  for (guint i = 0; i < contact->anchors->len; i++) {
    const Anchor *anchor = &g_array_index (contact->anchors, Anchor, i);
    g_autofree char *time = utc_to_iso (anchor->time);
    g_string_append_printf (text, "look = %s %s %s\n", time, side_names[anchor->side],
                            text_number (anchor->range, 3).text);
  }

  section_file_add (text, "origin", contact->is_added ? "added" : NULL);
  section_file_add (text, "status", contact->status != CONTACT_OPEN ? contact_status_names[contact->status] : NULL);
  section_file_add (text, "name", contact->name);
  section_file_add (text, "class", contact->classification);
  section_file_add (text, "note", contact->note);
  spell_size (text, "length", contact->length);
  spell_size (text, "width", contact->width);
  spell_size (text, "height", contact->height);
}

static void
spell_bottom (GString *text, const GArray *stretch)
{
  g_string_append (text, "\n[bottom]\n");
  for (guint i = 0; i < stretch->len; i++) {
    const BottomPoint *point = &g_array_index (stretch, BottomPoint, i);
    g_autofree char *time = utc_to_iso (point->time);
    g_string_append_printf (text, "point = %s %s\n", time, text_number (point->range, 3).text);
  }
}

GString *
edits_spell (const Edits *edits)
{
  GString *text = g_string_new (NULL);

  section_file_begin (text, &format);
  g_string_append (
      text,
      "# For subsea survey --edits. First come the contacts that only keep their ids; the edits are at the end.\n");
  g_string_append (text, "\n[survey]\n");
  section_file_add (text, "made-for", edits->survey);

  for (gboolean is_edited = FALSE; is_edited <= TRUE; is_edited++)
    for (guint i = 0; i < edits->contacts->len; i++)
      if (known_contact_is_edited (edits->contacts->pdata[i]) == is_edited)
        spell_contact (text, edits->contacts->pdata[i]);
  for (guint i = 0; i < edits->bottoms->len; i++)
    spell_bottom (text, edits->bottoms->pdata[i]);
  return text;
}
