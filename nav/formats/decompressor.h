/* Unpacks a stream of gzip or zstd, piece by piece. Files that were joined are several members in a row. */
#pragma once

#include "cursor.h"

#define ZSTD_START "\x28\xb5\x2f\xfd"

typedef enum {
  DECOMPRESSOR_INSIDE, /* a member */
  DECOMPRESSOR_BETWEEN,
  DECOMPRESSOR_ENDED, /* what follows the last member is padding */
  DECOMPRESSOR_DAMAGED,
} DecompressorState;

typedef struct _Decompressor Decompressor;

/* For the stream that starts with @head, or NULL if that is not compressed. */
Decompressor *decompressor_new (Cursor head);
void decompressor_free (Decompressor *self);

const char *decompressor_name (const Decompressor *self);
DecompressorState decompressor_state (const Decompressor *self);

/* Takes bytes from @packed, and returns how many it has put in the @size bytes at @room. */
gsize decompressor_run (Decompressor *self, Cursor *packed, guint8 *room, gsize size);
