/* What the grids of depths and of coverage share: placing bare points on a map, and choosing one of its areas. */
#pragma once

#include "map-grid.h"

/* Finds a slip in these options before a survey is read. @crs may be NULL, and @resolution 0. */
gboolean placing_check_options (const char *crs, double resolution, GError **error);

/* As map_grid_place, but with a cell's top left corner at whole numbers. @map must have been given a resolution. */
gboolean placing_find_cell (MapGrid *map, gint64 time, GeoPoint point, Placement *placement);

/* The direction of true north, clockwise from up. */
static inline double
placement_north (const Placement *placement)
{
  return atan2 (placement->north.x, -placement->north.y);
}

/* In metres on the ground. */
static inline double
placement_cell_size (const Placement *placement)
{
  return 1 / sqrt (fabs (vec2_cross (placement->north, placement->east)));
}

/* Of places that lie too far apart for one map, it finds the one with the most points. Zero it to start. */
typedef struct {
  guint64 votes[MOST_AREAS];
  guint64 most;     /* of those */
  Placement chosen; /* the last in the area that has them */
} AreaVote;

/* Returns whether @placement is now the chosen one. */
gboolean area_vote_add (AreaVote *vote, const Placement *placement);
