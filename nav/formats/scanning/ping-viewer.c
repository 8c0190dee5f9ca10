/* The sensor log of Blue Robotics' Ping Viewer, of a Ping360.
 *
 * After a header, it is pairs of a time since the start and the bytes that came then, which need not be whole
 * messages. Each of these is a length and then data, big-endian, and texts are UTF-16.
 */
#include "cursor.h"
#include "device-parser.h"
#include "utc.h"

#define TITLE "PingViewer sensor log file"
#define BUILD_TEXTS 5 /* in the header */
#define LONGEST_TEXT 1024
#define LONGEST_PIECE (1 << 20)
#define STAMP_FORM "00:00:00.000"

typedef struct {
  DeviceParser device;
  Notes *unheard;
  Parser *head; /* reads the pieces as a live stream */
  gint64 time, last_time;
} ViewerParser;

static gboolean
read_title (Cursor *bytes)
{
  gboolean is_same = cursor_unsigned_be (bytes, 4) == 2 * strlen (TITLE);
  for (const char *letter = TITLE; *letter && is_same; letter++)
    is_same = cursor_unsigned_be (bytes, 2) == (gunichar) *letter;
  return is_same;
}

static gssize
read_header (Cursor bytes)
{
  gboolean is_sound = read_title (&bytes);
  cursor_unsigned_be (&bytes, 4); /* the version */

  for (int i = 0; i < BUILD_TEXTS && is_sound; i++) {
    guint32 length = cursor_unsigned_be (&bytes, 4);
    is_sound = length <= LONGEST_TEXT || length == G_MAXUINT32; /* which is no text */
    cursor_take (&bytes, length <= LONGEST_TEXT ? length : 0);
  }
  cursor_take (&bytes, 2 * sizeof (guint32)); /* the sensor's family and type */
  return !is_sound ? MESSAGE_NONE : bytes.overrun ? MESSAGE_INCOMPLETE : (gssize) bytes.position;
}

/* The digits are those of the user's language. */
static gboolean
read_stamp (Cursor *bytes, gint64 *time)
{
  gint64 parts[4] = { 0 }, *part = parts;
  if (cursor_unsigned_be (bytes, 4) != 2 * strlen (STAMP_FORM))
    return FALSE;

  for (const char *form = STAMP_FORM; *form; form++) {
    int digit = g_unichar_digit_value (cursor_unsigned_be (bytes, 2));
    if ((*form == '0') != (digit >= 0))
      return FALSE;
    if (digit >= 0)
      *part = 10 * *part + digit;
    else
      part++;
  }
  *time = ((parts[0] * 60 + parts[1]) * 60 + parts[2]) * SUBSEA_SECOND + parts[3] * MILLISECOND;
  return TRUE;
}

/* Ping Viewer names a log by the local time at which it starts, as in 20240616-100000250.bin. */
static void
find_origin (ViewerParser *self)
{
  const ParserSetup *setup = &self->device.parser.setup;
  g_autofree char *name = g_path_get_basename (setup->name);
  if (self->device.origin != 0 || !g_regex_match_simple ("^[0-9]{8}-[0-9]{9}\\.", name, G_REGEX_RAW, 0))
    return;

  guint64 date = g_ascii_strtoull (name, NULL, 10), time = g_ascii_strtoull (strchr (name, '-') + 1, NULL, 10);
  if (!utc_from_calendar (date / 10000, date / 100 % 100, date % 100, time / 10000000, time / 100000 % 100,
                          time / 1000 % 100, &self->device.origin))
    return;

  self->device.origin += time % 1000 * MILLISECOND;
  notes_warn (setup->notes,
              "%s: took the time in its name as UTC. If that computer kept local time, give the log's start as the "
              "time under [start] in the vehicle file.",
              setup->name);
}

static void
emit_beam (SubseaRecord *record, gpointer data)
{
  ViewerParser *self = data;

  /* Several beams may come in one piece, or within one millisecond. */
  gboolean is_shared = self->time <= self->last_time && self->last_time - self->time < MILLISECOND;
  self->last_time = record->time = is_shared ? self->last_time + MICROSECOND : self->time;
  device_emit (&self->device, record, PARSER_CLOCK_DEVICE);
}

static void
feed_head (ViewerParser *self, Cursor piece)
{
  if (!self->head) {
    ParserSetup setup = self->device.parser.setup;
    setup.notes = self->unheard = notes_new (NULL, NULL);
    setup.emit = emit_beam;
    setup.data = self;
    setup.is_live = TRUE;
    self->head = parser_new (&ping360_format, &setup);
    find_origin (self);
  }

  const DeviceCounts *counts = &((DeviceParser *) self->head)->counts;
  guint64 faults = counts->messages.damaged + counts->invalid;
  parser_feed (self->head, piece.data, piece.size);
  if (counts->messages.damaged + counts->invalid > faults)
    device_warn (&self->device, "a message from the sonar is damaged. Skipped it.");
}

static gssize
read_entry (DeviceParser *device, const guint8 *data, gsize size, gboolean at_end)
{
  ViewerParser *self = (ViewerParser *) device;
  Cursor bytes = cursor_new (data, size);
  if (device->position == 0)
    return read_header (bytes);

  gboolean has_stamp = read_stamp (&bytes, &self->time);
  gsize length = has_stamp ? cursor_unsigned_be (&bytes, 4) : 0;
  Cursor piece = cursor_take (&bytes, length <= LONGEST_PIECE ? length : 0);
  if (bytes.overrun)
    return MESSAGE_INCOMPLETE;
  if (!has_stamp || length > LONGEST_PIECE)
    return MESSAGE_NONE;

  if (!device->is_previewing)
    feed_head (self, piece);
  return bytes.position;
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  static const Framing framing = { { 0, 0, 0 }, .read = read_entry };
  return device_parse (parser, &framing, data, size, at_end);
}

static void
clear (Parser *parser)
{
  ViewerParser *self = (ViewerParser *) parser;
  g_clear_pointer (&self->head, parser_free);
  g_clear_pointer (&self->unheard, notes_free);
  device_parser_clear (parser);
}

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  Cursor bytes = cursor_new (head, size);
  return read_title (&bytes);
}

const Format ping_viewer_format = {
  .name = "Ping Viewer",
  .source = "scan-src",
  .kind = SUBSEA_KIND_SCAN_BEAM,
  .recognise = recognise,
  .parser_size = sizeof (ViewerParser),
  .parse = parse,
  .clear = clear,
};
