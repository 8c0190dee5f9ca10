/* Decodes a video in a pipeline of its own. */
#include "video-reader.h"

#include "location.h"
#include "notes.h"
#include "text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define PATIENCE (50 * GST_MSECOND) /* for a frame, before the caller can see to other things */
#define SHORTFALL GST_SECOND        /* by which the frames may end before the length that the file states */

/* Of several videos in a file, the first is taken. The jitter buffer's delay is well within a merge's latency. It
 * keeps the camera's own spacing of the frames, since SLAM can learn a clock's offset but not its jitter. */
#define DECODE "! videoconvert ! video/x-raw, format={ I420, NV12, GRAY8 }"
#define SINK " ! appsink name=sink sync=false max-buffers=4 enable-last-sample=false"
#define FROM_FILE "filesrc name=source ! decodebin " DECODE SINK
#define FROM_RTP                                                                                                   \
  "udpsrc name=source buffer-size=2000000 ! rtpjitterbuffer mode=none latency=100 ! decodebin " DECODE SINK
#define FROM_RTSP                                                                                                  \
  "rtspsrc name=source buffer-mode=none latency=100 ! application/x-rtp, media=video ! decodebin " DECODE SINK

#define GOOD_PLUGINS "gstreamer1.0-plugins-good"

/* The Debian package that reads each kind of stream. The first pattern that fits counts. */
static const struct {
  const char *pattern, *package;
} packages[] = {
  { "application/x-rtp", GOOD_PLUGINS },
  { "video/quicktime", GOOD_PLUGINS },
  { "video/x-matroska", GOOD_PLUGINS },
  { "video/webm", GOOD_PLUGINS },
  { "video/x-msvideo", GOOD_PLUGINS },
  { "video/x-vp?", GOOD_PLUGINS },
  { "image/jpeg", GOOD_PLUGINS },
  { "video/mpegts", "gstreamer1.0-plugins-bad" },
  { "video/x-av1", "gstreamer1.0-plugins-bad" },
  { "video/*", "gstreamer1.0-libav" },
};

struct _VideoReader {
  char *name; /* for messages */
  GstElement *pipeline, *sink;
  GstBus *bus;
  gboolean is_live;
  char *missing_type; /* of a stream that nothing installed can read */
  GError *error;      /* the pipeline's first */

  guint64 frames;
  GstClockTime reached, duration;
  int pictures_ms, sound_ms; /* atomic: how far the demuxer has got with the video, and with all else */
};

gboolean
video_is_live (const char *location)
{
  return location && g_regex_match_simple ("^(rtp|rtsps?)://", location, G_REGEX_RAW, 0);
}

static gboolean
open_file (GstElement *source, const char *location, const char *name, GError **error)
{
  g_autofree char *path = location_to_path (location, error);
  if (!path)
    return FALSE;

  FILE *file = fopen (path, "rb");
  if (!file)
    return input_error (name, error);

  fclose (file);
  g_object_set (source, "location", path, NULL);
  return TRUE;
}

/* RTP does not say what it carries, so the URI does. */
static gboolean
open_rtp (GstElement *source, const char *location, const char *name, GError **error)
{
  g_autoptr (GstUri) uri = gst_uri_from_string (location);
  guint port = uri ? gst_uri_get_port (uri) : GST_URI_NO_PORT;

  if (port == GST_URI_NO_PORT || port > G_MAXUINT16 || !gst_uri_get_host (uri)) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING,
                 "%s: name the address and the port to listen on, as in rtp://0.0.0.0:5600.", name);
    return FALSE;
  }

  const char *given = gst_uri_get_query_value (uri, "encoding");
  g_autofree char *encoding = g_ascii_strup (given ? given : "h264", -1);
  g_autoptr (GstCaps) caps =
      gst_caps_new_simple ("application/x-rtp", "media", G_TYPE_STRING, "video", "clock-rate", G_TYPE_INT, 90000,
                           "encoding-name", G_TYPE_STRING, encoding, NULL);
  g_object_set (source, "address", gst_uri_get_host (uri), "port", port, "caps", caps, NULL);
  return TRUE;
}

static GstPadProbeReturn
note_progress (GstPad *pad, GstPadProbeInfo *info, gpointer milliseconds)
{
  GstClockTime time = GST_BUFFER_PTS (GST_PAD_PROBE_INFO_BUFFER (info));

  if (time / GST_MSECOND < G_MAXINT)
    g_atomic_int_set ((int *) milliseconds,
                      MAX (g_atomic_int_get ((int *) milliseconds), (int) (time / GST_MSECOND)));
  return GST_PAD_PROBE_OK;
}

static void
watch_stream (GstElement *demuxer, GstPad *pad, VideoReader *self)
{
  int *progress = g_str_has_prefix (GST_PAD_NAME (pad), "video") ? &self->pictures_ms : &self->sound_ms;
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, note_progress, progress, NULL);
}

static void
watch_demuxer (GstBin *pipeline, GstBin *bin, GstElement *element, VideoReader *self)
{
  if (strstr (gst_element_get_metadata (element, GST_ELEMENT_METADATA_KLASS), "Demux"))
    g_signal_connect (element, "pad-added", G_CALLBACK (watch_stream), self);
}

static gboolean
open_location (VideoReader *self, const char *location, GError **error)
{
  gboolean is_rtp = g_str_has_prefix (location, "rtp://");
  const char *text = is_rtp ? FROM_RTP : self->is_live ? FROM_RTSP : FROM_FILE;
  g_autoptr (GError) failure = NULL;
  GstElement *pipeline = gst_parse_launch_full (text, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &failure);

  if (!pipeline) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT,
                 "%s: GStreamer has %s. Install gstreamer1.0-plugins-base and " GOOD_PLUGINS ".", self->name,
                 failure->message);
    return FALSE;
  }
  self->pipeline = gst_object_ref_sink (pipeline);
  self->bus = gst_element_get_bus (pipeline);
  self->sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");

  g_autoptr (GstElement) source = gst_bin_get_by_name (GST_BIN (pipeline), "source");
  if (!self->is_live) {
    g_signal_connect (pipeline, "deep-element-added", G_CALLBACK (watch_demuxer), self);
    return open_file (source, location, self->name, error);
  }
  if (is_rtp)
    return open_rtp (source, location, self->name, error);
  g_object_set (source, "location", location, NULL);
  return TRUE;
}

/* A camera's password stays out of messages, and so out of reports. */
static char *
name_for (const char *location)
{
  g_autoptr (GstUri) uri = video_is_live (location) ? gst_uri_from_string (location) : NULL;
  g_autofree char *plain = uri && gst_uri_set_userinfo (uri, NULL) ? gst_uri_to_string (uri) : NULL;
  return text_for_display (plain ? plain : location);
}

VideoReader *
video_reader_new (const char *location, GError **error)
{
  VideoReader *self = g_new0 (VideoReader, 1);

  self->name = name_for (location);
  self->is_live = video_is_live (location);
  self->duration = GST_CLOCK_TIME_NONE;
  if (!open_location (self, location, error)) {
    video_reader_free (self);
    return NULL;
  }

  /* A failure is on the bus. */
  gst_element_set_state (self->pipeline, GST_STATE_PLAYING);
  return self;
}

void
video_reader_free (VideoReader *reader)
{
  if (reader->pipeline) {
    gst_element_set_state (reader->pipeline, GST_STATE_NULL);
    gst_object_unref (reader->sink);
    gst_object_unref (reader->bus);
    gst_object_unref (reader->pipeline);
  }
  g_clear_error (&reader->error);
  g_free (reader->missing_type);
  g_free (reader->name);
  g_free (reader);
}

static void
note_missing_plugin (VideoReader *self, const GstStructure *fields)
{
  const GValue *detail = gst_structure_get_value (fields, "detail");
  const GstCaps *caps = detail && GST_VALUE_HOLDS_CAPS (detail) ? gst_value_get_caps (detail) : NULL;

  if (caps && gst_caps_get_size (caps) > 0 && !self->missing_type) {
    const char *type = gst_structure_get_name (gst_caps_get_structure (caps, 0));
    self->missing_type = g_str_has_prefix (type, "audio/") ? NULL : g_strdup (type);
  }
}

static void
read_bus (VideoReader *self)
{
  for (GstMessage *message; (message = gst_bus_pop (self->bus)); gst_message_unref (message)) {
    if (gst_message_has_name (message, "missing-plugin"))
      note_missing_plugin (self, gst_message_get_structure (message));
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR && !self->error)
      gst_message_parse_error (message, &self->error, NULL);
  }
}

GstSample *
video_reader_pull (VideoReader *reader)
{
  GstSample *sample = NULL;

  read_bus (reader);
  g_signal_emit_by_name (reader->sink, "try-pull-sample", (GstClockTime) PATIENCE, &sample);
  if (!sample)
    return NULL;

  const GstBuffer *buffer = gst_sample_get_buffer (sample);
  GstClockTime time = gst_segment_to_stream_time (gst_sample_get_segment (sample), GST_FORMAT_TIME, buffer->pts);
  gint64 duration;

  if (GST_CLOCK_TIME_IS_VALID (time))
    reader->reached = time + (GST_BUFFER_DURATION_IS_VALID (buffer) ? buffer->duration : 0);
  if (reader->frames++ == 0 && !reader->is_live &&
      gst_element_query_duration (reader->sink, GST_FORMAT_TIME, &duration))
    reader->duration = duration;
  return sample;
}

static char *
explain_unusable (const VideoReader *self)
{
  for (guint i = 0; self->missing_type && i < G_N_ELEMENTS (packages); i++)
    if (g_pattern_match_simple (packages[i].pattern, self->missing_type))
      return g_strdup_printf ("%s: no decoder for %s is installed. Install %s.", self->name, self->missing_type,
                              packages[i].package);

  if (self->is_live)
    return g_strdup_printf ("%s: no video came. %s", self->name,
                            self->error ? self->error->message : "Check the address.");
  if (self->missing_type || g_error_matches (self->error, GST_STREAM_ERROR, GST_STREAM_ERROR_TYPE_NOT_FOUND) ||
      g_error_matches (self->error, GST_STREAM_ERROR, GST_STREAM_ERROR_WRONG_TYPE))
    return g_strdup_printf ("%s: not a video, or an empty one.", self->name);
  return g_strdup_printf ("%s: no frame of the video can be read. An MP4 that is cut off loses its index, and with "
                          "it all frames; record as MKV to be safe from that.",
                          self->name);
}

/* A file states the length of its longest stream. A cut ends them all, so sound that goes on shows that there was
 * none. */
static gboolean
is_cut_off (VideoReader *self)
{
  gint64 sound_lead =
      ((gint64) g_atomic_int_get (&self->sound_ms) - g_atomic_int_get (&self->pictures_ms)) * GST_MSECOND;

  return GST_CLOCK_TIME_IS_VALID (self->duration) && self->reached + SHORTFALL < self->duration &&
         sound_lead < (gint64) SHORTFALL / 2;
}

VideoState
video_reader_check (VideoReader *reader, char **message)
{
  gboolean is_drained;

  /* An error that is new may have frames before it that are still on their way. */
  gboolean has_failed = reader->error != NULL;
  g_object_get (reader->sink, "eos", &is_drained, NULL);
  read_bus (reader);
  if (!has_failed && !(is_drained && GST_STATE (reader->sink) >= GST_STATE_PAUSED))
    return VIDEO_GOES_ON;

  if (reader->frames == 0) {
    *message = explain_unusable (reader);
    return VIDEO_UNUSABLE;
  }
  if (!reader->error && !is_cut_off (reader))
    return VIDEO_ENDED;

  *message = g_strdup_printf ("%s: the video is cut off or damaged after %s s. Used the %s frame%s before that.",
                              reader->name, text_number ((double) reader->reached / GST_SECOND, 1).text,
                              text_count (reader->frames).text, text_plural (reader->frames));
  return VIDEO_BROKE_OFF;
}

double
video_reader_progress (VideoReader *reader)
{
  return GST_CLOCK_TIME_IS_VALID (reader->duration) ? (double) reader->reached / (double) MAX (reader->duration, 1)
                                                    : NAN;
}

GstClockTimeDiff
video_reader_age (VideoReader *reader, GstClockTime running_time)
{
  GstClockTime now = gst_element_get_current_running_time (reader->pipeline);
  return GST_CLOCK_TIME_IS_VALID (now) ? GST_CLOCK_DIFF (running_time, now) : 0;
}
