/* scan-slam: finds the track from a scanning sonar, without a prior map. */
#include "scan-slam.h"

#include "element.h"
#include "particle-properties.h"

static const Property properties[] = {
  { "method", PROPERTY_CHOICE, offsetof (ScanSlamOptions, method),
    "graph matches the scans to walls and piles, and closes loops; particles is Fula's method",
    .choices = "graph|particles" },
  PARTICLE_PROPERTIES (offsetof (ScanSlamOptions, particles)),
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return scan_slam_new (options, vehicle, notes);
}

const Element scan_slam_element = {
  .name = "scan-slam",
  .title = "Scanning sonar SLAM",
  .description = "Finds the track from a scanning sonar's beams, with or without navigation sensors, and adds its "
                 "points and revisions",
  .example = "scan-src location=scan.csv ! scan-slam ! octree-mapper location=map.bt",
  .base = subsea_filter_get_type,
  .options_size = sizeof (ScanSlamOptions),
  .defaults = &scan_slam_defaults,
  .properties = properties,
  .build = build,
};
