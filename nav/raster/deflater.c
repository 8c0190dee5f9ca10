/* Packs tiles in the zlib format, through ISA-L. */
#include "deflater.h"

#include <isa-l/igzip_lib.h>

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

gsize
deflater_pack (Deflater *deflater, gconstpointer bytes, gsize size, guint8 *packed)
{
  struct isal_zstream *stream = &deflater->stream;

  isal_deflate_stateless_init (stream);
  stream->level = 1;
  stream->level_buf = deflater->scratch;
  stream->level_buf_size = sizeof deflater->scratch;
  stream->gzip_flag = IGZIP_ZLIB;
  stream->end_of_stream = TRUE;
  stream->next_in = (guint8 *) bytes;
  stream->avail_in = size;
  stream->next_out = packed;
  stream->avail_out = DEFLATED_BOUND (size);

  int result = isal_deflate_stateless (stream);
  g_assert (result == COMP_OK);
  return stream->total_out;
}
