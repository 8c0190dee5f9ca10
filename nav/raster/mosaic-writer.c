/* Gathers patches into a mosaic, and writes it when the stream ends. */
#include "mosaic-writer.h"

#include "angle.h"
#include "figures.h"
#include "mosaic.h"
#include "pyramid.h"
#include "text.h"
#include "utc.h"

#define MOST_TILES 16e6 /* of 256 by 256 cells, empty ones included: a square of 100 km at 0.1 m */
#define METRES_PER_DEGREE 111.2e3

const MosaicOptions mosaic_defaults = { .memory_mb = 160 };

/* The patches of one grid. There are several only when positions lie very far apart. */
typedef struct {
  SubseaPatch first;
  Canvas *canvas;
} Area;

typedef gboolean (*PictureFunc) (const Mosaic *mosaic, OutputFile *output, GError **error);

typedef struct {
  Stage stage;
  MosaicOptions options;
  OutputFile *output;
  PictureFunc write_picture; /* NULL for a GeoTIFF */
  GPtrArray *areas;
  Area *current;
} MosaicWriter;

static void
free_area (gpointer data)
{
  Area *area = data;
  g_clear_pointer (&area->canvas, canvas_free);
  g_free (area);
}

/* The tiles that are being written get the rest. */
static gsize
canvas_memory (const MosaicWriter *self)
{
  return (gsize) self->options.memory_mb * 800000;
}

static gboolean
is_in_area (const SubseaPatch *patch, const Area *area)
{
  const SubseaGrid *a = &patch->grid, *b = &area->first.grid;
  return a->area == b->area && a->epsg == b->epsg && a->cell_width == b->cell_width &&
         a->cell_height == b->cell_height && patch->extra == area->first.extra;
}

/* Only the area that is being drawn has memory. */
static gboolean
enter_area (MosaicWriter *self, const SubseaPatch *patch, GError **error)
{
  if (self->current && !canvas_set_memory (self->current->canvas, 0, error))
    return FALSE;

  for (guint i = 0; i < self->areas->len; i++) {
    self->current = self->areas->pdata[i];
    if (is_in_area (patch, self->current))
      return canvas_set_memory (self->current->canvas, canvas_memory (self), error);
  }

  self->current = g_new0 (Area, 1);
  self->current->first = *patch;
  self->current->canvas = canvas_new (patch->extra, canvas_memory (self), self->options.location);
  g_ptr_array_add (self->areas, self->current);
  return TRUE;
}

static gboolean
add_patch (MosaicWriter *self, const SubseaPatch *patch, GError **error)
{
  gboolean is_in_current = self->current && is_in_area (patch, self->current);
  return (is_in_current || enter_area (self, patch, error)) && canvas_merge (self->current->canvas, patch, error);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  GError *error = NULL;

  if (record->kind == SUBSEA_KIND_PATCH && !add_patch ((MosaicWriter *) stage, (SubseaPatch *) record, &error))
    notes_take_error (stage->notes, error);
  stage_emit (stage, record);
}

static void
warn_of_area (const MosaicWriter *self, const Area *area)
{
  const SubseaGrid *grid = &area->first.grid;
  g_autoptr (Projection) projection = projection_new_epsg (grid->epsg, NULL);
  g_autofree char *time = utc_to_iso (area->first.anchor_time);
  GeoPoint place = { NAN, NAN };

  if (projection)
    projection_inverse (projection,
                        (MapPoint){ area->first.column * grid->cell_width, -area->first.row * grid->cell_height },
                        &place);
  notes_count (self->stage.notes,
               "%s: left out the pings from %s on, at latitude %s and longitude %s, which are too far "
               "from the rest for one map. If their positions are right, map them on their own.",
               output_file_name (self->output), time, text_number (degrees (place.latitude), 4).text,
               text_number (degrees (place.longitude), 4).text);
}

static Area *
choose_largest_area (const MosaicWriter *self)
{
  Area *largest = self->areas->pdata[0];

  for (guint i = 1; i < self->areas->len; i++) {
    Area *area = self->areas->pdata[i];
    gboolean is_larger = canvas_count_tiles (area->canvas) > canvas_count_tiles (largest->canvas);
    warn_of_area (self, is_larger ? largest : area);
    largest = is_larger ? area : largest;
  }
  return largest;
}

static void
report (Notes *notes, const SubseaGrid *grid, CellBox bounds, double cell_size, guint64 filled)
{
  figure_set_grid (notes, grid->epsg, cell_size, bounds.width, bounds.height);
  figure_set_rounded (notes, "covered_m2", filled * cell_size * cell_size, 0);
}

static gboolean
write_geotiff (MosaicWriter *self, Area *area, const Mosaic *mosaic, guint64 *filled, GError **error)
{
  PyramidOptions options = {
    .grid = mosaic->grid,
    .is_geographic = projection_unit (mosaic->projection) == 0,
    .extra = area->first.extra,
    .tone = mosaic->tone,
    .forces_big_tiff = self->options.big_tiff,
    .near = mosaic->location,
    .colours = mosaic->is_grey ? NULL : mosaic->colours,
  };
  return pyramid_write (g_steal_pointer (&area->canvas), &options, self->output, filled, error);
}

static gboolean
write_area (MosaicWriter *self, Area *area, GError **error)
{
  const SubseaGrid *grid = &area->first.grid;
  CellBox bounds = canvas_get_bounds (area->canvas);
  if (tiff_count_tiles (bounds) > MOST_TILES) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_OUTPUT,
                 "%s: would be %s by %s cells, which is past the limit of a million million. Choose a coarser "
                 "--resolution, or map distant places on their own.",
                 output_file_name (self->output), text_count (bounds.width).text, text_count (bounds.height).text);
    return FALSE;
  }

  g_autoptr (Projection) projection = projection_new_epsg (grid->epsg, error);
  if (!projection)
    return FALSE;

  Colour colours[256];
  for (int i = 0; i < 256; i++)
    colours[i] = palette_colour (self->options.palette, i / 255.0);

  double unit = projection_unit (projection);
  Mosaic mosaic = { area->canvas,
                    *grid,
                    projection,
                    grid->cell_height * (unit > 0 ? unit : METRES_PER_DEGREE),
                    canvas_choose_tone (area->canvas),
                    colours,
                    self->options.palette == PALETTE_GREY,
                    self->options.location };
  guint64 filled = self->write_picture ? mosaic_count_filled (&mosaic) : 0;
  if (self->write_picture ? !self->write_picture (&mosaic, self->output, error)
                          : !write_geotiff (self, area, &mosaic, &filled, error))
    return FALSE;

  report (self->stage.notes, grid, bounds, mosaic.cell_size, filled);
  return output_file_commit (self->output, error);
}

static void
finish (Stage *stage)
{
  MosaicWriter *self = (MosaicWriter *) stage;
  GError *error = NULL;

  if (self->areas->len == 0 && self->options.is_optional)
    notes_warn (stage->notes, "%s: not written, because nothing was mapped.", output_file_name (self->output));
  else if (self->areas->len == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "%s: no piece of a map came. Put cartesian-mapper before geotiff-sink.",
                output_file_name (self->output));
  else if (!write_area (self, choose_largest_area (self), &error))
    notes_take_error (stage->notes, error);
}

static void
clear (Stage *stage)
{
  MosaicWriter *self = (MosaicWriter *) stage;
  g_clear_pointer (&self->output, output_file_free);
  g_ptr_array_unref (self->areas);
  g_free (self->options.location);
}

static void
choose_format (MosaicWriter *self)
{
  static const char *const others[] = { ".jpg", ".jpeg", ".kml", ".gpkg", ".pdf", ".xtf", NULL };
  const char *dot = strrchr (self->options.location, '.');
  g_autofree char *extension = g_ascii_strdown (dot ? dot : "", -1);

  self->write_picture = g_str_equal (extension, ".png")       ? mosaic_write_png
                        : g_str_equal (extension, ".kmz")     ? mosaic_write_kmz
                        : g_str_equal (extension, ".mbtiles") ? mosaic_write_mbtiles
                                                              : NULL;
  if (g_strv_contains (others, extension))
    notes_fail (self->stage.notes, NAV_ERROR_SETTING,
                "%s: a mosaic cannot be written in that format. End its name with .tif, .png, .kmz or .mbtiles.",
                output_file_name (self->output));
}

Stage *
mosaic_writer_new (const MosaicOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  MosaicWriter *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  self->options = *options;
  self->options.location = g_strdup (options->location);
  self->areas = g_ptr_array_new_with_free_func (free_area);
  self->output = output_file_new (options->location, &error);
  if (!self->output)
    notes_take_error (notes, error);
  else
    choose_format (self);
  return &self->stage;
}
