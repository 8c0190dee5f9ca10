/* The schemas of the records of cameras. */
#include "keyframe.h"
#include "schema-fields.h"

static gsize
count_feature_numbers (gconstpointer keyframe)
{
  return ((const SubseaKeyframe *) keyframe)->feature_count * (sizeof (SubseaFeature) / sizeof (float));
}

static gsize
count_descriptor_bytes (gconstpointer keyframe)
{
  return (gsize) ((const SubseaKeyframe *) keyframe)->feature_count * SUBSEA_DESCRIPTOR_SIZE;
}

static gsize
count_jpeg_bytes (gconstpointer keyframe)
{
  return ((const SubseaKeyframe *) keyframe)->jpeg_size;
}

static const Field keyframe_fields[] = {
  POSED (SubseaKeyframe),
  [6] = { UNSIGNED (SubseaKeyframe, width) },
  [7] = { UNSIGNED (SubseaKeyframe, height) },
  [8] = { UNSIGNED (SubseaKeyframe, reduction) },
  [9] = { UNSIGNED (SubseaKeyframe, feature_count) },
  [10] = { UNSIGNED (SubseaKeyframe, jpeg_size) },
  [11] = { NAMED ("features", FIELD_SAMPLES, SubseaKeyframe, feature_offset), &samples_schema,
           count_feature_numbers },
  [12] = { NAMED ("descriptors", FIELD_BYTES, SubseaKeyframe, descriptor_offset), .count = count_descriptor_bytes },
  [13] = { NAMED ("jpeg", FIELD_BYTES, SubseaKeyframe, jpeg_offset), .count = count_jpeg_bytes },
};

static const Field view_fields[] = {
  HEADER,
  [3] = { INT64 (SubseaView, stamp) },
  [4] = { INT64 (SubseaView, time) },
  [5] = { MESSAGE (SubseaView, pose), &pose_schema },
  [6] = { UNSIGNED (SubseaView, flags) },
  [7] = { UNSIGNED (SubseaView, number) },
  [8] = { DOUBLE (SubseaView, normal) },
  [9] = { DOUBLE (SubseaView, distance) },
  [10] = { DOUBLE (SubseaView, roughness) },
  [11] = { DOUBLE (SubseaView, local_saliency) },
  [12] = { DOUBLE (SubseaView, global_saliency) },
};

static gsize
count_frame_bytes (gconstpointer data)
{
  const SubseaFrame *frame = data;
  return (gsize) 3 * frame->width * frame->height;
}

static const Field frame_fields[] = {
  HEADER,
  [3] = { UNSIGNED (SubseaFrame, width) },
  [4] = { UNSIGNED (SubseaFrame, height) },
  [5] = { UNSIGNED (SubseaFrame, reduction) },
  [6] = { NAMED ("rgb", FIELD_BYTES, SubseaFrame, offset), .count = count_frame_bytes },
};

const Schema camera_schemas[] = {
  { SCHEMA ("Keyframe", keyframe_fields, SubseaKeyframe), SUBSEA_KIND_KEYFRAME, "/keyframe" },
  { SCHEMA ("View", view_fields, SubseaView), SUBSEA_KIND_VIEW, "/view" },
  { SCHEMA ("Frame", frame_fields, SubseaFrame), SUBSEA_KIND_FRAME, "/frame" },
  { NULL },
};
