/* How a text file is encoded, told from its first bytes. */
#pragma once

#include <glib.h>
#include <string.h>

typedef enum {
  ENCODING_BYTES, /* UTF-8, or any other that spells ASCII as ASCII */
  ENCODING_UTF16_LITTLE,
  ENCODING_UTF16_BIG,
} Encoding;

/* How many bytes encoding_detect wants, if the file has them. */
#define ENCODING_LOOKAHEAD 4

/* @mark_size is set to the length of the byte-order mark, or 0. */
static inline Encoding
encoding_detect (const guint8 *bytes, gsize size, gsize *mark_size)
{
  gboolean little = size >= 2 && bytes[0] == 0xff && bytes[1] == 0xfe;
  gboolean big = size >= 2 && bytes[0] == 0xfe && bytes[1] == 0xff;
  *mark_size = little || big ? 2 : size >= 3 && memcmp (bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;

  /* Without a mark, UTF-16 shows in the zero half of each plain letter. */
  if (*mark_size == 0 && size >= ENCODING_LOOKAHEAD) {
    little = bytes[0] && !bytes[1] && bytes[2] && !bytes[3];
    big = !bytes[0] && bytes[1] && !bytes[2] && bytes[3];
  }
  return little ? ENCODING_UTF16_LITTLE : big ? ENCODING_UTF16_BIG : ENCODING_BYTES;
}

/* NULL if the bytes are no text. What is neither UTF-8 nor UTF-16 is taken as Latin-1. */
static inline char *
encoding_decode (const char *bytes, gsize size)
{
  gsize mark_size;
  Encoding encoding = encoding_detect ((const guint8 *) bytes, size, &mark_size);
  bytes += mark_size;
  size -= mark_size;

  const char *charset = encoding == ENCODING_UTF16_LITTLE     ? "UTF-16LE"
                        : encoding == ENCODING_UTF16_BIG      ? "UTF-16BE"
                        : g_utf8_validate (bytes, size, NULL) ? "UTF-8"
                                                              : "ISO-8859-1";
  gsize length = 0;
  g_autofree char *text = g_convert (bytes, size, "UTF-8", charset, NULL, &length, NULL);
  return text && strlen (text) == length ? g_steal_pointer (&text) : NULL;
}
