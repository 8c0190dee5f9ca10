/* The output of an element whose stage emits VideoFrames. */
#pragma once

#include "video-frame.h"

#include <gst/gst.h>

#if G_BYTE_ORDER == G_LITTLE_ENDIAN
#define VIDEO_OUTPUT_CAPS "video/x-raw, format=BGRx, framerate=" G_STRINGIFY (VIDEO_FRAME_RATE) "/1"
#else
#define VIDEO_OUTPUT_CAPS "video/x-raw, format=xRGB, framerate=" G_STRINGIFY (VIDEO_FRAME_RATE) "/1"
#endif

static inline GstCaps *
video_output_caps (int width, int height)
{
  GstCaps *caps = gst_caps_from_string (VIDEO_OUTPUT_CAPS ", pixel-aspect-ratio=1/1");

  gst_caps_set_simple (caps, "width", G_TYPE_INT, width, "height", G_TYPE_INT, height, NULL);
  return caps;
}

static inline GstBuffer *
video_output_convert (gconstpointer options, const SubseaRecord *record)
{
  const VideoFrame *frame = (const VideoFrame *) record;
  GstBuffer *buffer = gst_buffer_new_memdup (frame->pixels, sizeof (guint32) * frame->width * frame->height);

  GST_BUFFER_DURATION (buffer) = GST_SECOND / VIDEO_FRAME_RATE;
  GST_BUFFER_PTS (buffer) = frame->number * GST_BUFFER_DURATION (buffer);
  return buffer;
}
