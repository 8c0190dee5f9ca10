/* What the formats of the sensors' logs share: telling whose columns a table has, and running its reader. */
#include "log-parser.h"

#include "table-header.h"
#include "text.h"

#include <string.h>

#define SENSOR_COLUMNS (IMU_COLUMNS | DVL_COLUMNS | DEPTH_COLUMNS | ATTITUDE_COLUMNS | FIX_COLUMNS)

static const LogSettings plain_settings;

static gboolean
has_all (ColumnSet found, ColumnSet wanted)
{
  return (found & wanted) == wanted;
}

static gboolean
has_motion_sensor (ColumnSet found)
{
  return has_all (found, IMU_COLUMNS) || has_all (found, DVL_COLUMNS);
}

/* A track is somebody's estimate. Fed to a filter as measurements, it would make the filter sure of its errors. */
static gboolean
looks_like_track (ColumnSet found)
{
  return has_all (found, FIX_COLUMNS | COLUMN_BIT (COLUMN_HEADING)) &&
         (found & (TILT_COLUMNS | COLUMN_BIT (COLUMN_DEPTH)));
}

/* The main columns of the sensors that a table with the columns @found is a log of. */
static ColumnSet
find_sensors (ColumnSet found)
{
  ColumnSet sensors = has_all (found, IMU_COLUMNS) ? IMU_COLUMNS : 0;
  sensors |= has_all (found, DVL_COLUMNS) ? DVL_COLUMNS : 0;
  if (looks_like_track (found) && !sensors)
    return 0;

  /* A receiver's own log also has the depth of the fix, or the course. */
  if (has_all (found, FIX_COLUMNS))
    sensors |= FIX_COLUMNS;
  if (sensors == FIX_COLUMNS && !(found & (TILT_COLUMNS | COLUMN_BIT (COLUMN_PRESSURE))))
    return sensors;

  if (has_all (found, TILT_COLUMNS) || (found & COLUMN_BIT (COLUMN_HEADING)))
    sensors |= ATTITUDE_COLUMNS;

  /* The pressure beside an IMU's readings is that inside the hull. */
  if (found & (sensors & IMU_COLUMNS && !(sensors & DVL_COLUMNS) ? COLUMN_BIT (COLUMN_DEPTH) : DEPTH_COLUMNS))
    sensors |= DEPTH_COLUMNS;
  return sensors;
}

static const LogSettings *
find_settings (const LogKind *kind, const Vehicle *vehicle)
{
  return kind->group ? G_STRUCT_MEMBER_P (vehicle, kind->settings) : &plain_settings;
}

static ColumnSet
find_named_columns (const LogSettings *settings)
{
  ColumnSet named = 0;
  for (Column column = 0; column < COLUMN_COUNT; column++)
    named |= settings->names[column].text[0] ? COLUMN_BIT (column) : 0;
  return named;
}

gboolean
log_is_named (const char *path, const char *words)
{
  g_autofree char *base = g_path_get_basename (path);
  g_autofree char *name = g_ascii_strdown (base, -1);
  g_auto (GStrv) list = g_strsplit (words, " ", -1);

  for (char **word = list; *word; word++)
    if (strstr (name, *word))
      return TRUE;
  return FALSE;
}

static gboolean
are_soundings (ColumnSet found, const char *path)
{
  gboolean tells_so = (found & COLUMN_BIT (COLUMN_BEAM_NUMBER)) || log_is_named (path, "sounding");

  /* A table that seems meant to hold them is taken too, since its reader can best say what it lacks. */
  gboolean seems_so = (found & COLUMN_BIT (COLUMN_BEAM_ANGLE)) || (tells_so && (found & OFFSET_COLUMNS)) ||
                      (log_is_named (path, "sounding") && (found & (POLAR_COLUMNS | FIX_COLUMNS)));

  return !has_motion_sensor (found) && (has_all (found, OFFSET_COLUMNS) || has_all (found, POLAR_COLUMNS) ||
                                        (has_all (found, PLACED_COLUMNS) && tells_so) || seems_so);
}

gboolean
log_holds_soundings (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return are_soundings (header_peek (head, size, SOUNDING_COLUMNS, &plain_settings), path);
}

gboolean
log_recognise (const LogKind *kind, const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  const LogSettings *settings = find_settings (kind, vehicle);
  ColumnSet found = header_peek (head, size, SENSOR_COLUMNS | OFFSET_COLUMNS | POLAR_COLUMNS, settings);
  if (are_soundings (found, path))
    return FALSE;

  ColumnSet sensors = find_sensors (found);
  if ((sensors | (found & find_named_columns (settings))) & kind->main)
    return TRUE;
  if (looks_like_track (found))
    return FALSE;

  /* A file that seems meant for this sensor is taken too, since its reader can best say what it lacks. */
  gboolean has_its_name = log_is_named (path, kind->group) && log_is_named (path, ".csv .tsv");
  return sensors ? has_its_name && (found & kind->main) : has_its_name || (found & kind->main);
}

static void
check_header (Table *table, gpointer data)
{
  LogParser *self = data;
  if (!self->kind->group) {
    self->kind->check (self);
    return;
  }

  ColumnSet found = table_columns (table);
  gboolean is_named = (find_named_columns (self->settings) & self->kind->main) != 0;

  ColumnSet others = find_sensors (found) & ~self->kind->main;
  if (others)
    table_skip_foreign_rows (table);

  /* A flag in a shared file is that of the sensor that most often has nothing to say: the DVL, or else the
   * receiver. */
  ColumnSet owner = has_all (found, DVL_COLUMNS) ? DVL_COLUMNS : FIX_COLUMNS;
  if ((others & owner) && !self->settings->names[COLUMN_VALID].text[0])
    table_ignore (table, COLUMN_BIT (COLUMN_VALID));

  if (looks_like_track (found) && !is_named && (!has_motion_sensor (found) || self->kind->main == FIX_COLUMNS))
    notes_count (
        self->notes,
        "%s: looks like a track, which is an estimate, but was read as the measurements of [%s]. The result "
        "will seem surer than it is.",
        table_name (table), self->kind->group);
  self->kind->check (self);
}

static void
convert_row (const TableRow *row, gpointer data)
{
  LogParser *self = data;

  for (Column column = 0; column < COLUMN_COUNT && self->emitted == 0; column++)
    self->filled |= isnan (row->values[column]) ? 0 : COLUMN_BIT (column);
  self->kind->convert (self, row);
}

static void
pass_warning (NoteKind kind, const char *text, gpointer data)
{
  notes_warn (data, "%s", text);
}

Notes *
log_notes_new (const Parser *parser)
{
  return notes_new (pass_warning, parser->setup.notes);
}

void
log_notes_settle (Notes *notes, Parser *parser, gboolean has_emitted, gboolean at_end)
{
  const GError *error = notes_error (notes);
  if (error || at_end)
    notes_flush (notes);

  /* A table fails where it was ambiguous, so the records that it has already given may be wrong. */
  if (error && has_emitted)
    notes_take_error (parser->setup.notes, g_error_copy (error));
  else if (error)
    parser_refuse (parser, "%s", error->message);
}

static void
start (LogParser *self, const LogKind *kind)
{
  const ParserSetup *setup = &self->parser.setup;
  self->kind = kind;
  self->vehicle = setup->vehicle;
  self->settings = find_settings (kind, setup->vehicle);
  self->notes = log_notes_new (&self->parser);

  TableOptions options = {
    .name = setup->name,
    .group = kind->group,
    .settings = self->settings,
    .origin = setup->vehicle->start_time,
    .main = kind->main,
    .optional = kind->optional | COLUMN_BIT (COLUMN_VALID),
    .any_order = kind->any_order,
    .check = check_header,
    .row = convert_row,
    .data = self,
  };
  self->table = table_new (&options, self->notes);
}

/* A track that no source recognises may be handed to any of them. */
static void
refuse_track (LogParser *self, const guint8 *head, gsize size)
{
  ColumnSet found = header_peek (head, size, SENSOR_COLUMNS, self->settings);

  if (looks_like_track (found) && !(found & self->kind->main))
    notes_fail (self->notes, NAV_ERROR_INPUT,
                "%s: is a track, which is an estimate and not a sensor's log. Leave it out, or pass it as --track "
                "where the command has that. To use its columns as measurements, name them in the vehicle file.",
                table_name (self->table));
}

static void
finish (LogParser *self)
{
  table_finish (self->table);
  if (notes_error (self->notes))
    return;
  if (self->kind->finish)
    self->kind->finish (self);

  ColumnSet empty = table_columns (self->table) & self->kind->main & ~self->filled;
  if (self->emitted == 0 && empty)
    notes_fail (self->notes, NAV_ERROR_INPUT,
                "%s: the column \"%s\" has no value that can be used. Check its unit, or export the log again.",
                table_name (self->table), table_column_name (self->table, __builtin_ctzll (empty)));
  else if (self->emitted == 0)
    notes_fail (self->notes, NAV_ERROR_INPUT, "%s: no row has values that can be used %s%s%s.",
                table_name (self->table), self->kind->group ? "for [" : "as ",
                self->kind->group ? self->kind->group : self->parser.format->name, self->kind->group ? "]" : "");
}

gsize
log_parser_parse (Parser *parser, const LogKind *kind, const guint8 *data, gsize size, gboolean at_end)
{
  LogParser *self = (LogParser *) parser;
  if (!self->table) {
    start (self, kind);
    refuse_track (self, data, size);
  }

  table_feed (self->table, data, size);
  if (at_end)
    finish (self);

  log_notes_settle (self->notes, parser, self->emitted > 0, at_end);
  return size;
}

void
log_parser_clear (Parser *parser)
{
  LogParser *self = (LogParser *) parser;
  if (!self->table)
    return;

  notes_flush (self->notes);
  table_free (self->table);
  notes_free (self->notes);
}

void
log_parser_emit (LogParser *self, SubseaRecord *record)
{
  self->emitted++;
  parser_emit (&self->parser, record);
}

gboolean
log_parser_refuse_row (LogParser *self, const TableRow *row, ColumnSet columns)
{
  if (row->values[COLUMN_VALID] <= 0) {
    notes_count (self->notes, "%s, line %s: the row is marked as not valid. Did not use its reading.",
                 table_name (self->table), text_count (row->line).text);
    return TRUE;
  }

  for (; columns; columns &= columns - 1) {
    Column column = __builtin_ctzll (columns);
    if (isnan (row->values[column])) {
      notes_count (self->notes, "%s, line %s: \"%s\" has no value. Did not use the reading.",
                   table_name (self->table), text_count (row->line).text, table_column_name (self->table, column));
      return TRUE;
    }
  }
  return FALSE;
}
