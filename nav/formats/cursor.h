/* The one way that parsers read binary data. A read past the end gives zero and marks the cursor, so a parser can
 * read a whole structure and check once. */
#pragma once

#include <glib.h>
#include <string.h>

typedef struct {
  const guint8 *data;
  gsize size, position;
  gboolean overrun;
} Cursor;

static inline Cursor
cursor_new (const guint8 *data, gsize size)
{
  return (Cursor){ data, size, 0, FALSE };
}

/* Moves to @position, and returns the cursor so that a read can follow: cursor_u16le (cursor_at (&header, 14)). */
static inline Cursor *
cursor_at (Cursor *cursor, gsize position)
{
  cursor->overrun |= position > cursor->size;
  cursor->position = MIN (position, cursor->size);
  return cursor;
}

static inline gsize
cursor_left (const Cursor *cursor)
{
  return cursor->size - cursor->position;
}

static inline gboolean
cursor_starts_with (Cursor cursor, const char *magic)
{
  return cursor_left (&cursor) >= strlen (magic) &&
         memcmp (cursor.data + cursor.position, magic, strlen (magic)) == 0;
}

/* The next @size bytes as a cursor of their own, which is empty if there are not that many. */
static inline Cursor
cursor_take (Cursor *cursor, gsize size)
{
  if (size > cursor_left (cursor)) {
    cursor->overrun = TRUE;
    return (Cursor){ cursor->data, 0, 0, TRUE };
  }
  cursor->position += size;
  return cursor_new (cursor->data + cursor->position - size, size);
}

static inline guint64
cursor_unsigned_le (Cursor *cursor, gsize size)
{
  Cursor bytes = cursor_take (cursor, size);
  guint64 value = 0;
  for (gsize i = 0; i < bytes.size; i++)
    value |= (guint64) bytes.data[i] << 8 * i;
  return value;
}

/* Of 1 to 8 bytes. */
static inline guint64
cursor_unsigned_be (Cursor *cursor, gsize size)
{
  guint64 reversed = cursor_unsigned_le (cursor, size);
  return GUINT64_SWAP_LE_BE (reversed) >> (64 - 8 * size);
}

static inline guint8
cursor_u8 (Cursor *cursor)
{
  return cursor_unsigned_le (cursor, 1);
}

static inline guint16
cursor_u16le (Cursor *cursor)
{
  return cursor_unsigned_le (cursor, 2);
}

static inline guint32
cursor_u32le (Cursor *cursor)
{
  return cursor_unsigned_le (cursor, 4);
}

static inline guint64
cursor_u64le (Cursor *cursor)
{
  return cursor_unsigned_le (cursor, 8);
}

static inline float
float_from_bits (guint32 bits)
{
  float value;
  memcpy (&value, &bits, sizeof value);
  return value;
}

static inline double
double_from_bits (guint64 bits)
{
  double value;
  memcpy (&value, &bits, sizeof value);
  return value;
}

static inline float
cursor_f32le (Cursor *cursor)
{
  return float_from_bits (cursor_u32le (cursor));
}

static inline double
cursor_f64le (Cursor *cursor)
{
  return double_from_bits (cursor_u64le (cursor));
}
