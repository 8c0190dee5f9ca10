/* turn-detect: flags or trims the pings of turns. */
#include "element.h"
#include "prepare.h"
#include "turns.h"

static const Property properties[] = {
  { "turn-rate-deg", PROPERTY_DEGREES, offsetof (TurnOptions, rate),
    "Degrees a second, kept up for some seconds, that make a turn", 0.01, 180 },
  { "trim", PROPERTY_CHOICE, offsetof (TurnOptions, trim),
    "What is left out in turns: nothing, the echoes but not the track, or the whole pings",
    .choices = "none|echoes|pings" },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return stage_chain (prepare_pings (SUBSEA_PING_GEOREFERENCED, notes), turns_new (options, notes), NULL);
}

const Element turn_detect_element = {
  .name = "turn-detect",
  .title = "Turn detector",
  .description = "Flags the pings that were made in turns, and can leave them out",
  .example =
      "sss-src location=survey.xtf ! turn-detect trim=pings ! cartesian-mapper ! geotiff-sink location=map.tif",
  .base = subsea_filter_get_type,
  .options_size = sizeof (TurnOptions),
  .defaults = &turn_defaults,
  .properties = properties,
  .build = build,
};
