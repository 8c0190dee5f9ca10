/* scan-sink: a dive with a scanning sonar in, its folder of results out. */
#include "element.h"
#include "scan-results.h"

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (ScanResultsOptions, location), "The folder for the results" },
  { "prior", PROPERTY_LOCATION, offsetof (ScanResultsOptions, mapper.prior),
    "A .bt file to start from, whose resolution and origin are kept" },
  { "resolution", PROPERTY_NUMBER, offsetof (ScanResultsOptions, mapper.resolution),
    "The width of a cell in metres", 0.005, 100 },
  { NULL },
};

static void
set_defaults (gpointer options)
{
  ((ScanResultsOptions *) options)->mapper = octree_mapper_defaults;
}

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return scan_results_new (options, vehicle, notes);
}

const Element scan_sink_element = {
  .name = "scan-sink",
  .title = "Scanning sonar results",
  .description = "Maps scan beams along the final track, and writes track.csv, map.bt, map.ply, plan.tif and "
                 "report.html into a folder",
  .example = "scan-src location=scan.csv ! scan-slam ! scan-sink location=results",
  .base = subsea_sink_get_type,
  .options_size = sizeof (ScanResultsOptions),
  .set_defaults = set_defaults,
  .properties = properties,
  .build = build,
  .reports_figures = TRUE,
};
