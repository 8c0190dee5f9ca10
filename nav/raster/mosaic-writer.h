/* Gathers patches into a mosaic, and writes it when the stream ends. The extension chooses .png, .kmz or .mbtiles;
 * any other name gets a GeoTIFF. */
#pragma once

#include "palette.h"
#include "stage.h"

typedef struct {
  char *location;
  guint memory_mb;      /* for the mosaic's cells; what does not fit waits in a scratch file beside the output */
  gboolean big_tiff;    /* even where a classic TIFF would do */
  gboolean is_optional; /* a stream without patches is no error */
  Palette palette;
} MosaicOptions;

extern const MosaicOptions mosaic_defaults;

/* Passes all records on. */
Stage *mosaic_writer_new (const MosaicOptions *options, Notes *notes);
