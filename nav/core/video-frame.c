/* The frames in which a stage shows a recording as video, and their pace. */
#include "video-frame.h"

#define LONGEST_PAUSE (2 * SUBSEA_SECOND) /* a longer one is cut to this */

VideoFrame *
video_frame_new (guint width, guint height)
{
  gsize size = subsea_record_round_size (sizeof (VideoFrame) + sizeof (guint32) * width * height);
  VideoFrame *frame = g_malloc0 (size);

  *frame = (VideoFrame){ { .size = size, .kind = VIDEO_FRAME_KIND }, width, height, .elapsed = -1 };
  return frame;
}

static gboolean
is_due (const VideoFrame *frame, double rate)
{
  return frame->number * rate * SUBSEA_SECOND < (double) frame->elapsed * VIDEO_FRAME_RATE;
}

static void
emit (VideoFrame *frame, Stage *stage)
{
  stage_emit (stage, &frame->header);
  frame->number++;
}

void
video_frame_catch_up (VideoFrame *frame, gint64 time, double rate, Stage *stage, void (*draw) (Stage *stage))
{
  frame->elapsed = frame->elapsed < 0 ? 0 : frame->elapsed + CLAMP (time - frame->header.time, 0, LONGEST_PAUSE);

  if (is_due (frame, rate))
    draw (stage);
  while (is_due (frame, rate))
    emit (frame, stage);
  frame->header.time = time;
}

void
video_frame_finish (VideoFrame *frame, Stage *stage)
{
  emit (frame, stage);
  notes_figure (stage->notes, "frames", g_variant_new_uint64 (frame->number));
}
