/* Reads the fields of a message whose byte order and alignment are known only when it is read. */
#pragma once

#include "cursor.h"
#include "vec3.h"

typedef struct {
  Cursor bytes;
  gboolean is_big_endian;
  guint alignment; /* a number starts at a multiple of its size, or of this if it is less; 0 packs them */
} Fields;

static inline guint64
fields_unsigned (Fields *fields, gsize size)
{
  if (fields->alignment)
    cursor_take (&fields->bytes, -fields->bytes.position & (MIN (size, fields->alignment) - 1));

  return fields->is_big_endian ? cursor_unsigned_be (&fields->bytes, size)
                               : cursor_unsigned_le (&fields->bytes, size);
}

static inline void
fields_skip (Fields *fields, gsize size)
{
  cursor_take (&fields->bytes, size);
}

static inline double
fields_float (Fields *fields)
{
  return float_from_bits (fields_unsigned (fields, 4));
}

static inline double
fields_double (Fields *fields)
{
  return double_from_bits (fields_unsigned (fields, 8));
}

static inline void
fields_doubles (Fields *fields, double *values, guint count)
{
  for (guint i = 0; i < count; i++)
    values[i] = fields_double (fields);
}

static inline Vec3
fields_vec3 (Fields *fields)
{
  double values[3];
  fields_doubles (fields, values, 3);
  return vec3_load (values);
}

/* The bytes behind a length of @size bytes. */
static inline Cursor
fields_take_sized (Fields *fields, gsize size)
{
  return cursor_take (&fields->bytes, fields_unsigned (fields, size));
}

/* The text in @bytes, cut to a length that suits a message. */
static inline char *
fields_copy_name (Cursor bytes)
{
  g_autofree char *name = g_strndup (bytes.size ? (const char *) bytes.data : "", MIN (bytes.size, 200));
  return g_utf8_make_valid (name, -1);
}

/* These read at an @offset from the start. */

static inline Fields *
fields_at (Fields *fields, gsize offset)
{
  cursor_at (&fields->bytes, offset);
  return fields;
}

static inline guint8
field_u8 (Fields *fields, gsize offset)
{
  return fields_unsigned (fields_at (fields, offset), 1);
}

static inline guint16
field_u16 (Fields *fields, gsize offset)
{
  return fields_unsigned (fields_at (fields, offset), 2);
}

static inline guint32
field_u32 (Fields *fields, gsize offset)
{
  return fields_unsigned (fields_at (fields, offset), 4);
}

static inline float
field_f32 (Fields *fields, gsize offset)
{
  return fields_float (fields_at (fields, offset));
}

/* The @size bytes at @offset. If they are not all there, the part is empty and both are marked as overrun. */
static inline Fields
fields_part (Fields *fields, gsize offset, gsize size)
{
  return (Fields){ cursor_take (cursor_at (&fields->bytes, offset), size), fields->is_big_endian };
}
