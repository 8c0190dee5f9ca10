/* A filter that takes video as well as records. It stands before the pad functions of its base class. */
#include "frame-filter.h"

#include "keyframe-features.h"

#include <gst/video/video.h>

#define MOST_SIDE 960 /* pixels; larger video is shrunk by a whole factor, to keep JPEGs small */
#define LONGEST_VIDEO (1000000 * GST_SECOND) /* a later time stamp is damage */

typedef struct {
  SubseaFilter filter;
  GstPadChainFunction chain_records;
  GstPadEventFunction handle_record_event;

  gint64 start_time;
  gboolean has_start_time; /* atomic, since what is downstream starts first and may ask at any time */
  double interval;
  gint64 last_time; /* of a frame that was due */

  /* Only for video. */
  GstVideoConverter *converter;
  GstVideoInfo video, picture;
  guint reduction;
  GstSegment segment;
  gboolean has_origin, is_live;
  gint64 origin; /* the mission's time at a running time of zero */
} SubseaFrameFilter;

typedef SubseaFilterClass SubseaFrameFilterClass;

G_DEFINE_ABSTRACT_TYPE (SubseaFrameFilter, frame_filter, SUBSEA_TYPE_FILTER)

void
frame_filter_set_clock (GstElement *element, gint64 start_time, double interval)
{
  SubseaFrameFilter *self = (SubseaFrameFilter *) element;

  self->start_time = start_time;
  g_atomic_int_set (&self->has_start_time, start_time != FRAME_NO_TIME);
  self->interval = interval;
  self->last_time = FRAME_NO_TIME;
  self->has_origin = FALSE;
}

static gboolean
is_upstream_live (GstPad *pad)
{
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  gboolean is_live = FALSE;

  if (gst_pad_peer_query (pad, query))
    gst_query_parse_latency (query, &is_live, NULL, NULL);
  return is_live;
}

static void
find_origin (SubseaFrameFilter *self, GstPad *pad, GstClockTime first)
{
  GstClockTime now = gst_element_get_current_running_time (GST_ELEMENT (self));

  self->is_live = is_upstream_live (pad);
  self->has_origin = self->start_time != FRAME_NO_TIME || self->is_live;
  if (self->start_time != FRAME_NO_TIME)
    self->origin = self->start_time - (gint64) first;
  else
    self->origin = g_get_real_time () * GST_USECOND - (gint64) (GST_CLOCK_TIME_IS_VALID (now) ? now : first);
}

/* NULL if @buffer does not hold what its caps say. */
static SubseaFrame *
convert (SubseaFrameFilter *self, GstBuffer *buffer, gint64 time)
{
  GstVideoFrame from, to;
  if (!gst_video_frame_map (&from, &self->video, buffer, GST_MAP_READ))
    return NULL;

  SubseaFrame *frame = frame_new (time, self->picture.width, self->picture.height);
  g_autoptr (GstBuffer) pixels = gst_buffer_new_wrapped_full (0, subsea_frame_pixels (frame), self->picture.size, 0,
                                                              self->picture.size, NULL, NULL);

  frame->reduction = self->reduction;
  if (gst_video_frame_map (&to, &self->picture, pixels, GST_MAP_WRITE)) {
    gst_video_converter_frame (self->converter, &from, &to);
    gst_video_frame_unmap (&to);
  }
  gst_video_frame_unmap (&from);
  return frame;
}

/* Live, a frame that is not due becomes a heartbeat, so that a merge need not wait for the next keyframe. */
static SubseaRecord *
record_for (SubseaFrameFilter *self, GstPad *pad, GstBuffer *buffer)
{
  GstClockTime running = gst_segment_to_running_time (&self->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer));
  if (running > LONGEST_VIDEO)
    return NULL;
  if (!self->has_origin)
    find_origin (self, pad, running);

  gint64 time = self->has_origin ? MAX (self->origin + (gint64) running, 0) : FRAME_NO_TIME;
  if (keyframe_is_due (time, self->last_time, self->interval)) {
    self->last_time = time;
    return (SubseaRecord *) convert (self, buffer, time);
  }

  SubseaRecord heartbeat = { sizeof heartbeat, SUBSEA_KIND_HEARTBEAT, .time = time };
  return self->is_live ? g_memdup2 (&heartbeat, sizeof heartbeat) : NULL;
}

static GstFlowReturn
chain (GstPad *pad, GstObject *element, GstBuffer *buffer)
{
  SubseaFrameFilter *self = (SubseaFrameFilter *) element;
  if (!self->converter)
    return self->chain_records (pad, element, buffer);

  g_autoptr (GstBuffer) video = buffer;
  SubseaRecord *record = self->segment.format == GST_FORMAT_TIME ? record_for (self, pad, video) : NULL;
  if (!record)
    return GST_FLOW_OK;

  GstBuffer *records = gst_buffer_new_wrapped (record, record->size);
  GST_BUFFER_PTS (records) = GST_BUFFER_PTS (video);
  return self->chain_records (pad, element, records);
}

static void
set_caps (SubseaFrameFilter *self, const GstCaps *caps)
{
  g_clear_pointer (&self->converter, gst_video_converter_free);
  if (!gst_structure_has_name (gst_caps_get_structure (caps, 0), "video/x-raw") ||
      !gst_video_info_from_caps (&self->video, caps))
    return;

  int reduction = (MAX (self->video.width, self->video.height) + MOST_SIDE - 1) / MOST_SIDE;
  int width = self->video.width / reduction, height = self->video.height / reduction;
  GstStructure *whole_pixels =
      gst_structure_new ("options", GST_VIDEO_CONVERTER_OPT_SRC_WIDTH, G_TYPE_INT, width * reduction,
                         GST_VIDEO_CONVERTER_OPT_SRC_HEIGHT, G_TYPE_INT, height * reduction, NULL);

  /* A record's rows have no padding. */
  gst_video_info_set_format (&self->picture, GST_VIDEO_FORMAT_RGB, width, height);
  self->picture.stride[0] = 3 * width;
  self->picture.size = (gsize) 3 * width * height;
  self->picture.fps_n = self->video.fps_n;
  self->picture.fps_d = self->video.fps_d;
  self->picture.interlace_mode = self->video.interlace_mode;

  self->reduction = reduction;
  self->converter = gst_video_converter_new (&self->video, &self->picture, whole_pixels);
}

static gboolean
handle_event (GstPad *pad, GstObject *element, GstEvent *event)
{
  SubseaFrameFilter *self = (SubseaFrameFilter *) element;

  if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS) {
    GstCaps *caps;
    gst_event_parse_caps (event, &caps);
    set_caps (self, caps);
  }
  if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT)
    gst_event_copy_segment (event, &self->segment);
  return self->handle_record_event (pad, element, event);
}

/* What is downstream knows nothing of video. */
static gboolean
answer_query (GstPad *pad, GstObject *element, GstQuery *query)
{
  return GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION && gst_pad_query_default (pad, element, query);
}

/* With a start time, a stream's frames have their place whenever they come. So a merge is to wait for them, as it
 * does for a file's, and the logs may be files. */
static gboolean
answer_downstream (GstPad *pad, GstObject *element, GstQuery *query)
{
  const SubseaFrameFilter *self = (SubseaFrameFilter *) element;
  if (GST_QUERY_TYPE (query) != GST_QUERY_LATENCY || !g_atomic_int_get (&self->has_start_time))
    return gst_pad_query_default (pad, element, query);

  gst_query_set_latency (query, FALSE, 0, GST_CLOCK_TIME_NONE);
  return TRUE;
}

static GstCaps *
get_output_caps (SubseaFilter *filter)
{
  return gst_caps_from_string (SUBSEA_CAPS);
}

static void
constructed (GObject *object)
{
  SubseaFrameFilter *self = (SubseaFrameFilter *) object;
  G_OBJECT_CLASS (frame_filter_parent_class)->constructed (object);

  g_autoptr (GstPad) pad = gst_element_get_static_pad (GST_ELEMENT (self), "sink");
  self->chain_records = GST_PAD_CHAINFUNC (pad);
  self->handle_record_event = GST_PAD_EVENTFUNC (pad);
  gst_pad_set_chain_function (pad, chain);
  gst_pad_set_event_function (pad, handle_event);
  gst_pad_set_query_function (pad, answer_query);

  g_autoptr (GstPad) output = gst_element_get_static_pad (GST_ELEMENT (self), "src");
  gst_pad_set_query_function (output, answer_downstream);
}

static void
finalize (GObject *object)
{
  g_clear_pointer (&((SubseaFrameFilter *) object)->converter, gst_video_converter_free);
  G_OBJECT_CLASS (frame_filter_parent_class)->finalize (object);
}

static void
frame_filter_class_init (SubseaFrameFilterClass *klass)
{
  static GstStaticPadTemplate template = GST_STATIC_PAD_TEMPLATE (
      "sink", GST_PAD_SINK, GST_PAD_ALWAYS,
      GST_STATIC_CAPS ("video/x-raw, width=(int)[32, 16384], height=(int)[32, 16384]; " SUBSEA_CAPS));

  gst_element_class_add_static_pad_template (GST_ELEMENT_CLASS (klass), &template);
  G_OBJECT_CLASS (klass)->constructed = constructed;
  G_OBJECT_CLASS (klass)->finalize = finalize;
  klass->get_output_caps = get_output_caps;
}

static void
frame_filter_init (SubseaFrameFilter *self)
{
}
