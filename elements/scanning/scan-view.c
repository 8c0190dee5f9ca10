/* scan-view: scan beams in, the round picture as video out. */
#include "element.h"
#include "polar-properties.h"
#include "scan-detector.h"
#include "video-output.h"

static const Property properties[] = {
  POLAR_PROPERTIES (CONTROL_DIRECT),
  { "rate", PROPERTY_NUMBER, offsetof (ScanViewOptions, rate), "Seconds of the recording in a second of video", 0.1,
    10000 },
  { NULL },
};

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const ScanViewOptions *options = data;
  Stage *video = scan_video_new (options, notes);
  return options->picture.shows_echoes
             ? stage_chain (scan_detector_new (&scan_detector_defaults, notes), video, NULL)
             : video;
}

static GstCaps *
get_output_caps (gconstpointer data)
{
  int size = ((const ScanViewOptions *) data)->picture.size;
  return video_output_caps (size, size);
}

const Element scan_view_element = {
  .name = "scan-view",
  .title = "Scanning sonar video",
  .description = "Draws scan beams as a round picture in video, with the bow at the top",
  .example = "scan-src location=scan.csv ! scan-view size=200 rate=10 ! videoconvert ! fakesink",
  .base = subsea_filter_get_type,
  .options_size = sizeof (ScanViewOptions),
  .defaults = &scan_view_defaults,
  .properties = properties,
  .build = build,
  .output_template = VIDEO_OUTPUT_CAPS ", width=[16, 4096], height=[16, 4096]",
  .get_output_caps = get_output_caps,
  .convert = video_output_convert,
};
