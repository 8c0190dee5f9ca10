/* video-src: the frames of a video file or of an ROV's stream. */
#include "element.h"
#include "location.h"
#include "posting.h"
#include "video-reader.h"

#include <gst/base/gsttypefindhelper.h>

#define PROGRESS_STEP 0.01
#define VIDEO_HEAD_SIZE 16384 /* bytes by which a video is known */

typedef struct {
  GstPushSrc source;
  char *location;            /* guarded by the object's lock */
  int must_end, is_flushing; /* atomic */

  VideoReader *reader;
  double progress;
  gboolean has_shift;
  GstClockTimeDiff shift; /* live, from the reader's running time to this pipeline's */
} SubseaVideoSrc;

typedef GstPushSrcClass SubseaVideoSrcClass;

static GType video_src_get_type (void);
G_DEFINE_ABSTRACT_TYPE (SubseaVideoSrc, video_src, GST_TYPE_PUSH_SRC)

static void
post_progress (SubseaVideoSrc *self, double progress)
{
  if (!(progress >= self->progress + PROGRESS_STEP))
    return;

  GstStructure *fields =
      gst_structure_new (SUBSEA_PROGRESS_MESSAGE, "fraction", G_TYPE_DOUBLE, MIN (progress, 1), NULL);
  post_fields (self, fields);
  self->progress = progress;
}

static gboolean
start (GstBaseSrc *source)
{
  SubseaVideoSrc *self = (SubseaVideoSrc *) source;
  g_autofree char *location = NULL;
  g_autoptr (GError) error = NULL;

  g_object_get (self, "location", &location, NULL);
  if (!location) {
    post_text (self, GST_MESSAGE_ERROR, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
               "video-src has no location. Name a video.");
    return FALSE;
  }

  self->progress = 0;
  self->has_shift = FALSE;
  self->reader = video_reader_new (location, &error);
  if (error)
    post_text (self, GST_MESSAGE_ERROR, GST_RESOURCE_ERROR,
               error->code == NAV_ERROR_SETTING ? GST_RESOURCE_ERROR_SETTINGS : GST_RESOURCE_ERROR_READ,
               error->message);
  return self->reader != NULL;
}

static gboolean
stop (GstBaseSrc *source)
{
  SubseaVideoSrc *self = (SubseaVideoSrc *) source;

  g_clear_pointer (&self->reader, video_reader_free);
  g_atomic_int_set (&self->must_end, FALSE);
  g_atomic_int_set (&self->is_flushing, FALSE);
  return TRUE;
}

/* The caps come with the first frame. */
static gboolean
negotiate (GstBaseSrc *source)
{
  return TRUE;
}

/* Live, the time is moved from the reader's pipeline to this one. */
static GstClockTime
find_time (SubseaVideoSrc *self, GstSample *sample)
{
  GstClockTime time = gst_segment_to_running_time (gst_sample_get_segment (sample), GST_FORMAT_TIME,
                                                   GST_BUFFER_PTS (gst_sample_get_buffer (sample)));
  GstClockTime now = gst_element_get_current_running_time (GST_ELEMENT (self));

  if (!gst_base_src_is_live (GST_BASE_SRC (self)) || !GST_CLOCK_TIME_IS_VALID (time) ||
      !GST_CLOCK_TIME_IS_VALID (now))
    return time;

  if (!self->has_shift)
    self->shift = GST_CLOCK_DIFF (time, now) - video_reader_age (self->reader, time);
  self->has_shift = TRUE;
  return MAX ((GstClockTimeDiff) time + self->shift, 0);
}

static GstFlowReturn
take_sample (SubseaVideoSrc *self, GstSample *sample, GstBuffer **buffer)
{
  /* A pad that is being flushed or stopped refuses any caps, and that is no error. */
  if (!gst_base_src_set_caps (GST_BASE_SRC (self), gst_sample_get_caps (sample)))
    return GST_PAD_IS_FLUSHING (GST_BASE_SRC_PAD (self)) ? GST_FLOW_FLUSHING : GST_FLOW_NOT_NEGOTIATED;

  *buffer = gst_buffer_copy (gst_sample_get_buffer (sample));
  GST_BUFFER_PTS (*buffer) = GST_BUFFER_DTS (*buffer) = find_time (self, sample);
  post_progress (self, video_reader_progress (self->reader));
  return GST_FLOW_OK;
}

static GstFlowReturn
create (GstPushSrc *source, GstBuffer **buffer)
{
  SubseaVideoSrc *self = (SubseaVideoSrc *) source;
  g_autofree char *message = NULL;
  VideoState state = VIDEO_GOES_ON;

  while (state == VIDEO_GOES_ON && !g_atomic_int_get (&self->must_end)) {
    if (g_atomic_int_get (&self->is_flushing))
      return GST_FLOW_FLUSHING;

    g_autoptr (GstSample) sample = video_reader_pull (self->reader);
    if (sample)
      return take_sample (self, sample, buffer);
    state = video_reader_check (self->reader, &message);
  }

  if (message)
    post_text (self, state == VIDEO_UNUSABLE ? GST_MESSAGE_ERROR : GST_MESSAGE_WARNING, GST_RESOURCE_ERROR,
               GST_RESOURCE_ERROR_READ, message);
  return GST_FLOW_EOS;
}

static gboolean
unlock (GstBaseSrc *source)
{
  g_atomic_int_set (&((SubseaVideoSrc *) source)->is_flushing, TRUE);
  return TRUE;
}

static gboolean
unlock_stop (GstBaseSrc *source)
{
  g_atomic_int_set (&((SubseaVideoSrc *) source)->is_flushing, FALSE);
  return TRUE;
}

/* As in the sources of records, the streaming thread ends the stream, so that the caller never waits for a merge.
 */
static gboolean
send_event (GstElement *element, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) != GST_EVENT_EOS)
    return GST_ELEMENT_CLASS (video_src_parent_class)->send_event (element, event);

  g_atomic_int_set (&((SubseaVideoSrc *) element)->must_end, TRUE);
  gst_event_unref (event);
  return TRUE;
}

static void
set_location (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SubseaVideoSrc *self = (SubseaVideoSrc *) object;

  GST_OBJECT_LOCK (self);
  g_free (self->location);
  self->location = g_value_dup_string (value);
  GST_OBJECT_UNLOCK (self);
  gst_base_src_set_live (GST_BASE_SRC (self), video_is_live (g_value_get_string (value)));
}

static void
get_location (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  g_value_set_string (value, ((SubseaVideoSrc *) object)->location);
  GST_OBJECT_UNLOCK (object);
}

static void
finalize (GObject *object)
{
  g_free (((SubseaVideoSrc *) object)->location);
  G_OBJECT_CLASS (video_src_parent_class)->finalize (object);
}

static void
video_src_class_init (SubseaVideoSrcClass *klass)
{
  static GstStaticPadTemplate template =
      GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS ("video/x-raw"));
  static const Property location = {
    "location", PROPERTY_LOCATION, 0,
    "A video file; rtp://ADDRESS:PORT to listen on, with ?encoding=NAME unless it is H.264; or an rtsp:// URI"
  };
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstBaseSrcClass *source_class = GST_BASE_SRC_CLASS (klass);

  object_class->set_property = set_location;
  object_class->get_property = get_location;
  object_class->finalize = finalize;
  g_object_class_install_property (object_class, 1, property_new_spec (&location, NULL, NULL));

  gst_element_class_add_static_pad_template (GST_ELEMENT_CLASS (klass), &template);
  GST_ELEMENT_CLASS (klass)->send_event = send_event;
  source_class->start = start;
  source_class->stop = stop;
  source_class->negotiate = negotiate;
  source_class->unlock = unlock;
  source_class->unlock_stop = unlock_stop;
  klass->create = create;
}

static void
video_src_init (SubseaVideoSrc *self)
{
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
}

/* A file that is named as a video counts as one, so that this is the element to say what is wrong with it. */
static gboolean
reads (const char *location)
{
  if (video_is_live (location) || g_regex_match_simple ("[.](mp4|m4v|mov|mkv|webm|avi|ts|mts|mpg)$", location,
                                                        G_REGEX_CASELESS | G_REGEX_RAW, 0))
    return TRUE;

  g_autofree char *path = location_to_path (location, NULL);
  g_autoptr (GMappedFile) file =
      path && g_file_test (path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new (path, FALSE, NULL) : NULL;
  gsize size = file ? MIN (g_mapped_file_get_length (file), VIDEO_HEAD_SIZE) : 0;
  if (size == 0 || g_utf8_validate_len (g_mapped_file_get_contents (file), size, NULL))
    return FALSE;

  GstTypeFindProbability probability;
  g_autoptr (GstCaps) caps =
      gst_type_find_helper_for_data (NULL, (guint8 *) g_mapped_file_get_contents (file), size, &probability);
  return caps && probability >= GST_TYPE_FIND_LIKELY &&
         g_str_has_prefix (gst_structure_get_name (gst_caps_get_structure (caps, 0)), "video/");
}

const Element video_src_element = {
  .name = "video-src",
  .title = "Video source",
  .description = "Decodes a video file or an ROV's stream, and uses a damaged one as far as it goes",
  .example = "video-src location=camera.avi ! underwater-enhance ! fakesink",
  .input = { reads, CLAIM_VIDEO },
  .own_type = video_src_get_type,
};
