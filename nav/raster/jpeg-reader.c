/* Unpacks JPEG pictures through libjpeg. */
#include "jpeg-reader.h"

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

static void
on_error (j_common_ptr codec)
{
  longjmp (*(jmp_buf *) codec->client_data, 1);
}

/* A level below zero tells of damage, which libjpeg would paint over. */
static void
on_message (j_common_ptr codec, int level)
{
  if (level < 0)
    on_error (codec);
}

static gboolean
read_rows (j_decompress_ptr codec, guint8 *pixels, guint width, guint height)
{
  if (setjmp (*(jmp_buf *) codec->client_data))
    return FALSE;

  jpeg_read_header (codec, TRUE);
  if (codec->image_width != width || codec->image_height != height)
    return FALSE;

  codec->out_color_space = JCS_RGB;
  jpeg_start_decompress (codec);
  while (codec->output_scanline < height)
    jpeg_read_scanlines (codec, &(JSAMPROW){ pixels + (gsize) 3 * width * codec->output_scanline }, 1);
  return TRUE;
}

guint8 *
jpeg_to_rgb (const guint8 *bytes, gsize size, guint width, guint height)
{
  if (size == 0)
    return NULL;

  jmp_buf escape;
  struct jpeg_error_mgr errors;
  struct jpeg_decompress_struct codec = { .err = jpeg_std_error (&errors), .client_data = &escape };
  jpeg_create_decompress (&codec);
  jpeg_mem_src (&codec, bytes, size);
  errors.error_exit = on_error;
  errors.emit_message = on_message;

  g_autofree guint8 *pixels = g_malloc ((gsize) 3 * width * height);
  gboolean is_whole = read_rows (&codec, pixels, width, height);
  jpeg_destroy_decompress (&codec);
  return is_whole ? g_steal_pointer (&pixels) : NULL;
}
