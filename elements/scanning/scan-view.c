/* scan-view: scan beams in, the round picture as video out. */
#include "element.h"
#include "polar-properties.h"
#include "scan-detector.h"

#if G_BYTE_ORDER == G_LITTLE_ENDIAN
#define VIDEO_CAPS "video/x-raw, format=BGRx, framerate=" G_STRINGIFY (SCAN_VIEW_FRAME_RATE) "/1"
#else
#define VIDEO_CAPS "video/x-raw, format=xRGB, framerate=" G_STRINGIFY (SCAN_VIEW_FRAME_RATE) "/1"
#endif

static const Property properties[] = {
  POLAR_PROPERTIES (CONTROL_DIRECT),
  { "rate", PROPERTY_NUMBER, offsetof (ScanViewOptions, speed), "Seconds of the recording in a second of video",
    0.1, 10000 },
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
  GstCaps *caps = gst_caps_from_string (VIDEO_CAPS ", pixel-aspect-ratio=1/1");

  gst_caps_set_simple (caps, "width", G_TYPE_INT, size, "height", G_TYPE_INT, size, NULL);
  return caps;
}

static GstBuffer *
convert (gconstpointer data, const SubseaRecord *record)
{
  gsize size = ((const ScanViewOptions *) data)->picture.size;
  const ScanViewFrame *frame = (const ScanViewFrame *) record;
  GstBuffer *buffer = gst_buffer_new_memdup (frame->pixels, sizeof (guint32) * size * size);

  GST_BUFFER_DURATION (buffer) = GST_SECOND / SCAN_VIEW_FRAME_RATE;
  GST_BUFFER_PTS (buffer) = frame->number * GST_BUFFER_DURATION (buffer);
  return buffer;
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
  .output_template = VIDEO_CAPS ", width=[16, 4096], height=[16, 4096]",
  .get_output_caps = get_output_caps,
  .convert = convert,
};
