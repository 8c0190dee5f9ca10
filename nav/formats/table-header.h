/* A table's header: which cell holds what, and in which unit. */
#pragma once

#include "table-columns.h"

#define MOST_TITLE_LINES 1000 /* above the header */

typedef struct {
  guint cell;
  guint rival; /* another cell that could hold the same, or the same cell */
  ColumnMatch match;
} Binding;

typedef struct {
  guint64 line;
  char separator;
  GPtrArray *names; /* of all cells, for messages */
  ColumnSet found;
  Binding bindings[COLUMN_COUNT];
} Header;

/* Reads @line as a header, with the separator that fits best. NULL if it has a number in it, or no name. */
Header *header_new (const Line *line, const LogSettings *settings);
void header_free (Header *header);

/* Whether @header has more names that we know than @other, or else more names. */
gboolean header_is_better (const Header *header, const Header *other);

/* Takes the units from the Spans of a row below the header. FALSE, with no change, unless one of them is a unit. */
gboolean header_take_units (Header *header, const GArray *cells);

/* The name of a column that was found. */
const char *header_name (const Header *header, Column column);

/* As in "t", "u", "v". */
char *header_list_names (const Header *header);

/* Among the main columns, it lets a header that has all the others do without a time. Its rows' times are 0. */
#define TIME_IS_OPTIONAL COLUMN_BIT (COLUMN_COUNT)

/* Whether @header, which may be NULL, has a time and one of @main. */
gboolean header_fits (const Header *header, ColumnSet main);

/* The columns of the table that starts with @bytes, or 0 if no header with a time and one of @main is found. */
ColumnSet header_peek (const guint8 *bytes, gsize size, ColumnSet main, const LogSettings *settings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Header, header_free)
