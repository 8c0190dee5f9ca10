/* A growing run of bytes, with little-endian numbers: the reverse of a Cursor. Zero it to start. */
#pragma once

#include "cursor.h"

typedef struct {
  guint8 *data;
  gsize size, capacity;
} Packer;

static inline void
packer_clear (Packer *packer)
{
  g_free (packer->data);
  *packer = (Packer){ NULL };
}

/* Room for @size more bytes, which do not count until the caller adds them to the size. */
static inline guint8 *
packer_reserve (Packer *packer, gsize size)
{
  if (G_UNLIKELY (packer->size + size >= packer->capacity)) {
    packer->capacity = MAX (packer->size + size + 64, 2 * packer->capacity);
    packer->data = g_realloc (packer->data, packer->capacity);
  }
  return packer->data + packer->size;
}

/* Adds @size bytes for the caller to fill. */
static inline gpointer
packer_extend (Packer *packer, gsize size)
{
  guint8 *room = packer_reserve (packer, size);
  packer->size += size;
  return room;
}

static inline void
pack_bytes (Packer *packer, gconstpointer data, gsize size)
{
  if (size > 0)
    memcpy (packer_extend (packer, size), data, size);
}

static inline void
pack_unsigned (Packer *packer, guint64 value, gsize size)
{
  guint64 little = GUINT64_TO_LE (value);
  pack_bytes (packer, &little, size);
}

static inline Cursor
packer_view (const Packer *packer)
{
  return cursor_new (packer->data ? packer->data : (const guint8 *) "", packer->size);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Packer, packer_clear)
