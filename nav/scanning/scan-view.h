/* Draws scan beams as frames of video, or as one picture of the last sweep. */
#pragma once

#include "polar-picture.h"
#include "stage.h"

#define SCAN_VIEW_FRAME_RATE 25

typedef struct {
  PolarOptions picture;
  double speed;   /* seconds of the recording in a second of video */
  char *location; /* of the PNG */
} ScanViewOptions;

extern const ScanViewOptions scan_view_defaults;

/* It never leaves the element, so it is not among the public kinds. */
#define SCAN_VIEW_FRAME_KIND (SUBSEA_KIND_USER - 2)

typedef struct {
  SubseaRecord header;
  guint64 number;
  guint32 pixels[]; /* 0x00RRGGBB, row by row */
} ScanViewFrame;

/* The first emits only frames, and the second writes a PNG at the end. @options must outlive them. */
Stage *scan_video_new (const ScanViewOptions *options, Notes *notes);
Stage *scan_still_new (const ScanViewOptions *options, Notes *notes);
