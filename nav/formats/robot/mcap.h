/* What the reader and the writer share of MCAP, the container: https://mcap.dev/spec.
 *
 * A file is a run of entries between two copies of the magic. (The specification calls them records, which here
 * means something else.) Each is an opcode, a length of eight bytes, and that many bytes of content.
 */
#pragma once

#include "packer.h"

#define MCAP_MAGIC "\x89MCAP0\r\n"
#define MCAP_MAGIC_SIZE 8
#define MCAP_PREFIX_SIZE 9 /* the opcode and the length */
#define MCAP_FOOTER_SIZE (MCAP_PREFIX_SIZE + 20)

/* How the header's "library" starts in the files that we write. */
#define MCAP_LIBRARY "subsea "

typedef enum {
  MCAP_HEADER = 0x01,
  MCAP_FOOTER = 0x02,
  MCAP_SCHEMA = 0x03,
  MCAP_CHANNEL = 0x04,
  MCAP_MESSAGE = 0x05,
  MCAP_CHUNK = 0x06,
  MCAP_MESSAGE_INDEX = 0x07,
  MCAP_CHUNK_INDEX = 0x08,
  MCAP_STATISTICS = 0x0b,
  MCAP_SUMMARY_OFFSET = 0x0e,
  MCAP_DATA_END = 0x0f,
} McapOpcode;

/* Leaves room for a length of @size bytes, which mcap_close fills in with that of all that was added since. */
static inline gsize
mcap_open (Packer *out, gsize size)
{
  pack_unsigned (out, 0, size);
  return out->size;
}

static inline void
mcap_close (Packer *out, gsize start, gsize size)
{
  guint64 little = GUINT64_TO_LE (out->size - start);
  memcpy (out->data + start - size, &little, size);
}

static inline gsize
mcap_open_entry (Packer *out, McapOpcode opcode)
{
  pack_unsigned (out, opcode, 1);
  return mcap_open (out, 8);
}

static inline void
mcap_close_entry (Packer *out, gsize start)
{
  mcap_close (out, start, 8);
}

static inline void
mcap_put_string (Packer *out, const char *text)
{
  pack_unsigned (out, strlen (text), 4);
  pack_bytes (out, text, strlen (text));
}

/* A string, an array or a map: the bytes behind a length of four bytes. */
static inline Cursor
mcap_take_sized (Cursor *cursor)
{
  return cursor_take (cursor, cursor_u32le (cursor));
}

static inline gboolean
mcap_string_is (Cursor string, const char *text)
{
  return string.size == strlen (text) && memcmp (string.data, text, string.size) == 0;
}

/* Whether a file that starts with @head was recorded by ROS, or converted from one of its bags. */
gboolean mcap_is_ros_bag (const guint8 *head, gsize size);

/* Takes the next entry of a chunk or a summary. FALSE at the end, where @entries is overrun if it was cut. */
static inline gboolean
mcap_next_entry (Cursor *entries, guint8 *opcode, Cursor *content)
{
  if (entries->overrun || cursor_left (entries) == 0)
    return FALSE;

  *opcode = cursor_u8 (entries);
  *content = cursor_take (entries, cursor_u64le (entries));
  return !entries->overrun;
}
