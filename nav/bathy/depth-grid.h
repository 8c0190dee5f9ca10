/* Grids a cloud a tile at a time, and keeps what a report needs of it. */
#pragma once

#include "cloud.h"
#include "relief.h"

typedef struct {
  Thumbnail *depths, *errors;
  guint64 filled_cells, overlap_cells;
  double error_sum; /* over the cells of the overlap */
} DepthGrid;

/* Grids the corrected cloud, and writes it to @path as a GeoTIFF. NULL after notes_fail. */
DepthGrid *depth_grid_write (const Cloud *cloud, const char *path, Notes *notes);

/* Grids the cloud as it was before SLAM. Scratch files are made beside @near. */
DepthGrid *depth_grid_new_uncorrected (const Cloud *cloud, const char *near, Notes *notes);
void depth_grid_free (DepthGrid *grid);

/* Fails unless the cloud's grid is of a size that can be written. */
gboolean depth_grid_check_size (const Cloud *cloud, Notes *notes);

/* NaN without overlap. */
static inline double
depth_grid_mean_error (const DepthGrid *grid)
{
  return grid->overlap_cells > 0 ? grid->error_sum / grid->overlap_cells : NAN;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DepthGrid, depth_grid_free)
