/* Builds the records of cameras. */
#pragma once

#include "records.h"

/* A black frame with a reduction of 1. Free it with g_free. */
SubseaFrame *frame_new (gint64 time, guint width, guint height);

/* A keyframe with no pose, and with zeros for its features and its JPEG. Free it with g_free. */
SubseaKeyframe *keyframe_new (gint64 time, guint width, guint height, guint feature_count, gsize jpeg_size);
