/* The height of the water above the chart's datum. */
#include "tide.h"

#include "scalar.h"
#include "table.h"
#include "text.h"
#include "timed.h"
#include "utc.h"

#define OVERHANG (600 * SUBSEA_SECOND)      /* for which the first or last level is held: a gauge's usual step */
#define LONGEST_STEP (7200 * SUBSEA_SECOND) /* over a longer one, a straight line misses an eighth of the tide */

typedef struct {
  gint64 time;
  double level;
} Reading;

struct _Tide {
  char *name;
  GArray *readings;
  Notes *notes;
};

static void
add_row (const TableRow *row, gpointer data)
{
  Tide *tide = data;
  Reading reading = { row->time, row->values[COLUMN_TIDE] };

  if (isfinite (reading.level))
    g_array_append_val (tide->readings, reading);
  else
    notes_count (tide->notes, "%s, line %s: the row has no water level. Left it out.", tide->name,
                 text_count (row->line).text);
}

Tide *
tide_read (const char *location, Notes *notes)
{
  g_autoptr (Tide) tide = g_new0 (Tide, 1);
  tide->readings = g_array_new (FALSE, FALSE, sizeof (Reading));
  tide->notes = notes;

  TableOptions options = { .main = COLUMN_BIT (COLUMN_TIDE), .row = add_row, .data = tide };
  if (!table_read_file (location, &options, &tide->name, notes))
    return NULL;

  if (tide->readings->len == 0) {
    notes_fail (notes, NAV_ERROR_INPUT, "%s: no row has a water level. It is in metres above the chart's datum.",
                tide->name);
    return NULL;
  }
  return g_steal_pointer (&tide);
}

void
tide_free (Tide *tide)
{
  g_array_unref (tide->readings);
  g_free (tide->name);
  g_free (tide);
}

static void
refuse_time (const Tide *tide, gint64 time, gint64 first, gint64 last)
{
  g_autofree char *start = utc_to_iso (first), *end = utc_to_iso (last), *when = utc_to_iso (time);

  notes_fail (tide->notes, NAV_ERROR_INPUT,
              "%s: runs from %s to %s, and has no water level for the ping at %s. Give a tide file for the whole "
              "survey, with its times in UTC.",
              tide->name, start, end, when);
}

double
tide_find_level (const Tide *tide, gint64 time)
{
  const Reading *from = &g_array_index (tide->readings, Reading, 0), *to = from + tide->readings->len - 1;
  if (time < from->time - OVERHANG || time > to->time + OVERHANG) {
    refuse_time (tide, time, from->time, to->time);
    return 0;
  }

  TimedStep step = timed_find_step (tide->readings, time);
  from = &g_array_index (tide->readings, Reading, step.from);
  to = &g_array_index (tide->readings, Reading, step.to);
  if (to->time - from->time > LONGEST_STEP && step.share > 0 && step.share < 1)
    notes_count (tide->notes,
                 "%s: a ping falls in a gap of %s hours, over which the tide is taken as a straight line.",
                 tide->name, text_number (utc_to_seconds (to->time - from->time) / 3600, 1).text);
  return lerp (from->level, to->level, step.share);
}
