/* The records of cameras. */
#include "keyframe.h"

#include "pose.h"

SubseaFrame *
frame_new (gint64 time, guint width, guint height)
{
  gsize size = subsea_record_round_size (sizeof (SubseaFrame) + (gsize) 3 * width * height);
  SubseaFrame *frame = g_malloc0 (size);

  *frame = (SubseaFrame){ { size, SUBSEA_KIND_FRAME, .time = time }, width, height, 1, sizeof *frame };
  return frame;
}

SubseaKeyframe *
keyframe_new (gint64 time, guint width, guint height, guint feature_count, gsize jpeg_size)
{
  SubseaKeyframe layout = { .pose = POSE_UNKNOWN, .width = width, .height = height, .reduction = 1 };

  layout.feature_count = feature_count;
  layout.feature_offset = sizeof layout;
  layout.descriptor_offset = layout.feature_offset + feature_count * sizeof (SubseaFeature);
  layout.jpeg_offset = layout.descriptor_offset + feature_count * SUBSEA_DESCRIPTOR_SIZE;
  layout.jpeg_size = jpeg_size;
  layout.header.size = subsea_record_round_size (layout.jpeg_offset + jpeg_size);
  layout.header.kind = SUBSEA_KIND_KEYFRAME;
  layout.header.time = time;

  SubseaKeyframe *keyframe = g_malloc0 (layout.header.size);
  *keyframe = layout;
  return keyframe;
}
