/* What Teledyne's PD0 and PD6 share. */
#include "teledyne.h"

#include "sentence.h"
#include "utc.h"

#define HUNDREDTH (10 * MILLISECOND)

/* Seconds of silence, after which the round starts again. */
#define BREAK_AT 3
#define START_AT 5
#define WAKE_ROUND 20

ParserClock
teledyne_read_clock (TeledyneClock clock, SubseaRecord *record)
{
  const guint8 *parts = clock.parts;
  if (parts[0] > 99 || parts[6] > 99 ||
      !utc_from_calendar (full_year (parts[0]), parts[1], parts[2], parts[3], parts[4], parts[5], &record->time))
    return PARSER_CLOCK_NONE;

  record->time += parts[6] * HUNDREDTH;
  return PARSER_CLOCK_UTC;
}

TeledyneClock
teledyne_make_clock (gint64 exact_time)
{
  gint64 time = exact_time + HUNDREDTH / 2;
  g_autoptr (GDateTime) date = sentence_calendar (time);

  return (TeledyneClock){ { g_date_time_get_year (date) % 100, g_date_time_get_month (date),
                            g_date_time_get_day_of_month (date), g_date_time_get_hour (date),
                            g_date_time_get_minute (date), g_date_time_get_second (date),
                            time / HUNDREDTH % 100 } };
}

/* A break, time to print its banner, and "start pinging". A break also stops a DVL that is at work, so this is only
 * for a silent one, and leaves it many seconds in which to find the bottom. */
void
teledyne_wake (guint count, GByteArray *out)
{
  if (count % WAKE_ROUND == BREAK_AT)
    sentence_append (out, "===");
  else if (count % WAKE_ROUND == START_AT)
    sentence_append (out, "CS\r");
}
