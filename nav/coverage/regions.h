/* The connected cells of a grid that have certain counts, as polygons. */
#pragma once

#include "count-grid.h"

#define REGION_TOLERANCE 0.7 /* cells; simplifying by so much takes the stairs out of a slanting edge */

/* The cells of a row from @first to before @end. */
typedef struct {
  int row, first, end;
} CellRun;

typedef struct {
  Shape *shape; /* valid, in the grid's points */
  GArray *runs; /* of CellRun */
  guint64 cells;
} Region;

/* Of Region, the largest first: the cells whose count is from @least to @most, and that lie inside the area if one
 * is set. Regions of fewer than @fewest_cells are left out. */
GPtrArray *regions_find (const CountGrid *grid, guint8 least, guint8 most, double fewest_cells);
