/* Draws scan beams as frames of video, or as one picture of the last sweep. */
#pragma once

#include "polar-picture.h"
#include "stage.h"

typedef struct {
  PolarOptions picture;
  double rate;    /* seconds of the recording in a second of video */
  char *location; /* of the PNG */
} ScanViewOptions;

extern const ScanViewOptions scan_view_defaults;

/* The first emits only VideoFrames, and the second writes a PNG at the end. @options must outlive them. */
Stage *scan_video_new (const ScanViewOptions *options, Notes *notes);
Stage *scan_still_new (const ScanViewOptions *options, Notes *notes);
