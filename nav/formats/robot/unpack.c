/* Unpacks the chunks of bags and recordings. */
#include "unpack.h"

#include <bzlib.h>
#include <lz4frame.h>

#define GREATEST_RATIO 10000
#define FREE_BYTES (64 << 20) /* that any file may unpack to, as it may start with blank pictures */

Unpacked
unpack_lz4 (Cursor packed, guint8 *room, gsize size)
{
  LZ4F_dctx *context;
  if (LZ4F_isError (LZ4F_createDecompressionContext (&context, LZ4F_VERSION)))
    return (Unpacked){ 0 };

  gsize done = 0, status = 0;
  while (cursor_left (&packed) > 0) {
    gsize made = size - done, taken = cursor_left (&packed);
    status = LZ4F_decompress (context, room + done, &made, packed.data + packed.position, &taken, NULL);
    if (LZ4F_isError (status) || made + taken == 0)
      break;
    done += made;
    packed.position += taken;
  }

  LZ4F_freeDecompressionContext (context);
  return (Unpacked){ done, status == 0 && done == size };
}

Unpacked
unpack_bz2 (Cursor packed, guint8 *room, gsize size)
{
  bz_stream stream = {
    .next_in = (char *) packed.data,
    .avail_in = packed.size,
    .next_out = (char *) room,
    .avail_out = size,
  };
  if (BZ2_bzDecompressInit (&stream, 0, 0) != BZ_OK)
    return (Unpacked){ 0 };

  int status = BZ2_bzDecompress (&stream);
  BZ2_bzDecompressEnd (&stream);
  return (Unpacked){ status < 0 ? 0 : size - stream.avail_out, status == BZ_STREAM_END && stream.avail_out == 0 };
}

gboolean
unpack_is_within_limit (guint64 unpacked, guint64 stored)
{
  return unpacked <= FREE_BYTES + GREATEST_RATIO * stored;
}
