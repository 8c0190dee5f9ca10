/* eskf-filter: navigation sensors in, a track with its uncertainty out. */
#include "element.h"
#include "navigation.h"

#include <subsea/merge.h>

#define AT(member) offsetof (NavigationOptions, member)

static const Property properties[] = {
  { "smooth", PROPERTY_SWITCH, AT (smooth),
    "Improve each pose with later readings too; nothing comes out until the logs end" },
  { "track-rate", PROPERTY_NUMBER, AT (track_rate), "Track points a second", 0.5, 200 },
  { "gate-sigmas", PROPERTY_NUMBER, AT (gate), "Leave out readings that are more than this many sigmas off", 2,
    30 },
  { "speed-walk", PROPERTY_NUMBER, AT (speed_walk),
    "Without an IMU: how much the speed changes in a second, in m/s", 1e-4, 10 },
  { "rate-walk", PROPERTY_NUMBER, AT (rate_walk),
    "Without an IMU: how much the rate of turn changes in a second, in rad/s", 1e-4, 10 },
  { "optional", PROPERTY_SWITCH, AT (is_optional),
    "Let pings keep their own poses, and do not fail, if no sensor to navigate by turns up" },
  { NULL },
};

static void
set_defaults (gpointer options)
{
  *(NavigationOptions *) options = NAVIGATION_DEFAULTS;
}

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return navigation_new (vehicle, options, notes);
}

const Element eskf_filter_element = {
  .name = "eskf-filter",
  .title = "Navigation filter",
  .description =
      "Merges IMU, DVL, depth, attitude and fixes into a track with its uncertainty, and gives each ping "
      "its pose",
  .example = "sim-src ! eskf-filter smooth=true ! track-sink location=track.csv",
  .base = subsea_merge_get_type,
  .options_size = sizeof (NavigationOptions),
  .set_defaults = set_defaults,
  .properties = properties,
  .build = build,
};
