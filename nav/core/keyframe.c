/* The records of cameras. */
#include "keyframe.h"

#include "pose.h"
#include "records.h"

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

static gboolean
is_picture_size (guint32 width, guint32 height, guint32 reduction)
{
  return MIN (width, height) >= 1 && MAX (width, height) <= SUBSEA_FRAME_MOST_SIDE && reduction >= 1;
}

static gboolean
frame_is_sound (const SubseaFrame *frame)
{
  return frame->header.size >= sizeof *frame && is_picture_size (frame->width, frame->height, frame->reduction) &&
         record_holds (&frame->header, sizeof *frame, frame->offset, (guint64) 3 * frame->width * frame->height, 1);
}

static gboolean
keyframe_is_sound (const SubseaKeyframe *keyframe)
{
  const SubseaRecord *record = &keyframe->header;
  gsize layout = sizeof *keyframe;

  if (record->size < layout || keyframe->feature_count > SUBSEA_KEYFRAME_MOST_FEATURES)
    return FALSE;

  guint64 count = keyframe->feature_count;
  return is_picture_size (keyframe->width, keyframe->height, keyframe->reduction) &&
         record_holds (record, layout, keyframe->feature_offset, 3 * count, sizeof (float)) &&
         record_holds (record, layout, keyframe->descriptor_offset, SUBSEA_DESCRIPTOR_SIZE * count, 1) &&
         record_holds (record, layout, keyframe->jpeg_offset, keyframe->jpeg_size, 1);
}

gboolean
camera_record_is_sound (const SubseaRecord *record)
{
  if (record_as_frame (record))
    return frame_is_sound (record_as_frame (record));
  if (record_as_keyframe (record))
    return keyframe_is_sound (record_as_keyframe (record));
  return !record_as_view (record) || record->size >= sizeof (SubseaView);
}
