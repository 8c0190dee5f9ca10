/* Unpacks JPEG pictures. */
#pragma once

#include <glib.h>

/* Red, green and blue bytes, row by row. NULL if the picture is damaged, or is not of that size. */
guint8 *jpeg_to_rgb (const guint8 *bytes, gsize size, guint width, guint height);
