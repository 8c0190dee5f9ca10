/* What the readers and writers of GeoJSON, GPX and KML share. */
#pragma once

#include <string.h>

#define GEOJSON_HEAD "{\"type\":\"FeatureCollection\",\"features\":["

#define XML_HEAD "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
#define GPX_HEAD XML_HEAD "<gpx version=\"1.1\" creator=\"Subsea\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n"
#define KML_HEAD XML_HEAD "<kml xmlns=\"http://www.opengis.net/kml/2.2\">\n"

/* An element's @name without its namespace. */
static inline const char *
xml_local_name (const char *name)
{
  const char *colon = strchr (name, ':');
  return colon ? colon + 1 : name;
}
