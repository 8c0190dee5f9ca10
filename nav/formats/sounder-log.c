/* A single-beam echo sounder's depths in a table, each with its position and perhaps its time. */
#include "angle.h"
#include "bare-ping.h"
#include "log-parser.h"
#include "sensor-settings.h"
#include "text.h"

static void
check (LogParser *log)
{
  table_require (log->table, PLACED_COLUMNS);
}

/* The rows need be no track, so their positions are taken as they are. */
static void
convert (LogParser *log, const TableRow *row)
{
  GeoPoint position = { row->values[COLUMN_LATITUDE], angle_wrap (row->values[COLUMN_LONGITUDE]) };
  if (log_parser_refuse_row (log, row, PLACED_COLUMNS))
    return;

  if (!position_is_fix (position)) {
    notes_count (log->notes, "%s, line %s: the position is 0, 0. Did not use the row.", table_name (log->table),
                 text_count (row->line).text);
    return;
  }

  SubseaPing ping = sounder_ping (row->time, position, 0, row->values[COLUMN_DEPTH]);
  ping.flags |= SUBSEA_PING_GEOREFERENCED;
  log_parser_emit (log, &ping.header);
}

static const LogKind kind = {
  .main = PLACED_COLUMNS | TIME_IS_OPTIONAL,
  .any_order = TRUE,
  .check = check,
  .convert = convert,
};

/* Beside a roll, a speed over the ground or a beam, a depth is not a single beam's. Positions without times are no
 * other reader's, so this one says what they lack. */
static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  ColumnSet found = header_peek (head, size, FIX_COLUMNS | TIME_IS_OPTIONAL, &(LogSettings){ 0 });
  ColumnSet foreign = TILT_COLUMNS | IMU_COLUMNS | DVL_COLUMNS | POLAR_COLUMNS | COLUMN_BIT (COLUMN_BEAM_NUMBER);
  gboolean suits = (found & COLUMN_BIT (COLUMN_DEPTH)) || !(found & COLUMN_BIT (COLUMN_TIME));

  return (found & FIX_COLUMNS) == FIX_COLUMNS && suits && !(found & foreign);
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  return log_parser_parse (parser, &kind, data, size, at_end);
}

const Format sounder_log_format = {
  .name = "depths in CSV",
  .source = "sounder-src",
  .kind = SUBSEA_KIND_PING,
  LOG_FORMAT (LogParser),
};
