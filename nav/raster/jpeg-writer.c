/* Packs pictures as JPEG through libjpeg. */
#include "jpeg-writer.h"

#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

#define QUALITY 80 /* of 100; below it, blocks show when the picture is enlarged */

/* Writing to memory can only fail for the lack of it, which ends a GLib program. */
static void
on_error (j_common_ptr codec)
{
  char text[JMSG_LENGTH_MAX];
  codec->err->format_message (codec, text);
  g_error ("%s", text);
}

GBytes *
jpeg_from_rgb (const guint8 *pixels, guint width, guint height)
{
  struct jpeg_error_mgr errors;
  struct jpeg_compress_struct codec = { .err = jpeg_std_error (&errors) };
  unsigned char *bytes = NULL;
  unsigned long size = 0;

  errors.error_exit = on_error;
  jpeg_create_compress (&codec);
  jpeg_mem_dest (&codec, &bytes, &size);
  codec.image_width = width;
  codec.image_height = height;
  codec.input_components = 3;
  codec.in_color_space = JCS_RGB;
  jpeg_set_defaults (&codec);
  jpeg_set_quality (&codec, QUALITY, TRUE);
  jpeg_start_compress (&codec, TRUE);

  for (guint y = 0; y < height; y++)
    jpeg_write_scanlines (&codec, &(JSAMPROW){ (JSAMPROW) pixels + (gsize) 3 * width * y }, 1);

  jpeg_finish_compress (&codec);
  jpeg_destroy_compress (&codec);
  return g_bytes_new_with_free_func (bytes, size, free, bytes);
}

GBytes *
jpeg_from_pixels (const guint8 *pixels, guint width, guint height, const Colour *colours)
{
  G_STATIC_ASSERT (sizeof (Colour) == 3);
  gsize count = (gsize) width * height;
  g_autofree Colour *coloured = g_new (Colour, count);

  for (gsize i = 0; i < count; i++)
    coloured[i] = colours[pixels[i]];
  return jpeg_from_rgb ((const guint8 *) coloured, width, height);
}
