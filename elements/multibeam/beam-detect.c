/* beam-detect: from each beam's amplitudes to a sounding. */
#include "beam-detect.h"
#include "element.h"

static const Property properties[] = {
  { "min-range", PROPERTY_NUMBER, offsetof (BeamDetectOptions, min_range),
    "Metres from the head within which echoes in the water column are not the seabed", 0, 10000 },
  { "threshold", PROPERTY_NUMBER, offsetof (BeamDetectOptions, threshold),
    "The share of a ping's strongest echo that a beam must reach; it is lowered if too few do", 0, 1 },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return beam_detect_new (options, notes);
}

const Element beam_detect_element = {
  .name = "beam-detect",
  .title = "Multibeam bottom detection",
  .description = "Turns the amplitudes along each beam into a sounding with the length of its echo",
  .example = "multibeam-src location=soundings.csv ! beam-detect ! bathy-sink location=bathymetry",
  .base = subsea_filter_get_type,
  .options_size = sizeof (BeamDetectOptions),
  .defaults = &beam_detect_defaults,
  .properties = properties,
  .build = build,
};
