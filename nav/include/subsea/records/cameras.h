/* A camera's frames and keyframes, and what SLAM knows of them. */
#pragma once

#include <subsea/records/estimates.h>

G_BEGIN_DECLS

#define SUBSEA_DESCRIPTOR_SIZE 128
#define SUBSEA_FRAME_MOST_SIDE 8192 /* pixels */
#define SUBSEA_KEYFRAME_MOST_FEATURES 4096

/* One picture of a video, at the time that the camera's clock gives it. */
typedef struct {
  SubseaRecord header;
  guint32 width, height;
  guint32 reduction; /* the video has this many pixels for each of these, along each side; at least 1 */
  guint32 offset;    /* of the pixels, from the start of the record: red, green and blue bytes, row by row */
} SubseaFrame;

/* Where a feature is in its picture, in pixels, with the top left pixel's centre at zero. */
typedef struct {
  float x, y;
  float scale;
} SubseaFeature;

/* A frame that is kept, with the features that it shares with the keyframes before it. Its time, and so its pose,
 * are by the camera's clock. Offsets are from the start of the record. */
typedef struct {
  SubseaRecord header;
  SubseaPose pose;
  guint32 flags;         /* as in SubseaPosed */
  guint32 number;        /* counts the keyframes from 0 */
  guint32 width, height; /* of the JPEG */
  guint32 reduction;     /* as in SubseaFrame */
  guint32 feature_count;
  guint32 feature_offset;    /* of a SubseaFeature for each */
  guint32 descriptor_offset; /* of SUBSEA_DESCRIPTOR_SIZE bytes for each: SIFT, upright */
  guint32 jpeg_offset, jpeg_size;
} SubseaKeyframe;

typedef enum {
  SUBSEA_VIEW_FLAT = 1 << 0,  /* the net is flat enough here to measure motion by */
  SUBSEA_VIEW_FINAL = 1 << 1, /* the last word on this keyframe */
} SubseaViewFlags;

/* What SLAM knows of a keyframe. It replaces any earlier one with the same stamp. */
typedef struct {
  SubseaRecord header;
  gint64 stamp;    /* the time in the keyframe's header */
  gint64 time;     /* when it was taken, on the navigation's clock */
  SubseaPose pose; /* of the vehicle at that time */
  guint32 flags;   /* SubseaViewFlags */
  guint32 number;  /* of the keyframe */

  /* The net's plane. These are NaN where the DVL did not see it. */
  double normal[3]; /* north, east and down; of length 1, and away from the camera */
  double distance;  /* from the camera, along the normal */
  double roughness; /* how far the net lies from it, rms */

  double local_saliency;  /* how varied its features are: 0 to 1 */
  double global_saliency; /* how rare they are in the mission: 0 to 1 */
} SubseaView;

static inline guint8 *
subsea_frame_pixels (const SubseaFrame *frame)
{
  return (guint8 *) frame + frame->offset;
}

static inline SubseaFeature *
subsea_keyframe_features (const SubseaKeyframe *keyframe)
{
  return (SubseaFeature *) (gpointer) ((guint8 *) keyframe + keyframe->feature_offset);
}

static inline guint8 *
subsea_keyframe_descriptors (const SubseaKeyframe *keyframe)
{
  return (guint8 *) keyframe + keyframe->descriptor_offset;
}

static inline guint8 *
subsea_keyframe_jpeg (const SubseaKeyframe *keyframe)
{
  return (guint8 *) keyframe + keyframe->jpeg_offset;
}

G_END_DECLS
