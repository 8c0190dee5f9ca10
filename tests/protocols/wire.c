/* Feeds bytes to a protocol's parser, as a file or as a live link would. */
#include "wire.h"

#include "sensor-log.h"

typedef struct {
  Parser *parser;
  Stage *end;
} Link;

static void
keep (SubseaRecord *record, gpointer data)
{
  Link *link = data;
  record->sensor = link->parser->clock;
  stage_push (link->end, record);
}

Capture *
wire_read (const Format *format, Wire wire, gconstpointer bytes, gsize size)
{
  static const StageClass passing = { .push = stage_emit };
  Capture *capture = capture_new ();
  g_autoptr (Vehicle) vehicle = vehicle_new (wire.vehicle, "vehicle.ini", NULL);
  g_assert_nonnull (vehicle);

  LogOptions options = { 0 };
  g_autoptr (Stage) end = capture_attach (capture, stage_new (&passing, sizeof (Stage), capture->notes));
  Link link = { .end = end };
  ParserSetup setup = { "link", &options, vehicle, capture->notes, keep, &link, wire.is_live };
  g_autoptr (Parser) parser = link.parser = parser_new (format, &setup);

  for (gsize used = 0; used < size;) {
    gsize piece = wire.cuts ? 1 + g_rand_int (wire.cuts) % (g_rand_boolean (wire.cuts) ? 4 : 600) : size;
    piece = MIN (piece, size - used);
    parser_feed (parser, (const guint8 *) bytes + used, piece);
    g_assert_cmpuint (parser->pending->len, <, 70000);
    used += piece;
  }
  parser_finish (parser);

  notes_flush (capture->notes);
  if (parser->error)
    notes_take_error (capture->notes, g_steal_pointer (&parser->error));
  return capture;
}

Capture *
wire_read_text (const Format *format, Wire wire, const char *text)
{
  return wire_read (format, wire, text, strlen (text));
}

gint64
wire_time (const char *iso)
{
  g_autoptr (GDateTime) time = g_date_time_new_from_iso8601 (iso, NULL);
  return g_date_time_to_unix (time) * SUBSEA_SECOND + llround (g_date_time_get_microsecond (time) / 1e3) * 1000000;
}

void
wire_append_hex (GByteArray *bytes, const char *hex)
{
  for (; *hex; hex += 2) {
    guint8 byte = g_ascii_xdigit_value (hex[0]) << 4 | g_ascii_xdigit_value (hex[1]);
    g_byte_array_append (bytes, &byte, 1);
  }
}
