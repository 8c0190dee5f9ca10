/* A table's header: which cell holds what, and in which unit. */
#include "table-header.h"

#include "table-cell.h"

#include <math.h>
#include <string.h>

#define CELL_LIMIT 4096 /* names past this many are not looked at */
#define LISTED_LIMIT 16 /* names in a message */

void
header_free (Header *header)
{
  g_ptr_array_unref (header->names);
  g_free (header);
}

static void
offer (Header *header, Column column, guint cell, ColumnMatch match)
{
  Binding *binding = &header->bindings[column];

  if (!(header->found & COLUMN_BIT (column)))
    *binding = (Binding){ cell, cell, match };
  else if (match.rank < binding->match.rank)
    *binding = (Binding){ cell, binding->cell, match };
  else
    binding->rival = cell;
  header->found |= COLUMN_BIT (column);
}

/* A name that the vehicle file gives wins over its usual meaning, and over the column's usual names. */
static void
bind_cell (Header *header, guint cell, Span text, const CompactName given[COLUMN_COUNT])
{
  CompactName name = column_compact (text);
  ColumnMatch match;

  for (Column column = 0; column < COLUMN_COUNT; column++)
    if (given[column].whole[0] && column_match_given (column, &name, &given[column], &match)) {
      offer (header, column, cell, match);
      return;
    }

  for (Column column = 0; column < COLUMN_COUNT; column++)
    if (!given[column].whole[0] && column_match_usual (column, &name, &match)) {
      offer (header, column, cell, match);
      return;
    }
}

static gboolean
holds_number (const GArray *cells)
{
  Decimal number;

  for (guint i = 0; i < cells->len; i++) {
    Span cell = g_array_index (cells, Span, i);
    if (decimal_scan (cell, '.', &number) == cell.end && (number.exponent != 0 || i == 0))
      return TRUE;
  }
  return FALSE;
}

static Header *
read_with_separator (const Line *line, char separator, const CompactName given[COLUMN_COUNT])
{
  /* Programs that write their header as a comment put one of these before it. */
  Span text = line->text;
  while (text.start < text.end && *text.start && strchr ("#%", *text.start))
    text.start++;

  g_autoptr (GArray) cells = g_array_new (FALSE, FALSE, sizeof (Span));
  cells_split (text, separator, cells);
  if (cells->len == 0 || holds_number (cells))
    return NULL;

  Header *header = g_new0 (Header, 1);
  header->line = line->number;
  header->separator = separator;
  header->names = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < cells->len; i++) {
    g_ptr_array_add (header->names, cell_for_display (g_array_index (cells, Span, i)));
    if (i < CELL_LIMIT)
      bind_cell (header, i, g_array_index (cells, Span, i), given);
  }

  /* Without a column of times, the dates must hold them. */
  if ((header->found & COLUMN_RUN (COLUMN_TIME, 2)) == COLUMN_BIT (COLUMN_DATE)) {
    header->bindings[COLUMN_TIME] = header->bindings[COLUMN_DATE];
    header->found ^= COLUMN_RUN (COLUMN_TIME, 2);
  }
  return header;
}

gboolean
header_is_better (const Header *header, const Header *other)
{
  int known = __builtin_popcountll (header->found), other_known = __builtin_popcountll (other->found);
  return known != other_known ? known > other_known : header->names->len > other->names->len;
}

/* Numbers and times alone. A search for a header that a file does not have goes through many such rows. */
static gboolean
is_plainly_a_row (Span text)
{
  for (const char *c = text.start; c < text.end; c++)
    if (!g_ascii_isdigit (*c) && (c == text.start || !*c || !strchr ("+-.,;:|\t eETZ", *c)))
      return FALSE;
  return text.start < text.end;
}

Header *
header_new (const Line *line, const LogSettings *settings)
{
  if (is_plainly_a_row (line->text))
    return NULL;

  CompactName given[COLUMN_COUNT];
  for (Column column = 0; column < COLUMN_COUNT; column++) {
    const char *text = settings->names[column].text;
    given[column] = column_compact ((Span){ text, text + strlen (text) });
  }

  /* Names may have spaces in them, so spaces part the cells only of a line that has no other separator. */
  Header *best = NULL;
  gboolean has_separator = FALSE;
  for (const char *separator = ",;\t| "; *separator && !(*separator == ' ' && has_separator); separator++) {
    has_separator |= memchr (line->text.start, *separator, span_length (line->text)) != NULL;
    g_autoptr (Header) header = read_with_separator (line, *separator, given);
    if (header && (!best || header_is_better (header, best))) {
      g_clear_pointer (&best, header_free);
      best = g_steal_pointer (&header);
    }
  }
  return best;
}

gboolean
header_take_units (Header *header, const GArray *cells)
{
  Header changed = *header;
  gboolean has_unit = FALSE;

  for (Column column = 0; column < COLUMN_COUNT; column++) {
    Binding *binding = &changed.bindings[column];
    if (!(header->found & COLUMN_BIT (column)) || binding->cell >= cells->len || !isnan (binding->match.unit))
      continue;

    Span cell = g_array_index (cells, Span, binding->cell);
    CompactName unit = column_compact (cell);
    gboolean is_known = column_find_unit (column, unit.whole, &binding->match.unit);
    has_unit |= is_known && !g_ascii_isdigit (unit.whole[0]);
    binding->match.is_foreign |= !is_known && unit.whole[0] && column > COLUMN_DATE && column != COLUMN_VALID;
  }

  if (has_unit)
    *header = changed;
  return has_unit;
}

const char *
header_name (const Header *header, Column column)
{
  return header->names->pdata[header->bindings[column].cell];
}

char *
header_list_names (const Header *header)
{
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < MIN (header->names->len, LISTED_LIMIT); i++)
    g_string_append_printf (list, "%s\"%s\"", i > 0 ? ", " : "", (const char *) header->names->pdata[i]);
  if (header->names->len > LISTED_LIMIT)
    g_string_append_printf (list, " and %u more", header->names->len - LISTED_LIMIT);
  return g_string_free (list, FALSE);
}

gboolean
header_fits (const Header *header, ColumnSet main)
{
  if (header && (main & ~header->found) == TIME_IS_OPTIONAL)
    return TRUE;
  return header && (header->found & COLUMN_BIT (COLUMN_TIME)) && (header->found & main);
}

typedef struct {
  const LogSettings *settings;
  ColumnSet main, found;
  gboolean is_binary;
} Peek;

static void
peek_line (const Line *line, gpointer data)
{
  Peek *peek = data;
  peek->is_binary |= memchr (line->text.start, '\0', span_length (line->text)) != NULL;
  if (peek->found || peek->is_binary || line->number > MOST_TITLE_LINES)
    return;

  g_autoptr (Header) header = header_new (line, peek->settings);
  if (header_fits (header, peek->main))
    peek->found = header->found;
}

ColumnSet
header_peek (const guint8 *bytes, gsize size, ColumnSet main, const LogSettings *settings)
{
  Peek peek = { settings, main };
  g_autoptr (LineReader) lines = line_reader_new (peek_line, &peek);

  line_reader_feed (lines, bytes, size);
  line_reader_finish (lines);
  return peek.found;
}
