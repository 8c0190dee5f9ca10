/* EdgeTech's JSF, by "JSF File and Message Descriptions", 0023492 revision R. Offsets are those of its tables 2-1
 * (every message's header) and 2-2 to 2-10 (the sonar message). */
#include "jsf-sensors.h"
#include "kernels.h"
#include "sonar-file.h"
#include "sonar-options.h"
#include "utc.h"
#include "xtf-samples.h"

#define MARKER 0x1601
#define HEADER_SIZE 16
#define SONAR_HEADER_SIZE 240
#define MESSAGE_LIMIT (16 << 20)
#define PROTOCOL_LIMIT 64 /* revision R speaks of 17 */
#define COMMAND_LIMIT 8   /* data has 2 */
#define TYPE_LIMIT 0x4000 /* the document's highest is 4034 */
#define DAY_MS 86400000

enum {
  TYPE_SONAR = 80
};

enum {
  SUBSYSTEM_SUB_BOTTOM = 0,
  SUBSYSTEM_FIRST_SIDE_SCAN = 20,
  SUBSYSTEM_FIRST_BATHYMETRY = 40,
};

enum {
  DATA_ENVELOPE = 0,
  DATA_ANALYTIC = 1,
  DATA_RAW = 2,
  DATA_RAW_ANALYTIC = 9,
};

typedef struct {
  SonarFile file;
  JsfSensors sensors;
} Jsf;

static gsize
measure (gconstpointer reader, Cursor head, guint64 offset)
{
  if (cursor_u16le (&head) != MARKER || cursor_u8 (&head) >= PROTOCOL_LIMIT)
    return 0;

  guint type = cursor_u16le (cursor_at (&head, 4)), command = cursor_u8 (&head);
  gsize size = cursor_u32le (cursor_at (&head, 12));
  gboolean fits = size <= MESSAGE_LIMIT && (type != TYPE_SONAR || size >= SONAR_HEADER_SIZE);
  return fits && type < TYPE_LIMIT && command < COMMAND_LIMIT && !head.overrun ? HEADER_SIZE + size : 0;
}

static Cursor
find_body (Cursor message)
{
  return cursor_take (cursor_at (&message, HEADER_SIZE), message.size - HEADER_SIZE);
}

/* Some fields have four more bits in a field that they share; @place counts its nibbles. */
static guint32
read_extended (Cursor body, gsize offset, guint place)
{
  guint32 high = cursor_u16le (cursor_at (&body, 16)) >> 4 * place & 0xf;
  return high << 16 | cursor_u16le (cursor_at (&body, offset));
}

static double
read_sweep_start (Cursor body)
{
  return 10.0 * read_extended (body, 126, 0);
}

static double
read_sweep_end (Cursor body)
{
  return 10.0 * read_extended (body, 128, 1);
}

static gboolean
identify (const SonarFile *file, Cursor message, Beam *beam)
{
  static const char *const names[] = { "low frequency", "high frequency", "very high frequency" };
  guint type = cursor_u16le (cursor_at (&message, 4));
  guint subsystem = cursor_u8 (cursor_at (&message, 7)), channel = cursor_u8 (&message);
  if (type != TYPE_SONAR)
    return FALSE;

  double frequency = (read_sweep_start (find_body (message)) + read_sweep_end (find_body (message))) / 2;
  *beam = (Beam){ subsystem, BEAM_DOWNWARD, "sub-bottom", frequency > 0 ? frequency : NAN, 16 };
  if (subsystem < SUBSYSTEM_FIRST_SIDE_SCAN || subsystem >= SUBSYSTEM_FIRST_BATHYMETRY)
    return subsystem == SUBSYSTEM_SUB_BOTTOM && channel == 0;

  beam->side = channel == 0 ? BEAM_PORT : BEAM_STARBOARD;
  beam->name = names[MIN (subsystem - SUBSYSTEM_FIRST_SIDE_SCAN, G_N_ELEMENTS (names) - 1)];
  return channel <= 1;
}

static void
observe (SonarFile *file, Cursor message)
{
  jsf_sensors_observe (&((Jsf *) file)->sensors, cursor_u16le (cursor_at (&message, 4)), find_body (message),
                       &file->parser.setup);
}

/* Before protocol 8 there are no seconds since 1970, only the year and the day. */
static gint64
read_time (Jsf *self, Cursor body)
{
  gint32 seconds = cursor_u32le (cursor_at (&body, 0));
  int year = cursor_u16le (cursor_at (&body, 156)), day = cursor_u16le (&body);
  gint64 today_ms = cursor_u32le (cursor_at (&body, 200)) % DAY_MS, new_year;

  if (seconds > 0)
    return seconds * SUBSEA_SECOND + today_ms % 1000 * (SUBSEA_SECOND / 1000);
  if (day >= 1 && day <= 366 && utc_from_calendar (year, 1, 1, 0, 0, 0, &new_year))
    return new_year + ((gint64) (day - 1) * DAY_MS + today_ms) * (SUBSEA_SECOND / 1000);
  return sonar_file_assume_start (&self->file) + today_ms * (SUBSEA_SECOND / 1000);
}

static void
read_pulse (Cursor body, guint data_format, SubseaPing *ping)
{
  guint microseconds = cursor_u16le (cursor_at (&body, 20)) >> 4 & 0x3ff;

  ping->bandwidth = read_sweep_end (body) - read_sweep_start (body);
  ping->pulse_duration = cursor_u16le (cursor_at (&body, 130)) * 1e-3 + microseconds * 1e-6;
  ping->flags |= data_format == DATA_RAW || data_format == DATA_RAW_ANALYTIC ? SUBSEA_PING_RAW_CHIRP : 0;
  ping->flags |= data_format == DATA_RAW_ANALYTIC ? SUBSEA_PING_QUADRATURE : 0;
}

static inline float
signed_at (const guint8 *bytes, gsize index)
{
  return (gint16) (bytes[2 * index] | bytes[2 * index + 1] << 8);
}

static void
decode (const guint8 *bytes, guint data_format, float scale, float *out, gsize count)
{
  if (data_format == DATA_ENVELOPE) {
    kernels ()->decode_u16 (bytes, out, count, scale);
  } else if (data_format == DATA_ANALYTIC) {
    for (gsize i = 0; i < count; i++) {
      float real = signed_at (bytes, 2 * i), imaginary = signed_at (bytes, 2 * i + 1);
      out[i] = scale * sqrtf (real * real + imaginary * imaginary);
    }
  } else {
    for (gsize i = 0; i < count; i++)
      out[i] = scale * signed_at (bytes, i);
  }
}

/* NULL, or why the @count samples in @body cannot be read. */
static const char *
find_fault (Cursor body, guint data_format, gsize count)
{
  gboolean is_complex = data_format == DATA_ANALYTIC || data_format == DATA_RAW_ANALYTIC;

  if (!is_complex && data_format != DATA_ENVELOPE && data_format != DATA_RAW)
    return "is compressed in a way that EdgeTech does not publish; play the file through Discover to record it "
           "plainly";
  if (SONAR_HEADER_SIZE + count * (is_complex ? 4 : 2) > body.size)
    return "counts more samples than it has room for";
  return NULL;
}

static void
read_ping (SonarFile *file, Cursor message, const Beam *beam)
{
  Jsf *self = (Jsf *) file;
  Cursor body = find_body (message);
  guint data_format = cursor_u16le (cursor_at (&body, 34)), count = read_extended (body, 114, 2);
  const char *fault = find_fault (body, data_format, count);
  if (fault) {
    frame_tally_leave_out (&file->finder.frames, fault);
    return;
  }

  SubseaPing model = sonar_ping_model (beam);
  model.header.time = read_time (self, body);
  model.number = cursor_u32le (cursor_at (&body, 8));
  jsf_sensors_apply (&self->sensors, body, &model);
  read_pulse (body, data_format, &model);

  double spacing = cursor_u32le (cursor_at (&body, 116)) * 1e-9 * model.sound_speed / 2;
  double start = cursor_u32le (cursor_at (&body, 4)) * spacing;
  guint parts = data_format == DATA_RAW_ANALYTIC ? 2 : 1;
  SubseaSide side = sonar_ping_set_swath (&model, beam->side, parts * count, start, spacing / parts);

  SubseaPing *ping = sonar_file_build (file, &model);
  gint16 weight = cursor_u16le (cursor_at (&body, 168));
  if (ping) {
    decode (body.data + SONAR_HEADER_SIZE, data_format,
            ABS (weight) <= XTF_GREATEST_WEIGHT ? ldexpf (1, -weight) : 1, subsea_ping_samples (ping, side),
            ping->swath[side].count);
    sonar_file_emit (file, ping);
  }
}

static void
start (SonarFile *file, Cursor header)
{
  const SonarOptions *options = file->parser.setup.options;
  if (options->input_crs)
    ((Jsf *) file)->sensors.projection = projection_new (options->input_crs, &file->parser.error);
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  static const SonarLayout layout = { { "message", HEADER_SIZE, measure }, 0, start, identify, observe, read_ping };
  return sonar_file_parse (parser, &layout, data, size, at_end);
}

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return measure (NULL, cursor_new (head, size), 0) > 0;
}

static void
clear (Parser *parser)
{
  jsf_sensors_clear (&((Jsf *) parser)->sensors);
  sonar_file_clear (parser);
}

const Format jsf_format = {
  .name = "JSF",
  .source = "sss-src",
  .extension = ".jsf",
  .kind = SUBSEA_KIND_PING,
  .recognise = recognise,
  .parser_size = sizeof (Jsf),
  .parse = parse,
  .clear = clear,
};
