/* scan-view-sink: writes a scanning sonar's last sweep as a PNG. */
#include "element.h"
#include "polar-properties.h"
#include "scan-detector.h"

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (ScanViewOptions, location), "The picture to write" },
  POLAR_PROPERTIES (CONTROL_NONE),
  { NULL },
};

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const ScanViewOptions *options = data;
  Stage *still = scan_still_new (options, notes);
  return options->picture.shows_echoes
             ? stage_chain (scan_detector_new (&scan_detector_defaults, notes), still, NULL)
             : still;
}

const Element scan_view_sink_element = {
  .name = "scan-view-sink",
  .title = "Scanning sonar picture",
  .description = "Writes the last beam at each bearing as a round picture in a PNG, with the bow at the top",
  .example = "scan-src location=scan.csv ! scan-view-sink location=sweep.png size=200 echoes=true",
  .base = subsea_sink_get_type,
  .options_size = sizeof (ScanViewOptions),
  .defaults = &scan_view_defaults,
  .properties = properties,
  .build = build,
};
