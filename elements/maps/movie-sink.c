/* movie-sink: encodes video by its file's extension. Unlike with filesink, the file appears only when it is whole.
 */
#include "element.h"
#include "output-file.h"
#include "posting.h"

#include <string.h>

typedef struct {
  const char *extension;
  const char *encoder; /* a description, from raw video to the file's bytes */
  const char *package; /* of Debian, that holds what it needs beyond the base plugins */
} Container;

#define VP8 "vp8enc deadline=1 cpu-used=8 threads=4 end-usage=cq cq-level=12 target-bitrate=12000000"

/* For one extension, the first that is installed is used. */
static const Container containers[] = {
  { ".webm", VP8 " ! webmmux", "gstreamer1.0-plugins-good" },
  { ".mkv", VP8 " ! matroskamux", "gstreamer1.0-plugins-good" },
  { ".mp4", "x264enc speed-preset=veryfast pass=qual quantizer=20 ! mp4mux", "gstreamer1.0-plugins-ugly" },
  { ".mp4",
    "vp9enc deadline=1 cpu-used=8 threads=4 row-mt=true target-bitrate=12000000 ! video/x-vp9, profile=(string)0, "
    "chroma-format=(string)4:2:0, bit-depth-luma=(uint)8, bit-depth-chroma=(uint)8 ! mp4mux",
    "gstreamer1.0-plugins-good" },
  { ".mov", "jpegenc ! qtmux", "gstreamer1.0-plugins-good" },
  { ".avi", "jpegenc ! avimux", "gstreamer1.0-plugins-good" },
};

typedef struct {
  GstBin bin;
  GstPad *pad;
  char *location; /* guarded by the object's lock */
  OutputFile *output;
  GstElement *encoder;
  gboolean has_failed;
} SubseaMovieSink;

typedef GstBinClass SubseaMovieSinkClass;

static GType movie_sink_get_type (void);
G_DEFINE_ABSTRACT_TYPE (SubseaMovieSink, movie_sink, GST_TYPE_BIN)

static void
post_error (SubseaMovieSink *self, GError *error)
{
  int code = error->code == NAV_ERROR_SETTING ? GST_RESOURCE_ERROR_SETTINGS : GST_RESOURCE_ERROR_WRITE;
  post_text (self, GST_MESSAGE_ERROR, GST_RESOURCE_ERROR, code, error->message);
  g_error_free (error);
}

static GstElement *
new_encoder (const char *name, int descriptor, GError **error)
{
  const char *extension = strrchr (name, '.');
  const Container *missing = NULL;

  for (const Container *container = containers; extension && container < containers + G_N_ELEMENTS (containers);
       container++) {
    if (g_ascii_strcasecmp (extension, container->extension) != 0)
      continue;

    g_autofree char *text = g_strdup_printf (
        "videoconvert ! video/x-raw, format=I420 ! %s ! fdsink fd=%d sync=false", container->encoder, descriptor);
    g_autoptr (GError) failure = NULL;
    GstElement *encoder =
        gst_parse_bin_from_description_full (text, TRUE, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &failure);
    if (encoder)
      return encoder;
    missing = missing ? missing : container;
  }

  if (missing)
    g_set_error (error, NAV_ERROR, NAV_ERROR_OUTPUT,
                 "%s: no encoder for this kind of video is installed. Install %s.", name, missing->package);
  else
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING,
                 "%s: the extension names no format that can be written. Use .png "
                 "for a picture, or .webm, .mkv, .mp4, .mov or .avi for a video.",
                 name);
  return NULL;
}

static gboolean
open_movie (SubseaMovieSink *self)
{
  g_autofree char *location = NULL;
  GError *error = NULL;

  g_object_get (self, "location", &location, NULL);
  self->has_failed = FALSE;
  self->output = output_file_new (location, &error);
  if (self->output)
    self->encoder =
        new_encoder (output_file_name (self->output), fileno (output_file_stream (self->output)), &error);
  if (!self->encoder) {
    post_error (self, error);
    return FALSE;
  }

  g_autoptr (GstPad) target = gst_element_get_static_pad (self->encoder, "sink");
  gst_bin_add (GST_BIN (self), self->encoder);
  return gst_ghost_pad_set_target (GST_GHOST_PAD (self->pad), target);
}

static void
close_movie (SubseaMovieSink *self)
{
  if (self->encoder) {
    gst_ghost_pad_set_target (GST_GHOST_PAD (self->pad), NULL);
    gst_element_set_state (self->encoder, GST_STATE_NULL);
    gst_bin_remove (GST_BIN (self), g_steal_pointer (&self->encoder));
    GST_OBJECT_FLAG_SET (self, GST_ELEMENT_FLAG_SINK);
  }
  g_clear_pointer (&self->output, output_file_free);
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  SubseaMovieSink *self = (SubseaMovieSink *) element;
  gboolean opens = transition == GST_STATE_CHANGE_READY_TO_PAUSED;
  GstStateChangeReturn result = GST_STATE_CHANGE_FAILURE;

  if (!opens || open_movie (self))
    result = GST_ELEMENT_CLASS (movie_sink_parent_class)->change_state (element, transition);
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY || (opens && result == GST_STATE_CHANGE_FAILURE))
    close_movie (self);
  return result;
}

static void
handle_message (GstBin *bin, GstMessage *message)
{
  SubseaMovieSink *self = (SubseaMovieSink *) bin;
  GError *error = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS && self->output && output_file_stream (self->output) &&
      !self->has_failed && !subsea_pipeline_has_failed (GST_ELEMENT (self)) &&
      !output_file_commit (self->output, &error))
    post_error (self, error);

  /* Without this, the user would be told of a file descriptor. */
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR && self->output) {
    g_autoptr (GError) cause = NULL;
    gst_message_parse_error (message, &cause, NULL);
    self->has_failed = TRUE;
    const char *advice =
        cause->domain == GST_RESOURCE_ERROR ? "Free some space or write elsewhere." : cause->message;
    post_error (self, g_error_new (NAV_ERROR, NAV_ERROR_OUTPUT, "%s: cannot be written. %s",
                                   output_file_name (self->output), advice));
  }
  GST_BIN_CLASS (movie_sink_parent_class)->handle_message (bin, message);
}

static void
set_location (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SubseaMovieSink *self = (SubseaMovieSink *) object;

  GST_OBJECT_LOCK (self);
  g_free (self->location);
  self->location = g_value_dup_string (value);
  GST_OBJECT_UNLOCK (self);
}

static void
get_location (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  g_value_set_string (value, ((SubseaMovieSink *) object)->location);
  GST_OBJECT_UNLOCK (object);
}

static void
finalize (GObject *object)
{
  g_free (((SubseaMovieSink *) object)->location);
  G_OBJECT_CLASS (movie_sink_parent_class)->finalize (object);
}

static void
movie_sink_class_init (SubseaMovieSinkClass *klass)
{
  static GstStaticPadTemplate template =
      GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS ("video/x-raw"));
  static const Property location = { "location", PROPERTY_LOCATION, 0,
                                     "The video to write: .webm, .mkv, .mp4, .mov or .avi" };
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->set_property = set_location;
  object_class->get_property = get_location;
  object_class->finalize = finalize;
  g_object_class_install_property (object_class, 1, property_new_spec (&location, NULL, NULL));

  gst_element_class_add_static_pad_template (GST_ELEMENT_CLASS (klass), &template);
  GST_ELEMENT_CLASS (klass)->change_state = change_state;
  klass->handle_message = handle_message;
}

/* What is in the file stays there, and a muxer does not survive a flush, so the video just goes on. */
static gboolean
handle_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) != GST_EVENT_FLUSH_START && GST_EVENT_TYPE (event) != GST_EVENT_FLUSH_STOP)
    return gst_pad_event_default (pad, parent, event);

  gst_event_unref (event);
  return TRUE;
}

static void
movie_sink_init (SubseaMovieSink *self)
{
  self->pad =
      gst_ghost_pad_new_no_target_from_template ("sink", gst_element_get_pad_template (GST_ELEMENT (self), "sink"));
  gst_pad_set_event_function (self->pad, handle_event);
  gst_element_add_pad (GST_ELEMENT (self), self->pad);
  GST_OBJECT_FLAG_SET (self, GST_ELEMENT_FLAG_SINK);
}

const Element movie_sink_element = {
  .name = "movie-sink",
  .title = "Video writer",
  .description = "Encodes video in the format that its file's extension names",
  .example = "sss-src location=survey.xtf ! waterfall rate=100 ! movie-sink location=waterfall.webm",
  .own_type = movie_sink_get_type,
};
