/* The navigation in a JSF file. Offsets are those of tables 2-2 to 2-10 (the sonar message) and 2-16 to 2-25 (the
 * offsets and the sensors' messages) of EdgeTech's document. */
#include "jsf-sensors.h"

#include "angle.h"
#include "ping.h"
#include "text.h"

#define SURFACE_PSI 14.696
#define METRES_PER_PSI 0.686      /* of sea water */
#define GREATEST_SOUND_SPEED 1700 /* m/s */
#define GREATEST_LAYBACK 20000    /* m */
#define GREATEST_OFFSET 500       /* m */

enum {
  TYPE_OFFSETS = 181,
  TYPE_NMEA = 2002,
  TYPE_PITCH_ROLL = 2020,
  TYPE_PRESSURE = 2060,
  TYPE_SITUATION = 2091,
  TYPE_CABLE_COUNTER = 2100,
};

/* The bits of a sonar message's validity flags. */
enum {
  VALID_POSITION = 0,
  VALID_HEADING = 3,
  VALID_PITCH_ROLL = 5,
  VALID_ALTITUDE = 6,
  VALID_DEPTH = 9,
  VALID_CABLE = 11,
  POSITION_IS_SONARS = 13,
  VALID_SOUND_SPEED = 14,
};

enum {
  UNIT_MILLIMETRES = 1,
  UNIT_MINUTES = 2, /* ten-thousandths of them */
  UNIT_DECIMETRES = 3,
  UNIT_CENTIMETRES = 4,
};

static double
if_flagged (guint32 flags, guint bit, double value)
{
  return flags >> bit & 1 ? value : NAN;
}

static double
read_tilt (Cursor *body, gsize offset)
{
  return (gint16) cursor_u16le (cursor_at (body, offset)) * (G_PI / 32768);
}

static double
read_heading (Cursor *body, gsize offset)
{
  return radians (cursor_u16le (cursor_at (body, offset)) / 100.0);
}

static double
read_thousandths (Cursor *body, gsize offset)
{
  return (gint32) cursor_u32le (cursor_at (body, offset)) / 1000.0;
}

static void
read_pitch_roll (LatestReadings *fish, Cursor body)
{
  guint32 flags = cursor_u32le (cursor_at (&body, 36));
  latest_readings_set (fish, READING_PITCH, if_flagged (flags, 6, read_tilt (&body, 24)));
  latest_readings_set (fish, READING_ROLL, if_flagged (flags, 7, read_tilt (&body, 26)));
  latest_readings_set (fish, READING_HEADING, if_flagged (flags, 9, read_heading (&body, 34)));
}

static void
read_pressure (LatestReadings *fish, Cursor body)
{
  guint32 flags = cursor_u32le (cursor_at (&body, 24));
  double depth = MAX (read_thousandths (&body, 12) - SURFACE_PSI, 0) * METRES_PER_PSI;
  latest_readings_set (fish, READING_DEPTH, if_flagged (flags, 0, depth));
}

static void
read_situation (LatestReadings *fish, Cursor body)
{
  guint32 flags = cursor_u32le (cursor_at (&body, 12));
  double latitude_deg = if_flagged (flags, 2, cursor_f64le (cursor_at (&body, 28)));

  latest_readings_set_position (fish, latitude_deg, if_flagged (flags, 1, cursor_f64le (&body)));
  latest_readings_set (fish, READING_DEPTH, if_flagged (flags, 3, cursor_f32le (&body)));
  latest_readings_set (fish, READING_ALTITUDE, if_flagged (flags, 4, cursor_f32le (&body)));
  latest_readings_set (fish, READING_PITCH, if_flagged (flags, 8, radians (cursor_f32le (cursor_at (&body, 68)))));
  latest_readings_set (fish, READING_ROLL, if_flagged (flags, 9, radians (cursor_f32le (&body))));
  latest_readings_set (fish, READING_HEADING, if_flagged (flags, 10, radians (cursor_f32le (&body))));
}

static void
read_cable_counter (LatestReadings *fish, Cursor body)
{
  if (cursor_u16le (cursor_at (&body, 20)) != 0 && cursor_u16le (cursor_at (&body, 24)) == 0)
    latest_readings_set (fish, READING_CABLE_OUT, cursor_f32le (cursor_at (&body, 12)));
}

/* The document does not say whether the logged values already include these, so only the tow point, which the sonar
 * message also has a place for, is taken. */
static void
read_offsets (JsfSensors *self, Cursor body, const ParserSetup *setup)
{
  static const char *const names[] = { "X",     "Y",        "latitude", "longitude", NULL,   NULL,
                                       "depth", "altitude", "heading",  "pitch",     "roll", "yaw" };
  double aft = cursor_f32le (cursor_at (&body, 16)), starboard = cursor_f32le (&body);
  if (hypot (aft, starboard) < GREATEST_OFFSET)
    self->tow_point = vec2 (-aft, starboard);

  g_autoptr (GString) unused = g_string_new (NULL);
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    double value = cursor_f32le (cursor_at (&body, 4 * i));
    if (names[i] && value != 0 && fabs (value) < GREATEST_OFFSET)
      g_string_append_printf (unused, "%s%s %s", unused->len ? ", " : "", names[i], text_number (value, 5).text);
  }
  if (unused->len > 0 && !self->has_warned_of_offsets)
    notes_warn (
        setup->notes,
        "%s: states offsets that were not applied: %s. If the map needs them, give the sonar's mounts in the "
        "vehicle file, or a corrected --track.",
        setup->name, unused->str);
  self->has_warned_of_offsets |= unused->len > 0;
}

void
jsf_sensors_observe (JsfSensors *self, guint type, Cursor body, const ParserSetup *setup)
{
  if (type == TYPE_OFFSETS)
    read_offsets (self, body, setup);
  else if (type == TYPE_NMEA)
    latest_readings_take_nmea (&self->nmea, *cursor_at (&body, 12), setup->vehicle);
  else if (type == TYPE_PITCH_ROLL)
    read_pitch_roll (&self->fish, body);
  else if (type == TYPE_PRESSURE)
    read_pressure (&self->fish, body);
  else if (type == TYPE_SITUATION)
    read_situation (&self->fish, body);
  else if (type == TYPE_CABLE_COUNTER)
    read_cable_counter (&self->fish, body);
}

/* Old writers set no flags at all, and leave what they do not know at zero. */
static double
if_valid (guint16 flags, guint bit, double value)
{
  return flags == 0 && value != 0 ? value : if_flagged (flags, bit, value);
}

/* FALSE if the position is in a projection that nobody named. */
static gboolean
read_position (const JsfSensors *self, Cursor header, guint16 flags, LatestReadings *own)
{
  double x = (gint32) cursor_u32le (cursor_at (&header, 80)), y = (gint32) cursor_u32le (&header);
  guint unit = cursor_u16le (&header);
  double metres = unit == UNIT_MILLIMETRES   ? 1e-3
                  : unit == UNIT_CENTIMETRES ? 1e-2
                  : unit == UNIT_DECIMETRES  ? 0.1
                                             : 0;
  GeoPoint place;

  if (!(if_valid (flags, VALID_POSITION, fabs (x) + fabs (y)) > 0))
    return TRUE;
  if (unit == UNIT_MINUTES)
    latest_readings_set_position (own, y / 60e4, x / 60e4);
  else if (metres > 0 && !self->projection)
    return FALSE;
  else if (metres > 0 && projection_inverse (self->projection, (MapPoint){ x * metres, y * metres }, &place))
    latest_readings_set_position (own, degrees (place.latitude), degrees (place.longitude));
  return TRUE;
}

/* A position that is not the sonar's own is the antenna's, with the tow point and the layback still to come. */
static void
read_tow (const JsfSensors *self, Cursor header, guint16 flags, SubseaPing *ping)
{
  double layback = cursor_f32le (cursor_at (&header, 228));
  double aft = (gint16) cursor_u16le (cursor_at (&header, 36)) / 100.0;
  double starboard = (gint16) cursor_u16le (&header) / 100.0;

  if (flags >> POSITION_IS_SONARS & 1) {
    ping->flags |= SUBSEA_PING_AT_FISH;
    return;
  }
  ping->layback = layback > 0 && layback < GREATEST_LAYBACK ? layback : 0;

  Vec2 tow_point = aft != 0 || starboard != 0 ? vec2 (-aft, starboard) : self->tow_point;
  ping->antenna_forward = -tow_point.x;
  ping->antenna_starboard = -tow_point.y;
}

void
jsf_sensors_apply (JsfSensors *self, Cursor header, SubseaPing *ping)
{
  guint16 flags = cursor_u16le (cursor_at (&header, 30));
  double cable_out = cursor_u16le (cursor_at (&header, 236)) / 10.0;
  double sound_speed = if_valid (flags, VALID_SOUND_SPEED, cursor_f32le (cursor_at (&header, 148)));

  LatestReadings own = { 0 };
  gboolean is_crs_known = read_position (self, header, flags, &own);
  latest_readings_set (&own, READING_HEADING, if_valid (flags, VALID_HEADING, read_heading (&header, 172)));
  latest_readings_set (&own, READING_PITCH, if_valid (flags, VALID_PITCH_ROLL, read_tilt (&header, 174)));
  latest_readings_set (&own, READING_ROLL, if_valid (flags, VALID_PITCH_ROLL, read_tilt (&header, 176)));
  latest_readings_set (&own, READING_DEPTH, if_valid (flags, VALID_DEPTH, read_thousandths (&header, 136)));
  latest_readings_set (&own, READING_ALTITUDE, if_valid (flags, VALID_ALTITUDE, read_thousandths (&header, 144)));
  latest_readings_set (&own, READING_CABLE_OUT, if_valid (flags, VALID_CABLE, cable_out));

  ping->cable_out = NAN;
  latest_readings_apply (&own, ping);
  latest_readings_apply (&self->fish, ping);
  latest_readings_apply (&self->nmea, ping);
  ping->cable_out = isnan (ping->cable_out) ? 0 : ping->cable_out;
  read_tow (self, header, flags, ping);

  if (!is_crs_known && !pose_has_position (&ping->pose))
    ping->flags |= SUBSEA_PING_UNKNOWN_CRS;
  if (sound_speed >= LEAST_SOUND_SPEED && sound_speed <= GREATEST_SOUND_SPEED)
    ping->sound_speed = sound_speed;
}

void
jsf_sensors_clear (JsfSensors *self)
{
  latest_readings_clear (&self->nmea);
  g_clear_pointer (&self->projection, projection_free);
}
