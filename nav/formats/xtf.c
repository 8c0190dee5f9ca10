/* Finds the packets of an XTF file, and finds them again after damage. */
#include "xtf.h"

#include "frame-tally.h"
#include "text.h"
#include "xtf-channels.h"
#include "xtf-pings.h"

#define FILE_MAGIC 0x7b
#define PACKET_MAGIC 0xface
#define PACKET_START_SIZE 14 /* up to the end of its size field */
#define PING_HEADER_SIZE 256
#define PING_PROOF_SIZE 32 /* covers the fields by which the start of a ping is known */
#define PACKET_LIMIT (16 << 20)

enum {
  TYPE_SONAR = 0
};

typedef struct {
  Parser parser;
  XtfPings *pings; /* NULL until the file header is read */
  FrameTally packets;
  guint64 packets_of_type[256];
  gsize ping_size; /* of the last whole sonar packet */
  char *first_fault;
} Xtf;

typedef struct {
  guint type;
  gsize size; /* 0 if no packet can start like this */
} PacketStart;

static PacketStart
read_start (Cursor bytes)
{
  gboolean has_magic = cursor_u16le (&bytes) == PACKET_MAGIC;
  guint type = cursor_u8 (&bytes);
  gsize size = cursor_u32le (cursor_at (&bytes, 10));
  gboolean fits = size >= (type == TYPE_SONAR ? PING_HEADER_SIZE : PACKET_START_SIZE) && size <= PACKET_LIMIT;

  return (PacketStart){ type, has_magic && fits && !bytes.overrun ? size : 0 };
}

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  /* The first byte is also "{". The second, the system type, tells it from JSON. */
  if (size < 2 || head[0] != FILE_MAGIC)
    return FALSE;

  Cursor bytes = cursor_new (head, size);
  return head[1] <= 1 || cursor_u16le (cursor_at (&bytes, xtf_header_size (bytes))) == PACKET_MAGIC;
}

/* Samples can hold the magic number by chance, but hardly a sane size, channel count and date behind it. */
static gboolean
surely_starts_ping (Cursor bytes)
{
  PacketStart start = read_start (bytes);
  gint64 time;

  if (start.size == 0 || start.type != TYPE_SONAR || cursor_u16le (cursor_at (&bytes, 4)) > XTF_MOST_CHANNELS)
    return FALSE;
  return xtf_read_time (bytes, &time) || cursor_unsigned_le (cursor_at (&bytes, 14), 8) == 0;
}

/* Where the first ping from @from on and before @to starts, or else @to. */
static gsize
find_ping (const guint8 *data, gsize size, gsize from, gsize to)
{
  for (const guint8 *found; from < to && (found = memchr (data + from, PACKET_MAGIC & 0xff, to - from)); from++) {
    from = found - data;
    if (surely_starts_ping (cursor_new (found, size - from)))
      return from;
  }
  return to;
}

static void
keep_fault (Xtf *self, const char *fault)
{
  if (!self->first_fault)
    self->first_fault =
        g_strdup_printf ("Packet %s at byte %s %s.", text_count (frame_tally_number (&self->packets)).text,
                         text_count (self->packets.latest_at).text, fault);
}

static void
take_packet (Xtf *self, Cursor packet, guint type, guint64 offset)
{
  frame_tally_add (&self->packets, offset);
  const char *fault = type == TYPE_SONAR ? xtf_pings_add (self->pings, packet) : NULL;

  self->packets_of_type[type]++;
  if (type == TYPE_SONAR)
    self->ping_size = packet.size;
  self->parser.other_messages += type != TYPE_SONAR;
  self->parser.garbage_bytes += fault ? packet.size : 0;
  if (fault) {
    keep_fault (self, fault);
    frame_tally_leave_out (&self->packets, fault);
  }
}

/* Whether a whole packet can be taken without a look at what follows it: no ping starts inside it, nor might one
 * in its last bytes. A live ping thus goes on as soon as it has come. */
static gboolean
stands_alone (Cursor rest, gsize size)
{
  if (size == 0 || size > rest.size || find_ping (rest.data, size, 1, size) < size)
    return FALSE;

  for (gsize i = MAX (size - MIN (size, PING_PROOF_SIZE), 1); i < MIN (size, rest.size - 1); i++)
    if (cursor_u16le (cursor_at (&rest, i)) == PACKET_MAGIC)
      return FALSE;
  return size < rest.size || rest.data[size - 1] != (PACKET_MAGIC & 0xff);
}

/* Handles what starts at @position. Returns how many bytes that was, or 0 if more must come first. */
static gsize
parse_packet (Xtf *self, const guint8 *data, gsize size, gsize position, gboolean at_end)
{
  Cursor rest = cursor_new (data + position, size - position);
  PacketStart start = read_start (rest);
  guint64 offset = self->parser.offset + position;

  if (!at_end && rest.size < start.size + PING_HEADER_SIZE && !stands_alone (rest, start.size))
    return 0;

  /* A packet that the next does not follow, or a ping that has grown, is whole unless a ping starts inside it. */
  gsize end = MIN (position + start.size, size);
  gboolean is_whole = start.size > 0 && start.size <= rest.size;
  gboolean is_followed = is_whole && cursor_u16le (cursor_at (&rest, start.size)) == PACKET_MAGIC;
  gboolean has_grown = start.type == TYPE_SONAR && start.size > self->ping_size;
  gboolean holds_ping = (!is_followed || has_grown) && find_ping (data, size, position + 1, end) < end;

  if (is_whole && !holds_ping) {
    take_packet (self, cursor_new (rest.data, start.size), start.type, offset);
    return start.size;
  }

  gboolean is_cut = !holds_ping && (start.size > 0 || rest.size < PACKET_START_SIZE);
  frame_tally_lose (&self->packets, offset, is_cut);
  keep_fault (self, is_cut ? "is cut short" : "is damaged");
  self->parser.garbage_bytes++;
  return 1;
}

/* Returns how many bytes it skipped. */
static gsize
skip_damage (Xtf *self, const guint8 *data, gsize size, gsize position, gboolean at_end)
{
  gsize limit = at_end ? size : MAX (size - MIN (size, PING_HEADER_SIZE), position);
  gsize found = find_ping (data, size, position, limit);

  if (found < limit)
    frame_tally_resume (&self->packets, self->parser.offset + found);
  self->parser.garbage_bytes += found - position;
  return found - position;
}

static const char *
describe_type (guint type)
{
  static const struct {
    const char *types, *description;
  } known[] = {
    { "\x02\x05\x09\x0a\x0e\x10\x11\x19\x1b\x1c\x3c\x3d\x3f\x41\x44\x49\x4a\x4b\x4c\x4d\x66",
      "multibeam bathymetry" },
    { "\x13\x3e\x42\x43\x45", "multibeam snippets" },
    { "\x03\x17\x54\x67", "attitude" },
    { "\x14\x18\x2a\x2b\x64\x6b", "navigation" },
    { "\x16\x1a\x68", "single-beam depths" },
    { "\x6a\x6c", "Klein's own data pages" },
    { "\x4e\x4f", "water column" },
    { "\x04", "forward-looking sonar" },
    { "\x06", "raw serial data" },
    { "\x01", "notes" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (known) && type != TYPE_SONAR; i++)
    if (strchr (known[i].types, type))
      return known[i].description;
  return type == TYPE_SONAR ? "sonar without usable side-scan channels" : "other data";
}

static void
refuse_without_pings (Xtf *self)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint type = 0; type < G_N_ELEMENTS (self->packets_of_type); type++) {
    guint64 count = self->packets_of_type[type];
    if (count > 0)
      g_string_append_printf (text, "%s%s packet%s of %s (type %u)", text->len ? ", " : " It holds ",
                              text_count (count).text, text_plural (count), describe_type (type), type);
  }
  if (text->len > 0)
    g_string_append (text,
                     self->first_fault ? "." : ". Export it again with its side-scan channels, if it has any.");

  if (self->first_fault)
    g_string_append_printf (text, " %s Copy or export the file again.", self->first_fault);
  else if (self->packets.sound == 0)
    g_string_append_printf (text, " It ends after its header, at byte %s.", text_count (self->parser.offset).text);
  parser_refuse (&self->parser, "%s: has no side-scan pings.%s", self->parser.setup.name, text->str);
}

static gsize
parse_header (Xtf *self, Cursor bytes, gboolean at_end)
{
  gsize size = xtf_header_size (bytes);

  if (bytes.size >= size) {
    self->packets = (FrameTally){ self->parser.setup.name, "packet", self->parser.setup.notes };
    self->pings = xtf_pings_new (&self->parser, cursor_take (&bytes, size));
    return size;
  }
  if (at_end)
    parser_refuse (&self->parser,
                   "%s: is cut short at byte %s, inside its header of %s bytes. Copy or export it again.",
                   self->parser.setup.name, text_count (bytes.size).text, text_count (size).text);
  return 0;
}

static void
finish (Xtf *self, guint64 size)
{
  xtf_pings_finish (self->pings);
  if (xtf_pings_count (self->pings) > 0)
    frame_tally_finish (&self->packets, size, xtf_pings_count (self->pings), "ping");
  else
    refuse_without_pings (self);
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  Xtf *self = (Xtf *) parser;
  gsize position = self->pings ? 0 : parse_header (self, cursor_new (data, size), at_end);
  if (!self->pings)
    return 0;

  while (position < size && !parser->error) {
    gboolean was_lost = self->packets.is_lost;
    gsize used = (was_lost ? skip_damage : parse_packet) (self, data, size, position, at_end);
    position += used;
    if (used == 0 && was_lost == self->packets.is_lost)
      break;
  }

  if (at_end)
    finish (self, parser->offset + size);
  return position;
}

static void
clear (Parser *parser)
{
  Xtf *self = (Xtf *) parser;
  g_clear_pointer (&self->pings, xtf_pings_free);
  g_free (self->first_fault);
}

const Format xtf_format = {
  .name = "XTF",
  .source = "sss-src",
  .extension = ".xtf",
  .kind = SUBSEA_KIND_PING,
  .recognise = recognise,
  .parser_size = sizeof (Xtf),
  .parse = parse,
  .clear = clear,
};
