/* Counts the frames of an input and the stretches of damage between them, and tells the user what was lost. */
#pragma once

#include "notes.h"

/* Set the first three members, and zero the rest. */
typedef struct {
  const char *name; /* of the input */
  const char *noun; /* the format's word for a frame */
  Notes *notes;     /* NULL keeps it quiet */

  guint64 sound, damaged; /* a stretch of damage counts as one frame */
  guint64 latest_at;      /* the offset of the latest of either */
  gboolean is_lost;       /* that was damage, which has not yet ended */
  gboolean is_cut;        /* it began as a frame that the input ends inside */
} FrameTally;

/* Of the latest frame or stretch of damage, counted from 1. */
static inline guint64
frame_tally_number (const FrameTally *self)
{
  return self->sound + self->damaged;
}

/* No sound frame starts at @offset. Nothing changes if the place was lost already. */
void frame_tally_lose (FrameTally *self, guint64 offset, gboolean is_cut);

/* Any damage ends at @offset. */
void frame_tally_resume (FrameTally *self, guint64 offset);

/* A sound frame starts at @offset. */
void frame_tally_add (FrameTally *self, guint64 offset);

/* The latest frame was whole, but cannot be used. @fault follows "the frame". */
void frame_tally_leave_out (FrameTally *self, const char *fault);

/* The input has ended after @size bytes, and has given @used of what @used_noun names, such as "ping". */
void frame_tally_finish (FrameTally *self, guint64 size, guint64 used, const char *used_noun);
