/* The number of good looks at each cell of a map. */
#pragma once

#include "canvas.h"
#include "looks.h"
#include "projection.h"
#include "shape.h"

/* Its points are columns and rows from the top left corner of its box. */
typedef struct {
  SubseaGrid cells;
  CellBox box;
  Projection *projection;
  double longitude;  /* degrees, of somewhere in it, so that longitudes can count on across the date line */
  double resolution; /* m in the CRS */
  double cell_size;  /* m on the ground */
  double range;      /* the sonar's usual one, in cells */
  gboolean is_coarsened;
  Vec2 course; /* the direction in which most lines run, one way or the other */
  Vec2 end;    /* of the track */

  guint8 *counts; /* row by row */
  guint8 *inside; /* 1 for the cells of the area; NULL until that is set */
} CountGrid;

typedef struct {
  const char *crs;
  double resolution; /* 0 suits the range */
  double range;      /* the sonar's usual one, in metres */
  guint most_cells;
  const Shapes *area; /* in degrees, for the grid to hold; may be NULL */
} GridRequest;

/* There must be a look. */
CountGrid *count_grid_new (const Looks *looks, GridRequest request, GError **error);
void count_grid_free (CountGrid *grid);

/* The cells around @bounds, and @margin more on each side, if a cell is @factor of their units wide. */
CellBox count_grid_find_box (Bounds bounds, double factor, int margin);

/* The size in metres, @least or else a round one, at which those cells are few enough. @unit is that of @bounds. */
double count_grid_fit_cells (Bounds bounds, double unit, int margin, double least, double most_cells);

/* These are CornerFuncs of a grid, between points and longitudes and latitudes in degrees. A place that the CRS
 * cannot hold gives NaN. */
Vec2 count_grid_from_degrees (Vec2 corner, gconstpointer data);
Vec2 count_grid_to_degrees (Vec2 point, gconstpointer data);

/* @shapes are in points, as shape_map leaves them, and may overlap. */
void count_grid_set_area (CountGrid *grid, const Shapes *shapes);

gboolean count_grid_is_inside (const CountGrid *grid, Vec2 point);

static inline gsize
count_grid_size (const CountGrid *grid)
{
  return grid->box.width * grid->box.height;
}
