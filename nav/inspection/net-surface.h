/* The shape of the net: its level distance from the pen's upright axis, by bearing and depth.
 *
 * Each photo tells the plane of the net before it, and the surface blends those. So the pen need not be round, and
 * its bottom may be a cone. */
#pragma once

#include "album.h"

/* A piece of the unrolled net. Columns run clockwise, as seen from inside, and rows run down. */
typedef struct {
  double first_bearing, bearing_step; /* of the left edge, and of a column */
  double top, cell;                   /* the depth of the upper edge, and the height of a row */
  int width, height;
} NetGrid;

typedef struct {
  Vec2 axis;
  double radius; /* of the circle that suits it best, on which the cells of a grid are square */
  double reach;
  NetGrid grid;     /* all round, from the surface to below the deepest photo */
  float *distances; /* in each cell of that; NaN out of reach of all photos */
} NetSurface;

/* The camera sees the net to @reach metres. */
NetSurface *net_surface_new (const GArray *photos, double reach);
void net_surface_free (NetSurface *surface);

/* A grid for @span radians from @first_bearing, between two depths, whose cells are about @cell metres. */
NetGrid net_surface_make_grid (const NetSurface *surface, double first_bearing, double span, double top,
                               double bottom, double cell);

/* The bearing and the depth of the middle of @photo's picture. */
Vec2 net_surface_find_aim (const NetSurface *surface, const Photo *photo);

/* Calls @func for each cell of @grid that @photo shows, with the pixel where it does and the range to it. */
typedef void (*NetLookFunc) (gsize cell, Vec2 pixel, double range, gpointer data);
void net_surface_look (const NetSurface *surface, const Photo *photo, const NetGrid *grid, NetLookFunc func,
                       gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (NetSurface, net_surface_free)
