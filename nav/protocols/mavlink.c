/* An autopilot's MAVLink stream, or a ground station's log of it (.tlog): IMU, attitude, pressure and position.
 * The offsets are those of the fields of common.xml, in the order in which they are sent. */
#include "angle.h"
#include "census.h"
#include "cursor.h"
#include "log-parts.h"
#include "mavlink-frame.h"
#include "mavlink-writer.h"
#include "pose.h"
#include "scalar.h"
#include "sensor-settings.h"

/* A log puts the UTC of arrival before each frame: microseconds, most significant byte first. */
#define STAMP_SIZE 8

#define LEAST_FIX_TYPE 2 /* GPS_FIX_TYPE_2D_FIX */
#define IGNORE_HORIZONTAL_ACCURACY 64
#define FULL_TURN_CDEG 36000

/* How fast the autopilot's clock is let drift against UTC. A message can be late but never early, so the origin
 * follows the quickest arrivals: readily to an earlier time, and slowly to a later. */
#define DRIFT_EARLIER 1e-3
#define DRIFT_LATER 2e-4

enum {
  RANK_RAW_IMU,
  RANK_SCALED_IMU,
  RANK_HIGHRES_IMU
};
enum {
  RANK_PRESSURE2,
  RANK_PRESSURE3
};
enum {
  RANK_ESTIMATE,
  RANK_GPS_INPUT,
  RANK_GPS_RAW
};

typedef struct {
  DeviceParser device;
  guint64 counts[MAVLINK_OTHER];
  guint sender; /* the lowest that has been seen, as rank_sender gives it; 0 for none */
  gboolean has_origin, has_stamps, is_origin_settled;
  gint64 uptime; /* the latest that has been seen */
} MavlinkParser;

/* A message that is being read, with its time. */
typedef struct {
  Cursor fields;
  gint64 time;
  ParserClock clock;
} Reading;

static Vec3
read_vector (Cursor *fields, gboolean is_float)
{
  double values[3];
  for (int i = 0; i < 3; i++)
    values[i] = is_float ? cursor_f32le (fields) : (gint16) cursor_u16le (fields) * 1e-3;
  return vec3_load (values);
}

/* RAW_IMU has no stated units, but ArduPilot fills it as SCALED_IMU: with thousandths of a g and of a rad/s. */
static void
read_imu (DeviceParser *device, Reading *reading, int rank)
{
  Cursor *fields = &reading->fields;
  gboolean is_float = rank == RANK_HIGHRES_IMU;
  Vec3 force = read_vector (cursor_at (fields, rank == RANK_SCALED_IMU ? 4 : 8), is_float);
  Vec3 rate = read_vector (fields, is_float);
  guint8 instance = rank == RANK_SCALED_IMU ? 0 : cursor_u8 (cursor_at (fields, is_float ? 62 : 26));
  if (instance != 0 || !device_prefers (device, rank))
    return;

  SubseaImu imu =
      imu_from_vectors (reading->time, vec3_scale (force, is_float ? 1 : STANDARD_GRAVITY), rate, device->vehicle);
  if (vec3_is_finite (force) && vec3_is_finite (rate))
    device_emit (device, &imu.header, reading->clock);
  else
    device_reject (device, "the IMU gave no number");
}

static void
read_attitude (DeviceParser *device, Reading *reading, int rank)
{
  Vec3 angles = read_vector (cursor_at (&reading->fields, 4), TRUE);
  SubseaAttitude attitude = attitude_from_angles (reading->time, angles, device->vehicle);

  if (isnan (attitude.roll) && isnan (attitude.heading))
    device_reject (device, "the autopilot gave no attitude");
  else
    device_emit (device, &attitude.header, reading->clock);
}

/* The last barometer is the one in the water. One without pressure is a thermometer. */
static void
read_pressure (DeviceParser *device, Reading *reading, int rank)
{
  const Vehicle *vehicle = device->vehicle;
  double pascals = 100.0 * cursor_f32le (cursor_at (&reading->fields, 4));
  if (!(pascals > 0) || !device_prefers (device, rank))
    return;

  SubseaDepth depth = {
    RECORD_HEADER (SubseaDepth, SUBSEA_KIND_DEPTH, reading->time),
    .depth = depth_from_pressure (pascals - known_or (vehicle->depth.surface_pressure, ATMOSPHERE), vehicle),
    .sigma = NAN,
  };
  if (depth.depth >= HIGHEST_DEPTH)
    device_emit (device, &depth.header, reading->clock);
  else
    device_reject (device, "the pressure is far below the air's");
}

static void
read_fix (DeviceParser *device, Reading *reading, int rank)
{
  Cursor *fields = &reading->fields;
  cursor_at (fields, rank == RANK_GPS_RAW ? 8 : rank == RANK_GPS_INPUT ? 12 : 4);
  double latitude = radians ((gint32) cursor_u32le (fields) * 1e-7);
  double longitude = radians ((gint32) cursor_u32le (fields) * 1e-7);
  double altitude = NAN, sigma = NAN;
  guint8 fix_type = LEAST_FIX_TYPE;

  if (rank == RANK_GPS_RAW) {
    altitude = (gint32) cursor_u32le (fields) * 1e-3;
    fix_type = cursor_u8 (cursor_at (fields, 28));
    sigma = (gint32) cursor_u32le (cursor_at (fields, 34)) * 1e-3;
  } else if (rank == RANK_GPS_INPUT) {
    gboolean has_sigma = !(cursor_u16le (cursor_at (fields, 56)) & IGNORE_HORIZONTAL_ACCURACY);
    sigma = has_sigma ? cursor_f32le (cursor_at (fields, 48)) : NAN;
    fix_type = cursor_u8 (cursor_at (fields, 61));
  }

  SubseaFix fix = {
    RECORD_HEADER (SubseaFix, SUBSEA_KIND_FIX, reading->time),
    .latitude = latitude,
    .longitude = angle_wrap (longitude),
    .depth = device->fix_source == SUBSEA_FIX_USBL && altitude < 0 ? -altitude : NAN,
    .sigma = sigma > 0 && isfinite (sigma) ? sigma : NAN,
    .source = device->fix_source,
  };
  gboolean is_valid = fix_type >= LEAST_FIX_TYPE && position_is_fix ((GeoPoint){ latitude, longitude });

  if (!is_valid && rank >= device->best_rank) {
    device_reject (device, "the receiver had no fix");
  } else if (is_valid && device_prefers (device, rank)) {
    if (rank == RANK_ESTIMATE)
      device_warn (device, "no receiver has given a fix, so took the autopilot's own estimate as one. The result "
                           "will seem surer than it is.");
    device_emit (device, &fix.header, reading->clock);
  }
}

/* The autopilot's own idea of where it is. ArduSub measures its relative altitude from the surface. */
static void
read_estimate (DeviceParser *device, Reading *reading)
{
  Cursor *fields = cursor_at (&reading->fields, 4);
  SubseaTrackPoint point = { RECORD_HEADER (SubseaTrackPoint, SUBSEA_KIND_POSE, reading->time), 0, POSE_UNKNOWN };
  SubseaPose *pose = &point.pose;

  pose->latitude = radians ((gint32) cursor_u32le (fields) * 1e-7);
  pose->longitude = angle_wrap (radians ((gint32) cursor_u32le (fields) * 1e-7));
  pose->depth = (gint32) cursor_u32le (cursor_at (fields, 16)) * -1e-3;
  for (int i = 0; i < 3; i++)
    point.velocity[i] = (gint16) cursor_u16le (fields) * 1e-2;
  guint heading_cdeg = cursor_u16le (fields);
  pose->heading = heading_cdeg <= FULL_TURN_CDEG ? angle_wrap (radians (heading_cdeg * 1e-2)) : NAN;

  if (position_is_fix (pose_position (pose)))
    device_emit (device, &point.header, reading->clock);
  else
    device_reject (device, "the autopilot had no position");
}

static const struct {
  SubseaKind kind;
  gboolean has_microseconds; /* its time; the others have milliseconds since the autopilot started */
  int rank;
  void (*read) (DeviceParser *device, Reading *reading, int rank);
} readers[MAVLINK_OTHER + 1] = {
  [MAVLINK_RAW_IMU] = { SUBSEA_KIND_IMU, TRUE, RANK_RAW_IMU, read_imu },
  [MAVLINK_SCALED_IMU] = { SUBSEA_KIND_IMU, FALSE, RANK_SCALED_IMU, read_imu },
  [MAVLINK_HIGHRES_IMU] = { SUBSEA_KIND_IMU, TRUE, RANK_HIGHRES_IMU, read_imu },
  [MAVLINK_ATTITUDE] = { SUBSEA_KIND_ATTITUDE, FALSE, 0, read_attitude },
  [MAVLINK_SCALED_PRESSURE2] = { SUBSEA_KIND_DEPTH, FALSE, RANK_PRESSURE2, read_pressure },
  [MAVLINK_SCALED_PRESSURE3] = { SUBSEA_KIND_DEPTH, FALSE, RANK_PRESSURE3, read_pressure },
  [MAVLINK_GPS_RAW_INT] = { SUBSEA_KIND_FIX, TRUE, RANK_GPS_RAW, read_fix },
  [MAVLINK_GPS_INPUT] = { SUBSEA_KIND_FIX, TRUE, RANK_GPS_INPUT, read_fix },
  [MAVLINK_GLOBAL_POSITION_INT] = { SUBSEA_KIND_FIX, FALSE, RANK_ESTIMATE, read_fix },
};

/* Autopilots before other components, and then by number. Every source on a link thus follows the same vehicle. */
static guint
rank_sender (const MavlinkMessage *message)
{
  return (message->component == MAVLINK_AUTOPILOT ? 1 : 2) << 16 | message->system << 8 | message->component;
}

static gboolean
is_from_our_vehicle (MavlinkParser *self, const MavlinkMessage *message)
{
  guint sender = rank_sender (message);
  if (self->sender == 0 || sender < self->sender) {
    self->sender = sender;
    self->has_origin = FALSE;
    self->device.best_rank = 0;
  }

  if (sender != self->sender && message->component == MAVLINK_AUTOPILOT)
    device_warn (&self->device, "there is a second vehicle on the link. Read only the one with the lowest number.");
  return sender == self->sender;
}

/* Learns that it was no later than @utc when the autopilot's clock read @uptime. */
static void
compare_clocks (MavlinkParser *self, gint64 uptime, gint64 utc)
{
  DeviceParser *device = &self->device;
  gint64 error = utc - uptime - device->origin, elapsed = MAX (uptime - self->uptime, 0);
  gboolean has_restarted = uptime < self->uptime - RESTART_STEP;

  if (device->is_previewing) {
    self->is_origin_settled |= self->has_origin && has_restarted;
    device->origin += !self->has_origin || (error < 0 && !self->is_origin_settled) ? error : 0;
  } else if (!self->has_origin || has_restarted) {
    device->origin += error;
  } else if (self->uptime > 0) {
    device->origin += CLAMP (error, (gint64) (-DRIFT_EARLIER * elapsed), (gint64) (DRIFT_LATER * elapsed));
  }

  self->uptime = has_restarted ? uptime : MAX (self->uptime, uptime);
  self->has_origin = TRUE;
}

static void
read_system_time (MavlinkParser *self, const MavlinkMessage *message)
{
  Cursor fields = cursor_new (message->payload, sizeof message->payload);
  SubseaRecord now;
  ParserClock clock = device_stamp (&now, cursor_unsigned_le (&fields, 8));

  if (clock == PARSER_CLOCK_UTC && !self->has_stamps && is_from_our_vehicle (self, message))
    compare_clocks (self, cursor_u32le (&fields) * MILLISECOND, now.time);
}

static void
use_message (MavlinkParser *self, const MavlinkMessage *message, gint64 arrival)
{
  DeviceParser *device = &self->device;
  Reading reading = { cursor_new (message->payload, sizeof message->payload) };
  SubseaRecord stamp = { 0 };

  reading.clock = device_stamp (&stamp, readers[message->type].has_microseconds
                                            ? (double) cursor_unsigned_le (&reading.fields, 8)
                                            : cursor_u32le (&reading.fields) * 1e3);
  reading.time = stamp.time;

  /* A position is fed to the autopilot by someone else, whose clock is not the autopilot's. */
  if (message->type == MAVLINK_GPS_INPUT)
    reading.clock = reading.clock == PARSER_CLOCK_UTC ? PARSER_CLOCK_UTC : PARSER_CLOCK_NONE;
  else if (!is_from_our_vehicle (self, message))
    return;

  /* A fix has the time at which it was made, which can be long ago. */
  if (reading.clock == PARSER_CLOCK_DEVICE && message->type != MAVLINK_GPS_RAW_INT) {
    if (arrival != NO_TIME)
      compare_clocks (self, reading.time, arrival);
    else
      device->link_time = device->origin + reading.time;
  }
  if (device_wants (device, readers[message->type].kind))
    readers[message->type].read (device, &reading, readers[message->type].rank);
  else if (device_wants (device, SUBSEA_KIND_POSE) && message->type == MAVLINK_GLOBAL_POSITION_INT)
    read_estimate (device, &reading);
}

static gint64
read_arrival (const guint8 *data)
{
  Cursor bytes = cursor_new (data, STAMP_SIZE);
  SubseaRecord stamp;
  guint64 microseconds = cursor_unsigned_be (&bytes, STAMP_SIZE);
  return device_stamp (&stamp, microseconds) == PARSER_CLOCK_UTC ? stamp.time : NO_TIME;
}

static gssize
read_message (DeviceParser *device, const guint8 *data, gsize size, gboolean at_end)
{
  MavlinkParser *self = (MavlinkParser *) device;
  gsize stamp_size = data[0] == 0 ? STAMP_SIZE : 0;
  if (stamp_size && size <= stamp_size)
    return MESSAGE_INCOMPLETE;
  if (data[stamp_size] < MAVLINK_2_START)
    return MESSAGE_NONE;

  MavlinkMessage message;
  gssize length = mavlink_frame_read (data + stamp_size, size - stamp_size, at_end, &message);
  if (length <= 0)
    return length;

  /* Damage can look like a stamp, so one counts only straight after a sound frame. */
  gint64 arrival = stamp_size && !device->counts.messages.is_lost ? read_arrival (data) : NO_TIME;
  if (arrival != NO_TIME) {
    device->link_time = arrival;
    self->has_stamps = TRUE;
  }

  if (message.type != MAVLINK_OTHER)
    self->counts[message.type]++;
  if (message.type == MAVLINK_SYSTEM_TIME)
    read_system_time (self, &message);
  else if (readers[message.type].read)
    use_message (self, &message, arrival);
  else
    device->parser.other_messages++;
  return stamp_size + length;
}

static void
take_census (const MavlinkParser *self, Census *census)
{
  guint64 others = self->device.counts.messages.sound;

  for (MavlinkType type = 0; type < MAVLINK_OTHER; type++) {
    g_autofree char *name = g_ascii_strup (mavlink_definitions[type].name, -1);
    census_add (census, name, self->counts[type]);
    others -= self->counts[type];
  }
  census_add (census, "other", others);
  census_add (census, "damaged", self->device.counts.messages.damaged);
}

static void
finish (DeviceParser *device)
{
  MavlinkParser *self = (MavlinkParser *) device;

  if (device_wants (device, SUBSEA_KIND_POSE) && device->parser.setup.options && !device->is_previewing)
    take_census (self, (Census *) device->parser.setup.options);
  for (MavlinkType type = 0; type < MAVLINK_OTHER; type++) {
    g_autofree char *name = g_strconcat ("mavlink_", mavlink_definitions[type].name, NULL);
    if (!device->is_previewing && self->counts[type] > 0 && device_wants (device, readers[type].kind))
      device_add_figure (device, name, self->counts[type]);
    self->counts[type] = 0;
  }
  self->uptime = 0;
}

static const Framing framing = {
  { MAVLINK_2_START, MAVLINK_1_START, 0 },
  .is_shared = TRUE,
  .read = read_message,
  .finish = finish,
};

DEFINE_DEVICE_FORMAT (mavlink_imu_format, MavlinkParser, framing, .name = "MAVLink", .source = "imu-src",
                      .kind = SUBSEA_KIND_IMU);
DEFINE_DEVICE_FORMAT (mavlink_attitude_format, MavlinkParser, framing, .name = "MAVLink", .source = "attitude-src",
                      .kind = SUBSEA_KIND_ATTITUDE);
DEFINE_DEVICE_FORMAT (mavlink_depth_format, MavlinkParser, framing, .name = "MAVLink", .source = "depth-src",
                      .kind = SUBSEA_KIND_DEPTH);
DEFINE_DEVICE_FORMAT (mavlink_fix_format, MavlinkParser, framing, .name = "MAVLink", .source = "fix-src",
                      .kind = SUBSEA_KIND_FIX);
DEFINE_DEVICE_FORMAT (mavlink_track_format, MavlinkParser, framing, .name = "MAVLink", .kind = SUBSEA_KIND_POSE);

/* Only a frame of a known type has a checksum that is strong enough to tell by. An autopilot's heartbeat is one. */
static gboolean
recognise (const guint8 *head, gsize size)
{
  MavlinkMessage message;
  for (gsize i = 0; i < size; i++)
    if (mavlink_frame_read (head + i, size - i, TRUE, &message) > 0 && message.type != MAVLINK_OTHER)
      return TRUE;
  return FALSE;
}

const Protocol mavlink_protocol = {
  .name = "mavlink",
  .port = 14550,
  .is_udp = TRUE,
  .baud = 57600,
  .formats = (const Format *const[]){ &mavlink_imu_format, &mavlink_attitude_format, &mavlink_depth_format,
                                      &mavlink_fix_format, NULL },
  .recognise = recognise,
  .keep_alive = mavlink_keep_alive,
  .write = mavlink_write,
};
