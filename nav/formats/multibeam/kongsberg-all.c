/* Kongsberg's .all and .wcd files: their framing in either byte order, and the datagrams of the other sensors. */
#include "kongsberg-all.h"

#include "angle.h"
#include "multibeam-source.h"
#include "packet.h"
#include "units.h"
#include "utc.h"

#define START_MARK 0x02
#define END_MARK 0x03
#define TRAILER_SIZE 3 /* the end mark and the checksum */
#define SUMMED_FROM 5  /* behind the length and the start mark */
#define DATAGRAM_LIMIT (1 << 20)
#define MILLISECONDS_A_DAY 86400000
#define NO_VALUE 0xffff

#define ACTIVE_POSITION_SYSTEM 0x80
#define INACTIVE_ROLL 0x02
#define ATTITUDE_SIZE 12
#define DEPTH_LIFE (2 * SUBSEA_SECOND) /* for which the depth in a ping's soundings serves its water column */

enum {
  TYPE_ATTITUDE = 'A',
  TYPE_DEPTHS = 'D',
  TYPE_INSTALLATION = 'I',
  TYPE_POSITION = 'P',
  TYPE_XYZ = 'X',
  TYPE_WATER_COLUMN = 'k',
};

/* The values of the installation parameter STC with a transmitter for each head. */
enum {
  LAYOUT_DUAL_HEAD = 2,
  LAYOUT_DUAL_TRANSMITTER = 4,
};

typedef struct {
  DatagramParser datagrams;

  Vec3 heads[ALL_MOST_HEADS], antenna;
  double water_line;
  guint first_serial; /* of the first head, or 0 until it is known */
  gboolean has_active_positions;

  WaterColumn columns[ALL_MOST_HEADS];
  double head_depth; /* of the latest soundings */
  gint64 head_depth_time;
  gboolean has_soundings, has_water_column;
} AllFile;

static gboolean
read_time (Fields *fields, gint64 *time)
{
  guint32 date = field_u32 (fields, 8), milliseconds = field_u32 (fields, 12);
  if (milliseconds > MILLISECONDS_A_DAY + 1000 ||
      !utc_from_calendar (date / 10000, date / 100 % 100, date % 100, 0, 0, 0, time))
    return FALSE;

  *time += milliseconds * MILLISECOND;
  return TRUE;
}

/* A length or a date is absurd in the wrong byte order. */
static gboolean
open_datagram (Cursor bytes, Fields *fields)
{
  *fields = (Fields){ bytes };
  if (bytes.size < ALL_HEADER_SIZE || field_u8 (fields, 4) != START_MARK)
    return FALSE;

  for (; fields->is_big_endian <= TRUE; fields->is_big_endian++) {
    guint32 length = field_u32 (fields, 0), date = field_u32 (fields, 8);
    if (length >= ALL_HEADER_SIZE && length <= DATAGRAM_LIMIT && date >= 19700101 && date < UTC_END_YEAR * 10000 &&
        field_u32 (fields, 12) <= MILLISECONDS_A_DAY + 1000)
      return TRUE;
  }
  return FALSE;
}

static gsize
measure (gconstpointer reader, Cursor rest, guint64 offset)
{
  Fields fields;
  return open_datagram (rest, &fields) ? field_u32 (&fields, 0) + 4 : 0;
}

/* Some programs that write these files leave the checksum zero. */
static gboolean
is_intact (Cursor datagram)
{
  Fields fields;
  if (!open_datagram (datagram, &fields) || field_u8 (&fields, datagram.size - TRAILER_SIZE) != END_MARK)
    return FALSE;

  guint16 stated = field_u16 (&fields, datagram.size - 2);
  return stated == 0 ||
         stated == packet_sum (datagram.data + SUMMED_FROM, datagram.size - SUMMED_FROM - TRAILER_SIZE);
}

static Vec3
find_place (const char *settings, char device, int number)
{
  double place[3];
  for (int axis = 0; axis < 3; axis++) {
    const char key[] = { device, '0' + number, "XYZ"[axis], 0 };
    place[axis] = settings_find_number (settings, key, 0);
  }
  return vec3_load (place);
}

static void
read_installation (AllFile *self, Fields *fields)
{
  Cursor text = cursor_take (cursor_at (&fields->bytes, 22), fields->bytes.size - MIN (fields->bytes.size, 22));
  g_autofree char *settings = g_strndup ((const char *) text.data, text.size);
  double arrangement = settings_find_number (settings, "STC", LAYOUT_DUAL_HEAD);
  int system = CLAMP (settings_find_number (settings, "APS", 0), 0, 2) + 1;
  const char is_compensated[] = { 'P', '0' + system, 'M', 0 };

  self->first_serial = field_u16 (fields, 18);
  self->water_line = settings_find_number (settings, "WLZ", 0);
  self->heads[0] = find_place (settings, 'S', 1);
  self->heads[1] =
      find_place (settings, 'S', arrangement == LAYOUT_DUAL_HEAD || arrangement == LAYOUT_DUAL_TRANSMITTER ? 2 : 1);

  /* The sonar can take the swing of the mast out of the positions itself. */
  self->antenna = find_place (settings, 'P', system);
  if (settings_find_number (settings, is_compensated, 0) != 0)
    self->antenna.z = self->water_line;
}

static const char *
read_position (AllFile *self, AllDatagram *datagram)
{
  Fields *fields = &datagram->fields;
  guint quality = field_u16 (fields, 28), speed = field_u16 (fields, 30), course = field_u16 (fields, 32);
  gboolean is_active = (field_u8 (fields, 36) & ACTIVE_POSITION_SYSTEM) != 0;
  gboolean has_velocity = speed != NO_VALUE && course != NO_VALUE;

  VesselFix fix = {
    .time = datagram->time,
    .position = { radians ((gint32) field_u32 (fields, 20) / 2e7),
                  radians ((gint32) field_u32 (fields, 24) / 1e7) },
    .velocity = vec2_scale (vec2_from_angle (radians (course / 100.0)), has_velocity ? speed / 100.0 : NAN),
    .sigma = quality != NO_VALUE ? quality / 100.0 : NAN,
    .is_gnss = field_u8 (fields, 37) > 0,
  };
  if (fields->bytes.overrun)
    return DATAGRAM_OVERRUN;

  self->has_active_positions |= is_active;
  if (is_active || !self->has_active_positions)
    vessel_add_fix (self->datagrams.vessel, fix);
  return NULL;
}

static const char *
read_attitudes (AllFile *self, AllDatagram *datagram)
{
  Fields entries = fields_part (&datagram->fields, 22, (gsize) field_u16 (&datagram->fields, 20) * ATTITUDE_SIZE);
  guint descriptor = field_u8 (&datagram->fields, 22 + entries.bytes.size);
  if (datagram->fields.bytes.overrun)
    return DATAGRAM_OVERRUN;

  for (gsize at = 0; at < entries.bytes.size && !(descriptor & INACTIVE_ROLL); at += ATTITUDE_SIZE) {
    VesselAttitude attitude = {
      .time = datagram->time + field_u16 (&entries, at) * MILLISECOND,
      .roll = radians ((gint16) field_u16 (&entries, at + 4) / 100.0),
      .pitch = radians ((gint16) field_u16 (&entries, at + 6) / 100.0),
      .heave = (gint16) field_u16 (&entries, at + 8) / 100.0,
      .heading = radians (field_u16 (&entries, at + 10) / 100.0),
    };
    vessel_add_attitude (self->datagrams.vessel, attitude);
  }
  return NULL;
}

static gboolean
wants_water_column (const AllFile *self)
{
  const MultibeamOptions *options = self->datagrams.parser.setup.options;
  return options && options->water_column;
}

static void
add_ping (AllFile *self)
{
  SubseaPosed *record = (SubseaPosed *) self->datagrams.slot.record;
  double depth = ABS (record->header.time - self->head_depth_time) <= DEPTH_LIFE ? self->head_depth : NAN;

  vessel_add_ping (self->datagrams.vessel, (LevelPing){ record, self->heads[record->header.sensor], self->antenna,
                                                        depth, self->water_line });
  self->datagrams.pings++;
}

static const char *
read_soundings (AllFile *self, AllDatagram *datagram, guint type)
{
  const char *fault =
      (type == TYPE_XYZ ? all_read_xyz : all_read_depths) (datagram, &self->datagrams.slot, &self->head_depth);
  if (fault)
    return fault;

  self->has_soundings = TRUE;
  self->head_depth_time = datagram->time;
  if (!wants_water_column (self))
    add_ping (self);
  return NULL;
}

static const char *
read_water_column (AllFile *self, AllDatagram *datagram)
{
  WaterColumn *column = &self->columns[datagram->head];

  self->has_water_column = TRUE;
  if (!wants_water_column (self))
    return NULL;
  if (water_column_ends_before (column, datagram) && water_column_take (column, &self->datagrams.slot))
    add_ping (self);
  return water_column_add (column, datagram);
}

static const char *
take (DatagramParser *parser, Cursor bytes)
{
  AllFile *self = (AllFile *) parser;
  AllDatagram datagram = { 0 };
  Fields *fields = &datagram.fields;

  open_datagram (cursor_new (bytes.data, bytes.size - TRAILER_SIZE), fields);
  if (!read_time (fields, &datagram.time))
    return "has an impossible date";

  guint type = field_u8 (fields, 5), serial = field_u16 (fields, 18);
  self->first_serial = self->first_serial ? self->first_serial : serial;
  datagram.model = field_u16 (fields, 6);
  datagram.counter = field_u16 (fields, 16);
  datagram.head = serial != self->first_serial;

  switch (type) {
  case TYPE_INSTALLATION:
    read_installation (self, fields);
    return NULL;
  case TYPE_POSITION:
    return read_position (self, &datagram);
  case TYPE_ATTITUDE:
    return read_attitudes (self, &datagram);
  case TYPE_XYZ:
  case TYPE_DEPTHS:
    return read_soundings (self, &datagram, type);
  case TYPE_WATER_COLUMN:
    return read_water_column (self, &datagram);
  default:
    return NULL;
  }
}

static const char *
finish (DatagramParser *parser)
{
  AllFile *self = (AllFile *) parser;

  for (guint head = 0; head < ALL_MOST_HEADS; head++)
    if (water_column_take (&self->columns[head], &self->datagrams.slot))
      add_ping (self);

  if (wants_water_column (self))
    return self->has_soundings ? "It has soundings but no water column, which may be in a .wcd file beside it."
                               : "It has no water column datagrams.";
  return self->has_water_column ? "It has only the water column; give --water-column to find the seabed in that."
                                : "It has no XYZ or depth datagrams; have the sonar log them.";
}

static void
start (DatagramParser *parser)
{
  AllFile *self = (AllFile *) parser;
  self->heads[0] = self->heads[1] = vessel_get_stated_head (parser->vessel);
}

static const DatagramLayout layout = { { "datagram", ALL_HEADER_SIZE, measure, is_intact }, start, take, finish };

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return datagrams_recognise (&layout, head, size);
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  return datagrams_parse (parser, &layout, data, size, at_end);
}

static void
clear (Parser *parser)
{
  AllFile *self = (AllFile *) parser;

  datagrams_clear (parser);
  for (guint head = 0; head < ALL_MOST_HEADS; head++)
    water_column_clear (&self->columns[head]);
}

const Format kongsberg_all_format = {
  .name = "Kongsberg .all",
  .source = MULTIBEAM_SOURCE,
  .extension = ".all",
  .kind = SUBSEA_KIND_SOUNDINGS,
  .recognise = recognise,
  .parser_size = sizeof (AllFile),
  .parse = parse,
  .clear = clear,
};
