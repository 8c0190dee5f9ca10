/* Unpacks the chunks of bags and recordings. */
#pragma once

#include "cursor.h"

#define UNPACK_LIMIT_FAULT "its chunks unpack to more than the limit of 10,000 times their size."

typedef struct {
  gsize size;        /* of what came out, also if the chunk is cut short */
  gboolean is_whole; /* the chunk ended properly, and just filled the room */
} Unpacked;

Unpacked unpack_lz4 (Cursor packed, guint8 *room, gsize size);
Unpacked unpack_bz2 (Cursor packed, guint8 *room, gsize size);

/* Whether to go on with a file of which @stored bytes have given @unpacked. A small file must not take long. */
gboolean unpack_is_within_limit (guint64 unpacked, guint64 stored);
