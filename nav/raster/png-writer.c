/* Writes PNG pictures through libpng. */
#include "png-writer.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static void
on_error (png_structp png, png_const_charp message)
{
  png_longjmp (png, 1);
}

static void
on_warning (png_structp png, png_const_charp message)
{
}

static gsize
count_row_bytes (const PngPicture *picture)
{
  return (gsize) picture->width * (picture->form == PNG_PIXELS_RGBA ? 4 : picture->form == PNG_PIXELS_RGB ? 3 : 1);
}

static int
choose_colour_type (const PngPicture *picture)
{
  return picture->form == PNG_PIXELS_RGBA  ? PNG_COLOR_TYPE_RGBA
         : picture->form == PNG_PIXELS_RGB ? PNG_COLOR_TYPE_RGB
         : picture->colours                ? PNG_COLOR_TYPE_PALETTE
                                           : PNG_COLOR_TYPE_GRAY;
}

static gboolean
write_rows (png_structp png, png_infop info, const PngPicture *picture, guint8 *pixels)
{
  if (setjmp (png_jmpbuf (png)))
    return FALSE;

  png_set_user_limits (png, G_MAXINT32, G_MAXINT32);
  png_set_IHDR (png, info, picture->width, picture->height, 8, choose_colour_type (picture), PNG_INTERLACE_NONE,
                PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_color colours[256];
  for (int i = 0; picture->colours && i < 256; i++)
    colours[i] = (png_color){ picture->colours[i].red, picture->colours[i].green, picture->colours[i].blue };
  if (picture->colours)
    png_set_PLTE (png, info, colours, 256);
  if (picture->form == PNG_PIXELS_MASKED_LEVELS)
    png_set_tRNS (png, info, &(png_byte){ 0 }, 1, &(png_color_16){ .gray = 0 });

  /* Speckle has no repeats to search for, so run lengths alone pack it as well, and several times as fast. */
  png_set_filter (png, 0, PNG_FILTER_SUB);
  png_set_compression_strategy (png, Z_RLE);
  png_write_info (png, info);

  for (guint row = 0; row < picture->height; row++) {
    if (!picture->fill_row (row, pixels, picture->data))
      return FALSE;
    png_write_row (png, pixels);
  }
  png_write_end (png, info);
  return TRUE;
}

gboolean
png_write_picture (FILE *stream, const PngPicture *picture)
{
  png_structp png = png_create_write_struct (PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
  png_infop info = png_create_info_struct (png);
  g_autofree guint8 *pixels = g_malloc (count_row_bytes (picture));

  png_init_io (png, stream);
  gboolean is_written = info && write_rows (png, info, picture, pixels);
  png_destroy_write_struct (&png, &info);
  return is_written;
}

typedef struct {
  const guint8 *pixels;
  gsize row_bytes;
} Rows;

static gboolean
copy_row (guint row, guint8 *pixels, gpointer data)
{
  const Rows *rows = data;
  memcpy (pixels, rows->pixels + row * rows->row_bytes, rows->row_bytes);
  return TRUE;
}

GBytes *
png_from_pixels (const guint8 *pixels, guint width, guint height, PngPixels form, const Colour *colours)
{
  Rows rows = { pixels };
  PngPicture picture = { width, height, colours, copy_row, &rows, form };
  rows.row_bytes = count_row_bytes (&picture);

  char *bytes;
  size_t size;
  FILE *stream = open_memstream (&bytes, &size);
  if (!stream || !png_write_picture (stream, &picture) || fclose (stream) != 0)
    g_error ("There is no memory for a picture of %u by %u pixels", width, height);
  return g_bytes_new_with_free_func (bytes, size, free, bytes);
}
