/* The syntax of a survey's edits and of its record: a first line with the format and its version, and then
 * `[sections]` of `key = value` lines. A # starts a line of comment. A value in double quotes has C's escapes. */
#pragma once

#include <glib.h>

typedef struct {
  const char *name; /* as in "subsea-edits" */
  guint version;
  const char *advice; /* ends the message about a file of another kind */
} SectionFormat;

typedef struct {
  const char *section, *title; /* of "[contact A1]", "contact" and "A1" */
  const char *key, *value;     /* NULL at the section's own line */
} SectionLine;

/* Returns NULL, or else what is wrong with the line, as a sentence that the reader frees. */
typedef char *(*SectionFunc) (const SectionLine *line, gpointer data);

gboolean section_file_read (const char *location, const SectionFormat *format, SectionFunc func, gpointer data,
                            GError **error);

/* The fault of a line whose key is not among @keys, which end with NULL. */
char *section_line_refuse_key (const SectionLine *line, const char *const *keys);

void section_file_begin (GString *text, const SectionFormat *format);

/* Adds a line that reads back as @value, whatever bytes that holds. Nothing is added for NULL. */
void section_file_add (GString *text, const char *key, const char *value);

gboolean section_file_save (const GString *text, const char *path, GError **error);
