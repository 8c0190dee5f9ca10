/* The times in a table: counts from 1970 or from the start, and dates in their usual spellings. */
#include "table-time.h"

#include "units.h"
#include "utc.h"

#include <string.h>

#define END_OF_TIME ((UTC_END_YEAR - 1970) * (365 * DAY))

gboolean
time_is_in_range (gint64 time)
{
  return time >= 0 && time < END_OF_TIME;
}

/* @number * 10 ^ @shift, rounded; or END_OF_TIME if that is less. */
static gint64
scale_exactly (Decimal number, int shift)
{
  guint64 value = number.digits;
  int exponent = number.exponent + shift;

  for (; exponent > 0 && value > 0; exponent--)
    value = value < END_OF_TIME / 10 ? value * 10 : END_OF_TIME;
  for (; exponent < 0 && value > 0; exponent++)
    value = value / 10 + (exponent == -1 && value % 10 >= 5);

  gint64 size = MIN (value, (guint64) END_OF_TIME);
  return number.is_negative ? -size : size;
}

/* Seconds since 1970 stay below 1e11, and milliseconds have been above that since 1973. */
static int
guess_digits_to_nanoseconds (Decimal number)
{
  double size = decimal_to_double (number);
  return size < 1e11 ? 9 : size < 1e14 ? 6 : size < 1e17 ? 3 : 0;
}

TimeResult
time_read_number (TimeReader *reader, Decimal number, double unit, gint64 *time)
{
  int shift = isnan (unit)  ? guess_digits_to_nanoseconds (number)
              : unit > 0.1  ? 9
              : unit > 1e-4 ? 6
              : unit > 1e-7 ? 3
                            : 0;
  *time = scale_exactly (number, shift);

  gboolean is_relative = *time < FIRST_UNIX_TIME;
  *time += is_relative ? reader->origin : 0;
  if (*time <= -FIRST_UNIX_TIME || *time >= END_OF_TIME)
    return TIME_UNREADABLE;

  reader->is_relative = is_relative;
  return TIME_READ;
}

/* Each take_ function moves the start of @text past what it has read. */
static gboolean
take_one_of (Span *text, const char *characters)
{
  if (text->start == text->end || !*text->start || !strchr (characters, *text->start))
    return FALSE;
  text->start++;
  return TRUE;
}

static void
take_all_of (Span *text, const char *characters)
{
  while (take_one_of (text, characters))
    continue;
}

/* Returns how many digits there were, up to @most. */
static int
take_digits (Span *text, int most, int *value)
{
  int count = 0;
  for (*value = 0; count < most && text->start < text->end && g_ascii_isdigit (*text->start); count++)
    *value = *value * 10 + (*text->start++ - '0');
  return count;
}

static Span
take_word (Span *text)
{
  Span word = { text->start, text->start };
  while (word.end < text->end && g_ascii_isalpha (*word.end))
    word.end++;
  text->start = word.end;
  return word;
}

/* One of the three parts of a date. */
typedef struct {
  int value;
  int digits; /* 0 for the name of a month */
} DatePart;

static gboolean
take_date_part (Span *text, int most_digits, DatePart *part)
{
  static const char *const months[] = {
    "jan january", "feb february", "mar march",          "apr april",   "may",          "jun june",
    "jul july",    "aug august",   "sep sept september", "oct october", "nov november", "dec december",
  };

  part->digits = take_digits (text, most_digits, &part->value);
  if (part->digits > 0)
    return TRUE;

  Span word = take_word (text);
  for (part->value = 1; part->value <= 12; part->value++)
    if (cell_is_one_of (word, months[part->value - 1]))
      return TRUE;
  return FALSE;
}

static gboolean
find_midnight (TimeReader *reader, int year, int month, int day, gint64 *time)
{
  if (year != reader->last_date.year || month != reader->last_date.month || day != reader->last_date.day || !year) {
    if (month < 1 || month > 12 || !utc_from_calendar (year, month, day, 0, 0, 0, &reader->last_date.time))
      return FALSE;
    reader->last_date.year = year;
    reader->last_date.month = month;
    reader->last_date.day = day;
  }
  *time = reader->last_date.time;
  return TRUE;
}

/* Of a date that ends with its year. Nobody writes the month first with points. After a date such as 06/06, the
 * part that has stayed the same is the month. */
static DateOrder
find_date_order (const TimeReader *reader, int first, int second, char separator)
{
  if (reader->date_order != DATE_ORDER_UNKNOWN)
    return reader->date_order;
  if (first > 12 || second > 12)
    return first > 12 ? DATE_ORDER_DAY_FIRST : DATE_ORDER_MONTH_FIRST;
  if (separator == '.' || (first != second && second == reader->last_date.month))
    return DATE_ORDER_DAY_FIRST;
  return first != second && first == reader->last_date.month ? DATE_ORDER_MONTH_FIRST : DATE_ORDER_UNKNOWN;
}

static TimeResult
take_date (TimeReader *reader, Span *text, gint64 *midnight)
{
  DatePart parts[3];
  char separator = 0;

  for (int i = 0; i < 3; i++) {
    if (!take_date_part (text, i > 0 && parts[0].digits == 4 ? 2 : 4, &parts[i]))
      return TIME_UNREADABLE;
    if (i == 0 && text->start < text->end)
      separator = *text->start;
    if (i < 2)
      take_all_of (text, "-/., ");
  }

  if (parts[0].digits == 4)
    return find_midnight (reader, parts[0].value, parts[1].value, parts[2].value, midnight) ? TIME_READ
                                                                                            : TIME_UNREADABLE;
  if (parts[2].digits != 4)
    return TIME_UNREADABLE;

  DateOrder order = parts[0].digits == 0   ? DATE_ORDER_MONTH_FIRST
                    : parts[1].digits == 0 ? DATE_ORDER_DAY_FIRST
                                           : find_date_order (reader, parts[0].value, parts[1].value, separator);
  if (order == DATE_ORDER_UNKNOWN && parts[0].value != parts[1].value)
    return TIME_AMBIGUOUS;

  int month = order == DATE_ORDER_MONTH_FIRST ? 0 : 1;
  if (!find_midnight (reader, parts[2].value, parts[month].value, parts[1 - month].value, midnight))
    return TIME_UNREADABLE;

  reader->date_order = order;
  return TIME_READ;
}

static gint64
take_fraction (Span *text)
{
  static const int scales[] = { 0, 100000000, 10000000, 1000000, 100000, 10000, 1000, 100, 10, 1 };
  int value;

  if (!take_one_of (text, ".,"))
    return 0;
  int scale = scales[take_digits (text, 9, &value)];
  take_all_of (text, "0123456789");
  return (gint64) value * scale;
}

/* The offset from UTC, in minutes. It must end the text. */
static gboolean
take_zone (Span *text, int *offset)
{
  int hours = 0, minutes = 0;
  take_all_of (text, " ");
  Span word = take_word (text);
  if (span_length (word) > 0 && !cell_is_one_of (word, "z utc gmt"))
    return FALSE;

  int sign = take_one_of (text, "+") ? 1 : take_one_of (text, "-") ? -1 : 0;
  if (sign != 0 && take_digits (text, 2, &hours) == 0)
    return FALSE;
  if (sign != 0) {
    take_one_of (text, ":");
    take_digits (text, 2, &minutes);
  }

  *offset = sign * (hours * 60 + minutes);
  return hours <= 14 && minutes < 60 && text->start == text->end;
}

/* Applies an AM or PM, if there is one. */
static gboolean
take_half_of_day (Span *text, int *hour)
{
  Span rest = *text;
  take_all_of (&rest, " ");
  Span word = take_word (&rest);
  if (!cell_is_one_of (word, "am pm"))
    return TRUE;
  if (*hour < 1 || *hour > 12)
    return FALSE;

  *hour = *hour % 12 + (cell_is_one_of (word, "pm") ? 12 : 0);
  *text = rest;
  return TRUE;
}

/* As in 10:00:00.25+02:00, or 100000.25. */
static gboolean
read_time_of_day (Span text, gint64 *since_midnight)
{
  int hour, minute, second = 0, offset;
  if (take_digits (&text, 2, &hour) == 0)
    return FALSE;

  gboolean has_colons = take_one_of (&text, ":");
  if (take_digits (&text, 2, &minute) != 2)
    return FALSE;

  gboolean has_seconds = !has_colons || take_one_of (&text, ":");
  if (has_seconds && take_digits (&text, 2, &second) != 2)
    return FALSE;

  gint64 fraction = has_seconds ? take_fraction (&text) : 0;
  if (!take_half_of_day (&text, &hour) || !take_zone (&text, &offset) || hour > 23 || minute > 59 || second > 60)
    return FALSE;

  *since_midnight = ((hour * 60 + minute - offset) * 60 + second) * SUBSEA_SECOND + fraction;
  return TRUE;
}

/* Without a date, a log is taken to run on past midnight. */
static TimeResult
read_undated (TimeReader *reader, Span text, gint64 *time)
{
  if (!read_time_of_day (text, time))
    return TIME_UNREADABLE;

  gint64 near = reader->is_relative ? reader->last_time : reader->origin;
  *time += near - near % DAY;
  if (reader->is_relative || reader->origin % DAY != 0)
    *time += *time < near - DAY / 2 ? DAY : *time > near + DAY / 2 && *time >= DAY ? -DAY : 0;
  if (!time_is_in_range (*time))
    return TIME_UNREADABLE;

  reader->is_relative = TRUE;
  reader->last_time = *time;
  return TIME_READ;
}

static TimeResult
add_time_of_day (TimeReader *reader, Span text, gint64 *time)
{
  gint64 since_midnight;
  if (!read_time_of_day (text, &since_midnight))
    return TIME_UNREADABLE;

  *time += since_midnight;
  reader->is_relative = FALSE;
  return TIME_READ;
}

TimeResult
time_read_text (TimeReader *reader, Span text, gint64 *time)
{
  if (memchr (text.start, ':', MIN (span_length (text), 3)))
    return read_undated (reader, text, time);

  TimeResult result = take_date (reader, &text, time);
  take_all_of (&text, "Tt_, ");
  return result == TIME_READ ? add_time_of_day (reader, text, time) : result;
}

TimeResult
time_read_pair (TimeReader *reader, Span date, Span time_of_day, gint64 *time)
{
  TimeResult result = take_date (reader, &date, time);
  if (result != TIME_READ)
    return result;
  return span_length (date) == 0 ? add_time_of_day (reader, time_of_day, time) : TIME_UNREADABLE;
}
