/* Lines of equal depth on a grid. */
#pragma once

#include "vec2.h"

#include <glib.h>

typedef struct {
  double depth;
  GArray *points; /* of Vec2, in cells from the grid's corner. A closed line ends with its first */
} Contour;

/* Of Contour, the shallowest first: the lines at each multiple of @interval but 0. Empty cells are NaN. */
GArray *contours_trace (const float *depths, int width, int height, double interval);
