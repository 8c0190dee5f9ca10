/* Decodes a video in a pipeline of its own, so that its faults can be put in plain words, and so that one which
 * comes late costs only the rest of the video. */
#pragma once

#include <gst/gst.h>

/* Whether @location is an rtp:// or rtsp:// stream. */
gboolean video_is_live (const char *location);

typedef struct _VideoReader VideoReader;

VideoReader *video_reader_new (const char *location, GError **error);
void video_reader_free (VideoReader *reader);

/* The next frame, whose time is the running time of the reader's pipeline. It returns NULL after a short wait if
 * none has come, and also at the end. */
GstSample *video_reader_pull (VideoReader *reader);

typedef enum {
  VIDEO_GOES_ON,
  VIDEO_ENDED,
  VIDEO_BROKE_OFF, /* after some frames */
  VIDEO_UNUSABLE,
} VideoState;

/* For when no frame has come. With the last two states, it sets @message. */
VideoState video_reader_check (VideoReader *reader, char **message);

/* The share of a file that has been read, or NaN. */
double video_reader_progress (VideoReader *reader);

/* How long ago, by the clock, a live frame with this running time came. */
GstClockTimeDiff video_reader_age (VideoReader *reader, GstClockTime running_time);
