/* The grid that a map is drawn on, and where a ping falls on it. */
#pragma once

#include "geodesy.h"

#include <subsea/record.h>

#define MOST_AREAS 16     /* that lie too far apart for one map */
#define LONGEST_LEAP 50e3 /* m from the rest; further, a position is wrong, or belongs on another map */

typedef struct _MapGrid MapGrid;

/* @crs must have an EPSG code; NULL is the UTM zone of the data. @resolution is in metres; 0 suits the first ping.
 */
MapGrid *map_grid_new (const char *crs, double resolution, GError **error);
void map_grid_free (MapGrid *grid);

/* Within a file, a leap that no vehicle can make starts another area. Between files, only a very long one does. */
void map_grid_start_file (MapGrid *grid);

/* The next ping is projected exactly, and those near it from there. */
void map_grid_drop_anchor (MapGrid *grid);

/* Columns and rows, in which a cell's centre is at whole numbers. */
typedef struct {
  SubseaGrid grid;
  double resolution;
  Vec2 cell;         /* of the ping's position */
  Vec2 north, east;  /* the step for a metre in each direction, with the grid's convergence and scale */
  guint32 area_name; /* unlike the grid's number, it does not depend on the areas that earlier files began */
} Placement;

/* FALSE if the CRS cannot hold the ping's position. */
gboolean map_grid_place (MapGrid *grid, const SubseaPing *ping, Placement *placement);

/* The step in columns and rows for a step north and east. */
static inline Vec2
placement_step (const Placement *placement, Vec2 metres)
{
  return vec2_add (vec2_scale (placement->north, metres.x), vec2_scale (placement->east, metres.y));
}
