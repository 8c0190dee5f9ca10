/* coverage-sink: counts the good looks at each cell, and writes the gaps and lines that would fill them. */
#include "coverage-properties.h"
#include "coverage-writer.h"
#include "element.h"
#include "map-properties.h"
#include "prepare.h"

#define AT(member) offsetof (CoverageWriterOptions, member)

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, AT (location), "The folder for coverage.tif, gaps.geojson and fill-lines.gpx" },
  AREA_PROPERTY (AT (area)),
  COVERAGE_PROPERTIES (AT (coverage)),
  { "resolution", PROPERTY_NUMBER, AT (coverage.resolution),
    "The size of the cells in metres; 0 suits the sonar's range", 0, 1000 },
  CRS_PROPERTY (AT (coverage.crs)),
  { NULL },
};

static void
set_defaults (gpointer options)
{
  ((CoverageWriterOptions *) options)->coverage = coverage_defaults;
}

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return stage_chain (prepare_pings (PING_READY, notes), coverage_writer_new (options, notes), NULL);
}

const Element coverage_sink_element = {
  .name = "coverage-sink",
  .title = "Coverage writer",
  .description = "Counts the passes that saw each cell well, and writes them with the gaps and with lines that "
                 "would fill those",
  .example = "sss-src location=survey.xtf ! coverage-sink location=coverage",
  .base = subsea_sink_get_type,
  .options_size = sizeof (CoverageWriterOptions),
  .set_defaults = set_defaults,
  .properties = properties,
  .build = build,
};
