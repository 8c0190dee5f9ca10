/* Turns the sonar packets of an XTF file into pings. Offsets are those of the specification's tables 6 (ping
 * header) and 7 (ping's channel header). */
#include "xtf-pings.h"

#include "angle.h"
#include "kernels.h"
#include "ping.h"
#include "projection.h"
#include "scalar.h"
#include "sonar-options.h"
#include "text.h"
#include "utc.h"
#include "xtf-channels.h"

#define LEAST_RANGE 0.1
#define GREATEST_RANGE 50e3
#define RANGE_AGREEMENT 0.1 /* share; more than any two speeds of sound differ by */
/* Some writers never update the duration, so a lesser leap may be the operator's. */
#define GREATEST_RANGE_RATIO 4
#define NEARLY_NORTH (3 * DEGREE) /* a heading of zero that follows one within this is a measurement */
#define LEAST_TOW 1.0    /* m between the sensor's position and the ship's, from which they are of two things */
#define TOWED_SHARE 0.25 /* of the layback or the cable; a sensor that far from the ship has been laid back */

enum {
  SHIP_POSITION = 128,
  SENSOR_POSITION = 160
};
enum {
  NAV_METRES = 0
};

struct _XtfPings {
  Parser *parser;
  Projection *projection;
  gboolean is_our_own, is_in_metres, has_warned_of_degrees;
  XtfChannels channels;
  double antenna_forward, antenna_starboard, fix_delay;

  GByteArray *half; /* a packet with one side, which waits for one with the other */
  gint64 last_time;
  double last_heading;
  guint64 count;
  RecordSlot slot;
};

XtfPings *
xtf_pings_new (Parser *parser, Cursor header)
{
  const SonarOptions *options = parser->setup.options;
  XtfPings *self = g_new0 (XtfPings, 1);
  self->parser = parser;
  self->last_heading = NAN;
  self->half = g_byte_array_new ();
  self->is_in_metres = cursor_u16le (cursor_at (&header, 164)) == NAV_METRES;
  self->is_our_own = memcmp (header.data + 2, XTF_OUR_NAME, sizeof XTF_OUR_NAME) == 0;
  self->fix_delay = (gint32) cursor_u32le (cursor_at (&header, 204)) / 1000.0;
  self->antenna_forward = xtf_read_within (&header, 216, -500, 500, 0);
  self->antenna_starboard = xtf_read_within (&header, 220, -500, 500, 0);
  if (options->input_crs)
    self->projection = projection_new (options->input_crs, &parser->error);

  xtf_channels_init (&self->channels, parser, header);
  return self;
}

void
xtf_pings_free (XtfPings *self)
{
  g_clear_pointer (&self->projection, projection_free);
  g_byte_array_unref (self->half);
  record_slot_clear (&self->slot);
  g_free (self);
}

guint64
xtf_pings_count (const XtfPings *self)
{
  return self->count;
}

gboolean
xtf_read_time (Cursor packet, gint64 *time)
{
  int year = cursor_u16le (cursor_at (&packet, 14));
  int fields[6];
  for (int i = 0; i < 6; i++)
    fields[i] = cursor_u8 (&packet);

  year += year == 0 || year >= 200 ? 0 : year < 70 ? 2000 : 1900;
  if (fields[5] > 100 || !utc_from_calendar (year, fields[0], fields[1], fields[2], fields[3], fields[4], time))
    return FALSE;
  *time += fields[5] * (SUBSEA_SECOND / 100);
  return TRUE;
}

static gint64
read_ping_time (XtfPings *self, Cursor packet, double period)
{
  gint64 stamp;
  if (xtf_read_time (packet, &stamp))
    return self->last_time = stamp;

  notes_count (self->parser->setup.notes, "%s: ping %s has no valid date, and was timed from the one before it.",
               self->parser->setup.name, text_count (self->count + 1).text);
  return self->last_time += utc_from_seconds (period);
}

/* NaN if the field is not used. It also sets the ping's flag if the position's projection is not known. */
static GeoPoint
read_position (XtfPings *self, Cursor packet, gsize offset, SubseaPing *ping)
{
  MapPoint point = { cursor_f64le (cursor_at (&packet, offset + 8)), cursor_f64le (cursor_at (&packet, offset)) };
  GeoPoint none = { NAN, NAN }, position = none;
  if ((point.x == 0 && point.y == 0) || !isfinite (point.x) || !isfinite (point.y))
    return none;

  gboolean could_be_degrees = fabs (point.x) <= 360 && fabs (point.y) <= 90;

  if (self->projection && (self->is_in_metres || !could_be_degrees || projection_unit (self->projection) == 0)) {
    if (!projection_inverse (self->projection, point, &position))
      return none;
  } else if (could_be_degrees) {
    position = (GeoPoint){ radians (point.y), angle_wrap (radians (point.x)) };
    if (self->is_in_metres && !self->has_warned_of_degrees)
      notes_warn (self->parser->setup.notes,
                  "%s: the header says that positions are metres, but they look like "
                  "degrees and were read so. If they are metres, name their projection with --input-crs.",
                  self->parser->setup.name);
    self->has_warned_of_degrees = TRUE;
  } else {
    ping->flags |= SUBSEA_PING_UNKNOWN_CRS;
  }
  return position;
}

/* Most writers put the antenna's position in the sensor's field, and leave the offsets to the reader. Those that
 * have applied them show it by giving the ship another position. */
static void
read_navigation (XtfPings *self, Cursor packet, SubseaPing *ping)
{
  const SonarOptions *options = self->parser->setup.options;
  GeoPoint sensor = read_position (self, packet, SENSOR_POSITION, ping);
  GeoPoint ship = read_position (self, packet, SHIP_POSITION, ping);
  if (!isfinite (sensor.latitude) || (options->position == POSITION_SHIP && isfinite (ship.latitude)))
    sensor = ship;

  pose_set_position (&ping->pose, sensor);
  if (pose_has_position (&ping->pose))
    ping->flags &= ~SUBSEA_PING_UNKNOWN_CRS;

  double layback = xtf_read_within (&packet, 184, 0, 20e3, 0);
  ping->cable_out = cursor_u16le (cursor_at (&packet, 182)) + cursor_u8 (cursor_at (&packet, 249)) / 100.0;

  double apart = isfinite (ship.latitude) ? vec2_norm (geo_offset (ship, sensor)) : 0;
  if (apart > MAX (LEAST_TOW, TOWED_SHARE * (layback > 0 ? layback : ping->cable_out))) {
    ping->flags |= SUBSEA_PING_AT_FISH;
    return;
  }

  ping->layback = layback;
  ping->fix_delay = self->fix_delay;
  ping->antenna_forward = apart < 0.01 ? self->antenna_forward : 0;
  ping->antenna_starboard = apart < 0.01 ? self->antenna_starboard : 0;
}

/* A field that is not used is zero. For the heading and the altitude, that must not pass for a measurement. */
static void
read_pose (XtfPings *self, Cursor packet, SubseaPing *ping)
{
  double heading_deg = xtf_read_within (&packet, 212, -360, 720, 0);

  ping->pose = POSE_UNKNOWN;
  ping->pose.depth = xtf_read_within (&packet, 192, -100, 12000, NAN);
  ping->pose.pitch = radians (xtf_read_within (&packet, 204, -90, 90, NAN));
  ping->pose.roll = angle_wrap (radians (xtf_read_within (&packet, 208, -360, 360, NAN)));
  gboolean is_due_north = fabs (self->last_heading) < NEARLY_NORTH;
  ping->pose.heading = self->last_heading =
      heading_deg != 0 || is_due_north ? angle_wrap (radians (heading_deg)) : NAN;
  ping->altitude = xtf_read_within (&packet, 196, 0.01, 12000, NAN);
  read_navigation (self, packet, ping);
}

/* The speed with which the writer turned times into ranges. The header's field often holds half of it. */
static double
read_sound_speed (Cursor packet, Cursor channel_header)
{
  double stated = known_or (2 * xtf_read_within (&packet, 32, 650, 850, NAN),
                            xtf_read_within (&packet, 32, 1300, 1700, USUAL_SOUND_SPEED));
  double implied =
      2 * cursor_f32le (cursor_at (&channel_header, 4)) / xtf_read_within (&channel_header, 16, 1e-5, 100, NAN);
  gboolean is_delayed = xtf_read_within (&channel_header, 12, 1e-6, 100, 0) > 0;

  return !is_delayed && implied >= 1300 && implied <= 1700 ? implied : stated;
}

static gboolean
read_swath (XtfBlock block, double sound_speed, SubseaSwath *swath)
{
  double delay = xtf_read_within (&block.header, 12, 1e-6, 100, 0);
  double timed = xtf_read_within (&block.header, 16, 1e-5, 100, NAN) * sound_speed / 2;
  double stated = xtf_read_within (&block.header, 4, LEAST_RANGE, GREATEST_RANGE, NAN);
  if (block.channel->is_ground_range)
    stated = xtf_read_within (&block.header, 8, LEAST_RANGE, GREATEST_RANGE, stated);

  /* The range is given twice. If the stated one leaps while the echoes last as long as before, it is damaged. */
  if (fabs (stated / timed - 1) <= RANGE_AGREEMENT)
    block.channel->agreed_range = timed;
  else if (stated > GREATEST_RANGE_RATIO * timed &&
           fabs (timed / block.channel->agreed_range - 1) <= RANGE_AGREEMENT)
    stated = timed;

  double span = delay > 0 ? known_or (timed, stated) : known_or (stated, timed);

  *swath = block.channel->model;
  swath->count = block.samples.size / block.channel->encoding.size;
  swath->start = swath->blind_range = delay * sound_speed / 2;
  swath->spacing = span / swath->count;
  return span >= LEAST_RANGE && swath_end (swath) <= GREATEST_RANGE;
}

static void
decode_sides (XtfPings *self, XtfBlock sides[2], SubseaPing *ping)
{
  int weights[2];
  FOR_EACH_SIDE (side)
    weights[side] = (gint16) cursor_u16le (cursor_at (&sides[side].header, 58));

  FOR_EACH_SIDE (side) {
    XtfChannel *channel = sides[side].channel, *other = sides[!side].channel;
    if (!channel)
      continue;

    float *samples = subsea_ping_samples (ping, side);
    XtfWitness witness = XTF_WITNESS_UNSURE;
    if (self->is_our_own && (!other || weights[side] == weights[!side]))
      witness = XTF_WITNESS_CONFIRMS;
    else if (other && xtf_weight_is_steady (&other->weights, weights[!side]))
      witness = XTF_WITNESS_STEADY;

    xtf_decode_samples (&channel->encoding, sides[side].samples, weights[side], samples);
    if (!xtf_weight_check (&channel->weights, weights[side], witness, samples, ping->swath[side].count))
      notes_count (self->parser->setup.notes,
                   "%s: the weight of the samples is damaged at ping %s. Where the pings before had a steady one, "
                   "that was used.",
                   self->parser->setup.name, text_count (self->count + 1).text);
  }
}

static const char *
emit_ping (XtfPings *self, Cursor packet, XtfBlock sides[2])
{
  XtfBlock *any = &sides[sides[SUBSEA_PORT].channel ? SUBSEA_PORT : SUBSEA_STARBOARD];
  SubseaPing model = {
    .flags = (any->channel->is_ground_range ? SUBSEA_PING_GROUND_RANGE : 0) |
             (any->channel->is_downward ? SUBSEA_PING_DOWNWARD : 0),
    .number = cursor_u32le (cursor_at (&packet, 28)),
    .frequency = any->channel->frequency,
    .sound_speed = read_sound_speed (packet, any->header),
  };

  FOR_EACH_SIDE (side)
    if (sides[side].channel && !read_swath (sides[side], model.sound_speed, &model.swath[side]))
      return "has no valid range";

  double period = xtf_read_within (&any->header, 20, 1e-3, 60, 2 * ping_range (&model) / model.sound_speed);
  model.header.time = read_ping_time (self, packet, period);
  read_pose (self, packet, &model);

  SubseaPing *ping = ping_build (&self->slot, &model);
  decode_sides (self, sides, ping);
  kernels ()->reverse (subsea_ping_samples (ping, SUBSEA_PORT), ping->swath[SUBSEA_PORT].count);

  self->count++;
  parser_emit (self->parser, &ping->header);
  return NULL;
}

/* Emits the half that waits. If @packet is the rest of its ping, that is joined to it, and this returns TRUE. */
static gboolean
emit_half (XtfPings *self, Cursor packet, const XtfBlock others[2])
{
  Cursor half = cursor_new (self->half->data, self->half->len);
  XtfBlock sides[2] = { { NULL }, { NULL } };
  if (half.size == 0 || xtf_channels_find (&self->channels, half, sides) ||
      (!sides[0].channel && !sides[1].channel))
    return FALSE;

  SubseaSide missing = sides[SUBSEA_PORT].channel ? SUBSEA_STARBOARD : SUBSEA_PORT;
  gboolean same_number = cursor_u32le (cursor_at (&packet, 28)) == cursor_u32le (cursor_at (&half, 28));
  gboolean same_time =
      cursor_unsigned_le (cursor_at (&packet, 14), 8) == cursor_unsigned_le (cursor_at (&half, 14), 8);
  gboolean joins = others[missing].channel && !others[!missing].channel && (same_number || same_time);
  if (joins)
    sides[missing] = others[missing];

  if (emit_ping (self, half, sides))
    notes_count (self->parser->setup.notes, "%s: the ping after ping %s has no valid range, and was left out.",
                 self->parser->setup.name, text_count (self->count).text);
  g_byte_array_set_size (self->half, 0);
  return joins;
}

const char *
xtf_pings_add (XtfPings *self, Cursor packet)
{
  XtfBlock sides[2] = { { NULL }, { NULL } };
  const char *fault = xtf_channels_find (&self->channels, packet, sides);

  if (fault || self->parser->error || (!sides[0].channel && !sides[1].channel) || emit_half (self, packet, sides))
    return fault;
  if (sides[1].channel && (sides[0].channel || sides[1].channel->is_downward))
    return emit_ping (self, packet, sides);

  g_byte_array_append (self->half, packet.data, packet.size);
  return NULL;
}

void
xtf_pings_finish (XtfPings *self)
{
  emit_half (self, cursor_new (NULL, 0), (const XtfBlock[2]){ { NULL }, { NULL } });
}
