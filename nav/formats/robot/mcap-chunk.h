/* Reads one MCAP chunk. */
#pragma once

#include "mcap.h"

/* Bytes of one chunk, packed or not, of one message, and of the summary. */
#define MCAP_SIZE_LIMIT (256 << 20)

/* Enough of a chunk's content for mcap_chunk_is_plausible. */
#define MCAP_CHUNK_HEAD_SIZE 64

/* Whether the sizes in @head, the start of an entry's content, fit a chunk with @length bytes of content. */
gboolean mcap_chunk_is_plausible (Cursor head, guint64 length);

/* Unpacks the entries into @room and checks them. Returns NULL, or else what is wrong, to follow "the chunk". */
const char *mcap_chunk_unpack (Cursor content, Packer *room);
