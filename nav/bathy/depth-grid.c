/* Grids a cloud a tile at a time. */
#include "depth-grid.h"

#include "depth-cells.h"
#include "float-raster.h"
#include "map-error.h"
#include "scalar.h"
#include "text.h"

#define MOST_TILES 30000 /* two thousand million cells */

enum {
  DEPTH,
  COUNT,
  SPREAD,
  ERROR,
  BANDS
};

typedef struct {
  DepthGrid *grid;
  guint bin;
  TileStore *tiles;
  DepthCells *cells;
  MapError *error;
  const Cloud *cloud;
} Gridder;

static Gridder
gridder_start (const Cloud *cloud, gboolean is_corrected, const char *near, Notes *notes)
{
  guint bin = map_error_choose_bin (cloud->spacing, cloud->resolution);
  TileStore *tiles = tile_store_new (cloud, is_corrected, bin, near, notes);
  DepthGrid *grid = g_new0 (DepthGrid, 1);

  grid->depths = thumbnail_new (tile_store_get_bounds (tiles));
  grid->errors = thumbnail_new (tile_store_get_bounds (tiles));
  return (Gridder){ grid, bin, tiles, depth_cells_new (bin), map_error_new (bin, cloud->resolution), cloud };
}

static DepthGrid *
gridder_end (Gridder *gridder, const Notes *notes)
{
  tile_store_free (gridder->tiles);
  depth_cells_free (gridder->cells);
  map_error_free (gridder->error);
  if (notes_error (notes))
    g_clear_pointer (&gridder->grid, depth_grid_free);
  return gridder->grid;
}

static void
add_points (const TilePoint *points, guint count, gpointer data)
{
  Gridder *gridder = data;
  depth_cells_add (gridder->cells, points, count);
  map_error_add (gridder->error, points, count);
}

static void
fill_bands (Gridder *gridder, CellBox box, float *values)
{
  DepthGrid *grid = gridder->grid;
  gsize size = box.width * box.height;
  float errors[TILE_SIDE]; /* of a row of bins */

  for (guint row = 0; row < box.height; row++) {
    for (guint column = 0; column < box.width; column++, values++) {
      if (row % gridder->bin == 0 && column % gridder->bin == 0)
        errors[column / gridder->bin] = map_error_get (gridder->error, column / gridder->bin, row / gridder->bin);

      DepthCell cell = depth_cells_get (gridder->cells, column, row);
      float error = isnan (cell.depth) ? NAN : errors[column / gridder->bin];
      /* Carried along the slope, a depth can overshoot all soundings. */
      values[DEPTH * size] = CLAMP (cell.depth, gridder->cloud->least_depth, gridder->cloud->greatest_depth);
      values[COUNT * size] = cell.count;
      values[SPREAD * size] = cell.spread;
      values[ERROR * size] = error;

      grid->filled_cells += !isnan (cell.depth);
      grid->overlap_cells += !isnan (error);
      grid->error_sum += known_or (error, 0);
    }
  }
}

static gboolean
grid_tile (CellBox box, float *values, gpointer data, GError **error)
{
  Gridder *gridder = data;
  gsize size = box.width * box.height;

  if (tile_store_read (gridder->tiles, box, add_points, gridder)) {
    fill_bands (gridder, box, values);
    thumbnail_add (gridder->grid->depths, box, values + DEPTH * size);
    thumbnail_add (gridder->grid->errors, box, values + ERROR * size);
    depth_cells_reset (gridder->cells);
    map_error_reset (gridder->error);
  }
  return TRUE;
}

gboolean
depth_grid_check_size (const Cloud *cloud, Notes *notes)
{
  double tiles = ceil ((double) cloud->box.width / TILE_SIDE) * ceil ((double) cloud->box.height / TILE_SIDE);

  if (tiles > MOST_TILES)
    notes_fail (notes, NAV_ERROR_SETTING,
                "The grid would be %s by %s cells, which is too large. Give a --resolution of %s or more, or map "
                "the survey in parts.",
                text_count (cloud->box.width).text, text_count (cloud->box.height).text,
                text_number (round_step_up (1.1 * cloud->resolution * sqrt (tiles / MOST_TILES)), 3).text);
  return tiles <= MOST_TILES;
}

DepthGrid *
depth_grid_write (const Cloud *cloud, const char *path, Notes *notes)
{
  Gridder gridder = gridder_start (cloud, TRUE, path, notes);
  FloatRaster raster = {
    cloud->grid, cloud->box, { "depth", "count", "spread", "map_to_map_error" }, grid_tile, &gridder
  };
  GError *error = NULL;

  g_autoptr (OutputFile) file = output_file_new (path, &error);
  if (!file || !float_raster_write (&raster, file, &error) || !output_file_commit (file, &error))
    notes_take_error (notes, error);
  return gridder_end (&gridder, notes);
}

DepthGrid *
depth_grid_new_uncorrected (const Cloud *cloud, const char *near, Notes *notes)
{
  Gridder gridder = gridder_start (cloud, FALSE, near, notes);
  g_autoptr (GArray) boxes = tile_store_list (gridder.tiles);
  g_autofree float *values = g_new (float, (gsize) BANDS *TILE_SIDE *TILE_SIDE);

  for (guint i = 0; i < boxes->len; i++)
    grid_tile (g_array_index (boxes, CellBox, i), values, &gridder, NULL);
  return gridder_end (&gridder, notes);
}

void
depth_grid_free (DepthGrid *grid)
{
  thumbnail_free (grid->depths);
  thumbnail_free (grid->errors);
  g_free (grid);
}
