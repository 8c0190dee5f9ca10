/* The Generic Sensor Format, versions 1 to 3. It is big-endian, and its beams are arrays of scaled integers. */
#include "angle.h"
#include "datagrams.h"
#include "input-file.h"
#include "multibeam-source.h"

#define MAGIC "GSF-v"
#define HEADER_SIZE 20 /* a size, a type, perhaps a checksum, and the time that most records start with */
#define RECORD_LIMIT (4 << 20)
#define HAS_CHECKSUM 0x80000000
#define EARLIEST_SECOND 315532800 /* 1980 */
#define IGNORE_FLAG 0x01          /* of a ping, and of a beam */
#define COMPRESSION_BITS 0x0f

/* The height of the antenna and more came to the start of a ping with version 3.01. */
#define PING_START_SIZE 56
#define OLD_PING_START_SIZE 42

enum {
  TYPE_HEADER = 1,
  TYPE_PING = 2,
  TYPE_LAST = 12,
};

/* The parts of a ping. */
enum {
  DEPTHS = 1,
  ACROSS = 2,
  ALONG = 3,
  BEAM_FLAGS = 16,
  INTENSITY_SERIES = 21,
  SCALE_FACTORS = 100,
};

typedef struct {
  double multiplier, offset;
  gboolean is_compressed;
} Scale;

typedef struct {
  DatagramParser datagrams;
  gboolean is_old;
  Scale scales[ALONG + 1]; /* they hold until a ping brings others */
} Gsf;

static gsize
find_payload (Fields *fields)
{
  return field_u32 (fields, 4) & HAS_CHECKSUM ? 12 : 8;
}

/* Nothing marks the start of a record, so it is known by a size, a type and a time that all make sense. */
static gsize
measure (gconstpointer reader, Cursor rest, guint64 offset)
{
  Fields fields = { rest, TRUE };
  guint32 type = field_u32 (&fields, 4) & ~HAS_CHECKSUM;
  if (type < TYPE_HEADER || type > TYPE_LAST)
    return 0;

  gsize size = field_u32 (&fields, 0), payload = find_payload (&fields);
  guint32 second = field_u32 (&fields, payload), nanosecond = field_u32 (&fields, payload + 4);
  gboolean is_timed = second >= EARLIEST_SECOND && second <= G_MAXINT32 && nanosecond <= SUBSEA_SECOND;

  /* Records of parameters may have no time. */
  gboolean starts_well = type == TYPE_HEADER
                             ? memcmp (fields_part (&fields, payload, 5).bytes.data, MAGIC, MIN (rest.size, 5)) == 0
                             : is_timed || (type != TYPE_PING && second == 0 && nanosecond == 0);
  return starts_well && !fields.bytes.overrun && size >= 8 && size % 4 == 0 && size <= RECORD_LIMIT ? payload + size
                                                                                                    : 0;
}

static void
read_scales (Gsf *self, Fields *part)
{
  for (gsize at = 4; at + 12 <= part->bytes.size; at += 12) {
    guint array = field_u8 (part, at);
    if (array <= ALONG)
      self->scales[array] = (Scale){ field_u32 (part, at + 4), (gint32) field_u32 (part, at + 8),
                                     (field_u8 (part, at + 1) & COMPRESSION_BITS) != 0 };
  }
}

/* Fills @arrays, by their ids, with those that the ping has. */
static void
find_arrays (Gsf *self, Fields *ping, Fields arrays[BEAM_FLAGS + 1])
{
  for (gsize at = self->is_old ? OLD_PING_START_SIZE : PING_START_SIZE;
       at + 4 < ping->bytes.size && !ping->bytes.overrun;) {
    guint32 word = field_u32 (ping, at), id = word >> 24;
    if (id == INTENSITY_SERIES && at + (word & 0xffffff) + 4 > ping->bytes.size)
      break; /* it comes last, and its size counts its own first word */

    Fields part = fields_part (ping, at + 4, word & 0xffffff);

    if (id == SCALE_FACTORS)
      read_scales (self, &part);
    else if (id <= BEAM_FLAGS)
      arrays[id] = part;
    at += 4 + part.bytes.size;
  }
}

/* Only depths have no sign. An array that the ping lacks is all zeros. */
static double
read_value (const Gsf *self, Fields *arrays, guint id, guint beam, guint count)
{
  Fields *array = &arrays[id];
  if (array->bytes.size == 0)
    return 0;

  gboolean is_wide = array->bytes.size == 4 * (gsize) count;
  guint32 bits = is_wide ? field_u32 (array, 4 * (gsize) beam) : field_u16 (array, 2 * (gsize) beam);
  double stored = id == DEPTHS ? (double) bits : is_wide ? (double) (gint32) bits : (double) (gint16) bits;
  return stored / self->scales[id].multiplier - self->scales[id].offset;
}

static const char *
check_arrays (const Gsf *self, const Fields *arrays, gsize count)
{
  if (arrays[DEPTHS].bytes.size == 0 || (arrays[ACROSS].bytes.size == 0 && count > 1))
    return "has no depths with their places; process it first";

  for (guint id = DEPTHS; id <= ALONG; id++) {
    gsize size = arrays[id].bytes.size;
    if (size > 0 && self->scales[id].is_compressed)
      return "is compressed; export it without compression";
    if (size > 0 && self->scales[id].multiplier == 0)
      return "has no scale factors";
    if (size > 0 && size != 2 * count && size != 4 * count)
      return DATAGRAM_OVERRUN;
  }
  return arrays[BEAM_FLAGS].bytes.size > 0 && arrays[BEAM_FLAGS].bytes.size < count ? DATAGRAM_OVERRUN : NULL;
}

static void
add_motion (Gsf *self, Fields *ping, gint64 time)
{
  GeoPoint position = { radians ((gint32) field_u32 (ping, 12) / 1e7),
                        radians ((gint32) field_u32 (ping, 8) / 1e7) };
  VesselAttitude attitude = {
    .time = time,
    .roll = radians ((gint16) field_u16 (ping, 34) / 100.0),
    .pitch = radians ((gint16) field_u16 (ping, 32) / 100.0),
    .heading = field_u16 (ping, 30) <= 36000 ? radians (field_u16 (ping, 30) / 100.0) : NAN,
  };

  vessel_add_fix (self->datagrams.vessel, (VesselFix){ time, position, { NAN, NAN }, NAN, TRUE });
  vessel_add_attitude (self->datagrams.vessel, attitude);
}

/* Its depths are final: the draft, the heave, the vehicle's depth and any tide are in them. */
static const char *
read_ping (Gsf *self, Fields *ping)
{
  Fields arrays[BEAM_FLAGS + 1] = { 0 };
  guint count = field_u16 (ping, 16);

  find_arrays (self, ping, arrays);
  if (ping->bytes.overrun || count > MOST_BEAMS)
    return DATAGRAM_OVERRUN;
  if (field_u16 (ping, 20) & IGNORE_FLAG)
    return NULL;

  const char *fault = check_arrays (self, arrays, count);
  if (fault)
    return fault;

  gint64 time = field_u32 (ping, 0) * SUBSEA_SECOND + field_u32 (ping, 4);
  double corrector = (gint32) field_u32 (ping, 26) / 100.0;
  double head_depth = corrector > 0 && corrector < DEEPEST_HEAD ? corrector : 0;
  SubseaSoundings *soundings = soundings_start (&self->datagrams.slot, time, count);
  soundings->number = self->datagrams.pings++;
  soundings->flags = SUBSEA_SOUNDINGS_HEAVED | (field_u16 (ping, 24) != 0 ? SUBSEA_SOUNDINGS_REDUCED : 0);

  for (guint i = 0; i < count; i++) {
    double depth = read_value (self, arrays, DEPTHS, i, count);
    if (depth != 0 && !(arrays[BEAM_FLAGS].bytes.size > 0 && field_u8 (&arrays[BEAM_FLAGS], i) & IGNORE_FLAG))
      soundings_set (soundings, i,
                     vec3 (read_value (self, arrays, ALONG, i, count), read_value (self, arrays, ACROSS, i, count),
                           depth - head_depth));
  }

  add_motion (self, ping, time);
  vessel_add_ping (self->datagrams.vessel,
                   (LevelPing){ (SubseaPosed *) soundings, vessel_get_stated_head (self->datagrams.vessel),
                                .head_depth = head_depth });
  return NULL;
}

static guint32
sum_bytes (Cursor bytes)
{
  guint32 sum = 0;
  while (cursor_left (&bytes) > 0)
    sum += cursor_u8 (&bytes);
  return sum;
}

static const char *
take (DatagramParser *parser, Cursor record)
{
  Gsf *self = (Gsf *) parser;
  Fields fields = { record, TRUE };
  guint32 type = field_u32 (&fields, 4);
  Fields payload = fields_part (&fields, find_payload (&fields), field_u32 (&fields, 0));

  if ((type & HAS_CHECKSUM) && sum_bytes (payload.bytes) != field_u32 (&fields, 8))
    return "fails its checksum";
  if ((type & ~HAS_CHECKSUM) == TYPE_PING)
    return read_ping (self, &payload);

  if ((type & ~HAS_CHECKSUM) == TYPE_HEADER) {
    g_autofree char *version = g_strndup ((const char *) payload.bytes.data, payload.bytes.size);
    self->is_old = g_ascii_strtod (version + strlen (MAGIC), NULL) < 3;
  }
  return NULL;
}

static const char *
finish (DatagramParser *parser)
{
  return "Export it again with its swath bathymetry.";
}

static void
start (DatagramParser *parser)
{
  multibeam_require_soundings (&parser->parser);
}

static const DatagramLayout layout = { { "record", HEADER_SIZE, measure }, start, take, finish };

/* Without a mark or a checksum to go by, a file whose header is damaged needs its extension too. */
static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  Fields fields = { cursor_new (head, size), TRUE };

  return (measure (NULL, fields.bytes, 0) > 0 && (field_u32 (&fields, 4) & ~HAS_CHECKSUM) == TYPE_HEADER) ||
         (path && input_path_has_extension (path, ".gsf") && datagrams_recognise (&layout, head, size));
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  return datagrams_parse (parser, &layout, data, size, at_end);
}

const Format gsf_format = {
  .name = "GSF",
  .source = MULTIBEAM_SOURCE,
  .extension = ".gsf",
  .kind = SUBSEA_KIND_SOUNDINGS,
  .recognise = recognise,
  .parser_size = sizeof (Gsf),
  .parse = parse,
  .clear = datagrams_clear,
};
