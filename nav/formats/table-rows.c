/* Turns the lines below a table's header into rows of values. */
#include "table-rows.h"

#include "text.h"

#include <math.h>

/* If this many rows do not show the decimal mark, the rest are read at full speed as if it were a point. */
#define MOST_LOOKS 100

void
row_reader_clear (RowReader *reader)
{
  g_clear_pointer (&reader->plans, g_free);
  g_clear_pointer (&reader->cells, g_array_unref);
}

void
row_reader_plan (RowReader *reader, const Header *header, ColumnSet columns)
{
  row_reader_clear (reader);
  reader->header = header;
  reader->cells = g_array_new (FALSE, FALSE, sizeof (Span));
  reader->plans = g_new (CellPlan, header->names->len);
  reader->has_dates = (header->found & COLUMN_BIT (COLUMN_DATE)) != 0;
  reader->used_cells = reader->looks = 0;
  reader->mark = 0;
  for (guint i = 0; i < header->names->len; i++)
    reader->plans[i].column = COLUMN_COUNT;

  for (Column column = 0; column < COLUMN_COUNT; column++) {
    reader->row.values[column] = NAN;
    if (!(header->found & columns & COLUMN_BIT (column)))
      continue;

    const Binding *binding = &header->bindings[column];
    const Quantity *quantity = column_kind (column)->quantity;
    double unit = isnan (binding->match.unit) ? quantity->usual_unit : binding->match.unit;
    reader->plans[binding->cell] = (CellPlan){ column, unit, quantity->least, quantity->most };
    reader->used_cells = MAX (reader->used_cells, binding->cell + 1);
  }
}

static inline gboolean
store_value (RowReader *reader, const CellPlan *plan, Decimal number)
{
  double value = decimal_to_double (number) * plan->unit;
  reader->row.values[plan->column] = value;
  return value >= plan->least && value <= plan->most;
}

/* Reads a row of plain numbers in one pass. Anything else makes it give up, and read_carefully then starts over. */
static gboolean
read_quickly (RowReader *reader, Span text)
{
  char separator = reader->header->separator, mark = reader->mark ? reader->mark : '.';
  const CellPlan *last = &reader->plans[reader->header->names->len - 1];
  Decimal number, time = { 0 };
  double time_unit = NAN;

  for (const CellPlan *plan = reader->plans; plan <= last; plan++) {
    const char *stop = text.start;
    if (plan->column == COLUMN_COUNT) {
      while (stop < text.end && *stop != separator && *stop != '"')
        stop++;
    } else if (plan->column == COLUMN_TIME) {
      stop = decimal_scan (text, mark, &time);
      time_unit = plan->unit;
    } else if (!(stop = decimal_scan (text, mark, &number)) || !store_value (reader, plan, number)) {
      return FALSE;
    }

    if (!stop || (plan == last ? stop != text.end : stop == text.end || *stop != separator))
      return FALSE;
    text.start = stop + (plan != last);
  }
  return time_read_number (&reader->times, time, time_unit, &reader->row.time) == TIME_READ;
}

static Span
cell_at (const RowReader *reader, guint index)
{
  const char *nothing = "";
  return index < reader->cells->len ? g_array_index (reader->cells, Span, index) : (Span){ nothing, nothing };
}

Span
row_reader_cell (const RowReader *reader, Column column)
{
  return cell_at (reader, reader->header->bindings[column].cell);
}

static NumberResult
read_number (RowReader *reader, Column column, Decimal *number)
{
  Span cell = row_reader_cell (reader, column);
  gboolean is_time_with_point = column == COLUMN_TIME && memchr (cell.start, '.', span_length (cell));
  NumberResult result =
      cell_read_number (cell, is_time_with_point ? '.' : reader->mark, reader->header->separator, number);
  if (result != NUMBER_GUESSED && result != NUMBER_AMBIGUOUS)
    return result;

  g_autofree char *shown = cell_for_display (cell);
  ShortText line = text_count (reader->row.line);
  if (result == NUMBER_GUESSED)
    notes_count (reader->notes,
                 "%s, line %s: took the comma in \"%s\" as a decimal mark, not as one between thousands.",
                 reader->name, line.text, shown);
  else
    notes_fail (reader->notes, NAV_ERROR_INPUT,
                "%s, line %s: \"%s\" could have decimals or thousands, since other numbers have a decimal %s. Save "
                "the file with one decimal mark, and without marks between thousands.",
                reader->name, line.text, shown, reader->mark == ',' ? "comma" : "point");
  return result == NUMBER_GUESSED ? NUMBER_READ : NUMBER_MISSING;
}

static TimeResult
read_count (RowReader *reader)
{
  double unit = reader->plans[reader->header->bindings[COLUMN_TIME].cell].unit;
  Decimal number;

  if (read_number (reader, COLUMN_TIME, &number) != NUMBER_READ)
    return TIME_UNREADABLE;
  return time_read_number (&reader->times, number, unit, &reader->row.time);
}

static TimeResult
read_time (RowReader *reader)
{
  Span cell = row_reader_cell (reader, COLUMN_TIME);
  gint64 *time = &reader->row.time;
  TimeResult result = TIME_UNREADABLE;

  if (reader->has_dates)
    result = time_read_pair (&reader->times, row_reader_cell (reader, COLUMN_DATE), cell, time);

  /* A number goes first, since 2024.0616100000 would also pass for a date. */
  if (result != TIME_READ && !memchr (cell.start, ':', span_length (cell)) && read_count (reader) == TIME_READ)
    result = TIME_READ;
  if (result == TIME_UNREADABLE)
    result = time_read_text (&reader->times, cell, time);

  /* A time that says nothing of the date beside it must not pass for one that counts from the start. */
  return result == TIME_READ && reader->has_dates && reader->times.is_relative ? TIME_UNREADABLE : result;
}

/* NMEA says A for valid and V for void. */
static double
read_flag_word (Span cell)
{
  if (cell_is_one_of (cell, "true t yes y valid ok good a on locked"))
    return 1;
  return cell_is_one_of (cell, "false f no n invalid bad v off unlocked") ? 0 : NAN;
}

static void
read_value (RowReader *reader, const CellPlan *plan)
{
  Decimal number;
  NumberResult result = read_number (reader, plan->column, &number);
  if (result == NUMBER_READ && store_value (reader, plan, number))
    return;

  Span cell = row_reader_cell (reader, plan->column);
  double *value = &reader->row.values[plan->column];
  *value = plan->column == COLUMN_VALID || plan->column == COLUMN_FIX_QUALITY ? read_flag_word (cell) : NAN;
  if (result == NUMBER_MISSING || !isnan (*value))
    return;

  g_autofree char *shown = cell_for_display (cell);
  const char *name = header_name (reader->header, plan->column);
  if (result == NUMBER_READ)
    notes_count (reader->notes, "%s, line %s: %s is out of range for \"%s\". Left it out; check the column's unit.",
                 reader->name, text_count (reader->row.line).text, shown, name);
  else
    notes_count (reader->notes, "%s, line %s: \"%s\" under \"%s\" is not a number. Left it out.", reader->name,
                 text_count (reader->row.line).text, shown, name);
}

/* A spreadsheet that writes decimal commas leaves a time that it took for text with its point. */
static void
look_for_mark (RowReader *reader)
{
  reader->looks += reader->looks < MOST_LOOKS;
  for (guint i = 0; i < reader->used_cells && !reader->mark; i++) {
    Column column = reader->plans[i].column;
    char mark = column == COLUMN_COUNT ? 0 : cell_find_mark (cell_at (reader, i));
    reader->mark = column == COLUMN_TIME && mark == '.' ? 0 : mark;
  }
}

/* Whether the line reaches its last used cell, even if that is empty. */
static gboolean
is_whole (const RowReader *reader, const Line *line)
{
  guint needed = line->is_unfinished ? reader->header->names->len : reader->used_cells;
  if (reader->cells->len >= needed)
    return TRUE;

  guint count = reader->cells->len;
  for (const char *c = cell_at (reader, count - 1).end; c < line->text.end; c++)
    count += *c == reader->header->separator && *c != ' ';
  return count >= needed;
}

static gboolean
has_times (const RowReader *reader)
{
  return (reader->header->found & COLUMN_BIT (COLUMN_TIME)) != 0;
}

static RowResult
read_carefully (RowReader *reader, const Line *line)
{
  cells_split (line->text, reader->header->separator, reader->cells);
  if (reader->cells->len == 0 || cell_is_one_of (cell_at (reader, 0), "```"))
    return ROW_BLANK;
  if (reader->cells->len > reader->header->names->len)
    return ROW_TOO_LONG;
  if (!reader->mark)
    look_for_mark (reader);

  TimeResult result = has_times (reader) ? read_time (reader) : TIME_READ;
  if (result != TIME_READ)
    return result == TIME_AMBIGUOUS ? ROW_AMBIGUOUS_DATE : ROW_NO_TIME;
  if (!is_whole (reader, line))
    return ROW_TOO_SHORT;

  for (const CellPlan *plan = reader->plans; plan < reader->plans + reader->used_cells; plan++)
    if (plan->column > COLUMN_DATE && plan->column < COLUMN_COUNT)
      read_value (reader, plan);
  return ROW_READ;
}

RowResult
row_reader_read (RowReader *reader, const Line *line)
{
  char separator = reader->header->separator;
  gboolean is_plain = (reader->mark || reader->looks == MOST_LOOKS) && reader->mark != separator &&
                      separator != ' ' && !reader->has_dates && has_times (reader);

  reader->row.line = line->number;
  return is_plain && read_quickly (reader, line->text) ? ROW_READ : read_carefully (reader, line);
}
