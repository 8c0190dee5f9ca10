/* underwater-enhance: evens out the light and lifts the contrast of any video. */
#include "clahe.h"
#include "element.h"

#include <gst/video/gstvideofilter.h>

/* Those whose first plane is the luma, a byte for each pixel. */
#define CAPS GST_VIDEO_CAPS_MAKE ("{ I420, YV12, NV12, NV21, Y42B, Y444, GRAY8 }")

typedef struct {
  GstVideoFilter filter;
  ClaheOptions options; /* guarded by the object's lock */
  Clahe *clahe;
} SubseaEnhance;

typedef GstVideoFilterClass SubseaEnhanceClass;

static GType enhance_get_type (void);
G_DEFINE_ABSTRACT_TYPE (SubseaEnhance, enhance, GST_TYPE_VIDEO_FILTER)

static const Property properties[] = {
  { "regions", PROPERTY_COUNT, offsetof (ClaheOptions, regions),
    "Along each side of the picture; each region is equalised by itself", 1, 64 },
  { "clip-limit", PROPERTY_NUMBER, offsetof (ClaheOptions, clip_limit),
    "Limits the gain in contrast, and so in noise; 1 gives the least", 1, 256 },
  { "alpha", PROPERTY_NUMBER, offsetof (ClaheOptions, alpha),
    "Of the Rayleigh curve: the commonest brightness, as a share of white", 0.1, 10 },
};

static gboolean
set_info (GstVideoFilter *filter, GstCaps *caps, GstVideoInfo *info, GstCaps *out_caps, GstVideoInfo *out_info)
{
  SubseaEnhance *self = (SubseaEnhance *) filter;
  int black[GST_VIDEO_MAX_COMPONENTS], span[GST_VIDEO_MAX_COMPONENTS];

  gst_video_color_range_offsets (info->colorimetry.range, info->finfo, black, span);
  g_clear_pointer (&self->clahe, clahe_free);

  GST_OBJECT_LOCK (self);
  self->clahe = clahe_new (&self->options, info->width, info->height, black[0], black[0] + span[0]);
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

static GstFlowReturn
transform_frame (GstVideoFilter *filter, GstVideoFrame *frame)
{
  clahe_apply (((SubseaEnhance *) filter)->clahe, GST_VIDEO_FRAME_PLANE_DATA (frame, 0),
               GST_VIDEO_FRAME_PLANE_STRIDE (frame, 0));
  return GST_FLOW_OK;
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  property_set (&properties[id - 1], &((SubseaEnhance *) object)->options, value);
  GST_OBJECT_UNLOCK (object);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  property_get (&properties[id - 1], &((SubseaEnhance *) object)->options, value);
  GST_OBJECT_UNLOCK (object);
}

static void
finalize (GObject *object)
{
  g_clear_pointer (&((SubseaEnhance *) object)->clahe, clahe_free);
  G_OBJECT_CLASS (enhance_parent_class)->finalize (object);
}

static void
enhance_class_init (SubseaEnhanceClass *klass)
{
  static GstStaticPadTemplate templates[] = {
    GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS (CAPS)),
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS (CAPS)),
  };
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  for (guint i = 0; i < G_N_ELEMENTS (properties); i++)
    g_object_class_install_property (object_class, i + 1,
                                     property_new_spec (&properties[i], NULL, &clahe_defaults));

  for (guint i = 0; i < G_N_ELEMENTS (templates); i++)
    gst_element_class_add_static_pad_template (GST_ELEMENT_CLASS (klass), &templates[i]);
  klass->set_info = set_info;
  klass->transform_frame_ip = transform_frame;
}

static void
enhance_init (SubseaEnhance *self)
{
  self->options = clahe_defaults;
}

const Element underwater_enhance_element = {
  .name = "underwater-enhance",
  .title = "Underwater video enhancer",
  .description = "Evens out the light and lifts the contrast of video, by CLAHE with the Rayleigh curve",
  .example = "videotestsrc num-buffers=3 ! underwater-enhance clip-limit=3 ! fakesink",
  .own_type = enhance_get_type,
};
