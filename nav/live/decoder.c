/* Finds the protocol of a link's bytes, and feeds them to a parser for each kind of record that is wanted. */
#include "decoder.h"

#include "formats.h"
#include "scan-source.h"
#include "sensor-log.h"
#include "sonar-options.h"
#include "xtf-protocol.h"

#define SLICE_SIZE 24 /* bytes; no message with a measurement and a time is shorter */

typedef struct {
  Decoder *decoder;
  Parser *parser;
} Lane;

struct _Decoder {
  DecoderSetup setup;
  GStrv sources;
  const Address *address;
  const Protocol *protocol;
  const Format *format;
  DecodedFunc emit;
  gpointer data;

  GByteArray *head; /* until the protocol is known */
  gsize tried;      /* the size at which that was last tried */
  GPtrArray *lanes;
  DecoderCounts closed; /* of earlier streams, and of heads that were dropped */
};

static void
free_lane (gpointer data)
{
  parser_free (((Lane *) data)->parser);
  g_free (data);
}

Decoder *
decoder_new (const DecoderSetup *setup, GStrv sources, const Address *address, DecodedFunc emit, gpointer data)
{
  Decoder *self = g_new (Decoder, 1);

  *self = (Decoder){ *setup, sources, address, .emit = emit, .data = data };
  self->head = g_byte_array_new ();
  self->lanes = g_ptr_array_new_with_free_func (free_lane);
  return self;
}

void
decoder_free (Decoder *self)
{
  g_ptr_array_unref (self->lanes);
  g_byte_array_unref (self->head);
  g_strfreev (self->sources);
  g_free (self);
}

static void
emit_parsed (SubseaRecord *record, gpointer data)
{
  const Lane *lane = data;
  lane->decoder->emit (record, lane->parser, lane->decoder->data);
}

static void
add_lane (Decoder *self, const Format *format)
{
  static const union {
    LogOptions log;
    SonarOptions sonar;
    ScanOptions scan;
  } defaults;

  const DecoderSetup *setup = &self->setup;
  gconstpointer options = g_str_equal (format->source, setup->source) ? setup->options : &defaults;
  Lane *lane = g_new (Lane, 1);

  lane->decoder = self;
  lane->parser = parser_new (format, &(ParserSetup){ self->address->name, options, setup->vehicle, setup->notes,
                                                     emit_parsed, lane, TRUE });
  if (self->lanes->len == 0)
    self->format = format;
  g_ptr_array_add (self->lanes, lane);
}

static gboolean
is_wanted (const Decoder *self, const Format *format)
{
  return g_strv_contains ((const char *const *) self->sources, format->source);
}

/* The depth in NMEA is usually that of the seabed, so it is read only on request. */
static gboolean
is_allowed (const Decoder *self, const Format *format)
{
  return format != &nmea_depth_format || self->address->has_own_depth ||
         (is_wanted (self, format) && !self->sources[1]);
}

static void
open_protocol (Decoder *self, const Protocol *protocol)
{
  gboolean any_is_wanted = FALSE;
  for (const Format *const *format = protocol->formats; *format; format++)
    any_is_wanted |= is_wanted (self, *format) && is_allowed (self, *format);

  self->protocol = protocol;
  for (const Format *const *format = protocol->formats; *format; format++)
    if ((!any_is_wanted || is_wanted (self, *format)) && is_allowed (self, *format))
      add_lane (self, *format);
}

static const Protocol *
recognise_protocol (const GByteArray *head)
{
  if (xtf_protocol.recognise (head->data, head->len))
    return &xtf_protocol;

  for (const Protocol *const *protocol = all_protocols; *protocol; protocol++)
    if (protocol_recognise (*protocol, head->data, head->len))
      return *protocol;
  return NULL;
}

/* A table is known by its header, and only whole lines are judged. */
static const Format *
recognise_table (const Decoder *self)
{
  const guint8 *end = memrchr (self->head->data, '\n', self->head->len);
  if (!end || end == memchr (self->head->data, '\n', self->head->len))
    return NULL;

  for (const Format *const *format = all_formats; *format; format++)
    if ((*format)->is_fallback && (*format)->recognise &&
        (*format)->recognise (self->head->data, end + 1 - self->head->data, self->address->name,
                              self->setup.vehicle))
      return *format;
  return NULL;
}

static void
feed_slice (Decoder *self, const guint8 *bytes, gsize size)
{
  for (guint i = 0; i < self->lanes->len; i++) {
    Parser *parser = ((Lane *) self->lanes->pdata[i])->parser;
    gboolean had_given_up = parser->error != NULL;

    parser_feed (parser, bytes, size);
    if (had_given_up)
      parser->garbage_bytes += size;
    else if (parser->error)
      notes_warn (self->setup.notes, "%s", parser->error->message);
  }
}

/* Lanes take turns, or after a large piece the second would seem to set the device's clock back. */
static void
feed_lanes (Decoder *self, const guint8 *bytes, gsize size)
{
  gsize slice = self->lanes->len > 1 ? SLICE_SIZE : size;

  for (gsize done = 0; done < size; done += slice)
    feed_slice (self, bytes + done, MIN (slice, size - done));
}

void
decoder_retry (Decoder *self)
{
  if (self->head->len == self->tried)
    return;

  const Protocol *protocol = self->address->protocol ? self->address->protocol : recognise_protocol (self->head);
  if (protocol == &xtf_protocol && !protocol->recognise (self->head->data, self->head->len))
    protocol = NULL;
  const Format *table = protocol || self->address->protocol ? NULL : recognise_table (self);

  if (protocol)
    open_protocol (self, protocol);
  else if (table)
    add_lane (self, table);

  gsize used = self->lanes->len > 0 ? self->head->len : 0;
  feed_lanes (self, self->head->data, used);
  if (self->head->len - used > FORMAT_HEAD_SIZE) {
    used = self->head->len - FORMAT_HEAD_SIZE / 2;
    self->closed.garbage_bytes += used;
  }
  g_byte_array_remove_range (self->head, 0, used);
  self->tried = self->head->len;
}

void
decoder_feed (Decoder *self, const guint8 *bytes, gsize size)
{
  if (self->lanes->len > 0) {
    feed_lanes (self, bytes, size);
    return;
  }

  g_byte_array_append (self->head, bytes, size);
  if (self->head->len > self->tried + self->tried / 8)
    decoder_retry (self);
}

void
decoder_restart (Decoder *self)
{
  decoder_retry (self);
  for (guint i = 0; i < self->lanes->len; i++)
    parser_finish (((Lane *) self->lanes->pdata[i])->parser);

  self->closed = decoder_count (self);
  self->closed.garbage_bytes += self->head->len;
  self->tried = 0;
  g_byte_array_set_size (self->head, 0);
  g_ptr_array_set_size (self->lanes, 0);
}

const Protocol *
decoder_protocol (const Decoder *self)
{
  return self->protocol;
}

const Format *
decoder_format (const Decoder *self)
{
  return self->format;
}

/* Every lane sees the same bytes, so the first speaks for all. */
DecoderCounts
decoder_count (const Decoder *self)
{
  DecoderCounts counts = self->closed;

  if (self->lanes->len > 0) {
    const Parser *parser = ((const Lane *) self->lanes->pdata[0])->parser;
    counts.garbage_bytes += parser->garbage_bytes;
    counts.other_messages += parser->other_messages;
  }
  return counts;
}
