/* lake-sink: pings with altitudes in, a folder with a depth grid, contours, the volume and a report out. */
#include "element.h"
#include "georeference.h"
#include "lake-properties.h"
#include "map-properties.h"
#include "pulse-compressor.h"

#define AT(member) offsetof (LakeOptions, member)

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, AT (location),
    "The folder for depth.tif, contours.geojson, volume.csv, soundings.csv, track.csv and report.html" },
  { "resolution", PROPERTY_NUMBER, AT (chart.resolution),
    "The size of the grid's cells in metres; 0 suits the spacing of the lines", 0, 10000 },
  CRS_PROPERTY (AT (chart.crs)),
  LAKE_PROPERTIES (0),
  { "optional", PROPERTY_SWITCH, AT (is_optional), "If no ping has a depth, only warn" },
  { NULL },
};

static void
set_defaults (gpointer options)
{
  *(LakeOptions *) options = lake_defaults;
}

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  Stage *results = lake_results_new (options, NULL, notes);
  if (!results)
    return NULL;
  return stage_chain (georeference_new (&georeference_defaults, notes), pulse_compressor_new (NULL, notes), results,
                      NULL);
}

const Element lake_sink_element = {
  .name = "lake-sink",
  .title = "Single-beam chart",
  .description =
      "Maps the depths under the pings, without the false ones, and writes contours, the area and the volume",
  .example = "sss-src location=survey.xtf ! lake-sink location=lake",
  .base = subsea_sink_get_type,
  .options_size = sizeof (LakeOptions),
  .set_defaults = set_defaults,
  .properties = properties,
  .build = build,
};
