/* waterfall: pings in, scrolling video out. */
#include "element.h"
#include "prepare.h"
#include "video-output.h"
#include "waterfall-video.h"

static const Property properties[] = {
  { "width", PROPERTY_COUNT, offsetof (WaterfallVideoOptions, width), "Of the picture, in pixels", 16, 8192 },
  { "height", PROPERTY_COUNT, offsetof (WaterfallVideoOptions, height), "Of a video, in pixels, and so in pings",
    16, 8192 },
  { "palette", PROPERTY_CHOICE, offsetof (WaterfallVideoOptions, palette), "The colours", .choices = PALETTE_NAMES,
    .control = CONTROL_DIRECT },
  { "display-gain", PROPERTY_NUMBER, offsetof (WaterfallVideoOptions, display_gain),
    "Decibels by which a video is drawn brighter than its automatic tone", -40, 40, .control = CONTROL_DIRECT },
  { "range-marks", PROPERTY_SWITCH, offsetof (WaterfallVideoOptions, range_marks),
    "Dashed lines with their range, in a video", .control = CONTROL_DIRECT },
  { "bottom-line", PROPERTY_SWITCH, offsetof (WaterfallVideoOptions, bottom_line), "Draw the tracked bottom" },
  { "rate", PROPERTY_NUMBER, offsetof (WaterfallVideoOptions, rate),
    "Seconds of the recording in a second of video", 0.1, 10000 },
  { NULL },
};

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const WaterfallVideoOptions *options = data;
  Stage *video = waterfall_video_new (options, notes);
  return options->bottom_line ? stage_chain (prepare_pings (SUBSEA_PING_BOTTOM_TRACKED, notes), video, NULL)
                              : video;
}

static GstCaps *
get_output_caps (gconstpointer data)
{
  const WaterfallVideoOptions *options = data;
  return video_output_caps (options->width, options->height);
}

const Element waterfall_element = {
  .name = "waterfall",
  .title = "Waterfall video",
  .description = "Draws pings as video that scrolls down, with port on the left and the newest ping at the top",
  .example = "sss-src location=survey.xtf ! swath-normalize ! waterfall palette=copper rate=100 ! videoconvert ! "
             "fakesink",
  .base = subsea_filter_get_type,
  .options_size = sizeof (WaterfallVideoOptions),
  .defaults = &waterfall_video_defaults,
  .properties = properties,
  .build = build,
  .output_template = VIDEO_OUTPUT_CAPS ", width=[16, 8192], height=[16, 8192]",
  .get_output_caps = get_output_caps,
  .convert = video_output_convert,
};
