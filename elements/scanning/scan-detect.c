/* scan-detect: finds the echoes in each scan beam. */
#include "element.h"
#include "scan-detector.h"

static const Property properties[] = {
  { "echo-sigmas", PROPERTY_NUMBER, offsetof (ScanDetectorOptions, threshold),
    "By how many sigmas of the noise an echo stands above the water before it", 1, 100 },
  { "min-range", PROPERTY_NUMBER, offsetof (ScanDetectorOptions, blind_range),
    "Metres within which echoes are the vehicle's own; the ringing is left out in any case", 0, 1000 },
  { "reflections", PROPERTY_SWITCH, offsetof (ScanDetectorOptions, keeps_multiples),
    "Keep the weaker echoes behind a strong one, which are mostly sound that has bounced" },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return scan_detector_new (options, notes);
}

const Element scan_detect_element = {
  .name = "scan-detect",
  .title = "Scan echo detector",
  .description = "Finds the surfaces in each beam of a scanning sonar, past the ringing, the noise and second "
                 "reflections",
  .example = "scan-src location=scan.csv ! scan-detect echo-sigmas=6 ! fakesink",
  .base = subsea_filter_get_type,
  .options_size = sizeof (ScanDetectorOptions),
  .defaults = &scan_detector_defaults,
  .properties = properties,
  .build = build,
};
