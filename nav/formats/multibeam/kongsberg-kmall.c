/* Kongsberg's .kmall files. Offsets follow the structs of Kongsberg's EMdgmFormat.h, each of which states its own
 * size, so that later revisions can be read. */
#include "angle.h"
#include "datagrams.h"
#include "multibeam-source.h"
#include "utc.h"

#define HEADER_SIZE 20
#define TRAILER_SIZE 4 /* the length again */
#define PARTITION_SIZE 4
#define DATAGRAM_LIMIT (16 << 20)
#define LEAST_SOUNDING_SIZE 108 /* up to the end of its place */
#define LEAST_SAMPLE_SIZE 56    /* up to the end of its heave */
#define NORMAL_DETECTION 0
#define NO_DETECTION_METHOD 0
#define ACTIVE_SENSOR 0x01

/* In the status of an attitude sample. */
#define INVALID_TILT 0x02
#define INVALID_HEADING 0x04
#define INVALID_HEAVE 0x08

typedef struct {
  DatagramParser datagrams;
  Vec3 heads[2];
  gboolean has_active_attitudes;

  /* Of an MRZ datagram that was split for the network. */
  GByteArray *joined;
  guint next_part;
  gint64 joined_time;
} Kmall;

static gsize
measure (gconstpointer reader, Cursor rest, guint64 offset)
{
  Fields fields = { rest };
  if (rest.size < HEADER_SIZE || field_u8 (&fields, 4) != '#')
    return 0;

  for (int i = 5; i < 8; i++)
    if (!g_ascii_isupper (field_u8 (&fields, i)))
      return 0;

  gsize size = field_u32 (&fields, 0);
  return size >= HEADER_SIZE + TRAILER_SIZE && size <= DATAGRAM_LIMIT ? size : 0;
}

static gboolean
is_intact (Cursor datagram)
{
  return cursor_u32le (cursor_at (&datagram, datagram.size - TRAILER_SIZE)) == datagram.size;
}

static gint64
read_time (Fields *fields, gsize offset)
{
  return field_u32 (fields, offset) * SUBSEA_SECOND + field_u32 (fields, offset + 4);
}

/* The struct at *@offset, which starts with its size. Moves @offset past it. */
static Fields
take_struct (Fields *fields, gsize *offset)
{
  Fields part = fields_part (fields, *offset, field_u16 (fields, *offset));
  *offset += part.bytes.size;
  return part;
}

/* As in "TRAI_TX1:N=218;X=4.221;Y=0.914;Z=6.225;". A sonar with both arrays in one housing has TRAI_HD1. */
static void
read_installation (Kmall *self, Fields *fields)
{
  static const char *const names[2][2] = { { "TRAI_TX1:", "TRAI_HD1:" }, { "TRAI_TX2:", "TRAI_HD2:" } };
  gsize start = MIN (HEADER_SIZE + 6, fields->bytes.size);
  g_autofree char *text = g_strndup ((const char *) fields->bytes.data + start, fields->bytes.size - start);

  for (int head = 0; head < 2; head++) {
    const char *found = strstr (text, names[head][0]);
    found = found ? found : strstr (text, names[head][1]);
    self->heads[head] = vec3 (settings_find_number (found, "X", self->heads[0].x),
                              settings_find_number (found, "Y", self->heads[0].y),
                              settings_find_number (found, "Z", self->heads[0].z));
  }
}

static const char *
read_attitudes (Kmall *self, Fields *fields)
{
  gsize offset = HEADER_SIZE;
  Fields info = take_struct (fields, &offset);
  gsize count = field_u16 (&info, 6), size = field_u16 (&info, 8);
  Fields samples = fields_part (fields, offset, count * size);
  if (fields->bytes.overrun || size < LEAST_SAMPLE_SIZE)
    return DATAGRAM_OVERRUN;

  gboolean is_active = (field_u8 (&info, 3) & ACTIVE_SENSOR) != 0;
  self->has_active_attitudes |= is_active;
  if (!is_active && self->has_active_attitudes)
    return NULL;

  for (gsize at = 0; at < samples.bytes.size; at += size) {
    guint32 status = field_u32 (&samples, at + 16);
    VesselAttitude attitude = {
      .time = read_time (&samples, at + 8),
      .roll = radians (field_f32 (&samples, at + 40)),
      .pitch = radians (field_f32 (&samples, at + 44)),
      .heading = status & INVALID_HEADING ? NAN : radians (field_f32 (&samples, at + 48)),
      .heave = status & INVALID_HEAVE ? NAN : -field_f32 (&samples, at + 52),
    };
    if (!(status & INVALID_TILT))
      vessel_add_attitude (self->datagrams.vessel, attitude);
  }
  return NULL;
}

/* They are measured from the reference point, and leave measured down from the head. */
static void
read_beams (SubseaSoundings *soundings, Fields beams, gsize size, double head_down, double sound_speed)
{
  for (guint i = 0; i < soundings->count; i++) {
    Fields beam = fields_part (&beams, i * size, size);
    if (field_u8 (&beam, 3) != NORMAL_DETECTION || field_u8 (&beam, 4) == NO_DETECTION_METHOD)
      continue;

    soundings_set (soundings, i,
                   vec3 (field_f32 (&beam, 104), field_f32 (&beam, 100), field_f32 (&beam, 96) - head_down));
    soundings_set_echo_length (soundings, i, field_f32 (&beam, 32) * sound_speed / 2);
  }
}

/* @body starts with the common part. */
static const char *
read_soundings (Kmall *self, Fields body, gint64 time)
{
  gsize offset = 0;
  Fields common = take_struct (&body, &offset), ping = take_struct (&body, &offset);
  offset += (gsize) field_u16 (&ping, 92) * field_u16 (&ping, 94); /* the transmit sectors */
  Fields receiver = take_struct (&body, &offset);
  offset += (gsize) field_u16 (&receiver, 28) * field_u16 (&receiver, 30); /* the classes of extra detections */

  gsize count = field_u16 (&receiver, 2), size = field_u16 (&receiver, 6);
  Fields beams = fields_part (&body, offset, count * size);
  GeoPoint position = { radians (cursor_f64le (cursor_at (&ping.bytes, 124))),
                        radians (cursor_f64le (cursor_at (&ping.bytes, 132))) };
  if (body.bytes.overrun || ping.bytes.overrun || receiver.bytes.overrun || size < LEAST_SOUNDING_SIZE ||
      count > MOST_BEAMS)
    return DATAGRAM_OVERRUN;

  double heading = field_f32 (&ping, 96), head_depth = field_f32 (&ping, 104), water_line = field_f32 (&ping, 108);
  if (!(fabs (head_depth) < DEEPEST_HEAD && fabs (water_line) < DEEPEST_HEAD && fabs (heading) <= 360))
    return "has an impossible depth or heading";

  SubseaSoundings *soundings = soundings_start (&self->datagrams.slot, time, count);
  soundings->header.sensor = field_u8 (&common, 9) > 0;
  soundings->number = field_u16 (&common, 2);
  soundings->pose.heading = radians (heading);
  read_beams (soundings, beams, size, head_depth + water_line, field_f32 (&ping, 100));

  vessel_add_fix (self->datagrams.vessel, (VesselFix){ time, position, { NAN, NAN }, NAN, TRUE });
  vessel_add_ping (
      self->datagrams.vessel,
      (LevelPing){ (SubseaPosed *) soundings, self->heads[field_u8 (&common, 8) > 0], .head_depth = head_depth });
  self->datagrams.pings++;
  return NULL;
}

static void
drop_parts (Kmall *self)
{
  if (self->next_part > 0) {
    g_autofree char *when = utc_to_iso (self->joined_time);
    notes_count (self->datagrams.parser.setup.notes,
                 "%s: the ping at %s lacks some of its parts, and was left out.", self->datagrams.parser.setup.name,
                 when);
  }
  g_byte_array_set_size (self->joined, 0);
  self->next_part = 0;
}

static const char *
read_part (Kmall *self, Fields *fields)
{
  guint parts = field_u16 (fields, HEADER_SIZE), part = field_u16 (fields, HEADER_SIZE + 2);
  gint64 time = read_time (fields, 12);
  if (fields->bytes.overrun)
    return DATAGRAM_OVERRUN;

  Fields body =
      fields_part (fields, HEADER_SIZE + PARTITION_SIZE, fields->bytes.size - HEADER_SIZE - PARTITION_SIZE);
  if (parts <= 1)
    return read_soundings (self, body, time);

  if (part != self->next_part || time != self->joined_time || self->joined->len > DATAGRAM_LIMIT)
    drop_parts (self);
  if (part > 1 && self->next_part == 0)
    return "is a part of a ping whose start is missing";

  /* Some revisions repeat the common part in each. */
  gsize common = field_u16 (&body, 0);
  gboolean repeats = common > 0 && common <= MIN (body.bytes.size, self->joined->len) &&
                     memcmp (body.bytes.data, self->joined->data, common) == 0;
  gsize skipped = repeats ? common : 0;

  g_byte_array_append (self->joined, body.bytes.data + skipped, body.bytes.size - skipped);
  self->joined_time = time;
  self->next_part = part < parts ? part + 1 : 0;
  return part < parts ? NULL
                      : read_soundings (self, (Fields){ cursor_new (self->joined->data, self->joined->len) }, time);
}

static const char *
take (DatagramParser *parser, Cursor datagram)
{
  Kmall *self = (Kmall *) parser;
  Fields fields = { cursor_new (datagram.data, datagram.size - TRAILER_SIZE) };
  const guint8 *type = fields_part (&fields, 4, 4).bytes.data;

  if (memcmp (type, "#MRZ", 4) == 0)
    return read_part (self, &fields);
  if (memcmp (type, "#SKM", 4) == 0)
    return read_attitudes (self, &fields);

  if (memcmp (type, "#IIP", 4) == 0)
    read_installation (self, &fields);
  return NULL;
}

static const char *
finish (DatagramParser *parser)
{
  drop_parts ((Kmall *) parser);
  return "Soundings are in #MRZ datagrams; have the sonar log them.";
}

static void
start (DatagramParser *parser)
{
  Kmall *self = (Kmall *) parser;

  self->heads[0] = self->heads[1] = vessel_get_stated_head (parser->vessel);
  self->joined = g_byte_array_sized_new (1);
  multibeam_require_soundings (&parser->parser);
}

static const DatagramLayout layout = { { "datagram", HEADER_SIZE, measure, is_intact }, start, take, finish };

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
  g_clear_pointer (&((Kmall *) parser)->joined, g_byte_array_unref);
  datagrams_clear (parser);
}

const Format kongsberg_kmall_format = {
  .name = "Kongsberg .kmall",
  .source = MULTIBEAM_SOURCE,
  .extension = ".kmall",
  .kind = SUBSEA_KIND_SOUNDINGS,
  .recognise = recognise,
  .parser_size = sizeof (Kmall),
  .parse = parse,
  .clear = clear,
};
