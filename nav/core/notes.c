/* What a running stage has to say: warnings, figures for the summary, and the error that ends the run. */
#include "notes.h"

#include "share.h"
#include "text.h"

#include <string.h>

typedef struct {
  const char *format;
  char *first;
  guint64 count;
} Tally;

typedef struct {
  char *name;
  GVariant *value;
} Figure;

struct _Notes {
  NoteFunc listener;
  gpointer data;
  GArray *tallies, *figures;
  GPtrArray *warnings;
  GError *error;
  GHashTable *context_files; /* their names; NULL unless the stream is a share */
};

static void
clear_tally (gpointer data)
{
  g_free (((Tally *) data)->first);
}

static void
clear_figure (gpointer data)
{
  Figure *figure = data;
  g_free (figure->name);
  g_variant_unref (figure->value);
}

Notes *
notes_new (NoteFunc listener, gpointer data)
{
  Notes *notes = g_new0 (Notes, 1);
  notes->listener = listener;
  notes->data = data;
  notes->tallies = g_array_new (FALSE, FALSE, sizeof (Tally));
  notes->figures = g_array_new (FALSE, FALSE, sizeof (Figure));
  notes->warnings = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  g_array_set_clear_func (notes->tallies, clear_tally);
  g_array_set_clear_func (notes->figures, clear_figure);
  return notes;
}

void
notes_free (Notes *notes)
{
  g_array_unref (notes->tallies);
  g_array_unref (notes->figures);
  g_ptr_array_unref (notes->warnings);
  g_clear_error (&notes->error);
  g_clear_pointer (&notes->context_files, g_hash_table_unref);
  g_free (notes);
}

void
notes_follow_share (Notes *notes, const SubseaRecord *record)
{
  if (record->kind == SUBSEA_KIND_SHARE && !notes->context_files)
    notes->context_files = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (record->kind == SUBSEA_KIND_BOUNDARY && record->flags & SUBSEA_RECORD_CONTEXT && notes->context_files)
    g_hash_table_add (notes->context_files, g_strdup (subsea_text_get ((const SubseaText *) record)));
}

gboolean
notes_are_of_share (const Notes *notes)
{
  return notes->context_files != NULL;
}

/* A name ends at a colon or a comma, but may hold them too. */
static gboolean
is_about_context (const Notes *notes, const char *text)
{
  for (const char *end = text; notes->context_files && (end = strpbrk (end, ":,")); end++) {
    g_autofree char *name = g_strndup (text, end - text);
    if (g_hash_table_contains (notes->context_files, name))
      return TRUE;
  }
  return FALSE;
}

static void
keep_warning (Notes *notes, const char *text)
{
  if (notes->warnings->len < MOST_KEPT_WARNINGS)
    g_ptr_array_add (notes->warnings, g_strdup (text));
}

G_GNUC_PRINTF (3, 0)
static void
tell (Notes *notes, NoteKind kind, const char *format, va_list arguments)
{
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  if (is_about_context (notes, text))
    return;

  if (notes->listener)
    notes->listener (kind, text, notes->data);
  keep_warning (notes, text);
}

void
notes_warn (Notes *notes, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  tell (notes, NOTE_WARNING, format, arguments);
  va_end (arguments);
}

void
notes_unused_input (Notes *notes, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  tell (notes, NOTE_UNUSED_INPUT, format, arguments);
  va_end (arguments);
}

void
notes_count (Notes *notes, const char *format, ...)
{
  for (guint i = 0; i < notes->tallies->len; i++) {
    Tally *tally = &g_array_index (notes->tallies, Tally, i);
    if (tally->format == format) {
      tally->count++;
      return;
    }
  }

  va_list arguments;
  va_start (arguments, format);
  Tally tally = { format, g_strdup_vprintf (format, arguments), 1 };
  va_end (arguments);
  if (is_about_context (notes, tally.first))
    g_free (tally.first);
  else
    g_array_append_val (notes->tallies, tally);
}

void
notes_flush (Notes *notes)
{
  for (guint i = 0; i < notes->tallies->len; i++) {
    const Tally *tally = &g_array_index (notes->tallies, Tally, i);
    if (tally->count == 1)
      notes_warn (notes, "%s", tally->first);
    else
      notes_warn (notes, "%s (%s times in all.)", tally->first, text_count (tally->count).text);
  }
  g_array_set_size (notes->tallies, 0);
}

const char *const *
notes_warnings (const Notes *notes)
{
  return (const char *const *) notes->warnings->pdata;
}

void
notes_set_warnings (Notes *notes, const char *const *warnings)
{
  g_ptr_array_set_size (notes->warnings, 0);
  for (; *warnings; warnings++)
    keep_warning (notes, *warnings);
}

void
notes_figure (Notes *notes, const char *name, GVariant *value)
{
  for (guint i = 0; i < notes->figures->len; i++) {
    Figure *figure = &g_array_index (notes->figures, Figure, i);
    if (g_str_equal (figure->name, name)) {
      g_variant_unref (figure->value);
      figure->value = g_variant_ref_sink (value);
      return;
    }
  }

  Figure figure = { g_strdup (name), g_variant_ref_sink (value) };
  g_array_append_val (notes->figures, figure);
}

GVariant *
notes_summary (const Notes *notes)
{
  GVariantBuilder builder;
  g_variant_builder_init (&builder, G_VARIANT_TYPE_VARDICT);

  for (guint i = 0; i < notes->figures->len; i++) {
    const Figure *figure = &g_array_index (notes->figures, Figure, i);
    g_variant_builder_add (&builder, "{sv}", figure->name, figure->value);
  }
  return g_variant_builder_end (&builder);
}

void
notes_fail (Notes *notes, NavError code, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  notes_take_error (notes, g_error_new_valist (NAV_ERROR, code, format, arguments));
  va_end (arguments);
}

void
notes_take_error (Notes *notes, GError *error)
{
  if (notes->error)
    g_error_free (error);
  else
    notes->error = error;
}

const GError *
notes_error (const Notes *notes)
{
  return notes->error;
}
