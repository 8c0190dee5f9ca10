/* Polygons with holes, and what GEOS does with them. */
#pragma once

#include "angle.h"
#include "bounds.h"
#include "markup.h"

/* The corners, as Vec2. The first is not repeated at the end. */
typedef GArray Ring;
/* Of Ring: the outline, and then its holes. */
typedef GPtrArray Shape;
/* Of Shape. */
typedef GPtrArray Shapes;

Shapes *shapes_new (void);
Shape *shape_new (void);
Ring *shape_add_ring (Shape *shape);

static inline Vec2 *
ring_corners (const Ring *ring)
{
  return (Vec2 *) (gpointer) ring->data;
}

/* The corner after the one at @index. */
static inline Vec2
ring_next (const Ring *ring, guint index)
{
  return ring_corners (ring)[(index + 1) % ring->len];
}

/* Positive if the ring turns from x toward y. */
double ring_signed_area (const Ring *ring);

Bounds shapes_bounds (const Shapes *shapes);

/* A copy with each corner moved, whose outline has a positive area and whose holes have a negative one. */
typedef Vec2 (*CornerFunc) (Vec2 corner, gconstpointer data);
Shape *shape_map (const Shape *shape, CornerFunc func, gconstpointer data);
Shapes *shapes_map (const Shapes *shapes, CornerFunc func, gconstpointer data);

/* Why it is no valid polygon, in the words of GEOS, or NULL if it is one. @where may be NULL. */
char *shape_find_fault (const Shape *shape, Vec2 *where);

/* With fewer corners, and edges that have moved by at most @tolerance. */
Shape *shape_simplify (const Shape *shape, double tolerance);

/* All that lies within @distance of them. */
Shapes *shapes_grow (const Shapes *shapes, double distance);

/* These append the coordinates of GeoJSON, for corners whose x is the longitude and y the latitude. */
void corner_append_json (Vec2 corner, GString *json);
void shape_append_json (const Shape *shape, GString *json);
void shapes_append_json (const Shapes *shapes, GString *json);

static inline GeoPoint
corner_to_place (Vec2 corner)
{
  return (GeoPoint){ radians (corner.y), radians (corner.x) };
}
