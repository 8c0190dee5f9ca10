/* Tritech's Micron and the other imaging heads of its SeaNet protocol. The head is told once how to sweep, and then
 * sends a beam or two for each request. Packets have no checksum, but state their length twice. */
#include "angle.h"
#include "cursor.h"
#include "packet.h"
#include "scan-source.h"

#define TURN 6400 /* sixteenths of a gradian, clockwise */
#define AHEAD 3200
#define TICK 640e-9 /* s, the unit of a bin's length */
#define BEAM_WIDTH (3 * DEGREE)
#define BEAM_HEIGHT (35 * DEGREE)
#define LONGEST_PACKET 4096 /* bytes; a head sends at most 1,500 bins */

#define DEFAULT_RANGE 20.0 /* m */
#define DEFAULT_STEP 32    /* 1.8 degrees */
#define BINS 400
#define LEAST_INTERVAL 5

enum {
  NODE_SONAR = 2,
  NODE_HOST = 255
};
enum {
  TYPE_HEAD_DATA = 2,
  TYPE_HEAD_COMMAND = 19,
  TYPE_SEND_DATA = 25
};

/* A packet is "@", its length in four hex digits and then in binary, these fields, a payload and a line feed. */
enum {
  PACKET_LENGTH = 5, /* which counts from here to the end of the payload */
  PACKET_FROM = 7,
  PACKET_TO = 8,
  PACKET_REST = 9,
  PACKET_TYPE = 10,
  PACKET_SEQUENCE = 11,
  PACKET_NODE = 12,
  PACKET_PAYLOAD = 13,
  SEQUENCE_LAST = 0x80,
};

enum {
  DATA_CONTROL = 5,
  DATA_INTERVAL = 20,
  DATA_BEARING = 27,
  DATA_BYTES = 29,
};

enum {
  COMMAND_FORM = 0,
  COMMAND_CONTROL = 1,
  COMMAND_HEAD_TYPE = 3,
  COMMAND_RANGE = 22,
  COMMAND_LEFT = 24,
  COMMAND_RIGHT = 26,
  COMMAND_SPAN = 28,
  COMMAND_FLOOR = 29,
  COMMAND_GAINS = 30,
  COMMAND_MOTOR_TIME = 36,
  COMMAND_STEP = 37,
  COMMAND_INTERVAL = 38,
  COMMAND_BINS = 40,
  COMMAND_BUFFER = 42,
  COMMAND_LOCKOUT = 44,
  COMMAND_MINOR_AXIS = 46,
  COMMAND_MAJOR_AXIS = 48,
  COMMAND_SIZE = 52,
};

enum {
  CONTROL_8_BITS = 1 << 0,
  CONTROL_CONTINUOUS = 1 << 1,
  CONTROL_CLOCKWISE = 1 << 2,
  CONTROL_INVERTED = 1 << 3,
  CONTROL_ALWAYS = 1 << 8 | 1 << 9 | 1 << 13, /* raw data, a motor, and a reply with each beam */
};

typedef struct {
  HeadParser head;
  GByteArray *reply; /* which may come in several packets */
  guint next_part;
} TritechParser;

/* Reading. */

static void
read_beam (HeadParser *self, Cursor reply)
{
  const ParserSetup *setup = &self->device.parser.setup;
  guint control = cursor_u16le (cursor_at (&reply, DATA_CONTROL));
  guint interval = cursor_u16le (cursor_at (&reply, DATA_INTERVAL));
  int angle = cursor_u16le (cursor_at (&reply, DATA_BEARING));
  Cursor bins = cursor_take (&reply, cursor_u16le (cursor_at (&reply, DATA_BYTES)));
  if (bins.size == 0 || interval == 0 || angle > TURN) {
    device_reject (&self->device, "the beam has no valid bearing, range or samples");
    return;
  }

  /* A head that was told that it is upside down has mirrored its bearings already. */
  gboolean is_inverted = (control & CONTROL_INVERTED) != 0, is_packed = !(control & CONTROL_8_BITS);
  double bearing = (is_inverted ? AHEAD - angle : angle - AHEAD) * 2 * G_PI / TURN;
  SubseaScanBeam *beam = scan_beam_build (&self->slot, 0, bearing, interval * TICK * scan_sound_speed (setup) / 2,
                                          bins.size << is_packed);

  for (float *sample = subsea_scan_beam_samples (beam); cursor_left (&bins) > 0;) {
    guint byte = cursor_u8 (&bins);
    if (is_packed)
      *sample++ = (float) ((byte >> 4) * 0x11) / SCAN_BYTE_SCALE;
    *sample++ = (float) (is_packed ? (byte & 0xf) * 0x11 : byte) / SCAN_BYTE_SCALE;
  }

  beam->horizontal_beam = BEAM_WIDTH;
  beam->vertical_beam = BEAM_HEIGHT;
  scan_beam_mount (beam, setup, is_inverted);
  head_parser_emit (self, beam);
}

static void
add_part (TritechParser *self, guint sequence, Cursor payload)
{
  guint part = sequence & ~SEQUENCE_LAST;
  if (!self->reply)
    self->reply = g_byte_array_sized_new (1);
  if (part != self->next_part)
    device_warn (&self->head.device, "a packet of a beam is missing. Left the beam out.");
  if (part == 0)
    g_byte_array_set_size (self->reply, 0);

  gboolean follows = part == 0 || part == self->next_part;
  self->next_part = follows && !(sequence & SEQUENCE_LAST) ? part + 1 : 0;
  if (follows)
    g_byte_array_append (self->reply, payload.data, payload.size);
  if (follows && sequence & SEQUENCE_LAST)
    read_beam (&self->head, cursor_new (self->reply->data, self->reply->len));
}

static gssize
read_packet (DeviceParser *device, const guint8 *data, gsize size, gboolean at_end)
{
  Cursor bytes = cursor_new (data, size);
  gsize spelt = 0;
  for (cursor_at (&bytes, 1); bytes.position < PACKET_LENGTH;) {
    int digit = g_ascii_xdigit_value (cursor_u8 (&bytes));
    if (digit < 0)
      return bytes.overrun ? MESSAGE_INCOMPLETE : MESSAGE_NONE;
    spelt = 16 * spelt + digit;
  }

  gsize length = cursor_u16le (&bytes);
  if (!bytes.overrun && (length != spelt || length < PACKET_PAYLOAD - PACKET_LENGTH || length > LONGEST_PACKET))
    return MESSAGE_NONE;

  guint type = cursor_u8 (cursor_at (&bytes, PACKET_TYPE)), sequence = cursor_u8 (&bytes);
  Cursor payload = cursor_take (cursor_at (&bytes, PACKET_PAYLOAD), PACKET_LENGTH + length - PACKET_PAYLOAD);
  guint8 last = cursor_u8 (&bytes);
  if (bytes.overrun || last != '\n')
    return bytes.overrun ? MESSAGE_INCOMPLETE : MESSAGE_NONE;

  if (type != TYPE_HEAD_DATA)
    device->parser.other_messages++;
  else if (!device->is_previewing)
    add_part ((TritechParser *) device, sequence, payload);
  return bytes.position;
}

static void
clear (Parser *parser)
{
  g_clear_pointer (&((TritechParser *) parser)->reply, g_byte_array_unref);
  head_parser_clear (parser);
}

static const Framing framing = { { '@', '@', '@' }, .read = read_packet };

DEFINE_DEVICE_FORMAT_WITH_CLEAR (tritech_format, TritechParser, framing, clear, .name = "Tritech",
                                 .source = "scan-src", .kind = SUBSEA_KIND_SCAN_BEAM);

/* Driving. */

static void
append_packet (GByteArray *out, guint8 type, const guint8 *payload, gsize size)
{
  gsize length = PACKET_PAYLOAD - PACKET_LENGTH + size;
  guint8 header[PACKET_PAYLOAD] = { [PACKET_FROM] = NODE_HOST,
                                    [PACKET_TO] = NODE_SONAR,
                                    [PACKET_REST] = PACKET_PAYLOAD - PACKET_TYPE + size,
                                    [PACKET_TYPE] = type,
                                    [PACKET_SEQUENCE] = SEQUENCE_LAST,
                                    [PACKET_NODE] = NODE_SONAR };

  g_snprintf ((char *) header, PACKET_LENGTH + 1, "@%04X", (guint) length);
  packet_put (header + PACKET_LENGTH, 2, length);
  g_byte_array_append (out, header, sizeof header);
  g_byte_array_append (out, payload, size);
  g_byte_array_append (out, (const guint8 *) "\n", 1);
}

static guint
angle_from_bearing (double bearing)
{
  return (lround (angle_wrap (bearing) / (2 * G_PI) * TURN) + AHEAD) % TURN;
}

static void
start (const DeviceSettings *settings, GByteArray *out)
{
  static const guint8 gains[] = { [GAIN_LOW] = 42, [GAIN_NORMAL] = 84, [GAIN_HIGH] = 147 }; /* out of 210 */
  double range = settings->range > 0 ? settings->range : DEFAULT_RANGE;
  double ticks = 2 * range / sound_speed_or_usual (settings->sound_speed) / TICK;
  guint interval = MAX (lround (ticks / BINS), LEAST_INTERVAL);

  /* Bytes span the echoes from 2.5 to 28 dB. The rest are the usual settings of a Micron. */
  guint8 command[COMMAND_SIZE] = { [COMMAND_FORM] = 1,  [COMMAND_HEAD_TYPE] = 0x11, [COMMAND_SPAN] = 81,
                                   [COMMAND_FLOOR] = 8, [COMMAND_MOTOR_TIME] = 25,  [COMMAND_MAJOR_AXIS] = 1 };
  packet_put (command + COMMAND_BUFFER, 2, 500);
  packet_put (command + COMMAND_LOCKOUT, 2, 100);
  packet_put (command + COMMAND_MINOR_AXIS, 2, 1600);

  packet_put (command + COMMAND_CONTROL, 2,
              CONTROL_ALWAYS | CONTROL_8_BITS | CONTROL_CLOCKWISE |
                  (settings->sector_width ? 0 : CONTROL_CONTINUOUS));
  packet_put (command + COMMAND_RANGE, 2, lround (10 * range));
  packet_put (command + COMMAND_LEFT, 2, settings->sector_width ? angle_from_bearing (settings->sector_start) : 0);
  packet_put (command + COMMAND_RIGHT, 2,
              settings->sector_width ? angle_from_bearing (settings->sector_start + settings->sector_width)
                                     : TURN - 1);
  packet_put (command + COMMAND_INTERVAL, 2, interval);
  packet_put (command + COMMAND_BINS, 2, 2 * lround (ticks / interval / 2));
  command[COMMAND_GAINS] = command[COMMAND_GAINS + 1] = gains[settings->gain];
  command[COMMAND_STEP] = packet_round (settings->step / (2 * G_PI) * TURN, 1, G_MAXUINT8, DEFAULT_STEP);
  append_packet (out, TYPE_HEAD_COMMAND, command, sizeof command);
}

/* Its payload sets the head's clock, which beams do not carry. */
static void
request (const DeviceSettings *settings, guint64 count, GByteArray *out)
{
  static const guint8 time_of_day[4];
  append_packet (out, TYPE_SEND_DATA, time_of_day, sizeof time_of_day);
}

const Protocol tritech_protocol = {
  .name = "tritech",
  .baud = 115200,
  .formats = (const Format *const[]){ &tritech_format, NULL },
  .start = start,
  .request = request,
};
