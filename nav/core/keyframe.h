/* Reads and builds the records of cameras. */
#pragma once

#include <subsea/record.h>

/* Each gives NULL for a record of another kind. */

static inline SubseaFrame *
record_as_frame (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_FRAME ? (SubseaFrame *) record : NULL;
}

static inline SubseaKeyframe *
record_as_keyframe (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_KEYFRAME ? (SubseaKeyframe *) record : NULL;
}

static inline SubseaView *
record_as_view (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_VIEW ? (SubseaView *) record : NULL;
}

/* A black frame with a reduction of 1. Free it with g_free. */
SubseaFrame *frame_new (gint64 time, guint width, guint height);

/* A keyframe with no pose, and with zeros for its features and its JPEG. Free it with g_free. */
SubseaKeyframe *keyframe_new (gint64 time, guint width, guint height, guint feature_count, gsize jpeg_size);

/* TRUE for records of other kinds. */
gboolean camera_record_is_sound (const SubseaRecord *record);
