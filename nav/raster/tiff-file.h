/* A tiled GeoTIFF with overviews, through libtiff and libgeotiff. Tiles come in already deflated. */
#pragma once

#include "canvas.h"
#include "output-file.h"
#include "palette.h"

#define TIFF_TILE_SIZE 256
#define TIFF_MOST_BANDS 8

typedef struct {
  SubseaGrid grid;
  CellBox box;
  gboolean is_geographic;
  gboolean is_big;   /* BigTIFF, which can pass 4 GB */
  gboolean is_float; /* floats with NaN for no data, or else bytes with 0 */
  guint bands;       /* side by side in each pixel */
  const char *band_names[TIFF_MOST_BANDS];
  const Colour *colours; /* for one band of bytes: 256 of them, or NULL for greys */
} TiffLayout;

typedef struct _TiffFile TiffFile;

/* All of these fail with errno set. */
TiffFile *tiff_file_new (OutputFile *output, const TiffLayout *layout);
void tiff_file_free (TiffFile *file);

/* Level 0 is the picture itself, and each after it is half as wide and high, rounded up. */
gboolean tiff_file_start_level (TiffFile *file, guint level);
gboolean tiff_file_write_tile (TiffFile *file, guint index, const void *deflated, gsize size);
gboolean tiff_file_end_level (TiffFile *file);

/* The tiles of a level with these @bounds, which are counted row by row. */
double tiff_count_tiles (CellBox bounds);
CellBox tiff_tile_box (CellBox bounds, guint index);

static inline gint64
tiff_level_size (gint64 size, guint level)
{
  return ((size - 1) >> level) + 1;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TiffFile, tiff_file_free)
