/* The formats of an area. Each adds its polygons to @shapes as they stand in the file, and its errors leave out the
 * file's name. */
#pragma once

#include "notes.h"
#include "shape.h"

#define AREA_SIZE_LIMIT (4 << 20) /* bytes */
#define AREA_DEEPEST_NESTING 64

#define area_fail(error, ...) (g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, __VA_ARGS__), FALSE)

/* Sets @crs if the file names one. */
gboolean area_parse_geojson (const char *text, Shapes *shapes, char **crs, GError **error);
gboolean area_parse_kml (const char *text, Shapes *shapes, GError **error);

/* The bytes of the KML in a KMZ file. */
char *area_unpack_kmz (const char *path, gsize *size, GError **error);
