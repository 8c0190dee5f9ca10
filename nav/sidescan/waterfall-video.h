/* Draws pings as frames of a waterfall that scrolls down, with the newest ping at the top. */
#pragma once

#include "palette.h"
#include "stage.h"

typedef struct {
  guint width, height;
  Palette palette;
  double display_gain; /* dB */
  gboolean range_marks, bottom_line;
  double rate; /* seconds of the recording in a second of video */
} WaterfallVideoOptions;

extern const WaterfallVideoOptions waterfall_video_defaults;

/* Emits only VideoFrames. @options must outlive it. */
Stage *waterfall_video_new (const WaterfallVideoOptions *options, Notes *notes);
