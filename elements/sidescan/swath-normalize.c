/* swath-normalize: evens out brightness from nadir to far range. */
#include "element.h"
#include "normalize.h"
#include "prepare.h"

static const Property properties[] = {
  { "method", PROPERTY_CHOICE, offsetof (NormalizeOptions, method),
    "The gain: learnt by angle and range over many pings, each ping's own spline, or a model of the beam",
    .choices = "learnt|spline|beam" },
  { "blind-zone", PROPERTY_CHOICE, offsetof (NormalizeOptions, blind_zone),
    "What is removed: the water column, or all that lies below the main lobe of the beam", .choices = "water|beam",
    .control = CONTROL_RECORDED },
  { "warm-up-pings", PROPERTY_COUNT, offsetof (NormalizeOptions, warm_up),
    "Pings that the first gain is learnt from, and that wait for it", 1, 100000 },
  { "memory-pings", PROPERTY_COUNT, offsetof (NormalizeOptions, memory), "Pings over which the learnt gain forgets",
    100, 1e9 },
  { "spline-p", PROPERTY_NUMBER, offsetof (NormalizeOptions, smoothing),
    "The spline's p: near 0 it is a straight line, and at 1 it follows every sample", 1e-12, 1 },
  { "even-gain", PROPERTY_SWITCH, offsetof (NormalizeOptions, evens_gain),
    "Undo steps in the sonar's own gain, inside files and between them" },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return stage_chain (prepare_pings (SUBSEA_PING_BOTTOM_TRACKED, notes), normalize_new (options, notes), NULL);
}

const Element swath_normalize_element = {
  .name = "swath-normalize",
  .title = "Swath normaliser",
  .description = "Gives ordinary seabed the same echo at every range, and removes the blind zone and roll stripes",
  .example = "sss-src location=survey.xtf ! swath-normalize method=spline ! waterfall-sink location=waterfall.png",
  .base = subsea_filter_get_type,
  .options_size = sizeof (NormalizeOptions),
  .defaults = &normalize_defaults,
  .properties = properties,
  .build = build,
};
