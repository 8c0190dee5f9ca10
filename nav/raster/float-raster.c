/* Writes named bands of floats as a tiled GeoTIFF. */
#include "float-raster.h"

#include "deflater.h"
#include "projection.h"

#include <math.h>
#include <string.h>

#define SIDE TIFF_TILE_SIZE

static void
fill_with_nan (float *values, gsize count)
{
  for (gsize i = 0; i < count; i++)
    values[i] = NAN;
}

/* From each band in turn to a whole tile with the bands side by side. */
static void
interleave (const float *values, CellBox box, guint bands, float *pixels)
{
  fill_with_nan (pixels, SIDE * SIDE * bands);
  for (guint band = 0; band < bands; band++)
    for (gint64 row = 0; row < box.height; row++)
      for (gint64 column = 0; column < box.width; column++)
        pixels[(row * SIDE + column) * bands + band] = *values++;
}

static gboolean
write_tiles (const FloatRaster *raster, guint bands, TiffFile *file, const char *name, GError **error)
{
  gsize tile_bytes = SIDE * SIDE * bands * sizeof (float);
  g_autoptr (Deflater) deflater = deflater_new ();
  g_autofree float *values = g_malloc (tile_bytes), *pixels = g_malloc (tile_bytes);
  g_autofree guint8 *deflated = g_malloc (DEFLATED_BOUND (tile_bytes));

  for (guint index = 0; index < tiff_count_tiles (raster->box); index++) {
    CellBox box = cell_box_intersection (tiff_tile_box (raster->box, index), raster->box);
    fill_with_nan (values, box.width * box.height * bands);
    if (!raster->read (box, values, raster->data, error))
      return FALSE;

    interleave (values, box, bands, pixels);
    gsize size = deflater_pack (deflater, pixels, tile_bytes, deflated);
    if (!tiff_file_write_tile (file, index, deflated, size))
      return output_error (name, error);
  }
  return tiff_file_end_level (file) || output_error (name, error);
}

gboolean
float_raster_write (const FloatRaster *raster, OutputFile *output, GError **error)
{
  g_autoptr (Projection) projection = projection_new_epsg (raster->grid.epsg, error);
  if (!projection)
    return FALSE;

  TiffLayout layout = { raster->grid, raster->box, .is_geographic = projection_unit (projection) == 0,
                        .is_float = TRUE };
  for (; raster->band_names[layout.bands]; layout.bands++)
    layout.band_names[layout.bands] = raster->band_names[layout.bands];
  layout.is_big = tiff_count_tiles (raster->box) * SIDE * SIDE * layout.bands * sizeof (float) > 4e9;

  g_autoptr (TiffFile) file = tiff_file_new (output, &layout);
  if (!file || !tiff_file_start_level (file, 0))
    return output_error (output_file_name (output), error);
  return write_tiles (raster, layout.bands, file, output_file_name (output), error);
}

typedef struct {
  const FloatRaster *raster;
  const float *const *bands;
} Bands;

static gboolean
read_bands (CellBox box, float *values, gpointer data, GError **error)
{
  const Bands *self = data;
  CellBox whole = self->raster->box;

  for (guint band = 0; self->raster->band_names[band]; band++) {
    const float *corner = self->bands[band] + (box.row - whole.row) * whole.width + box.column - whole.column;
    for (gint64 row = 0; row < box.height; row++, values += box.width)
      memcpy (values, corner + row * whole.width, box.width * sizeof *values);
  }
  return TRUE;
}

gboolean
float_raster_write_bands (const FloatRaster *raster, const float *const *bands, OutputFile *output, GError **error)
{
  FloatRaster from_memory = *raster;
  from_memory.read = read_bands;
  from_memory.data = &(Bands){ raster, bands };
  return float_raster_write (&from_memory, output, error);
}
