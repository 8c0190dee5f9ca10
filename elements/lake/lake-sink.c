/* lake-sink: pings with altitudes in, a folder with a depth grid, contours, the volume and a report out. */
#include "element.h"
#include "georeference.h"
#include "lake-results.h"
#include "pulse-compressor.h"

#define AT(member) offsetof (LakeOptions, member)

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, AT (location),
    "The folder for depth.tif, contours.geojson, volume.csv, soundings.csv, track.csv and report.html" },
  { "resolution", PROPERTY_NUMBER, AT (chart.resolution),
    "The size of the grid's cells in metres; 0 suits the spacing of the lines", 0, 10000 },
  { "crs", PROPERTY_TEXT, AT (chart.crs), "The map's CRS as an EPSG code; by default the UTM zone of the data" },
  { "shoreline", PROPERTY_LOCATION, AT (shoreline),
    "The water's edge, where the depth is 0, as polygons in GeoJSON, KML or KMZ; their holes are islands" },
  { "reach", PROPERTY_NUMBER, AT (chart.reach),
    "Metres from a single beam's sounding, beyond which no depth is given; 0 suits the spacing of the lines", 0,
    5000 },
  { "draft", PROPERTY_NUMBER, AT (draft), "Metres to add to each depth, for a transducer below the water line",
    -100, 100 },
  { "water-level", PROPERTY_NUMBER, AT (water_level),
    "Metres by which the water stood above the level that a single beam's chart is to show", -1000, 1000 },
  { "tide", PROPERTY_LOCATION, AT (tide), "A table of times and of the water's level above the chart's datum" },
  { "spike-sigmas", PROPERTY_NUMBER, AT (chart.spike_sigmas),
    "How many times the noise a sounding must lie from its neighbours to be false; 0 keeps all", 0, 1000 },
  { "contour-interval", PROPERTY_NUMBER, AT (chart.contour_interval),
    "Metres of depth between the contours of a single beam's chart; 0 suits the depths", 0, 1000 },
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
  Stage *results = lake_results_new (options, notes);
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
