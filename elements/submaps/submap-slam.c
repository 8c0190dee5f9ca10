/* submap-slam: corrects the track by where a multibeam's swaths overlap. */
#include "submap-slam.h"

#include "element.h"
#include "spike-filter.h"

static const Property properties[] = {
  { "correct-track", PROPERTY_SWITCH, offsetof (SubmapSlamOptions, correct_track),
    "Correct the track; without this, only the head's roll and pitch are found" },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return stage_chain (spike_filter_new (&spike_defaults, notes),
                      submap_builder_new (&builder_defaults, vehicle, notes),
                      submap_slam_new (options, vehicle, notes), NULL);
}

const Element submap_slam_element = {
  .name = "submap-slam",
  .title = "Sub-map SLAM",
  .description = "Registers overlapping sub-maps, and adds the corrected track, the links and the head's offsets",
  .example = "sim-src payload=multibeam ! submap-slam ! track-sink location=live.csv",
  .base = subsea_filter_get_type,
  .options_size = sizeof (SubmapSlamOptions),
  .defaults = &submap_slam_defaults,
  .properties = properties,
  .build = build,
};
