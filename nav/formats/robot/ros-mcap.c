/* A ROS bag in MCAP, which is how ROS 2 records. */
#include "mcap-scanner.h"
#include "ros-bag.h"

#define ENTRIES_AT_ONCE 256

typedef struct {
  RosBag bag;
  McapScanner *scanner;
  GHashTable *types; /* the name of each schema, by its number */
} McapParser;

gboolean
mcap_is_ros_bag (const guint8 *head, gsize size)
{
  Cursor bytes = cursor_new (head, size), content;
  gboolean is_mcap = mcap_string_is (cursor_take (&bytes, MCAP_MAGIC_SIZE), MCAP_MAGIC);
  guint8 opcode;
  if (!is_mcap || !mcap_next_entry (&bytes, &opcode, &content) || opcode != MCAP_HEADER)
    return FALSE;

  Cursor profile = mcap_take_sized (&content);
  return mcap_string_is (profile, "ros2") || mcap_string_is (profile, "ros1");
}

static void
add_schema (McapParser *self, Cursor content)
{
  guint number = cursor_u16le (&content);
  g_hash_table_insert (self->types, GUINT_TO_POINTER (number), fields_copy_name (mcap_take_sized (&content)));
}

static void
add_channel (McapParser *self, Cursor content)
{
  guint number = cursor_u16le (&content);
  const char *type = g_hash_table_lookup (self->types, GUINT_TO_POINTER (cursor_u16le (&content)));
  Cursor name = mcap_take_sized (&content), encoding = mcap_take_sized (&content);

  type = type ? type : "no type";
  ros_bag_add_topic (&self->bag, number, name, cursor_new ((const guint8 *) type, strlen (type)),
                     mcap_string_is (encoding, "cdr")    ? ROS_ENCODING_CDR
                     : mcap_string_is (encoding, "ros1") ? ROS_ENCODING_1
                                                         : ROS_ENCODING_OTHER);
}

static void
add_message (McapParser *self, Cursor content)
{
  guint number = cursor_u16le (&content);
  cursor_u32le (&content); /* its place in the channel */
  gint64 time = cursor_u64le (&content);
  cursor_u64le (&content); /* the time of publishing */

  ros_bag_add_message (&self->bag, number, content.overrun ? -1 : time,
                       cursor_take (&content, cursor_left (&content)));
}

static void
use_entry (McapParser *self, guint8 opcode, Cursor content)
{
  if (opcode == MCAP_SCHEMA)
    add_schema (self, content);
  else if (opcode == MCAP_CHANNEL)
    add_channel (self, content);
  else if (opcode == MCAP_MESSAGE)
    add_message (self, content);
}

/* The summary names the topics again, which saves the rest of the file if the first chunk is damaged. */
static gboolean
open_file (McapParser *self)
{
  Parser *parser = &self->bag.log.parser;
  self->types = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  self->scanner = mcap_scanner_new (parser->setup.path, parser->setup.notes, &parser->error);
  if (!self->scanner)
    return FALSE;
  mcap_scanner_rename (self->scanner, parser->setup.name);

  Cursor summary = mcap_scanner_summary (self->scanner), content;
  for (guint8 opcode; mcap_next_entry (&summary, &opcode, &content);)
    use_entry (self, opcode, content);
  return TRUE;
}

static gboolean
pull (Parser *parser)
{
  McapParser *self = (McapParser *) parser;
  if (!self->scanner && !open_file (self))
    return FALSE;

  for (guint i = 0; i < ENTRIES_AT_ONCE; i++) {
    guint8 opcode;
    Cursor content;
    if (!mcap_scanner_next (self->scanner, &opcode, &content)) {
      ros_bag_finish (&self->bag);
      return FALSE;
    }
    use_entry (self, opcode, content);
  }
  parser->offset = mcap_scanner_offset (self->scanner);
  return TRUE;
}

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return mcap_is_ros_bag (head, size);
}

static void
clear (Parser *parser)
{
  McapParser *self = (McapParser *) parser;

  ros_bag_clear (&self->bag);
  g_clear_pointer (&self->scanner, mcap_scanner_free);
  g_clear_pointer (&self->types, g_hash_table_unref);
}

DEFINE_ROBOT_LOG_FORMATS (ros_mcap, SUBSEA_KIND_POSE, NULL, .name = "ROS bag (MCAP)", .recognise = recognise,
                          .parser_size = sizeof (McapParser), .pull = pull, .clear = clear);
