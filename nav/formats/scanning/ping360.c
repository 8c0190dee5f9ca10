/* Blue Robotics' Ping360, in the Ping protocol. The head pings once at each angle that it is asked for. */
#include "angle.h"
#include "packet.h"
#include "ping-frame.h"
#include "scan-source.h"

#define GRADIANS 400
#define AHEAD 200  /* gradians; they count clockwise, as the head is seen from above */
#define TICK 25e-9 /* s, the unit of the sample period */
#define LEAST_PERIOD 80
#define MOST_PERIOD 40000
#define LEAST_SAMPLES 200
#define MOST_SAMPLES 1200
#define BEAM_WIDTH (2 * DEGREE)
#define BEAM_HEIGHT (25 * DEGREE)

#define DEFAULT_RANGE 20.0 /* m */
#define DEFAULT_STEP 2     /* gradians, which is about the beam's width */
#define FREQUENCY_KHZ 750
#define FINEST_SAMPLE 0.025 /* m. Finer ones than the pulse is long only slow a serial line down */
#define SHORT_RANGE_SAMPLES 400

enum {
  ID_DEVICE_DATA = 2300,
  ID_AUTO_DEVICE_DATA = 2301,
  ID_TRANSDUCER = 2601,
  ID_MOTOR_OFF = 2903,
};

/* The fields of transducer and of both replies. In a reply, the length of the samples stands just before them. */
enum {
  FIELD_MODE = 0,
  FIELD_GAIN = 1,
  FIELD_ANGLE = 2,
  FIELD_PULSE = 4,
  FIELD_PERIOD = 6,
  FIELD_FREQUENCY = 8,
  FIELD_COUNT = 10,
  FIELD_TRANSMIT = 12,
  TRANSDUCER_SIZE = 14,
  DEVICE_DATA_SAMPLES = 14,
  AUTO_DEVICE_DATA_SAMPLES = 20,
};

static guint
angle_from_bearing (double bearing)
{
  return (lround (angle_wrap (bearing) / (2 * G_PI) * GRADIANS) + AHEAD) % GRADIANS;
}

/* Reading. */

static void
read_beam (HeadParser *self, Cursor reply, gsize first_sample)
{
  const ParserSetup *setup = &self->device.parser.setup;
  guint angle = cursor_u16le (cursor_at (&reply, FIELD_ANGLE)),
        period = cursor_u16le (cursor_at (&reply, FIELD_PERIOD));
  guint count = cursor_left (cursor_at (&reply, first_sample));
  if (angle > GRADIANS || period == 0) {
    device_reject (&self->device, "the beam has no valid angle or range");
    return;
  }

  SubseaScanBeam *beam = scan_beam_build (&self->slot, 0, angle_wrap (((int) angle - AHEAD) * 2 * G_PI / GRADIANS),
                                          period * TICK * scan_sound_speed (setup) / 2, count);
  float *samples = subsea_scan_beam_samples (beam);
  for (guint i = 0; i < count; i++)
    samples[i] = (float) cursor_u8 (&reply) / SCAN_BYTE_SCALE;

  beam->horizontal_beam = BEAM_WIDTH;
  beam->vertical_beam = BEAM_HEIGHT;
  scan_beam_mount (beam, setup, FALSE);
  head_parser_emit (self, beam);
}

static gssize
read_message (DeviceParser *device, const guint8 *data, gsize size, gboolean at_end)
{
  PingFrame frame;
  gssize length = ping_frame_open (&frame, data, size);
  if (length <= 0)
    return length;

  gboolean is_reply = frame.id == ID_DEVICE_DATA || frame.id == ID_AUTO_DEVICE_DATA;
  gsize first_sample = frame.id == ID_DEVICE_DATA ? DEVICE_DATA_SAMPLES : AUTO_DEVICE_DATA_SAMPLES;
  gsize count = is_reply ? cursor_u16le (cursor_at (&frame.payload, first_sample - 2)) : 0;
  if (is_reply && !frame.payload.overrun && ping_frame_payload_size (&frame) != first_sample + count)
    return MESSAGE_NONE;
  length = ping_frame_check (&frame, data, size);

  /* A head that was told only to turn replies without samples. */
  if (length > 0 && count == 0)
    device->parser.other_messages++;
  else if (length > 0 && !device->is_previewing)
    read_beam ((HeadParser *) device, frame.payload, first_sample);
  return length;
}

static const Framing framing = { { 'B', 'B', 'B' }, .read = read_message };

DEFINE_DEVICE_FORMAT_WITH_CLEAR (ping360_format, HeadParser, framing, head_parser_clear, .name = "Ping360",
                                 .source = "scan-src", .kind = SUBSEA_KIND_SCAN_BEAM);

/* Other devices speak the Ping protocol too. */
static gboolean
recognise (const guint8 *head, gsize size)
{
  return device_try (&ping360_format, head, size).readings > 0;
}

/* Driving. */

/* The head goes round and round, or to and fro in a sector. */
static guint
choose_angle (const DeviceSettings *settings, guint64 count)
{
  guint step = settings->step > 0 ? MAX (lround (settings->step / (2 * G_PI) * GRADIANS), 1) : DEFAULT_STEP;
  if (settings->sector_width == 0)
    return (AHEAD + count * step) % GRADIANS;

  guint steps = MAX (lround (settings->sector_width / (2 * G_PI) * GRADIANS) / step, 1),
        phase = count % (2 * steps);
  return (angle_from_bearing (settings->sector_start) + MIN (phase, 2 * steps - phase) * step) % GRADIANS;
}

/* The maker's rule: 4 µs for each millisecond that sound takes to reach the range, within the firmware's limits. */
static guint
choose_pulse (double travel_time, guint period)
{
  return CLAMP (MIN (4e3 * travel_time, 64 * period * TICK * 1e6), 5, 500);
}

static void
request (const DeviceSettings *settings, guint64 count, GByteArray *out)
{
  double range = settings->range > 0 ? settings->range : DEFAULT_RANGE;
  double travel_time = range / sound_speed_or_usual (settings->sound_speed), ticks = 2 * travel_time / TICK;
  guint samples = CLAMP (MIN (MAX (range / FINEST_SAMPLE, SHORT_RANGE_SAMPLES), ticks / LEAST_PERIOD),
                         LEAST_SAMPLES, MOST_SAMPLES);
  guint period = CLAMP (lround (ticks / samples), LEAST_PERIOD, MOST_PERIOD);
  guint8 payload[TRANSDUCER_SIZE] = { [FIELD_MODE] = 1, [FIELD_TRANSMIT] = TRUE };

  payload[FIELD_GAIN] = settings->gain == GAIN_LOW ? 0 : settings->gain == GAIN_NORMAL ? 1 : 2;
  packet_put (payload + FIELD_ANGLE, 2, choose_angle (settings, count));
  packet_put (payload + FIELD_PULSE, 2, choose_pulse (travel_time, period));
  packet_put (payload + FIELD_PERIOD, 2, period);
  packet_put (payload + FIELD_FREQUENCY, 2, FREQUENCY_KHZ);
  packet_put (payload + FIELD_COUNT, 2, samples);
  ping_frame_append (out, ID_TRANSDUCER, payload, sizeof payload);
}

static gboolean
answers (const DeviceSettings *settings, guint64 count, const SubseaRecord *record)
{
  const SubseaScanBeam *beam = record_as_scan_beam (record);
  return beam && angle_from_bearing (beam->bearing) == choose_angle (settings, count);
}

static void
stop (const DeviceSettings *settings, GByteArray *out)
{
  ping_frame_append (out, ID_MOTOR_OFF, (const guint8 *) "", 0);
}

/* Standing in. Samples beyond the 65,521 that a message holds are left out. */
static void
write_record (DeviceWriter *writer, const SubseaRecord *record, GByteArray *out)
{
  const SubseaScanBeam *beam = record_as_scan_beam (record);
  if (!beam || !isfinite (beam->bearing))
    return;

  gsize count = MIN (beam->count, G_MAXUINT16 - DEVICE_DATA_SAMPLES);
  double period = 2 * beam->spacing / sound_speed_or_usual (writer->vehicle->water.sound_speed) / TICK;
  const float *samples = subsea_scan_beam_samples (beam);
  g_autofree guint8 *reply = g_malloc0 (DEVICE_DATA_SAMPLES + count);

  reply[FIELD_MODE] = 1;
  packet_put (reply + FIELD_ANGLE, 2, angle_from_bearing (beam->bearing));
  packet_put (reply + FIELD_PERIOD, 2, packet_round (period, 1, G_MAXUINT16, 0));
  packet_put (reply + FIELD_FREQUENCY, 2, FREQUENCY_KHZ);
  packet_put (reply + FIELD_COUNT, 2, count);
  packet_put (reply + DEVICE_DATA_SAMPLES - 2, 2, count);
  for (gsize i = 0; i < count; i++)
    reply[DEVICE_DATA_SAMPLES + i] =
        packet_round (MIN (G_MAXUINT8, samples[i] * SCAN_BYTE_SCALE), 0, G_MAXUINT8, 0);
  ping_frame_append (out, ID_DEVICE_DATA, reply, DEVICE_DATA_SAMPLES + count);
}

const Protocol ping360_protocol = {
  .name = "ping360",
  .port = 12345,
  .bridge_port = 9092,
  .is_udp = TRUE,
  .baud = 115200,
  .learns_baud = TRUE,
  .formats = (const Format *const[]){ &ping360_format, NULL },
  .recognise = recognise,
  .request = request,
  .answers = answers,
  .stop = stop,
  .write = write_record,
};
