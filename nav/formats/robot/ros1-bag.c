/* A ROS 1 bag, version 2.0: records, most of which are chunks of more records. It is read from its start without
 * the index, so that a bag which was never closed needs no repair. */
#include "mcap.h"
#include "ros-bag.h"
#include "text.h"
#include "unpack.h"

#define MAGIC "#ROSBAG V2.0\n"
#define HEADER_LIMIT (64 << 10)
#define CHUNK_HEADER_LIMIT 128 /* it has three short fields */
#define DATA_LIMIT (256 << 20) /* of a record, and of a chunk when it is unpacked */

enum {
  OP_MESSAGE = 2,
  OP_CHUNK = 5,
  OP_CONNECTION = 7
};

typedef struct {
  RosBag bag;
  Packer chunk;
  guint64 unpacked; /* bytes of all chunks so far */
  gboolean is_lost; /* it looks for the next chunk */
} Ros1Parser;

typedef struct {
  Cursor header, data; /* the data may be cut short */
  guint op;
} Entry;

typedef enum {
  ENTRY_WHOLE,
  ENTRY_CUT,
  ENTRY_DAMAGED,
} EntryState;

/* The value of the field "name=value" that starts with @prefix. It is overrun if there is none. */
static Cursor
find_field (Cursor header, const char *prefix)
{
  while (cursor_left (&header) > 0 && !header.overrun) {
    Cursor field = mcap_take_sized (&header);
    if (mcap_string_is (cursor_take (&field, strlen (prefix)), prefix))
      return cursor_take (&field, cursor_left (&field));
  }
  return (Cursor){ header.data, .overrun = TRUE };
}

static guint64
find_number (Cursor header, const char *prefix, gsize size)
{
  Cursor value = find_field (header, prefix);
  return cursor_unsigned_le (&value, size);
}

static EntryState
take_entry (Cursor *bytes, gsize header_limit, Entry *entry)
{
  *entry = (Entry){ .op = 0 };
  guint32 header_size = cursor_u32le (bytes);
  if (header_size > header_limit)
    return ENTRY_DAMAGED;

  entry->header = cursor_take (bytes, header_size);
  guint32 data_size = cursor_u32le (bytes);
  if (bytes->overrun)
    return ENTRY_CUT;

  entry->op = find_number (entry->header, "op=", 1);
  if (entry->op < OP_MESSAGE || entry->op > OP_CONNECTION || data_size > DATA_LIMIT)
    return ENTRY_DAMAGED;
  entry->data = cursor_take (bytes, MIN (data_size, cursor_left (bytes)));
  return entry->data.size == data_size ? ENTRY_WHOLE : ENTRY_CUT;
}

static void
use_entry (Ros1Parser *self, const Entry *entry)
{
  guint32 number = find_number (entry->header, "conn=", 4);

  if (entry->op == OP_CONNECTION) {
    ros_bag_add_topic (&self->bag, number, find_field (entry->header, "topic="), find_field (entry->data, "type="),
                       ROS_ENCODING_1);
  } else if (entry->op == OP_MESSAGE) {
    guint64 time = find_number (entry->header, "time=", 8); /* seconds, then nanoseconds */
    ros_bag_add_message (&self->bag, number, (time & G_MAXUINT32) * SUBSEA_SECOND + (time >> 32), entry->data);
  }
}

/* Returns whether they were all sound. */
static gboolean
use_entries (Ros1Parser *self, Cursor entries)
{
  for (Entry entry; cursor_left (&entries) > 0; use_entry (self, &entry))
    if (take_entry (&entries, HEADER_LIMIT, &entry) != ENTRY_WHOLE)
      return FALSE;
  return TRUE;
}

/* Returns NULL, or else what is wrong, to follow "the chunk". Of a chunk that is cut short it uses what it can. */
static const char *
use_chunk (Ros1Parser *self, const Entry *chunk, gboolean is_cut)
{
  Cursor compression = find_field (chunk->header, "compression=");
  gboolean is_bz2 = mcap_string_is (compression, "bz2");
  gsize size = find_number (chunk->header, "size=", 4);

  /* One that is still being written has no size yet, and its records follow it. */
  if (mcap_string_is (compression, "none") || chunk->data.size == 0)
    return use_entries (self, chunk->data) ? NULL : "is damaged";
  if (!is_bz2 && !mcap_string_is (compression, "lz4"))
    return "has a compression other than bz2 or lz4";
  if (size > DATA_LIMIT)
    return "unpacks to more than the limit of 256 MiB";

  guint8 *room = packer_reserve (&self->chunk, size);
  Unpacked unpacked = (is_bz2 ? unpack_bz2 : unpack_lz4) (chunk->data, room, size);
  self->unpacked += size;
  return (unpacked.is_whole || is_cut) && use_entries (self, cursor_new (room, unpacked.size)) ? NULL
                                                                                               : "is damaged";
}

static void
use_whole_entry (Ros1Parser *self, const Entry *entry, guint64 place)
{
  Parser *parser = &self->bag.log.parser;
  const char *fault = entry->op == OP_CHUNK ? use_chunk (self, entry, FALSE) : NULL;

  use_entry (self, entry);
  if (fault)
    notes_count (parser->setup.notes, "%s: the chunk at byte %s %s. Went on with the next.", parser->setup.name,
                 text_count (place).text, fault);
  if (!unpack_is_within_limit (self->unpacked, place + entry->data.size))
    parser_refuse (parser, "%s, byte %s: " UNPACK_LIMIT_FAULT, parser->setup.name, text_count (place).text);
}

/* Returns how many bytes it is done with, which is 0 if it needs more. */
static gsize
step (Ros1Parser *self, Cursor bytes, guint64 place, gboolean at_end)
{
  const ParserSetup *setup = &self->bag.log.parser.setup;
  Entry entry;
  EntryState state = take_entry (&bytes, self->is_lost ? CHUNK_HEADER_LIMIT : HEADER_LIMIT, &entry);

  if (state == ENTRY_DAMAGED || (self->is_lost && entry.op != 0 && entry.op != OP_CHUNK)) {
    if (!self->is_lost)
      notes_count (
          setup->notes,
          "%s: the record at byte %s is damaged, or over the limit of 256 MiB. Went on with the next chunk.",
          setup->name, text_count (place).text);
    self->is_lost = TRUE;
    return 1;
  }
  if (state == ENTRY_WHOLE) {
    self->is_lost = FALSE;
    use_whole_entry (self, &entry, place);
    return bytes.position;
  }
  if (!at_end)
    return 0;

  if (entry.op == OP_CHUNK)
    use_chunk (self, &entry, TRUE);
  if (!self->is_lost)
    notes_warn (setup->notes, "%s: the record at byte %s is cut short. Used the messages before the cut.",
                setup->name, text_count (place).text);
  return bytes.size;
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  Ros1Parser *self = (Ros1Parser *) parser;
  gsize used = parser->offset < strlen (MAGIC) ? MIN (size, strlen (MAGIC) - parser->offset) : 0;

  for (gsize count = 1; used < size && count > 0 && !parser->error; used += count)
    count = step (self, cursor_new (data + used, size - used), parser->offset + used, at_end);
  if (at_end || parser->error)
    ros_bag_finish (&self->bag);
  return used;
}

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return cursor_starts_with (cursor_new (head, size), MAGIC);
}

static void
clear (Parser *parser)
{
  Ros1Parser *self = (Ros1Parser *) parser;

  ros_bag_clear (&self->bag);
  packer_clear (&self->chunk);
}

DEFINE_ROBOT_LOG_FORMATS (ros1_bag, SUBSEA_KIND_POSE, ".bag", .name = "ROS 1 bag", .recognise = recognise,
                          .parser_size = sizeof (Ros1Parser), .parse = parse, .clear = clear);
