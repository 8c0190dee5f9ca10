/* How much of the net was seen, and where the gaps are. */
#pragma once

#include "net-surface.h"

/* The part of the net that should have been seen. */
typedef struct {
  double from, to;    /* bearings from the pen's axis, clockwise; if they are equal, those that were seen */
  double top, bottom; /* depths; with a bottom of 0, those that were seen */
} NetArea;

typedef struct {
  double from, to, top, bottom; /* around it; across the seam of a whole pen, past the grid's edge */
  double area;                  /* m², on the unrolled net */
} NetGap;

typedef struct {
  NetGrid grid;        /* of the area */
  double share;        /* of the area that was seen */
  double circle_share; /* of the net all round the pen, between the area's depths */
  GArray *gaps;        /* of NetGap, the largest first */
} NetCoverage;

NetCoverage *net_coverage_new (const NetSurface *surface, const GArray *photos, NetArea wanted);
void net_coverage_free (NetCoverage *coverage);

static inline double
net_grid_span (const NetGrid *grid)
{
  return grid->width * grid->bearing_step;
}

static inline gboolean
net_grid_is_closed (const NetGrid *grid)
{
  return net_grid_span (grid) > 2 * G_PI - grid->bearing_step / 2;
}

static inline double
net_grid_bottom (const NetGrid *grid)
{
  return grid->top + grid->height * grid->cell;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (NetCoverage, net_coverage_free)
