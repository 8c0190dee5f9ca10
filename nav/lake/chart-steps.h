/* The steps of depth_chart_new, in their order. */
#pragma once

#include "depth-chart.h"

#define USUAL_LINE_SPACING 20.0 /* m; what a lone line is mapped with */

/* Chooses the grid, and places the plumbs on it. FALSE after notes_fail. */
gboolean chart_lay_out (DepthChart *chart, const ChartOptions *options, Notes *notes);

/* Marks the water's cells, and the plumbs on land. FALSE after notes_fail. */
gboolean chart_set_shore (DepthChart *chart, const Area *shoreline, Notes *notes);
void chart_move_shore (DepthChart *chart, Vec2 step);

/* Sets the depths and the distances, and marks the plumbs that do not fit. */
void chart_fit_surface (DepthChart *chart, double sigmas);

/* Shrinks the grid to the cells that have depths. FALSE if there are none. */
gboolean chart_crop (DepthChart *chart);

static inline gsize
chart_cell_at (const DepthChart *chart, Vec2 place)
{
  return (gsize) place.y * chart->grid->box.width + (gsize) place.x;
}
