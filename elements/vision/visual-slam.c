/* visual-slam: corrects the track by what the camera saw twice. */
#include "visual-slam.h"

#include "element.h"

static const Property properties[] = {
  { "loops", PROPERTY_SWITCH, offsetof (VisualSlamOptions, closes_loops),
    "Match pictures with those of earlier passes, and not only with the one before" },
  { "sway", PROPERTY_NUMBER, offsetof (VisualSlamOptions, sway),
    "Metres by which a piece of the net moves between two passes", 0.001, 10 },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return visual_slam_new (options, vehicle, notes);
}

const Element visual_slam_element = {
  .name = "visual-slam",
  .title = "Visual SLAM along a net",
  .description = "Closes loops on keyframes, finds the camera's clock offset, and adds the corrected track, the "
                 "closures and a view for each keyframe",
  .example = "sim-src payload=camera pen-passes=1 pen-pass-length=2 ! keyframe-features ! eskf-filter ! "
             "visual-slam ! track-sink location=live.csv",
  .base = subsea_filter_get_type,
  .options_size = sizeof (VisualSlamOptions),
  .defaults = &visual_slam_defaults,
  .properties = properties,
  .build = build,
};
