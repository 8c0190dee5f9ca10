/* Reads a finished canvas as greys. */
#include "mosaic.h"

#include "tiff-file.h"

#define MOST_LAYERS 3 /* of a canvas */

gboolean
mosaic_read_greys (const Mosaic *mosaic, CellBox box, guint8 *greys)
{
  gsize cells = box.width * box.height;
  g_autofree float *layers = g_new (float, (MOST_LAYERS + 1) * cells);
  float *shaded = layers + MOST_LAYERS * cells;
  if (!canvas_read (mosaic->canvas, box, layers))
    return FALSE;

  kernels ()->shade (layers, layers + cells, shaded, cells, mosaic->tone);
  for (gsize i = 0; i < cells; i++)
    greys[i] = round_grey (shaded[i]);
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
      for (gsize i = 0; i < sizeof greys; i++)
        filled += greys[i] > 0;
  }
  return filled;
}
