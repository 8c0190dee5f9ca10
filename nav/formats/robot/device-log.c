/* A whole log of MAVLink or of NMEA. Their parsers give one kind of record each, so several run side by side. */
#include "census.h"
#include "device-parser.h"
#include "log-parts.h"
#include "robot-log.h"

#define MOST_PARTS 5

typedef struct _DeviceLog DeviceLog;

typedef struct {
  DeviceLog *log;
  Parser *parser;
  Notes *notes; /* of its own, since each part would tell of the same damage */
  gboolean has_readings;
} Part;

struct _DeviceLog {
  Parser parser;
  Census *census;
  Part parts[MOST_PARTS];
  guint count;
};

/* The first counts the messages and the second gives the fixes. */
static const Format *const mavlink_parts[] = {
  &mavlink_track_format, &mavlink_fix_format, &mavlink_attitude_format,
  &mavlink_depth_format, &mavlink_imu_format, NULL,
};
static const Format *const nmea_parts[] = { &nmea_census_format, &nmea_fix_format, &nmea_attitude_format, NULL };

static void
pass_on (SubseaRecord *record, gpointer data)
{
  Part *part = data;

  if (record->kind == SUBSEA_KIND_POSE)
    ((SubseaTrackPoint *) record)->time = record->time;
  part->has_readings |= record->kind != SUBSEA_KIND_HEARTBEAT;
  parser_emit (&part->log->parser, record);
}

static void
start (DeviceLog *self, const Format *const *formats)
{
  self->census = census_new ();

  for (; formats[self->count]; self->count++) {
    Part *part = &self->parts[self->count];
    ParserSetup setup = self->parser.setup;

    *part = (Part){ self, .notes = notes_new (NULL, NULL) };
    setup.options = self->count == 0 ? self->census : setup.options;
    setup.notes = part->notes;
    setup.emit = pass_on;
    setup.data = part;
    part->parser = parser_new (formats[self->count], &setup);
  }
}

/* The part that gives the positions speaks for all. */
static void
finish (DeviceLog *self)
{
  Notes *notes = self->parser.setup.notes;
  Part *speaker = &self->parts[self->parts[0].has_readings ? 0 : 1];

  notes_flush (speaker->notes);
  for (const char *const *warning = notes_warnings (speaker->notes); warning && *warning; warning++)
    notes_warn (notes, "%s", *warning);
  if (speaker->parser->error)
    parser_refuse (&self->parser, "%s", speaker->parser->error->message);

  notes_figure (notes, "format", g_variant_new_string (self->parser.format->name));
  census_report_types (self->census, notes);
}

static gsize
parse (DeviceLog *self, const Format *const *formats, const guint8 *data, gsize size, gboolean at_end)
{
  if (!self->census)
    start (self, formats);

  for (Part *part = self->parts; part < self->parts + self->count; part++) {
    parser_feed (part->parser, data, size);
    if (at_end)
      parser_finish (part->parser);
  }
  if (at_end)
    finish (self);
  return size;
}

static void
clear (Parser *parser)
{
  DeviceLog *self = (DeviceLog *) parser;

  for (Part *part = self->parts; part < self->parts + self->count; part++) {
    parser_free (part->parser);
    notes_free (part->notes);
  }
  g_clear_pointer (&self->census, census_free);
}

static gboolean
recognise (const Format *const *formats, const guint8 *head, gsize size)
{
  return device_recognise_file (formats[1], head, size) || device_recognise_file (formats[2], head, size);
}

static gsize
parse_mavlink (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  return parse ((DeviceLog *) parser, mavlink_parts, data, size, at_end);
}

static gsize
parse_nmea (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  return parse ((DeviceLog *) parser, nmea_parts, data, size, at_end);
}

static gboolean
recognise_mavlink (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return recognise (mavlink_parts, head, size);
}

static gboolean
recognise_nmea (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return recognise (nmea_parts, head, size);
}

const Format mavlink_log_format = {
  .name = "MAVLink",
  .source = LOG_SOURCE,
  .extension = ".tlog",
  .kind = SUBSEA_KIND_POSE,
  .recognise = recognise_mavlink,
  .parser_size = sizeof (DeviceLog),
  .parse = parse_mavlink,
  .clear = clear,
};

const Format nmea_log_format = {
  .name = "NMEA 0183",
  .source = LOG_SOURCE,
  .kind = SUBSEA_KIND_FIX,
  .recognise = recognise_nmea,
  .parser_size = sizeof (DeviceLog),
  .parse = parse_nmea,
  .clear = clear,
};
