/* inspect-sink: the results of a net-pen inspection. */
#include "element.h"
#include "inspect-results.h"

#define AT(member) offsetof (InspectOptions, member)

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, AT (location),
    "The folder for track.csv, loops.csv, coverage.png and report.html" },
  { "from-bearing-deg", PROPERTY_DEGREES, AT (area.from),
    "The bearing from the pen's middle at which the area to cover starts; by default the area is what was seen", 0,
    360 },
  { "to-bearing-deg", PROPERTY_DEGREES, AT (area.to),
    "The bearing at which it ends, clockwise; 360 alone is all round", 0, 360 },
  { "min-depth", PROPERTY_NUMBER, AT (area.top), "The depth in metres at which the area to cover starts", 0, 300 },
  { "max-depth", PROPERTY_NUMBER, AT (area.bottom),
    "The depth in metres at which it ends; 0 takes the depths that were seen", 0, 300 },
  { "reach", PROPERTY_NUMBER, AT (reach), "Metres from the camera, beyond which the net does not count as seen",
    0.5, 20 },
  { "resolution", PROPERTY_NUMBER, AT (resolution),
    "The size of the picture's pixels in metres; a large net gets coarser ones", 0.001, 1 },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return inspect_results_new (options, vehicle, notes);
}

const Element inspect_sink_element = {
  .name = "inspect-sink",
  .title = "Net inspection results",
  .description = "Writes the track, the loop closures, the unrolled net with its unseen parts marked, and a report",
  .example = "sim-src payload=camera pen-passes=1 pen-pass-length=2 ! keyframe-features ! eskf-filter ! "
             "visual-slam ! inspect-sink location=results",
  .base = subsea_sink_get_type,
  .options_size = sizeof (InspectOptions),
  .defaults = &inspect_defaults,
  .properties = properties,
  .build = build,
  .reports_figures = TRUE,
};
