/* The frames in which a stage shows a recording as video, and their pace. */
#pragma once

#include "stage.h"

#define VIDEO_FRAME_RATE 25

/* It never leaves its element, so it is not among the public kinds. */
#define VIDEO_FRAME_KIND (SUBSEA_KIND_USER - 1)

typedef struct {
  SubseaRecord header; /* with the time of the latest record that it shows */
  guint32 width, height;
  guint64 number;
  gint64 elapsed;   /* in the recording, without its pauses; negative before the first record */
  guint32 pixels[]; /* 0x00RRGGBB, row by row */
} VideoFrame;

/* One serves for the whole video. Free it with g_free. */
VideoFrame *video_frame_new (guint width, guint height);

/* Call this before a record of that @time is drawn. It calls @draw, once, if frames are due, and makes @stage emit
 * them. @rate is the seconds of the recording in a second of video. */
void video_frame_catch_up (VideoFrame *frame, gint64 time, double rate, Stage *stage, void (*draw) (Stage *stage));

/* Makes @stage emit the last frame, which is drawn already, and sets the figure "frames". */
void video_frame_finish (VideoFrame *frame, Stage *stage);
