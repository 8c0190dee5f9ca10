/* The Cerulean Omniscan 450 side-scan sonar, in Blue Robotics' Ping protocol. One device is one transducer. */
#include "omniscan.h"

#include "angle.h"
#include "bare-ping.h"
#include "cursor.h"
#include "device-parser.h"
#include "packet.h"
#include "ping-frame.h"
#include "ping-pairer.h"
#include "ping.h"
#include "scalar.h"

#define FULL_SCALE 65535.0
#define GREATEST_RANGE 2000.0     /* m */
#define GREATEST_SOUND_SPEED 1900 /* m/s, in brine */
#define GREATEST_DB 300.0         /* beyond which a float would not hold the echo's square */
#define LEAST_DB (-3000.0)        /* below which a double would not hold the steps up from it */

#define DEFAULT_RANGE 30.0  /* m */
#define SAMPLES_WANTED 1200 /* the most that it gives */
#define WRITTEN_SPAN_DB 120.0
#define USUAL_FREQUENCY 450000 /* Hz */

enum {
  ID_SET_SPEED_OF_SOUND = 116,
  ID_OLD_SET_SPEED_OF_SOUND = 1002, /* in Cerulean's earlier manual, and in Blue Robotics' definitions */
  ID_PING_PARAMS = 2197,
  ID_MONO_PROFILE = OMNISCAN_ID_MONO_PROFILE
};

/* The fields of os_mono_profile. */
enum {
  PROFILE_NUMBER = 0,
  PROFILE_START = 4,
  PROFILE_LENGTH = 8,
  PROFILE_TIME = 12,
  PROFILE_FREQUENCY = 16,
  PROFILE_COUNT = 22,
  PROFILE_SOUND_SPEED = 24,
  PROFILE_CHANNEL = 26,
  PROFILE_MAX_DB = 36,
  PROFILE_MIN_DB = 40,
  PROFILE_MOUNT_HEADING = 44,
  PROFILE_VEHICLE_HEADING = 48,
  PROFILE_SAMPLES = 52,
};

typedef struct {
  DeviceParser device;
  RecordSlot slot;
  Stage *pairer; /* for a file; live, the two sides come by different links and are paired after their clocks */

  /* Where one stream has both sides, the clock of the first to be heard serves for both. */
  gboolean has_heard[2];
  gint64 uptime[2], shift[2];
  gint64 latest;
} OmniscanParser;

/* By the way that the transducer is said to face, or if that has not been set, by its channel. */
static SubseaSide
read_side (Cursor *profile)
{
  double sideways = sin (radians (cursor_f32le (cursor_at (profile, PROFILE_MOUNT_HEADING))));
  if (fabs (sideways) > 0.1)
    return sideways < 0 ? SUBSEA_PORT : SUBSEA_STARBOARD;
  return cursor_u8 (cursor_at (profile, PROFILE_CHANNEL)) == 0 ? SUBSEA_PORT : SUBSEA_STARBOARD;
}

OmniscanProfile
omniscan_describe_profile (Cursor payload)
{
  OmniscanProfile profile = { read_side (&payload) };
  profile.frequency = cursor_u32le (cursor_at (&payload, PROFILE_FREQUENCY));
  profile.vehicle_heading = radians (cursor_f32le (cursor_at (&payload, PROFILE_VEHICLE_HEADING)));
  return profile;
}

static gint64
read_time (OmniscanParser *self, Cursor *profile, SubseaSide side)
{
  gint64 uptime = cursor_u32le (cursor_at (profile, PROFILE_TIME)) * MILLISECOND;
  gboolean is_new_clock = !self->has_heard[side] || uptime < self->uptime[side] - RESTART_STEP;

  if (is_new_clock && self->has_heard[!side] && ABS (uptime + self->shift[side] - self->latest) > RESTART_STEP / 5)
    self->shift[side] = self->latest - uptime;
  self->has_heard[side] = TRUE;
  self->uptime[side] = uptime;
  return self->latest = uptime + self->shift[side];
}

/* Keeps 16 significant bits, which is finer than the sonar's own steps, so that recordings compress better. */
static float
shorten (float value)
{
  guint32 bits;
  memcpy (&bits, &value, sizeof bits);
  return float_from_bits ((bits + 0x80) & ~0xffu);
}

/* The samples are power in decibels, and ours are amplitudes. Each is the product of one factor for each byte. */
static void
decode_samples (Cursor bytes, double min_db, double max_db, float *samples)
{
  double step = (max_db - min_db) / FULL_SCALE * (G_LN10 / 20), fine_ratio = exp (step),
         coarse_ratio = exp (256 * step);
  double fine[256] = { 1 }, coarse[256] = { exp (min_db * (G_LN10 / 20)) };

  for (int i = 1; i < 256; i++) {
    fine[i] = fine[i - 1] * fine_ratio;
    coarse[i] = coarse[i - 1] * coarse_ratio;
  }
  for (gsize i = 0; i < bytes.size / 2; i++)
    samples[i] = shorten (fine[bytes.data[2 * i]] * coarse[bytes.data[2 * i + 1]]);
}

static void
emit_ping (SubseaRecord *record, gpointer data)
{
  device_emit (data, record, PARSER_CLOCK_DEVICE);
}

static void
pass_on (OmniscanParser *self, SubseaPing *ping)
{
  Notes *notes = self->device.parser.setup.notes;
  if (self->device.parser.setup.is_live) {
    emit_ping (&ping->header, self);
    return;
  }

  if (!self->pairer)
    self->pairer = stage_chain (ping_pairer_new (notes), stage_new_callback (emit_ping, self, notes), NULL);
  stage_push (self->pairer, &ping->header);
}

static void
read_profile (OmniscanParser *self, Cursor profile)
{
  double start = cursor_u32le (cursor_at (&profile, PROFILE_START)) * 1e-3, length = cursor_u32le (&profile) * 1e-3;
  double max_db = cursor_f32le (cursor_at (&profile, PROFILE_MAX_DB)), min_db = cursor_f32le (&profile);
  double sound_speed = cursor_u16le (cursor_at (&profile, PROFILE_SOUND_SPEED)) * 0.1;
  guint count = cursor_u16le (cursor_at (&profile, PROFILE_COUNT));
  if (count == 0 || length == 0 || start + length > GREATEST_RANGE ||
      !(min_db <= max_db && max_db < GREATEST_DB && min_db > LEAST_DB)) {
    device_reject (&self->device, "the ping has no valid range or scale");
    return;
  }

  SubseaSide side = read_side (&profile);
  SubseaPing model = {
    .header.time = read_time (self, &profile, side),
    .pose = POSE_UNKNOWN,
    .number = cursor_u32le (cursor_at (&profile, PROFILE_NUMBER)),
    .altitude = NAN,
    .frequency = cursor_u32le (cursor_at (&profile, PROFILE_FREQUENCY)),
    .sound_speed =
        sound_speed >= LEAST_SOUND_SPEED && sound_speed <= GREATEST_SOUND_SPEED ? sound_speed : USUAL_SOUND_SPEED,
  };
  FOR_EACH_SIDE (each)
    model.swath[each] = bare_swath (each == side ? count : 0, start, length / count);

  SubseaPing *ping = ping_build (&self->slot, &model);
  decode_samples (cursor_take (cursor_at (&profile, PROFILE_SAMPLES), 2 * (gsize) count), min_db, max_db,
                  subsea_ping_samples (ping, side));
  pass_on (self, ping);
}

static gssize
read_message (DeviceParser *device, const guint8 *data, gsize size, gboolean at_end)
{
  PingFrame frame;
  gssize length = ping_frame_open (&frame, data, size);
  if (length <= 0)
    return length;

  Cursor start = frame.payload;
  gboolean is_profile = frame.id == ID_MONO_PROFILE;
  gsize count = cursor_u16le (cursor_at (&start, PROFILE_COUNT));
  if (is_profile && start.overrun && size < frame.size)
    return MESSAGE_INCOMPLETE;
  if (is_profile && ping_frame_payload_size (&frame) != PROFILE_SAMPLES + 2 * count)
    return MESSAGE_NONE;
  length = ping_frame_check (&frame, data, size);

  if (length > 0 && !is_profile)
    device->parser.other_messages++;
  else if (length > 0 && !device->is_previewing)
    read_profile ((OmniscanParser *) device, frame.payload);
  return length;
}

static void
finish (DeviceParser *device)
{
  OmniscanParser *self = (OmniscanParser *) device;
  if (self->pairer)
    stage_finish (self->pairer);
}

static void
clear (Parser *parser)
{
  OmniscanParser *self = (OmniscanParser *) parser;
  g_clear_pointer (&self->pairer, stage_free);
  record_slot_clear (&self->slot);
  device_parser_clear (parser);
}

static const Framing framing = { { 'B', 'B', 'B' }, .read = read_message, .finish = finish };

DEFINE_DEVICE_FORMAT_WITH_CLEAR (omniscan_format, OmniscanParser, framing, clear, .name = "Omniscan",
                                 .source = "sss-src", .kind = SUBSEA_KIND_PING);

/* os_ping_params with the maker's typical pulse and filter, automatic gain, and the fastest rate of pings. */
static void
append_ping_params (const DeviceSettings *settings, gboolean is_enabled, GByteArray *out)
{
  guint8 payload[36] = { 0 };
  packet_put (payload + 4, 4, packet_round (settings->range * 1e3, 1, GREATEST_RANGE * 1e3, DEFAULT_RANGE * 1e3));
  packet_put_float (payload + 20, 0.002f);
  packet_put_float (payload + 24, 0.0015f);
  packet_put (payload + 28, 2, -1);
  packet_put (payload + 30, 2, SAMPLES_WANTED);
  payload[32] = is_enabled;
  ping_frame_append (out, ID_PING_PARAMS, payload, sizeof payload);
}

static void
start (const DeviceSettings *settings, GByteArray *out)
{
  if (settings->sound_speed > 0) {
    guint8 payload[4];
    packet_put (payload, sizeof payload, llround (settings->sound_speed * 1e3));
    ping_frame_append (out, ID_SET_SPEED_OF_SOUND, payload, sizeof payload);
    ping_frame_append (out, ID_OLD_SET_SPEED_OF_SOUND, payload, sizeof payload);
  }
  append_ping_params (settings, TRUE, out);
}

static void
stop (const DeviceSettings *settings, GByteArray *out)
{
  append_ping_params (settings, FALSE, out);
}

static void
fill_samples (guint8 *profile, const float *samples, gsize count)
{
  float greatest = 1e-6f;
  for (gsize i = 0; i < count; i++)
    greatest = fmaxf (greatest, samples[i]);

  double max_db = ceil (20 * log10 (greatest)), min_db = max_db - WRITTEN_SPAN_DB;
  packet_put_float (profile + PROFILE_MAX_DB, max_db);
  packet_put_float (profile + PROFILE_MIN_DB, min_db);
  for (gsize i = 0; i < count; i++) {
    double level = (20 * log10f (samples[i]) - min_db) * (FULL_SCALE / WRITTEN_SPAN_DB);
    packet_put (profile + PROFILE_SAMPLES + 2 * i, 2, packet_round (MIN (FULL_SCALE, level), 0, FULL_SCALE, 0));
  }
}

/* Samples beyond the 32,741 that a message holds are left out. */
static void
write_record (DeviceWriter *writer, const SubseaRecord *record, GByteArray *out)
{
  const SubseaPing *ping = record_as_ping (record);
  const SubseaSwath *swath = ping ? &ping->swath[writer->side] : NULL;
  if (!swath || swath->count == 0)
    return;

  gsize count = MIN (swath->count, (G_MAXUINT16 - PROFILE_SAMPLES) / 2), size = PROFILE_SAMPLES + 2 * count;
  g_autofree guint8 *profile = g_malloc0 (size);
  packet_put (profile + PROFILE_NUMBER, 4, writer->sequence++);
  packet_put (profile + PROFILE_START, 4, packet_round (swath->start * 1e3, 0, G_MAXUINT32, 0));
  packet_put (profile + PROFILE_LENGTH, 4, packet_round (count * swath->spacing * 1e3, 0, G_MAXUINT32, 0));
  packet_put (profile + PROFILE_TIME, 4,
              (device_writer_uptime (writer, record->time) + MILLISECOND / 2) / MILLISECOND);
  packet_put (profile + PROFILE_FREQUENCY, 4, packet_round (ping->frequency, 1, G_MAXUINT32, USUAL_FREQUENCY));
  packet_put (profile + PROFILE_COUNT, 2, count);
  packet_put (profile + PROFILE_SOUND_SPEED, 2,
              packet_round (ping->sound_speed * 10, 0, G_MAXUINT16, USUAL_SOUND_SPEED * 10));
  profile[PROFILE_CHANNEL] = writer->side;
  packet_put_float (profile + PROFILE_MOUNT_HEADING, writer->side == SUBSEA_PORT ? -90 : 90);
  fill_samples (profile, subsea_ping_samples (ping, writer->side), count);
  ping_frame_append (out, ID_MONO_PROFILE, profile, size);
}

const Protocol omniscan_protocol = {
  .name = "omniscan",
  .port = 51200,
  .baud = 115200,
  .formats = (const Format *const[]){ &omniscan_format, NULL },
  .start = start,
  .stop = stop,
  .write = write_record,
};
