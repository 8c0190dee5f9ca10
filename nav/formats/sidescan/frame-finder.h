/* Splits a sonar's file into its frames, and finds them again after damage. */
#pragma once

#include "cursor.h"
#include "notes.h"

typedef struct {
  const char *noun; /* the maker's word for a frame */
  gsize head_size;  /* bytes by which the start of a frame is known */

  /* The size of the frame that starts with @head, at @offset in the file, or 0 if none can. */
  gsize (*measure) (gconstpointer reader, Cursor head, guint64 offset);
  /* Optional: whether the frame's checksum is right. */
  gboolean (*verify) (Cursor frame);
} FrameRules;

/* Set the first five members, and zero the rest. */
typedef struct {
  const FrameRules *rules;
  gconstpointer reader;
  guint64 offset;   /* in the file, of the next byte */
  const char *name; /* of the file */
  Notes *notes;     /* NULL keeps it quiet */

  guint64 count;        /* of the frames that were found */
  guint64 frame_offset; /* of the last of them */
  gboolean is_lost;
  guint64 lost_at;
} FrameFinder;

/* Takes the next whole frame from @input, skipping damage. FALSE if more bytes must come first; what is left of
 * @input is then needed again. */
gboolean frame_finder_next (FrameFinder *self, Cursor *input, gboolean at_end, Cursor *frame);
