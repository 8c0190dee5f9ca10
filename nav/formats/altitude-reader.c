/* Reads an altitude file. People correct these in a spreadsheet, so the rows may come in any order. */
#include "altitude-reader.h"

#include "table.h"
#include "text.h"
#include "timed.h"
#include "utc.h"

typedef struct {
  GArray *altitudes;
  char *name;
  Notes *notes;
} AltitudeReader;

static void
add_row (const TableRow *row, gpointer data)
{
  AltitudeReader *reader = data;
  TimedAltitude entry = { row->time, row->values[COLUMN_ALTITUDE] };

  if (entry.altitude > 0)
    g_array_append_val (reader->altitudes, entry);
  else
    notes_count (reader->notes, "%s, line %s: the row has no altitude above zero. Left it out.", reader->name,
                 text_count (row->line).text);
}

static void
remove_repeats (AltitudeReader *reader)
{
  TimedAltitude *entries = &g_array_index (reader->altitudes, TimedAltitude, 0);
  guint kept = 1;

  for (guint i = 1; i < reader->altitudes->len; i++) {
    if (entries[i].time > entries[kept - 1].time)
      entries[kept++] = entries[i];
    else
      notes_count (reader->notes, "%s: the time %s repeats. Kept the first row with it.", reader->name,
                   text_number (utc_to_seconds (entries[i].time), 3).text);
  }
  g_array_set_size (reader->altitudes, kept);
}

GArray *
altitudes_read (const char *location, Notes *notes)
{
  g_autoptr (GArray) altitudes = g_array_new (FALSE, FALSE, sizeof (TimedAltitude));
  AltitudeReader reader = { altitudes, NULL, notes };
  TableOptions options = {
    .main = COLUMN_BIT (COLUMN_ALTITUDE),
    .any_order = TRUE,
    .row = add_row,
    .data = &reader,
  };

  gboolean was_read = table_read_file (location, &options, &reader.name, notes);
  g_autofree char *name = reader.name;
  if (!was_read)
    return NULL;

  if (altitudes->len == 0) {
    notes_fail (notes, NAV_ERROR_INPUT, "%s: no row has an altitude. It is in metres above the seabed.", name);
    return NULL;
  }
  g_array_sort (altitudes, timed_compare);
  remove_repeats (&reader);
  return g_steal_pointer (&altitudes);
}
