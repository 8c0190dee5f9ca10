/* Writes named bands of floats, such as depths or counts, as a tiled GeoTIFF. NaN marks an empty cell. */
#pragma once

#include "tiff-file.h"

typedef struct {
  SubseaGrid grid;
  CellBox box;
  const char *band_names[TIFF_MOST_BANDS + 1]; /* ends with NULL */

  /* Fills @values with each band of @box in turn, row by row. They come as NaN. @box lies inside the raster's, and
   * the calls go from its top left, a row of tiles at a time. */
  gboolean (*read) (CellBox box, float *values, gpointer data, GError **error);
  gpointer data;
} FloatRaster;

/* These leave it to the caller to commit @output. */
gboolean float_raster_write (const FloatRaster *raster, OutputFile *output, GError **error);

/* For bands that are whole in memory, each row by row. The raster's read function is not used. */
gboolean float_raster_write_bands (const FloatRaster *raster, const float *const *bands, OutputFile *output,
                                   GError **error);
