/* Picks the ASCII out of text in any encoding, for formats that hold nothing else of use. */
#pragma once

#include "encoding.h"

#define NOT_ASCII 0x80

static inline gsize
encoding_unit_size (Encoding encoding)
{
  return encoding == ENCODING_BYTES ? 1 : 2;
}

/* The unit of @text at @index, or NOT_ASCII. */
static inline guint8
ascii_at (const guint8 *text, gsize index, Encoding encoding)
{
  gboolean is_big = encoding == ENCODING_UTF16_BIG;
  guint unit = encoding == ENCODING_BYTES ? text[index] : text[2 * index + !is_big] << 8 | text[2 * index + is_big];
  return MIN (unit, NOT_ASCII);
}
