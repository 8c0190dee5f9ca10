/* Turns frames into keyframes: a JPEG, and the features that have persisted from the keyframes before. */
#pragma once

#include "sift.h"
#include "stage.h"
#include "utc.h"

typedef struct {
  double interval; /* seconds; in one, an ROV at its usual pace moves a tenth of a picture */
  SiftOptions sift;
} KeyframeOptions;

extern const KeyframeOptions keyframe_defaults;

/* The time of a frame whose video has not been tied to the mission's clock. */
#define FRAME_NO_TIME (-1)

/* The first frame of each interval is a keyframe. @last is the time of the one before, or FRAME_NO_TIME. */
static inline gboolean
keyframe_is_due (gint64 time, gint64 last, double interval)
{
  gint64 step = utc_from_seconds (interval);
  return last == FRAME_NO_TIME || time / step > last / step;
}

/* Frames go no further, and all other records pass. */
Stage *keyframe_features_new (const KeyframeOptions *options, const Vehicle *vehicle, Notes *notes);
