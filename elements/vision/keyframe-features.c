/* keyframe-features: video in, keyframes with their features out. */
#include "keyframe-features.h"

#include "element.h"
#include "frame-filter.h"
#include "vehicle-values.h"

typedef struct {
  KeyframeOptions keyframes;
  char *start_time;
} Options;

static const Property properties[] = {
  { "start-time", PROPERTY_TEXT, offsetof (Options, start_time),
    "Of the video's first frame, in Unix seconds or ISO 8601, in place of the vehicle file's" },
  { "interval", PROPERTY_NUMBER, offsetof (Options, keyframes.interval), "Seconds between keyframes", 0.1, 10 },
  { "feature-width", PROPERTY_COUNT, offsetof (Options, keyframes.sift.width),
    "Look for features in a copy of the frame that is at most this many pixels wide", 64, 4096 },
  { "min-contrast", PROPERTY_NUMBER, offsetof (Options, keyframes.sift.contrast),
    "Of the faintest feature, as a share of white", 0, 1 },
  { NULL },
};

static void
set_defaults (gpointer options)
{
  ((Options *) options)->keyframes = keyframe_defaults;
}

static Stage *
build_for (GstElement *element, gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  gint64 start_time = vehicle->camera.start_time > 0 ? vehicle->camera.start_time : FRAME_NO_TIME;
  g_autofree char *problem = options->start_time ? read_time (NULL, options->start_time, &start_time) : NULL;

  if (problem)
    notes_fail (notes, NAV_ERROR_SETTING, "--start-time %s", problem);
  frame_filter_set_clock (element, start_time, options->keyframes.interval);
  return keyframe_features_new (&options->keyframes, vehicle, notes);
}

const Element keyframe_features_element = {
  .name = "keyframe-features",
  .title = "Keyframes and their features",
  .description = "Stamps video onto the mission's clock, and turns it into keyframes: a JPEG each, and the SIFT "
                 "features that persist",
  .example = "videotestsrc num-buffers=2 ! keyframe-features start-time=2024-06-20T10:00:00Z ! mission-sink "
             "location=keyframes.mcap",
  .base = frame_filter_get_type,
  .options_size = sizeof (Options),
  .set_defaults = set_defaults,
  .properties = properties,
  .build_for = build_for,
};
