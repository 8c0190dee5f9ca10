/* The times in a table: counts from 1970 or from the start, and dates in their usual spellings. */
#pragma once

#include "table-cell.h"
#include "vehicle-log.h"

/* Smaller counts, which would be dates before March 1973, count from the start of the log. */
#define FIRST_UNIX_TIME (100000000 * SUBSEA_SECOND)

typedef enum {
  TIME_READ,
  TIME_UNREADABLE,
  TIME_AMBIGUOUS, /* a date such as 01/02/2024 */
} TimeResult;

/* What one file's times have shown so far. Set the first two members, and zero the rest. */
typedef struct {
  gint64 origin; /* of times that count from the start; a time of day without a date is on its day */
  DateOrder date_order;

  gboolean is_relative; /* the last time counted from the origin */
  gint64 last_time;
  struct {
    int year, month, day;
    gint64 time;
  } last_date;
} TimeReader;

/* @unit is in seconds and a power of ten, or NaN to tell seconds from their thousandths and so on by size. */
TimeResult time_read_number (TimeReader *reader, Decimal number, double unit, gint64 *time);

/* A date with a time of day, or a time of day alone. It is UTC unless it names an offset. */
TimeResult time_read_text (TimeReader *reader, Span text, gint64 *time);

/* The same from two cells. */
TimeResult time_read_pair (TimeReader *reader, Span date, Span time_of_day, gint64 *time);

gboolean time_is_in_range (gint64 time);
