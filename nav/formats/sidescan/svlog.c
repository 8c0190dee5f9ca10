/* The logs of Cerulean's SonarView: the Omniscan's own Ping protocol messages, among others that wrap the session's
 * description (JSON), the autopilot's MAVLink (also as JSON) and NMEA sentences. */
#include "angle.h"
#include "device-parser.h"
#include "latest-readings.h"
#include "omniscan.h"
#include "ping-frame.h"
#include "sonar-file.h"

#define LATEST_START (4102444800 * SUBSEA_SECOND) /* in 2100; keeps sums of times in range */

enum {
  ID_SESSION = 10,
  ID_NMEA = 109,
  ID_MAVLINK = 150
};

typedef struct {
  SonarFile file;
  Parser *omniscan;
  LatestReadings latest;
  double vehicle_heading; /* of the profile that is being read */
  gboolean has_fused_position;

  gint64 date;   /* at which the latest session started; 0 if none says */
  gint64 origin; /* the UTC at which the sonar's clock was zero */
  gint64 last_uptime;
  gboolean has_origin;
} Svlog;

static gsize
measure (gconstpointer reader, Cursor head, guint64 offset)
{
  PingFrame frame;
  return ping_frame_open (&frame, head.data, head.size) > 0 ? frame.size : 0;
}

static PingFrame
open_message (Cursor message)
{
  PingFrame frame;
  ping_frame_open (&frame, message.data, message.size);
  return frame;
}

static gboolean
verify (Cursor message)
{
  PingFrame frame = open_message (message);
  return ping_frame_check (&frame, message.data, message.size) > 0;
}

/* Most of a log's messages are JSON, and building their trees would take longer than the map. Their keys are
 * unique, so a search is enough. Returns the text from the value on, or "". @key has its quotes. */
static const char *
find_value (const char *json, const char *key)
{
  const char *found = strstr (json, key);
  return found ? found + strlen (key) + strspn (found + strlen (key), ": \t\r\n") : "";
}

static double
find_number (const char *json, const char *key)
{
  const char *value = find_value (json, key);
  char *end;
  double number = g_ascii_strtod (value, &end);
  return end > value ? number : NAN;
}

/* A log may hold several sessions, between which the sonars may have been switched off. */
static void
start_session (Svlog *self, gint64 date)
{
  if (self->has_origin && date <= self->origin + self->last_uptime)
    return;

  self->date = date;
  self->has_origin = FALSE;
  g_clear_pointer (&self->omniscan, parser_free);
}

static void
read_session (Svlog *self, const char *json)
{
  const char *value = find_value (json, "\"timestamp\"");
  if (*value != '"')
    return;

  g_autofree char *text = g_strndup (value + 1, strcspn (value + 1, "\""));
  g_autoptr (GTimeZone) utc = g_time_zone_new_utc ();
  g_autoptr (GDateTime) date = g_date_time_new_from_iso8601 (text, utc);
  if (date && g_date_time_to_unix (date) > 0 && g_date_time_to_unix (date) < LATEST_START / SUBSEA_SECOND)
    start_session (self,
                   g_date_time_to_unix (date) * SUBSEA_SECOND + g_date_time_get_microsecond (date) * MICROSECOND);
}

static void
read_mavlink_position (Svlog *self, const char *json)
{
  latest_readings_set_position (&self->latest, find_number (json, "\"lat\"") / 1e7,
                                find_number (json, "\"lon\"") / 1e7);
}

/* The receiver's own position serves only while the autopilot has no estimate. */
static void
read_mavlink (Svlog *self, const char *json)
{
  if (strstr (json, "\"GLOBAL_POSITION_INT\"")) {
    self->has_fused_position = find_number (json, "\"lat\"") != 0;
    read_mavlink_position (self, json);
    latest_readings_set (&self->latest, READING_HEADING, radians (find_number (json, "\"hdg\"") / 100));
  } else if (strstr (json, "\"ATTITUDE\"")) {
    latest_readings_set (&self->latest, READING_ROLL, find_number (json, "\"roll\""));
    latest_readings_set (&self->latest, READING_PITCH, find_number (json, "\"pitch\""));
    latest_readings_set (&self->latest, READING_HEADING, find_number (json, "\"yaw\""));
  } else if (!self->has_fused_position && strstr (json, "\"GPS_RAW_INT\"") && !strstr (json, "_TYPE_NO_")) {
    read_mavlink_position (self, json);
  }
}

static void
observe (SonarFile *file, Cursor message)
{
  Svlog *self = (Svlog *) file;
  guint id = open_message (message).id;
  Cursor payload = open_message (message).payload;

  if (id == ID_NMEA) {
    latest_readings_take_nmea (&self->latest, payload, file->parser.setup.vehicle);
  } else if (id == ID_SESSION || id == ID_MAVLINK) {
    g_autofree char *json = g_strndup ((const char *) payload.data, payload.size);
    (id == ID_SESSION ? read_session : read_mavlink) (self, json);
  }
}

static gboolean
identify (const SonarFile *file, Cursor message, Beam *beam)
{
  if (open_message (message).id != OMNISCAN_ID_MONO_PROFILE)
    return FALSE;

  OmniscanProfile profile = omniscan_describe_profile (open_message (message).payload);
  *beam = (Beam){ 0, (BeamSide) profile.side, "Omniscan", profile.frequency, 16 };
  return TRUE;
}

/* The sonar's clock counts from power-up, so its first ping is taken to be at the session's start. */
static gint64
find_utc (Svlog *self, gint64 uptime)
{
  if (!self->has_origin)
    self->origin = (self->date ? self->date : sonar_file_assume_start (&self->file)) - uptime;
  else if (uptime < self->last_uptime - RESTART_STEP && self->origin < LATEST_START)
    self->origin += self->last_uptime - uptime + SUBSEA_SECOND;

  self->has_origin = TRUE;
  self->last_uptime = uptime;
  return self->origin + uptime;
}

static void
take_half (SubseaRecord *record, gpointer data)
{
  Svlog *self = data;
  SubseaPing *ping = record_as_ping (record);

  record->time = find_utc (self, record->time);
  latest_readings_apply (&self->latest, ping);
  if (isnan (ping->pose.heading) && fabs (self->vehicle_heading) <= 2 * G_PI)
    ping->pose.heading = angle_wrap (self->vehicle_heading);
  sonar_file_emit (&self->file, ping);
}

static void
read_ping (SonarFile *file, Cursor message, const Beam *beam)
{
  Svlog *self = (Svlog *) file;
  if (!self->omniscan) {
    ParserSetup setup = file->parser.setup;
    setup.emit = take_half;
    setup.data = self;
    setup.is_live = TRUE; /* so that each half comes at once, on the sonar's clock */
    self->omniscan = parser_new (&omniscan_format, &setup);
  }

  self->vehicle_heading = omniscan_describe_profile (open_message (message).payload).vehicle_heading;
  self->omniscan->offset = file->finder.frames.latest_at;
  parser_feed (self->omniscan, message.data, message.size);
}

static const SonarLayout layout = {
  { "message", PING_HEADER_SIZE, measure, verify }, 0, NULL, identify, observe, read_ping,
};

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  return sonar_file_parse (parser, &layout, data, size, at_end);
}

/* Without any wrapped message, it is a plain capture of the sonar's link. */
static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  FrameFinder finder = frame_finder_new (&layout.frames, NULL, 0, NULL, NULL);
  Cursor input = cursor_new (head, size);
  if (measure (NULL, input, 0) == 0)
    return FALSE;

  for (Cursor message; frame_finder_next (&finder, &input, TRUE, &message);) {
    guint id = open_message (message).id;
    if (id == ID_SESSION || id == ID_NMEA || id == ID_MAVLINK)
      return TRUE;
  }
  return FALSE;
}

static void
clear (Parser *parser)
{
  Svlog *self = (Svlog *) parser;
  g_clear_pointer (&self->omniscan, parser_free);
  latest_readings_clear (&self->latest);
  sonar_file_clear (parser);
}

const Format svlog_format = {
  .name = "svlog",
  .source = "sss-src",
  .extension = ".svlog",
  .kind = SUBSEA_KIND_PING,
  .recognise = recognise,
  .parser_size = sizeof (Svlog),
  .parse = parse,
  .clear = clear,
};
