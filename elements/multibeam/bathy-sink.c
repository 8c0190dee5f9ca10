/* bathy-sink: soundings in, a folder with a depth grid, the points, the track and a report out. */
#include "bathy-results.h"
#include "beam-detect.h"
#include "element.h"
#include "georeference.h"
#include "map-properties.h"
#include "sounding-datum.h"
#include "spike-filter.h"

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (BathyOptions, location),
    "The folder for depth.tif, soundings.ply, soundings.xyz, track.csv and report.html" },
  { "resolution", PROPERTY_NUMBER, offsetof (BathyOptions, resolution),
    "The size of the grid's cells in metres; 0 suits the spacing of the soundings", 0, 10000 },
  CRS_PROPERTY (offsetof (BathyOptions, crs)),
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  Stage *results = bathy_results_new (options, notes);
  if (!results)
    return NULL;
  return stage_chain (
      beam_detect_new (&beam_detect_defaults, notes), georeference_new (&georeference_defaults, notes),
      sounding_datum_new (&(DatumOptions){ 0 }, notes), spike_filter_new (&spike_defaults, notes), results, NULL);
}

const Element bathy_sink_element = {
  .name = "bathy-sink",
  .title = "Bathymetry results",
  .description =
      "Grids soundings along the final track of submap-slam, if there is one, and writes them with a report",
  .example = "multibeam-src location=soundings.csv ! bathy-sink location=bathymetry",
  .base = subsea_sink_get_type,
  .options_size = sizeof (BathyOptions),
  .properties = properties,
  .build = build,
};
