/* Plain soundings in a table, one to a row. Rows that follow each other with the same time are one ping. */
#include "angle.h"
#include "log-parser.h"
#include "multibeam-source.h"
#include "soundings.h"

#define POSE_COLUMNS (PLACED_COLUMNS | ATTITUDE_COLUMNS)

typedef struct {
  LogParser log;
  ColumnSet form; /* OFFSET_COLUMNS, POLAR_COLUMNS or PLACED_COLUMNS */
  RecordSlot slot;

  TableRow first; /* of the ping that is being gathered */
  GArray *points; /* of Vec3: from the head, or if placed, north and east of the first and down from the surface */
} SoundingsTable;

static void
check (LogParser *log)
{
  SoundingsTable *self = (SoundingsTable *) log;
  ColumnSet found = table_columns (log->table);

  if (found & COLUMN_BIT (COLUMN_BEAM_ANGLE) && (found & OFFSET_COLUMNS) != OFFSET_COLUMNS)
    self->form = POLAR_COLUMNS;
  else
    self->form = found & OFFSET_COLUMNS || !(found & FIX_COLUMNS) ? OFFSET_COLUMNS : PLACED_COLUMNS;
  table_require (log->table, self->form);
}

static GeoPoint
row_position (const TableRow *row)
{
  return (GeoPoint){ row->values[COLUMN_LATITUDE], row->values[COLUMN_LONGITUDE] };
}

/* Soundings that are placed already get a head at the surface above their middle, which faces across their line. */
static void
invent_pose (SoundingsTable *self, SubseaSoundings *soundings)
{
  Vec3 *points = &g_array_index (self->points, Vec3, 0), last = points[self->points->len - 1];
  Vec3 middle = points[self->points->len / 2];
  GeoPoint first = row_position (&self->first), position = geo_move (first, vec2 (middle.x, middle.y));
  double heading = angle_wrap (atan2 (last.y, last.x) - G_PI / 2);

  soundings->pose = (SubseaPose){ position.latitude, position.longitude, .heading = heading,
                                  .sigma_north = 1,  .sigma_east = 1,    .sigma_heading = NAN };
  soundings->flags = SUBSEA_SOUNDINGS_LEVELLED | SUBSEA_SOUNDINGS_HEAVED;
  for (guint i = 0; i < self->points->len; i++) {
    Vec2 level = vec2_rotate (geo_offset (position, geo_move (first, vec2 (points[i].x, points[i].y))), -heading);
    points[i] = vec3 (level.x, level.y, points[i].z);
  }
}

static void
read_pose (const TableRow *row, SubseaPose *pose)
{
  pose_set_position (pose, row_position (row));
  pose->depth = row->values[COLUMN_DEPTH];
  pose->roll = angle_wrap (row->values[COLUMN_ROLL]);
  pose->pitch = angle_wrap (row->values[COLUMN_PITCH]);
  pose->heading = angle_wrap (row->values[COLUMN_HEADING]);
}

static void
emit_ping (LogParser *log)
{
  SoundingsTable *self = (SoundingsTable *) log;
  if (self->points->len == 0)
    return;

  SubseaSoundings *soundings = soundings_start (&self->slot, self->first.time, self->points->len);
  soundings->number = log->emitted;
  if (self->form == PLACED_COLUMNS)
    invent_pose (self, soundings);
  else
    read_pose (&self->first, &soundings->pose);
  soundings->flags |= isfinite (soundings->pose.heading) ? SUBSEA_PING_GEOREFERENCED : 0;

  for (guint i = 0; i < self->points->len; i++)
    soundings_set (soundings, i, g_array_index (self->points, Vec3, i));
  g_array_set_size (self->points, 0);
  log_parser_emit (log, &soundings->header);
}

static Vec3
read_point (const SoundingsTable *self, const TableRow *row)
{
  const double *values = row->values;
  double forward = known_or (values[COLUMN_SOUNDING_FORWARD], 0);

  if (self->form == OFFSET_COLUMNS)
    return vec3 (forward, values[COLUMN_SOUNDING_RIGHT], values[COLUMN_SOUNDING_DOWN]);

  if (self->form == POLAR_COLUMNS) {
    double angle = values[COLUMN_BEAM_ANGLE], range = values[COLUMN_BEAM_RANGE];
    return range > 0 ? vec3 (0, range * sin (angle), range * cos (angle)) : SOUNDING_NONE;
  }

  Vec2 offset = geo_offset (row_position (&self->first), row_position (row));
  return vec3 (offset.x, offset.y, values[COLUMN_DEPTH]);
}

static void
convert (LogParser *log, const TableRow *row)
{
  SoundingsTable *self = (SoundingsTable *) log;
  if (log_parser_refuse_row (log, row, self->form))
    return;

  if (row->time != self->first.time || self->points->len == MOST_BEAMS)
    emit_ping (log);
  if (self->points->len == 0)
    self->first = *row;

  /* The pose may be in any of a ping's rows. */
  for (ColumnSet left = POSE_COLUMNS; left; left &= left - 1) {
    Column column = __builtin_ctzll (left);
    self->first.values[column] = known_or (self->first.values[column], row->values[column]);
  }

  Vec3 point = read_point (self, row);
  g_array_append_val (self->points, point);
}

static const LogKind kind = {
  .main = SOUNDING_COLUMNS,
  .optional = POSE_COLUMNS | COLUMN_BIT (COLUMN_SOUNDING_FORWARD),
  .any_order = TRUE,
  .check = check,
  .convert = convert,
  .finish = emit_ping,
};

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  SoundingsTable *self = (SoundingsTable *) parser;

  if (!self->points) {
    self->points = g_array_new (FALSE, FALSE, sizeof (Vec3));
    multibeam_require_soundings (parser);
  }
  return parser->error ? size : log_parser_parse (parser, &kind, data, size, at_end);
}

static void
clear (Parser *parser)
{
  SoundingsTable *self = (SoundingsTable *) parser;

  g_clear_pointer (&self->points, g_array_unref);
  record_slot_clear (&self->slot);
  log_parser_clear (parser);
}

const Format soundings_table_format = {
  .name = "soundings in CSV",
  .source = MULTIBEAM_SOURCE,
  .kind = SUBSEA_KIND_SOUNDINGS,
  .recognise = log_holds_soundings,
  .parser_size = sizeof (SoundingsTable),
  .parse = parse,
  .clear = clear,
};
