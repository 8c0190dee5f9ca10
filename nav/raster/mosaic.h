/* A finished canvas of weighted echoes, as the writers of pictures see it. */
#pragma once

#include "canvas.h"
#include "output-file.h"
#include "palette.h"
#include "projection.h"
#include "tone.h"

typedef struct {
  const Canvas *canvas;
  SubseaGrid grid;
  Projection *projection;
  double cell_size; /* m */
  Tone tone;
  const Colour *colours; /* 256 of them */
  gboolean is_grey;
  const char *location; /* of the output */
} Mosaic;

/* The greys of @box, row by row: 1 to 255, and 0 in empty cells. FALSE, with errno set, if the scratch file fails.
 * Several threads may read at once. */
gboolean mosaic_read_greys (const Mosaic *mosaic, CellBox box, guint8 *greys);

/* Of the cells that hold data. */
guint64 mosaic_count_filled (const Mosaic *mosaic);

/* These leave it to the caller to commit @output. */

/* A PNG in the mosaic's own grid. Beside it go a world file, and the .aux.xml in which GDAL looks for the CRS. */
gboolean mosaic_write_png (const Mosaic *mosaic, OutputFile *output, GError **error);
gboolean mosaic_write_kmz (const Mosaic *mosaic, OutputFile *output, GError **error);
gboolean mosaic_write_mbtiles (const Mosaic *mosaic, OutputFile *output, GError **error);
