/* A tiled GeoTIFF with overviews, through libtiff and libgeotiff. */
#include "tiff-file.h"

#include <errno.h>
#include <geotiff/geotiffio.h>
#include <geotiff/xtiffio.h>
#include <math.h>

#define SIDE TIFF_TILE_SIZE

struct _TiffFile {
  TIFF *tiff;
  TiffLayout layout;
};

/* libtiff would print. What went wrong is in errno. */
static int
keep_quiet (TIFF *tiff, void *data, const char *module, const char *format, va_list arguments)
{
  return 1;
}

TiffFile *
tiff_file_new (OutputFile *output, const TiffLayout *layout)
{
  XTIFFInitialize ();
  TIFFOpenOptions *options = TIFFOpenOptionsAlloc ();
  TIFFOpenOptionsSetErrorHandlerExtR (options, keep_quiet, NULL);
  TIFFOpenOptionsSetWarningHandlerExtR (options, keep_quiet, NULL);
  TIFF *tiff = TIFFFdOpenExt (fileno (output_file_stream (output)), output_file_name (output),
                              layout->is_big ? "w8" : "w", options);
  TIFFOpenOptionsFree (options);

  return tiff ? g_memdup2 (&(TiffFile){ tiff, *layout }, sizeof (TiffFile)) : NULL;
}

void
tiff_file_free (TiffFile *file)
{
  int cause = errno;
  TIFFCleanup (file->tiff); /* the descriptor is the OutputFile's */
  g_free (file);
  errno = cause;
}

static gboolean
write_georeference (TiffFile *file)
{
  const TiffLayout *layout = &file->layout;
  const SubseaGrid *grid = &layout->grid;
  double scale[] = { grid->cell_width, grid->cell_height, 0 };
  double corner[] = { 0, 0, 0, layout->box.column * grid->cell_width, -layout->box.row * grid->cell_height, 0 };

  TIFFSetField (file->tiff, TIFFTAG_GEOPIXELSCALE, 3, scale);
  TIFFSetField (file->tiff, TIFFTAG_GEOTIEPOINTS, 6, corner);

  GTIF *keys = GTIFNew (file->tiff);
  if (!keys)
    return FALSE;
  GTIFKeySet (keys, GTModelTypeGeoKey, TYPE_SHORT, 1,
              layout->is_geographic ? ModelTypeGeographic : ModelTypeProjected);
  GTIFKeySet (keys, GTRasterTypeGeoKey, TYPE_SHORT, 1, RasterPixelIsArea);
  GTIFKeySet (keys, layout->is_geographic ? GeographicTypeGeoKey : ProjectedCSTypeGeoKey, TYPE_SHORT, 1,
              grid->epsg);
  GTIFWriteKeys (keys);
  GTIFFree (keys);
  return TRUE;
}

/* GDAL's own tags, which every GIS reads: the mark of empty cells, and the bands' names. */
static void
write_band_facts (TiffFile *file, guint level)
{
  static const TIFFFieldInfo tags[] = {
    { TIFFTAG_GDAL_METADATA, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_ASCII, FIELD_CUSTOM, TRUE, FALSE, "GDALMetadata" },
    { TIFFTAG_GDAL_NODATA, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_ASCII, FIELD_CUSTOM, TRUE, FALSE, "GDALNoDataValue" },
  };
  TIFFMergeFieldInfo (file->tiff, tags, G_N_ELEMENTS (tags));
  TIFFSetField (file->tiff, TIFFTAG_GDAL_NODATA, file->layout.is_float ? "nan" : "0");
  if (level > 0)
    return;

  g_autoptr (GString) names = g_string_new ("<GDALMetadata>");
  for (guint band = 0; band < file->layout.bands; band++)
    g_string_append_printf (names, "<Item name=\"DESCRIPTION\" sample=\"%u\" role=\"description\">%s</Item>", band,
                            file->layout.band_names[band]);
  TIFFSetField (file->tiff, TIFFTAG_GDAL_METADATA, g_string_append (names, "</GDALMetadata>")->str);
}

static void
write_colours (TIFF *tiff, const Colour *colours)
{
  guint16 red[256], green[256], blue[256];

  for (int i = 0; i < 256; i++) {
    red[i] = colours[i].red * 257;
    green[i] = colours[i].green * 257;
    blue[i] = colours[i].blue * 257;
  }
  TIFFSetField (tiff, TIFFTAG_COLORMAP, red, green, blue);
}

gboolean
tiff_file_start_level (TiffFile *file, guint level)
{
  TIFF *tiff = file->tiff;
  const TiffLayout *layout = &file->layout;

  TIFFSetField (tiff, TIFFTAG_SUBFILETYPE, level > 0 ? FILETYPE_REDUCEDIMAGE : 0);
  TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, (guint32) tiff_level_size (layout->box.width, level));
  TIFFSetField (tiff, TIFFTAG_IMAGELENGTH, (guint32) tiff_level_size (layout->box.height, level));
  TIFFSetField (tiff, TIFFTAG_TILEWIDTH, TIFF_TILE_SIZE);
  TIFFSetField (tiff, TIFFTAG_TILELENGTH, TIFF_TILE_SIZE);
  TIFFSetField (tiff, TIFFTAG_SAMPLESPERPIXEL, layout->bands);
  TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, layout->is_float ? 32 : 8);
  TIFFSetField (tiff, TIFFTAG_SAMPLEFORMAT, layout->is_float ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
  TIFFSetField (tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC, layout->colours ? PHOTOMETRIC_PALETTE : PHOTOMETRIC_MINISBLACK);
  TIFFSetField (tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
  if (layout->bands > 1)
    TIFFSetField (tiff, TIFFTAG_EXTRASAMPLES, layout->bands - 1,
                  (guint16[TIFF_MOST_BANDS]){ EXTRASAMPLE_UNSPECIFIED });

  if (layout->colours)
    write_colours (tiff, layout->colours);

  write_band_facts (file, level);
  return level > 0 || write_georeference (file);
}

gboolean
tiff_file_write_tile (TiffFile *file, guint index, const void *deflated, gsize size)
{
  return TIFFWriteRawTile (file->tiff, index, (void *) deflated, size) == (tmsize_t) size;
}

gboolean
tiff_file_end_level (TiffFile *file)
{
  return TIFFWriteDirectory (file->tiff);
}

double
tiff_count_tiles (CellBox bounds)
{
  return ceil ((double) bounds.width / SIDE) * ceil ((double) bounds.height / SIDE);
}

CellBox
tiff_tile_box (CellBox bounds, guint index)
{
  guint across = (bounds.width + SIDE - 1) / SIDE;
  return (CellBox){ bounds.column + (gint64) (index % across) * SIDE, bounds.row + (gint64) (index / across) * SIDE,
                    SIDE, SIDE };
}
