/* Writes PNG pictures of 8 bits a channel, a row at a time. */
#pragma once

#include "palette.h"

#include <stdio.h>

typedef enum {
  PNG_PIXELS_LEVELS,        /* a byte each: a grey, or one of the colours */
  PNG_PIXELS_MASKED_LEVELS, /* the same, and 0 is transparent */
  PNG_PIXELS_RGB,
  PNG_PIXELS_RGBA,
} PngPixels;

typedef struct {
  guint width, height;
  const Colour *colours; /* for levels: 256 of them, or NULL for greys */

  /* Called for each row from the top. FALSE gives up. */
  gboolean (*fill_row) (guint row, guint8 *pixels, gpointer data);
  gpointer data;
  PngPixels form;
} PngPicture;

/* FALSE, with errno set, if it could not be written. */
gboolean png_write_picture (FILE *stream, const PngPicture *picture);

/* The file's bytes, for @pixels that are all in memory, row by row. Neither side may be 0. */
GBytes *png_from_pixels (const guint8 *pixels, guint width, guint height, PngPixels form, const Colour *colours);
