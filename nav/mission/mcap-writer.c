/* Writes an MCAP file. */
#include "mcap-writer.h"

#include <errno.h>
#include <libdeflate.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zstd.h>

/* Speckle has no repeats to find, so higher levels only cost time. */
#define COMPRESSION_LEVEL 1

#define COPY_SIZE (64 << 10)

typedef struct {
  guint64 first, last;
} Span;

#define EMPTY_SPAN ((Span){ G_MAXUINT64, 0 })

typedef struct {
  guint64 message_count;
  Packer index; /* the time and offset of each of its messages in the present chunk */
} Channel;

struct _McapWriter {
  int descriptor;
  gboolean is_regular;
  guint64 size; /* without the ending */
  guint32 crc;  /* of those bytes */
  ZSTD_CCtx *compressor;
  Packer out;

  /* For the summary. */
  FILE *chunk_index;
  Packer schema_entries, channel_entries;
  guint schema_count, chunk_count;
  GArray *channels; /* by id, less one */
  guint64 message_count;
  Span span;
};

static void
clear_channel (gpointer channel)
{
  packer_clear (&((Channel *) channel)->index);
}

McapWriter *
mcap_writer_new (int descriptor, FILE *index)
{
  McapWriter *self = g_new0 (McapWriter, 1);
  struct stat status;

  self->descriptor = descriptor;
  self->is_regular = fstat (descriptor, &status) == 0 && S_ISREG (status.st_mode);
  self->compressor = ZSTD_createCCtx ();
  self->chunk_index = index;
  self->channels = g_array_new (FALSE, TRUE, sizeof (Channel));
  self->span = EMPTY_SPAN;
  g_array_set_clear_func (self->channels, clear_channel);
  return self;
}

void
mcap_writer_free (McapWriter *self)
{
  ZSTD_freeCCtx (self->compressor);
  packer_clear (&self->out);
  packer_clear (&self->schema_entries);
  packer_clear (&self->channel_entries);
  g_array_unref (self->channels);
  g_free (self);
}

guint64
mcap_writer_size (const McapWriter *self)
{
  return self->size;
}

/* The file. */

/* Writes what is in self->out, and empties it. */
static gboolean
write_out (McapWriter *self, guint64 offset)
{
  Cursor rest = packer_view (&self->out);
  self->out.size = 0;

  while (cursor_left (&rest) > 0) {
    const guint8 *data = rest.data + rest.position;
    gssize count = self->is_regular ? pwrite (self->descriptor, data, cursor_left (&rest), offset + rest.position)
                                    : write (self->descriptor, data, cursor_left (&rest));
    if (count < 0 && errno != EINTR)
      return FALSE;
    rest.position += MAX (count, 0);
  }
  return TRUE;
}

static void
put_data_end (Packer *out, guint32 crc)
{
  gsize entry = mcap_open_entry (out, MCAP_DATA_END);
  pack_unsigned (out, crc, 4);
  mcap_close_entry (out, entry);
}

/* @crc is that of the summary so far. */
static void
put_footer (Packer *out, guint64 summary_start, guint64 offsets_start, guint32 crc)
{
  gsize start = out->size;

  pack_unsigned (out, MCAP_FOOTER, 1);
  pack_unsigned (out, MCAP_FOOTER_SIZE - MCAP_PREFIX_SIZE, 8);
  pack_unsigned (out, summary_start, 8);
  pack_unsigned (out, offsets_start, 8);
  pack_unsigned (out, summary_start ? libdeflate_crc32 (crc, out->data + start, out->size - start) : 0, 4);
  pack_bytes (out, MCAP_MAGIC, MCAP_MAGIC_SIZE);
}

/* What a file needs after its data to be whole, though without an index. The next chunk is written over it. */
static void
put_short_ending (Packer *out, guint32 crc)
{
  put_data_end (out, crc);
  put_footer (out, 0, 0, 0);
}

/* After a failure. The short ending was there before, so it needs no new space. Returns FALSE. */
static gboolean
restore_ending (McapWriter *self)
{
  int cause = errno;

  self->out.size = 0;
  put_short_ending (&self->out, self->crc);
  if (self->is_regular && self->size > 0 && ftruncate (self->descriptor, self->size + self->out.size) == 0)
    write_out (self, self->size);

  errno = cause;
  return FALSE;
}

static gboolean
append_data (McapWriter *self)
{
  gsize size = self->out.size;
  guint32 crc = libdeflate_crc32 (self->crc, self->out.data, size);

  if (self->is_regular)
    put_short_ending (&self->out, crc);
  if (!write_out (self, self->size))
    return restore_ending (self);

  self->size += size;
  self->crc = crc;
  return TRUE;
}

gboolean
mcap_writer_start (McapWriter *self)
{
  pack_bytes (&self->out, MCAP_MAGIC, MCAP_MAGIC_SIZE);

  gsize entry = mcap_open_entry (&self->out, MCAP_HEADER);
  mcap_put_string (&self->out, "");
  mcap_put_string (&self->out, MCAP_LIBRARY SUBSEA_VERSION);
  mcap_close_entry (&self->out, entry);
  return append_data (self);
}

/* Chunks. */

static void
span_add (Span *span, guint64 time)
{
  *span = (Span){ MIN (span->first, time), MAX (span->last, time) };
}

static void
put_span (Packer *out, Span span)
{
  pack_unsigned (out, MIN (span.first, span.last), 8);
  pack_unsigned (out, span.last, 8);
}

/* Notes the chunk's messages for its index, and what is new in it for the summary. Returns its span. */
static Span
take_stock (McapWriter *self, Cursor entries)
{
  Span span = EMPTY_SPAN;
  guint8 opcode;
  Cursor content;

  for (gsize offset = 0; mcap_next_entry (&entries, &opcode, &content); offset = entries.position) {
    guint id = cursor_u16le (&content);

    if (opcode == MCAP_MESSAGE) {
      Channel *channel = &g_array_index (self->channels, Channel, id - 1);
      cursor_u32le (&content); /* its number on the channel */
      guint64 time = cursor_u64le (&content);
      pack_unsigned (&channel->index, time, 8);
      pack_unsigned (&channel->index, offset, 8);
      channel->message_count++;
      self->message_count++;
      span_add (&span, time);
      span_add (&self->span, time);
    } else if (opcode == MCAP_SCHEMA && id > self->schema_count) {
      pack_bytes (&self->schema_entries, entries.data + offset, entries.position - offset);
      self->schema_count = id;
    } else if (opcode == MCAP_CHANNEL && id > self->channels->len) {
      pack_bytes (&self->channel_entries, entries.data + offset, entries.position - offset);
      g_array_set_size (self->channels, id);
    }
  }
  return span;
}

/* Returns the size of the compressed entries. */
static gsize
put_chunk (McapWriter *self, Cursor entries, Span span)
{
  Packer *out = &self->out;
  gsize entry = mcap_open_entry (out, MCAP_CHUNK);

  put_span (out, span);
  pack_unsigned (out, entries.size, 8);
  pack_unsigned (out, libdeflate_crc32 (0, entries.data, entries.size), 4);
  mcap_put_string (out, "zstd");

  gsize start = mcap_open (out, 8), bound = ZSTD_compressBound (entries.size);
  gsize size = ZSTD_compressCCtx (self->compressor, packer_reserve (out, bound), bound, entries.data, entries.size,
                                  COMPRESSION_LEVEL);
  if (ZSTD_isError (size))
    g_error ("zstd failed: %s", ZSTD_getErrorName (size));
  out->size += size;

  mcap_close (out, start, 8);
  mcap_close_entry (out, entry);
  return size;
}

/* Also adds the place of each to @map. */
static void
put_message_indexes (McapWriter *self, Packer *map)
{
  for (guint id = 1; id <= self->channels->len; id++) {
    Packer *index = &g_array_index (self->channels, Channel, id - 1).index;
    if (index->size == 0)
      continue;

    pack_unsigned (map, id, 2);
    pack_unsigned (map, self->size + self->out.size, 8);

    gsize entry = mcap_open_entry (&self->out, MCAP_MESSAGE_INDEX);
    pack_unsigned (&self->out, id, 2);
    pack_unsigned (&self->out, index->size, 4);
    pack_bytes (&self->out, index->data, index->size);
    mcap_close_entry (&self->out, entry);
    index->size = 0;
  }
}

gboolean
mcap_writer_add_chunk (McapWriter *self, Cursor entries)
{
  Span span = take_stock (self, entries);
  gsize compressed_size = put_chunk (self, entries, span), chunk_length = self->out.size;

  g_auto (Packer) index = { NULL };
  gsize entry = mcap_open_entry (&index, MCAP_CHUNK_INDEX);
  put_span (&index, span);
  pack_unsigned (&index, self->size, 8);
  pack_unsigned (&index, chunk_length, 8);

  gsize map = mcap_open (&index, 4);
  put_message_indexes (self, &index);
  mcap_close (&index, map, 4);

  pack_unsigned (&index, self->out.size - chunk_length, 8);
  mcap_put_string (&index, "zstd");
  pack_unsigned (&index, compressed_size, 8);
  pack_unsigned (&index, entries.size, 8);
  mcap_close_entry (&index, entry);

  self->chunk_count++;
  return append_data (self) && fwrite (index.data, index.size, 1, self->chunk_index) == 1;
}

/* The summary. */

typedef struct {
  McapWriter *writer;
  guint64 position, group_start;
  guint32 crc;
  Packer offsets;
  gboolean has_failed;
} Summary;

static void
summary_write (Summary *summary, gconstpointer data, gsize size)
{
  if (summary->has_failed || size == 0)
    return;

  pack_bytes (&summary->writer->out, data, size);
  summary->has_failed = !write_out (summary->writer, summary->position);
  summary->crc = libdeflate_crc32 (summary->crc, data, size);
  summary->position += size;
}

static void
summary_end_group (Summary *summary, McapOpcode opcode)
{
  if (summary->position == summary->group_start)
    return;

  gsize entry = mcap_open_entry (&summary->offsets, MCAP_SUMMARY_OFFSET);
  pack_unsigned (&summary->offsets, opcode, 1);
  pack_unsigned (&summary->offsets, summary->group_start, 8);
  pack_unsigned (&summary->offsets, summary->position - summary->group_start, 8);
  mcap_close_entry (&summary->offsets, entry);
  summary->group_start = summary->position;
}

static void
write_statistics (const McapWriter *self, Summary *summary)
{
  g_auto (Packer) out = { NULL };
  gsize entry = mcap_open_entry (&out, MCAP_STATISTICS);

  pack_unsigned (&out, self->message_count, 8);
  pack_unsigned (&out, self->schema_count, 2);
  pack_unsigned (&out, self->channels->len, 4);
  pack_unsigned (&out, 0, 4); /* attachments */
  pack_unsigned (&out, 0, 4); /* metadata */
  pack_unsigned (&out, self->chunk_count, 4);
  put_span (&out, self->span);

  gsize map = mcap_open (&out, 4);
  for (guint id = 1; id <= self->channels->len; id++) {
    pack_unsigned (&out, id, 2);
    pack_unsigned (&out, g_array_index (self->channels, Channel, id - 1).message_count, 8);
  }
  mcap_close (&out, map, 4);
  mcap_close_entry (&out, entry);
  summary_write (summary, out.data, out.size);
}

static void
write_chunk_index (const McapWriter *self, Summary *summary)
{
  guint8 block[COPY_SIZE];

  summary->has_failed = summary->has_failed || fseek (self->chunk_index, 0, SEEK_SET) != 0;
  for (gsize size = sizeof block; size == sizeof block && !summary->has_failed;) {
    size = fread (block, 1, sizeof block, self->chunk_index);
    summary->has_failed = ferror (self->chunk_index);
    summary_write (summary, block, size);
  }
}

gboolean
mcap_writer_finish (McapWriter *self)
{
  put_data_end (&self->out, self->crc);
  guint64 start = self->size + self->out.size;
  Summary summary = { self, start, start, .has_failed = !write_out (self, self->size) };

  summary_write (&summary, self->schema_entries.data, self->schema_entries.size);
  summary_end_group (&summary, MCAP_SCHEMA);
  summary_write (&summary, self->channel_entries.data, self->channel_entries.size);
  summary_end_group (&summary, MCAP_CHANNEL);
  write_statistics (self, &summary);
  summary_end_group (&summary, MCAP_STATISTICS);
  write_chunk_index (self, &summary);
  summary_end_group (&summary, MCAP_CHUNK_INDEX);

  guint64 offsets_start = summary.position;
  summary_write (&summary, summary.offsets.data, summary.offsets.size);
  packer_clear (&summary.offsets);

  put_footer (&self->out, start, offsets_start, summary.crc);
  if (summary.has_failed || !write_out (self, summary.position))
    return restore_ending (self);

  self->size = summary.position + MCAP_FOOTER_SIZE + MCAP_MAGIC_SIZE;
  return TRUE;
}
