/* Reads a finished canvas as greys. */
#include "mosaic.h"

#include "greys.h"
#include "tiff-file.h"

gboolean
mosaic_read_greys (const Mosaic *mosaic, CellBox box, guint8 *greys)
{
  gsize cells = box.width * box.height;
  g_autofree float *layers = g_new (float, CANVAS_MOST_LAYERS *cells);
  if (!canvas_read (mosaic->canvas, box, layers))
    return FALSE;

  greys_shade (layers, layers + cells, mosaic->tone, greys, cells);
  return TRUE;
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
