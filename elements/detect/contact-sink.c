/* contact-sink: writes the objects that were found. */
#include "contact-merge.h"
#include "contact-writer.h"
#include "element.h"

typedef struct {
  char *location;
} Options;

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (Options, location),
    "The file to write: .geojson, .csv, .kml, .gpx, .gpkg or .dxf" },
  { NULL },
};

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  return stage_chain (contact_merge_new (notes), contact_writer_new (options->location, notes), NULL);
}

const Element contact_sink_element = {
  .name = "contact-sink",
  .title = "Contact writer",
  .description = "Writes the landmarks of SLAM, or else merges the detector's sightings, as GeoJSON, CSV, KML, "
                 "GPX, GeoPackage or DXF",
  .example = "sss-src location=survey.xtf ! landmark-detect ! contact-sink location=contacts.gpx",
  .base = subsea_sink_get_type,
  .options_size = sizeof (Options),
  .properties = properties,
  .build = build,
};
