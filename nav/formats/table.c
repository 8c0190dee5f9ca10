/* Reads a table of timed values: finds its header, hands on its rows, and says what is wrong with the rest. */
#include "table.h"

#include "table-doubts.h"
#include "table-rows.h"
#include "text.h"
#include "utc.h"

#define MOST_BAD_ROWS 1000 /* before the first good one */

/* Bytes of lines that are tried as headers in vain, since matching names is slow. */
#define SEARCH_LIMIT (256 << 10)

struct _Table {
  TableOptions options;
  char *name;
  LogSettings settings;
  Notes *notes;

  LineReader *lines;
  Header *header;
  Header *likeliest; /* of the lines so far, for the message if none is the header */
  gboolean has_text, is_binary;
  gsize searched;      /* bytes, since the last header */
  gboolean is_checked; /* the header has had its first row */
  gboolean skips_foreign_rows;
  ColumnSet used;

  RowReader rows;
  Span line; /* of the last row */
  RowOrder *order;
  Doubts doubts;
  guint64 bad_rows;
  char *first_fault;
};

static const LogSettings plain_settings;

G_GNUC_PRINTF (3, 4)
static void
fail_at (Table *table, guint64 line, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *cause = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  notes_fail (table->notes, NAV_ERROR_INPUT, "%s, line %s: %s", table->name, text_count (line).text, cause);
}

static gboolean
require_in (Table *table, const Header *header, ColumnSet columns)
{
  ColumnSet missing = columns & ~header->found;
  if (!missing)
    return TRUE;

  Column column = __builtin_ctzll (missing);
  const char *given = table->settings.names[column].text, *group = table->options.group;
  g_autofree char *found = header_list_names (header);
  g_autofree char *advice = *given  ? g_strdup_printf ("[%s] in the vehicle file asks for \"%s\"", group, given)
                            : group ? g_strdup_printf ("name them under [%s] in the vehicle file", group)
                                    : g_strdup_printf ("call one of them \"%s\"", column_kind (column)->meaning);
  fail_at (table, header->line, "no column for %s. Found %s; %s.", column_kind (column)->meaning, found, advice);
  return FALSE;
}

gboolean
table_require (Table *table, ColumnSet columns)
{
  return require_in (table, table->header, columns);
}

static void
fail_without_header (Table *table)
{
  ColumnSet main = table->options.main;
  const char *cause = table->is_binary ? "not a text file. Save it as CSV"
                      : table->has_text
                          ? "no line names the columns. Put one above the numbers, starting with \"time\""
                          : "the file is empty";

  if (table->likeliest && !table->is_binary)
    require_in (table, table->likeliest,
                main & TIME_IS_OPTIONAL ? main ^ TIME_IS_OPTIONAL : main | COLUMN_BIT (COLUMN_TIME));
  else
    notes_fail (table->notes, NAV_ERROR_INPUT, "%s: %s.", table->name, cause);
}

/* Whether @header, which lacks something, is a better one to complain about than @other, which may be NULL. */
static gboolean
is_likelier (const Header *header, const Header *other)
{
  if (!header->found && (header->names->len < 2 || header->separator == ' '))
    return FALSE;
  return !other || !header_is_better (other, header);
}

/* Takes @line as the header of the rows below it, if it is one. Logs that were joined have several. */
static gboolean
try_header (Table *table, const Line *line)
{
  table->searched += span_length (line->text);
  g_autoptr (Header) header = table->searched <= SEARCH_LIMIT ? header_new (line, &table->settings) : NULL;

  if (header_fits (header, table->options.main)) {
    g_clear_pointer (&table->header, header_free);
    table->header = g_steal_pointer (&header);
    table->is_checked = FALSE;
    table->searched = 0;
    return TRUE;
  }

  if (header && is_likelier (header, table->likeliest)) {
    g_clear_pointer (&table->likeliest, header_free);
    table->likeliest = g_steal_pointer (&header);
  }
  return FALSE;
}

static void
check_column (Table *table, Column column)
{
  const Header *header = table->header;
  const Binding *binding = &header->bindings[column];
  const ColumnKind *kind = column_kind (column);
  gboolean needs_unit = column > COLUMN_DATE && isnan (binding->match.unit) && isnan (kind->quantity->usual_unit);

  if (binding->match.is_foreign || needs_unit)
    fail_at (table, header->line, "the unit of \"%s\" is not %s. Put it in brackets after the name: %s.",
             header_name (header, column), needs_unit && !binding->match.is_foreign ? "given" : "known",
             kind->quantity->examples);
  else if (binding->rival != binding->cell)
    notes_count (table->notes, "%s: both \"%s\" and \"%s\" could hold the %s. Used \"%s\", in column %u.",
                 table->name, header_name (header, column), (const char *) header->names->pdata[binding->rival],
                 kind->meaning, header_name (header, column), binding->cell + 1);
}

static void
check_header (Table *table)
{
  table->is_checked = TRUE;
  table->used =
      table->header->found & (table->options.main | table->options.optional | COLUMN_RUN (COLUMN_TIME, 2));

  for (Column column = 0; column < COLUMN_COUNT; column++)
    if (table->settings.names[column].text[0])
      table_require (table, COLUMN_BIT (column));
  if (table->options.check && !notes_error (table->notes))
    table->options.check (table, table->options.data);

  for (Column column = 0; column < COLUMN_COUNT; column++)
    if (table->used & COLUMN_BIT (column))
      check_column (table, column);
  row_reader_plan (&table->rows, table->header, table->used);
}

/* Whether @line, between the header and the first row, is empty or gives the units. */
static gboolean
take_preamble (Table *table, const Line *line)
{
  g_autoptr (GArray) cells = g_array_new (FALSE, FALSE, sizeof (Span));
  cells_split (line->text, table->header->separator, cells);

  guint time_cell = table->header->bindings[COLUMN_TIME].cell;
  Span time = time_cell < cells->len ? g_array_index (cells, Span, time_cell) : (Span){ NULL, NULL };
  gboolean has_time = span_length (time) > 0 && g_ascii_isdigit (*time.start);
  return cells->len == 0 || (!has_time && header_take_units (table->header, cells));
}

static char *
describe_fault (const Table *table, RowResult result)
{
  guint cells = table->rows.cells->len, names = table->header->names->len;
  g_autofree char *time = cell_for_display (row_reader_cell (&table->rows, COLUMN_TIME));

  if (result == ROW_NO_TIME)
    return g_strdup_printf ("\"%s\" is not a time such as 1718532000.25 or 2024-06-16T10:00:00.25Z%s", time,
                            table->rows.has_dates ? ", or its date is not one such as 2024-06-16" : "");
  if (result == ROW_TOO_LONG && table->header->separator == ',' && table->doubts.rows == 0)
    return g_strdup_printf (
        "the row has %u cells but the header has %u, as when decimal commas stand between commas", cells, names);
  return g_strdup_printf ("the row has %u cell%s but the header has %u", cells, text_plural (cells), names);
}

/* Until a row has been read, the first fault may be the reason why none can be. */
static void
keep_first_fault (Table *table, const Line *line, const char *fault)
{
  if (!table->first_fault)
    table->first_fault = g_strdup_printf ("line %s: %s", text_count (line->number).text, fault);
  if (++table->bad_rows == MOST_BAD_ROWS && table->doubts.rows == 0)
    notes_fail (table->notes, NAV_ERROR_INPUT, "%s, %s. No row could be read.", table->name, table->first_fault);
}

static void
refuse_row (Table *table, const Line *line, RowResult result)
{
  if (result == ROW_AMBIGUOUS_DATE) {
    g_autofree char *date =
        cell_for_display (row_reader_cell (&table->rows, table->rows.has_dates ? COLUMN_DATE : COLUMN_TIME));
    fail_at (table, line->number,
             "\"%s\" could have the day or the month first. Write dates as in 2024-06-16%s%s%s.", date,
             table->options.group ? ", or set date-order=day-first or month-first under [" : "",
             table->options.group ? table->options.group : "", table->options.group ? "] in the vehicle file" : "");
    return;
  }

  g_autofree char *fault = describe_fault (table, result);
  gboolean is_comment = *line->text.start == '#' && line->text.start[span_length (line->text) > 1] == ' ';
  gboolean may_be_header = result != ROW_TOO_SHORT && !g_ascii_isdigit (*line->text.start);
  if ((may_be_header && try_header (table, line)) || is_comment)
    return;

  /* Two spellings, so that each kind of fault has a count of its own. */
  if (result == ROW_NO_TIME)
    notes_count (table->notes, "%s, line %s: %s. Left the row out.", table->name, text_count (line->number).text,
                 fault);
  else
    notes_count (table->notes, "%s, line %s: %s. Left it out.", table->name, text_count (line->number).text, fault);
  keep_first_fault (table, line, fault);
}

static gboolean
is_foreign (const Table *table, const TableRow *row)
{
  for (ColumnSet rest = table->options.main; rest; rest &= rest - 1)
    if (!isnan (row->values[__builtin_ctzll (rest)]))
      return FALSE;
  return TRUE;
}

static void
take_row (Table *table, const Line *line)
{
  TableRow *row = &table->rows.row;
  gint64 written = row->time - table->options.origin;

  if (__builtin_add_overflow (row->time, utc_from_seconds (table->settings.clock_offset), &row->time) ||
      !time_is_in_range (row->time)) {
    const char *fault = "the time is not between 1970 and 2199. Check the clock-offset, and the time under [start]";
    notes_count (table->notes, "%s, line %s: %s. Left out the row.", table->name, text_count (line->number).text,
                 fault);
    keep_first_fault (table, line, fault);
    return;
  }

  table->line = line->text;
  doubts_add (&table->doubts, row, written);
  if (table->skips_foreign_rows && is_foreign (table, row))
    return;
  if (table->order)
    row_order_push (table->order, row);
  else
    table->options.row (row, table->options.data);
}

static void
look_for_header (Table *table, const Line *line)
{
  table->has_text |= span_length (line->text) > 0;
  table->is_binary |= line->is_too_long || memchr (line->text.start, '\0', span_length (line->text)) != NULL;
  if (table->is_binary || (!try_header (table, line) && line->number >= MOST_TITLE_LINES))
    fail_without_header (table);
}

static void
take_line (const Line *line, gpointer data)
{
  Table *table = data;
  if (notes_error (table->notes))
    return;

  if (!table->header) {
    look_for_header (table, line);
    return;
  }
  if (line->is_too_long) {
    notes_count (table->notes, "%s, line %s: longer than the limit of %s bytes. Left it out.", table->name,
                 text_count (line->number).text, text_count (LINE_LIMIT).text);
    return;
  }
  if (!table->is_checked) {
    if (take_preamble (table, line))
      return;
    check_header (table);
  }

  RowResult result = row_reader_read (&table->rows, line);
  if (notes_error (table->notes) || result == ROW_BLANK)
    return;
  if (result == ROW_READ)
    take_row (table, line);
  else
    refuse_row (table, line, result);
}

Table *
table_new (const TableOptions *options, Notes *notes)
{
  Table *table = g_new0 (Table, 1);
  table->options = *options;
  table->name = g_strdup (options->name);
  table->settings = options->settings ? *options->settings : plain_settings;
  table->notes = notes;
  table->lines = line_reader_new (take_line, table);
  table->rows = (RowReader){ table->name, notes, { options->origin, table->settings.date_order } };
  if (!options->any_order)
    table->order = row_order_new (table->name, options->row, options->data, notes);
  return table;
}

void
table_free (Table *table)
{
  line_reader_free (table->lines);
  row_reader_clear (&table->rows);
  g_clear_pointer (&table->order, row_order_free);
  g_clear_pointer (&table->header, header_free);
  g_clear_pointer (&table->likeliest, header_free);
  g_free (table->first_fault);
  g_free (table->name);
  g_free (table);
}

void
table_feed (Table *table, const guint8 *bytes, gsize size)
{
  line_reader_feed (table->lines, bytes, size);
}

void
table_finish (Table *table)
{
  line_reader_finish (table->lines);
  if (notes_error (table->notes))
    return;

  if (!table->header)
    fail_without_header (table);
  else if (table->doubts.rows == 0 && table->first_fault)
    notes_fail (table->notes, NAV_ERROR_INPUT, "%s, %s. No row could be read.", table->name, table->first_fault);
  else if (table->doubts.rows == 0)
    fail_at (table, table->header->line, "there are no rows below the header.");
  if (notes_error (table->notes))
    return;

  doubts_check_angles (&table->doubts, table->header, table->name, table->notes);
  if (table->rows.times.is_relative && table->rows.times.last_time == 0)
    doubts_check_relative_times (&table->doubts, table->header, table->name, table->notes);
  if (table->order)
    row_order_finish (table->order);
}

ColumnSet
table_columns (const Table *table)
{
  return table->header->found;
}

const char *
table_name (const Table *table)
{
  return table->name;
}

const char *
table_column_name (const Table *table, Column column)
{
  return header_name (table->header, column);
}

const Header *
table_header (const Table *table)
{
  return table->header;
}

Span
table_line (const Table *table)
{
  return table->line;
}

char
table_decimal_mark (const Table *table)
{
  return table->rows.mark;
}

void
table_ignore (Table *table, ColumnSet columns)
{
  table->used &= ~columns;
}

void
table_skip_foreign_rows (Table *table)
{
  table->skips_foreign_rows = TRUE;
}
