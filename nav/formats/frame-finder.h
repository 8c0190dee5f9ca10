/* Splits a sonar's file into its frames, and finds them again after damage. */
#pragma once

#include "cursor.h"
#include "frame-tally.h"

typedef struct {
  const char *noun; /* the maker's word for a frame */
  gsize head_size;  /* bytes by which the start of a frame is known */

  /* The size of the frame that starts with @head, at @offset in the file, or 0 if none can. */
  gsize (*measure) (gconstpointer reader, Cursor head, guint64 offset);
  /* Optional: whether the frame's checksum, or the mark at its end, is right. */
  gboolean (*verify) (Cursor frame);
} FrameRules;

typedef struct {
  const FrameRules *rules;
  gconstpointer reader;
  guint64 offset; /* in the file, of the next byte */
  FrameTally frames;
} FrameFinder;

/* For the file @name, from @offset on. Without @notes it is quiet. */
static inline FrameFinder
frame_finder_new (const FrameRules *rules, gconstpointer reader, guint64 offset, const char *name, Notes *notes)
{
  return (FrameFinder){ rules, reader, offset, { name, rules->noun, notes } };
}

/* Takes the next whole frame from @input, skipping damage. FALSE if more bytes must come first; what is left of
 * @input is then needed again. */
gboolean frame_finder_next (FrameFinder *self, Cursor *input, gboolean at_end, Cursor *frame);

/* Tells of any damage at the end of a file that has given @pings. */
void frame_finder_finish (FrameFinder *self, guint64 pings);
