/* Reads one MCAP chunk. */
#include "mcap-chunk.h"

#include "unpack.h"

#include <libdeflate.h>
#include <zstd.h>

/* Bytes that a later version of MCAP might add to a chunk. A greater excess is taken for a damaged length. */
#define MOST_EXTENSION 32

#define SIZE_OFFSET 16 /* after the two times */

typedef struct {
  guint64 size, packed_size;
  guint32 crc;
  Cursor compression;
} Head;

static Head
read_head (Cursor *content)
{
  Head head;
  head.size = cursor_u64le (cursor_at (content, SIZE_OFFSET));
  head.crc = cursor_u32le (content);
  head.compression = mcap_take_sized (content);
  head.packed_size = cursor_u64le (content);
  return head;
}

gboolean
mcap_chunk_is_plausible (Cursor head, guint64 length)
{
  guint64 packed_size = read_head (&head).packed_size;
  return !head.overrun && length >= head.position && packed_size <= length - head.position &&
         length - head.position - packed_size <= MOST_EXTENSION;
}

const char *
mcap_chunk_unpack (Cursor content, Packer *room)
{
  Head head = read_head (&content);
  Cursor packed = cursor_take (&content, head.packed_size);
  if (head.size > MCAP_SIZE_LIMIT)
    return "unpacks to more than the limit of 256 MiB";

  room->size = 0;
  guint8 *out = packer_extend (room, head.size);
  gboolean is_whole = packed.size == head.size;

  if (mcap_string_is (head.compression, "zstd"))
    is_whole = ZSTD_decompress (out, head.size, packed.data, packed.size) == head.size;
  else if (mcap_string_is (head.compression, "lz4"))
    is_whole = unpack_lz4 (packed, out, head.size).is_whole;
  else if (head.compression.size > 0)
    return "has a compression other than zstd or lz4";
  else if (is_whole)
    memcpy (out, packed.data, packed.size);

  if (!is_whole)
    return "is damaged";
  return head.crc == 0 || head.crc == libdeflate_crc32 (0, out, head.size) ? NULL : "fails its checksum";
}
