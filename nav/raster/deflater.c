/* Packs tiles in the zlib format, through ISA-L. */
#include "deflater.h"

#include <isa-l/igzip_lib.h>

/* Bytes that are packed as a block of their own. ISA-L's main loop, if it gets the first byte, hashes the address
 * of the stream, and then one tile in some thousands packs to other bytes from run to run. So few never reach it.
 */
#define OPENING 8

struct _Deflater {
  struct isal_zstream stream;
  guint8 scratch[ISAL_DEF_LVL1_DEFAULT];
};

Deflater *
deflater_new (void)
{
  return g_new0 (Deflater, 1);
}

void
deflater_free (Deflater *deflater)
{
  g_free (deflater);
}

static void
pack_part (struct isal_zstream *stream, gsize size, gboolean is_last)
{
  stream->avail_in = size;
  stream->flush = is_last ? NO_FLUSH : SYNC_FLUSH;
  stream->end_of_stream = is_last;

  int result = isal_deflate (stream);
  g_assert (result == COMP_OK && stream->avail_in == 0 && stream->avail_out > 0);
}

gsize
deflater_pack (Deflater *deflater, gconstpointer bytes, gsize size, guint8 *packed)
{
  struct isal_zstream *stream = &deflater->stream;
  g_assert (size > OPENING);

  isal_deflate_init (stream);
  stream->level = 1;
  stream->level_buf = deflater->scratch;
  stream->level_buf_size = sizeof deflater->scratch;
  stream->gzip_flag = IGZIP_ZLIB;
  stream->next_in = (guint8 *) bytes;
  stream->next_out = packed;
  stream->avail_out = DEFLATED_BOUND (size);

  pack_part (stream, OPENING, FALSE);
  pack_part (stream, size - OPENING, TRUE);
  return stream->total_out;
}
