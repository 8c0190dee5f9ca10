/* The work on polygons that GEOS does. */
#include "shape.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#define QUARTER_SEGMENTS 6 /* of a rounded corner */

typedef GEOSContextHandle_t Geos;
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (Geos, GEOS_finish_r, NULL)

static GEOSGeometry *
ring_to_geos (Geos geos, const Ring *ring)
{
  GEOSCoordSequence *sequence = GEOSCoordSeq_create_r (geos, ring->len + 1, 2);

  for (guint i = 0; i <= ring->len; i++) {
    Vec2 corner = ring_corners (ring)[i % ring->len];
    GEOSCoordSeq_setXY_r (geos, sequence, i, corner.x, corner.y);
  }
  return GEOSGeom_createLinearRing_r (geos, sequence);
}

/* Each ring must have three corners or more, all of them finite. */
static GEOSGeometry *
shape_to_geos (Geos geos, const Shape *shape)
{
  g_autofree GEOSGeometry **rings = g_new (GEOSGeometry *, shape->len);

  for (guint i = 0; i < shape->len; i++)
    rings[i] = ring_to_geos (geos, shape->pdata[i]);
  return GEOSGeom_createPolygon_r (geos, rings[0], rings + 1, shape->len - 1);
}

static void
add_ring (Geos geos, const GEOSGeometry *from, Shape *shape)
{
  const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r (geos, from);
  Ring *ring = g_array_set_size (shape_add_ring (shape), GEOSGeomGetNumPoints_r (geos, from) - 1);

  for (guint i = 0; i < ring->len; i++)
    GEOSCoordSeq_getXY_r (geos, sequence, i, &ring_corners (ring)[i].x, &ring_corners (ring)[i].y);
}

/* Frees @result, which is NULL if GEOS has failed, and @source. */
static Shapes *
take_polygons (Geos geos, GEOSGeometry *result, GEOSGeometry *source)
{
  Shapes *shapes = shapes_new ();

  for (int i = 0; result && i < GEOSGetNumGeometries_r (geos, result); i++) {
    const GEOSGeometry *polygon = GEOSGetGeometryN_r (geos, result, i);
    if (GEOSGeomTypeId_r (geos, polygon) != GEOS_POLYGON || GEOSisEmpty_r (geos, polygon))
      continue;

    Shape *shape = shape_new ();
    add_ring (geos, GEOSGetExteriorRing_r (geos, polygon), shape);
    for (int hole = 0; hole < GEOSGetNumInteriorRings_r (geos, polygon); hole++)
      add_ring (geos, GEOSGetInteriorRingN_r (geos, polygon, hole), shape);
    g_ptr_array_add (shapes, shape);
  }

  GEOSGeom_destroy_r (geos, result);
  GEOSGeom_destroy_r (geos, source);
  return shapes;
}

char *
shape_find_fault (const Shape *shape, Vec2 *where)
{
  g_auto (Geos) geos = GEOS_init_r ();
  GEOSGeometry *polygon = shape_to_geos (geos, shape), *place = NULL;
  char *reason = NULL;

  GEOSisValidDetail_r (geos, polygon, 0, &reason, &place);
  char *fault = g_strdup (reason);
  if (place && where) {
    GEOSGeomGetX_r (geos, place, &where->x);
    GEOSGeomGetY_r (geos, place, &where->y);
  }

  GEOSFree_r (geos, reason);
  GEOSGeom_destroy_r (geos, place);
  GEOSGeom_destroy_r (geos, polygon);
  return fault;
}

Shape *
shape_simplify (const Shape *shape, double tolerance)
{
  g_auto (Geos) geos = GEOS_init_r ();
  GEOSGeometry *polygon = shape_to_geos (geos, shape);
  g_autoptr (GPtrArray) simple =
      take_polygons (geos, GEOSTopologyPreserveSimplify_r (geos, polygon, tolerance), polygon);

  return g_ptr_array_ref (simple->len == 1 ? simple->pdata[0] : (Shape *) shape);
}

Shapes *
shapes_grow (const Shapes *shapes, double distance)
{
  g_auto (Geos) geos = GEOS_init_r ();
  g_autofree GEOSGeometry **polygons = g_new (GEOSGeometry *, shapes->len);

  for (guint i = 0; i < shapes->len; i++)
    polygons[i] = shape_to_geos (geos, shapes->pdata[i]);

  GEOSGeometry *all = GEOSGeom_createCollection_r (geos, GEOS_MULTIPOLYGON, polygons, shapes->len);
  return take_polygons (geos, GEOSBuffer_r (geos, all, distance, QUARTER_SEGMENTS), all);
}
