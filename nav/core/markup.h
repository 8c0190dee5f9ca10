/* What the readers and writers of GeoJSON, GPX and KML share. Texts are UTF-8, and stay text whatever they hold. */
#pragma once

#include "geodesy.h"

#include <glib.h>
#include <stdio.h>
#include <string.h>

#define DEGREE_DECIMALS 8 /* of a latitude or a longitude: a millimetre */

#define GEOJSON_HEAD "{\"type\":\"FeatureCollection\",\"features\":["
#define GEOJSON_TAIL "\n]}\n"

/* @index counts the features before it, and @geometry is a type such as "Point". Write its coordinates next. */
void geojson_begin_feature (FILE *stream, guint64 index, const char *geometry);

/* @format gives the members of its properties, without their braces. */
void geojson_end_feature (FILE *stream, const char *format, ...) G_GNUC_PRINTF (2, 3);

#define XML_HEAD "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

void xml_put_text (FILE *stream, const char *text);

/* An element's @name without its namespace. */
static inline const char *
xml_local_name (const char *name)
{
  const char *colon = strchr (name, ':');
  return colon ? colon + 1 : name;
}

#define GPX_HEAD XML_HEAD "<gpx version=\"1.1\" creator=\"Subsea\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n"
#define GPX_TAIL "</gpx>\n"

/* Opens the element @tag, which is "wpt", "rtept" or "trkpt". */
void gpx_begin_point (FILE *stream, const char *tag, GeoPoint point, int decimals);

#define KML_HEAD XML_HEAD "<kml xmlns=\"http://www.opengis.net/kml/2.2\">\n"
#define KML_TAIL "</kml>\n"

void kml_put_text (FILE *stream, const char *text);
void kml_begin_placemark (FILE *stream, const char *name);
