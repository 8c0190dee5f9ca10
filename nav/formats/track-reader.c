/* Reads a track file. */
#include "track-reader.h"

#include "angle.h"
#include "log-track.h"
#include "sensor-settings.h"
#include "table.h"
#include "text.h"

#define POSITION COLUMN_RUN (COLUMN_LATITUDE, 2)

typedef struct {
  Track *track;
  Notes *notes;
  ColumnSet filled;     /* the columns that have had a value */
  gboolean has_heights; /* above the surface, in place of depths */
  gboolean has_submerged_height, has_raised_height;
} TrackReader;

static void
check_header (Table *table, gpointer data)
{
  TrackReader *reader = data;
  if (!reader->track)
    reader->track = track_new (table_name (table));

  table_require (table, POSITION);
  reader->has_heights = !(table_columns (table) & COLUMN_BIT (COLUMN_DEPTH));
  if (!reader->has_heights)
    table_ignore (table, COLUMN_BIT (COLUMN_ALTITUDE));
}

/* A column that is empty throughout is not a fault. */
static void
count_missing_values (TrackReader *reader, const TableRow *row)
{
  static const Column columns[] = { COLUMN_DEPTH, COLUMN_ROLL, COLUMN_PITCH, COLUMN_HEADING };

  for (guint i = 0; i < G_N_ELEMENTS (columns); i++) {
    if (!isnan (row->values[columns[i]]))
      reader->filled |= COLUMN_BIT (columns[i]);
    else if (reader->filled & COLUMN_BIT (columns[i]))
      notes_count (reader->notes, "%s, line %s: the row has no %s. Used the rest of it.", reader->track->name,
                   text_count (row->line).text, column_kind (columns[i])->meaning);
  }
}

static void
add_row (const TableRow *row, gpointer data)
{
  TrackReader *reader = data;
  const double *values = row->values;
  SubseaPose pose = {
    .latitude = values[COLUMN_LATITUDE],
    .longitude = angle_wrap (values[COLUMN_LONGITUDE]),
    .depth = reader->has_heights ? -values[COLUMN_ALTITUDE] : values[COLUMN_DEPTH],
    .roll = angle_wrap (values[COLUMN_ROLL]),
    .pitch = angle_wrap (values[COLUMN_PITCH]),
    .heading = angle_wrap (values[COLUMN_HEADING]),
    .sigma_north = values[COLUMN_SIGMA_NORTH],
    .sigma_east = values[COLUMN_SIGMA_EAST],
    .covariance_north_east = values[COLUMN_COVARIANCE_NORTH_EAST],
    .sigma_heading = values[COLUMN_HEADING_SIGMA],
  };

  if (!position_is_fix (pose_position (&pose))) {
    notes_count (reader->notes, "%s, line %s: the row has no position. Left it out.", reader->track->name,
                 text_count (row->line).text);
    return;
  }
  count_missing_values (reader, row);
  reader->has_submerged_height |= values[COLUMN_ALTITUDE] < 0;
  reader->has_raised_height |= values[COLUMN_ALTITUDE] > 0;
  track_append (reader->track, row->time, &pose);
}

/* An INS calls its height above the sea "altitude", and a sonar its height above the seabed. Only the first can be
 * negative throughout. */
static void
settle_heights (TrackReader *reader)
{
  if (!reader->has_heights || !reader->has_raised_height)
    return;

  for (guint i = 0; i < reader->track->poses->len; i++)
    g_array_index (reader->track->poses, TimedPose, i).pose.depth = NAN;
  if (reader->has_submerged_height)
    notes_warn (reader->notes,
                "%s: its altitudes have both signs, so they were not taken as depths. Add a column \"depth\".",
                reader->track->name);
}

static Track *
read_table (const char *location, const Vehicle *vehicle, Notes *notes)
{
  TrackReader reader = { .notes = notes };
  TableOptions options = {
    .origin = vehicle->start_time,
    .main = POSITION,
    .optional = COLUMN_BIT (COLUMN_DEPTH) | COLUMN_BIT (COLUMN_ALTITUDE) | COLUMN_RUN (COLUMN_ROLL, 4) |
                COLUMN_RUN (COLUMN_SIGMA_NORTH, 3),
    .check = check_header,
    .row = add_row,
    .data = &reader,
  };

  gboolean was_read = table_read_file (location, &options, NULL, notes);
  g_autoptr (Track) track = reader.track;
  if (!was_read)
    return NULL;

  if (track->poses->len == 0) {
    notes_fail (notes, NAV_ERROR_INPUT,
                "%s: no row has a position. It needs latitude and longitude in decimal degrees.", track->name);
    return NULL;
  }
  settle_heights (&reader);
  return g_steal_pointer (&track);
}

Track *
track_read (const char *location, const Vehicle *vehicle, Notes *notes)
{
  g_autoptr (Vehicle) plain = vehicle ? NULL : vehicle_new (NULL, "", NULL);
  vehicle = vehicle ? vehicle : plain;

  return log_track_suits (location, vehicle) ? log_track_read (location, NULL, vehicle, notes)
                                             : read_table (location, vehicle, notes);
}
