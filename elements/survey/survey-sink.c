/* survey-sink: side-scan SLAM, a surveyor's edits, and the package for the client. */
#include "../slam/slam-chain.h"
#include "../slam/slam-properties.h"
#include "bottom-edit.h"
#include "coverage-properties.h"
#include "detector.h"
#include "lake-properties.h"
#include "map-properties.h"
#include "prepare.h"
#include "survey-results.h"

typedef struct {
  SlamChainOptions chain;
  SurveyOptions survey;
} Options;

#define AT(member) offsetof (Options, member)

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, AT (chain.results.mosaic.location), "The folder for the package" },
  { "edits", PROPERTY_LOCATION, AT (survey.edits), "The file of edits that a survey's report has saved" },
  AREA_PROPERTY (AT (survey.area)),
  COVERAGE_PROPERTIES (AT (survey.coverage)),
  { "depth-map", PROPERTY_SWITCH, AT (survey.has_depth_map),
    "Chart the depths under the track, in the folder depth" },
  LAKE_PROPERTIES (AT (survey.depth)),
  SLAM_PROPERTIES (AT (chain.slam)),
  MAPPER_PROPERTIES (AT (chain.results.mapper)),
  MOSAIC_MEMORY_PROPERTY (AT (chain.results.mosaic.memory_mb)),
  { "invocation", PROPERTY_LOCATIONS, AT (survey.invocation),
    "The command's inputs and flags, for the record; subsea survey sets it" },
  { NULL },
};

static void
set_defaults (gpointer data)
{
  Options *options = data;
  slam_chain_set_defaults (&options->chain);
  options->survey.coverage = coverage_defaults;
  options->survey.has_depth_map = TRUE;
  options->survey.depth = lake_defaults;
}

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  SlamOptions slam = options->chain.slam;
  Stage *results =
      survey_results_new (&options->survey, &options->chain.results, (const char **) &slam.graph, notes);
  if (!results)
    return NULL;

  return stage_chain (prepare_pings (SUBSEA_PING_GEOREFERENCED | SUBSEA_PING_BOTTOM_TRACKED, notes),
                      bottom_edit_new (options->survey.edits, notes),
                      prepare_pings (SUBSEA_PING_NORMALIZED | SUBSEA_PING_GROUND_RANGE, notes),
                      detector_new (&detector_defaults, notes), sidescan_slam_new (&slam, vehicle, notes), results,
                      NULL);
}

const Element survey_sink_element = {
  .name = "survey-sink",
  .title = "Survey package",
  .description = "Does what slam-sink does, applies a surveyor's edits, and adds the coverage, a mosaic of each "
                 "line, a depth map, the contacts with lasting ids in six formats, their sheets, "
                 "and a record of the run",
  .example = "sss-src location=survey.xtf ! survey-sink location=package",
  .base = subsea_sink_get_type,
  .options_size = sizeof (Options),
  .set_defaults = set_defaults,
  .properties = properties,
  .build = build,
};
