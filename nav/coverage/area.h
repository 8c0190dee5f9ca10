/* The area that a survey was to cover. */
#pragma once

#include "geodesy.h"
#include "shape.h"

typedef struct {
  char *name;     /* of its file, for messages */
  Shapes *shapes; /* valid, but they may overlap. x is the longitude and y the latitude, in degrees */
  Bounds bounds;
} Area;

/* Reads the polygons of a GeoJSON, KML or KMZ file. */
Area *area_read (const char *location, GError **error);
void area_free (Area *area);

/* Metres from @place to the box around the area. */
double area_distance (const Area *area, GeoPoint place);

/* Fails, and names the likely cause, if that is more than @reach. */
gboolean area_check_near (const Area *area, GeoPoint place, double reach, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Area, area_free)
