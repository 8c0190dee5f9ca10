/* Reads a finished canvas as greys. */
#include "mosaic.h"

#include "greys.h"
#include "tiff-file.h"

gboolean
mosaic_read_greys (const Mosaic *mosaic, CellBox box, guint8 *greys)
{
  return canvas_read_greys (mosaic->canvas, box, mosaic->tone, greys);
}

guint64
mosaic_count_filled (const Mosaic *mosaic)
{
  CellBox bounds = canvas_get_bounds (mosaic->canvas);
  guint8 greys[TIFF_TILE_SIZE * TIFF_TILE_SIZE];
  guint64 filled = 0;

  for (guint index = 0; index < tiff_count_tiles (bounds); index++) {
    CellBox box = tiff_tile_box (bounds, index);
    if (canvas_touches (mosaic->canvas, box) && mosaic_read_greys (mosaic, box, greys))
      filled += greys_count_filled (greys, sizeof greys);
  }
  return filled;
}
