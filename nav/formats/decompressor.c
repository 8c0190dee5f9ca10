/* Unpacks a stream of gzip or zstd, piece by piece. */
#include "decompressor.h"

#include <zlib.h>
#include <zstd.h>

#define GZIP_START "\x1f\x8b\x08"
#define GZIP_ONLY 16 /* added to zlib's count of window bits */

struct _Decompressor {
  DecompressorState state;
  ZSTD_DCtx *zstd; /* NULL for gzip */
  z_stream gzip;
};

Decompressor *
decompressor_new (Cursor head)
{
  gboolean is_zstd = cursor_starts_with (head, ZSTD_START);
  if (!is_zstd && !cursor_starts_with (head, GZIP_START))
    return NULL;

  Decompressor *self = g_new0 (Decompressor, 1);
  if (is_zstd)
    self->zstd = ZSTD_createDCtx ();
  else
    inflateInit2 (&self->gzip, MAX_WBITS + GZIP_ONLY);
  return self;
}

void
decompressor_free (Decompressor *self)
{
  if (self->zstd)
    ZSTD_freeDCtx (self->zstd);
  else
    inflateEnd (&self->gzip);
  g_free (self);
}

const char *
decompressor_name (const Decompressor *self)
{
  return self->zstd ? "zstd" : "gzip";
}

DecompressorState
decompressor_state (const Decompressor *self)
{
  return self->state;
}

static gsize
run_gzip (Decompressor *self, Cursor *packed, guint8 *room, gsize size)
{
  z_stream *stream = &self->gzip;
  if (self->state == DECOMPRESSOR_BETWEEN)
    inflateReset (stream);

  stream->next_in = (guint8 *) packed->data + packed->position;
  stream->avail_in = cursor_left (packed);
  stream->next_out = room;
  stream->avail_out = size;
  int status = inflate (stream, Z_NO_FLUSH);

  packed->position = packed->size - stream->avail_in;
  self->state = status == Z_STREAM_END                    ? DECOMPRESSOR_BETWEEN
                : status == Z_OK || status == Z_BUF_ERROR ? DECOMPRESSOR_INSIDE
                                                          : DECOMPRESSOR_DAMAGED;
  return size - stream->avail_out;
}

static gsize
run_zstd (Decompressor *self, Cursor *packed, guint8 *room, gsize size)
{
  ZSTD_inBuffer input = { packed->data, packed->size, packed->position };
  ZSTD_outBuffer output = { room, size };
  gsize status = ZSTD_decompressStream (self->zstd, &output, &input);

  packed->position = input.pos;
  self->state = status == 0             ? DECOMPRESSOR_BETWEEN
                : ZSTD_isError (status) ? DECOMPRESSOR_DAMAGED
                                        : DECOMPRESSOR_INSIDE;
  return output.pos;
}

/* Zstd has several kinds of member. */
static gboolean
starts_member (const Decompressor *self, Cursor packed)
{
  guint8 first = cursor_u8 (&packed);
  return self->zstd ? first != 0 : first == GZIP_START[0];
}

gsize
decompressor_run (Decompressor *self, Cursor *packed, guint8 *room, gsize size)
{
  if (self->state == DECOMPRESSOR_BETWEEN && !starts_member (self, *packed))
    self->state = DECOMPRESSOR_ENDED;
  if (self->state == DECOMPRESSOR_ENDED || self->state == DECOMPRESSOR_DAMAGED)
    return 0;
  return (self->zstd ? run_zstd : run_gzip) (self, packed, room, size);
}
