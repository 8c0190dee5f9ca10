/* Writes a mosaic as a PNG with a world file. */
#include "location.h"
#include "mosaic.h"
#include "notes.h"
#include "png-writer.h"
#include "text.h"

#include <string.h>

#define LONGEST_SIDE 65535 /* cells; few programs open a larger PNG */
#define BAND_ROWS 32       /* that are read at a time */

typedef struct {
  const Mosaic *mosaic;
  CellBox bounds;
  guint8 *band;
} Rows;

static gboolean
fill_row (guint row, guint8 *pixels, gpointer data)
{
  const Rows *rows = data;
  CellBox band = { rows->bounds.column, rows->bounds.row + row, rows->bounds.width, BAND_ROWS };

  if (row % BAND_ROWS == 0 && !mosaic_read_greys (rows->mosaic, band, rows->band))
    return FALSE;
  memcpy (pixels, rows->band + row % BAND_ROWS * band.width, band.width);
  return TRUE;
}

/* The steps of a column and of a row, and the centre of the first cell. */
static void
write_world_file (FILE *stream, const SubseaGrid *grid, CellBox bounds)
{
  double numbers[] = { grid->cell_width,
                       0,
                       0,
                       -grid->cell_height,
                       (bounds.column + 0.5) * grid->cell_width,
                       -(bounds.row + 0.5) * grid->cell_height };
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  for (gsize i = 0; i < G_N_ELEMENTS (numbers); i++)
    fprintf (stream, "%s\n", g_ascii_formatd (text, sizeof text, "%.15g", numbers[i]));
}

static gboolean
write_side_files (const Mosaic *mosaic, CellBox bounds, GError **error)
{
  g_autofree char *path = location_to_path (mosaic->location, NULL);
  g_autofree char *world_path = g_strdup_printf ("%.*s.pgw", (int) (strrchr (path, '.') - path), path);
  g_autofree char *crs_path = g_strconcat (path, ".aux.xml", NULL);
  g_autoptr (OutputFile) world = output_file_new (world_path, error);
  g_autoptr (OutputFile) crs = world ? output_file_new (crs_path, error) : NULL;
  if (!crs)
    return FALSE;

  write_world_file (output_file_stream (world), &mosaic->grid, bounds);
  fprintf (output_file_stream (crs), "<PAMDataset>\n  <SRS>EPSG:%u</SRS>\n</PAMDataset>\n", mosaic->grid.epsg);
  return output_file_commit (world, error) && output_file_commit (crs, error);
}

gboolean
mosaic_write_png (const Mosaic *mosaic, OutputFile *output, GError **error)
{
  CellBox bounds = canvas_get_bounds (mosaic->canvas);
  if (MAX (bounds.width, bounds.height) > LONGEST_SIDE) {
    g_set_error (
        error, NAV_ERROR, NAV_ERROR_OUTPUT,
        "%s: would be %s by %s cells, and the limit of a PNG is 65,535 on a side. Write a .tif, or choose a "
        "coarser --resolution.",
        output_file_name (output), text_count (bounds.width).text, text_count (bounds.height).text);
    return FALSE;
  }

  g_autofree guint8 *band = g_malloc (BAND_ROWS * bounds.width);
  PngPicture picture = { bounds.width,
                         bounds.height,
                         mosaic->is_grey ? NULL : mosaic->colours,
                         fill_row,
                         &(Rows){ mosaic, bounds, band },
                         PNG_PIXELS_MASKED_LEVELS };
  if (!png_write_picture (output_file_stream (output), &picture) || fflush (output_file_stream (output)) != 0)
    return output_error (output_file_name (output), error);
  return write_side_files (mosaic, bounds, error);
}
