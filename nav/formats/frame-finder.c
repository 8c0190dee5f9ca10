/* Splits a sonar's file into its frames. Few formats have a checksum, so a frame is judged by its neighbours: it is
 * whole if the next starts where it ends, and has lost its end if another starts inside it. */
#include "frame-finder.h"

static gsize
measure_at (const FrameFinder *self, Cursor rest, gsize position)
{
  Cursor head = cursor_new (rest.data + position, MIN (rest.size - position, self->rules->head_size));
  return self->rules->measure (self->reader, head, self->offset + position);
}

static gboolean
holds_another (const FrameFinder *self, Cursor rest, gsize size)
{
  for (gsize position = 1; position < MIN (size, rest.size); position++)
    if (measure_at (self, rest, position) > 0)
      return TRUE;
  return FALSE;
}

static gboolean
is_sound (const FrameFinder *self, Cursor rest, gsize size)
{
  gboolean is_lost = self->frames.is_lost;
  if (size == 0 || size > rest.size)
    return FALSE;

  /* The search stops at the next candidate, so no byte is summed twice, however many false starts there are. */
  if (self->rules->verify)
    return !(is_lost && holds_another (self, rest, size)) && self->rules->verify (cursor_new (rest.data, size));

  /* Among damaged bytes, one plausible start alone is too likely to be chance. */
  gboolean is_followed = size == rest.size || measure_at (self, rest, size) > 0;
  return is_followed || (!is_lost && !holds_another (self, rest, size));
}

static Cursor
take (FrameFinder *self, Cursor *input, gsize size)
{
  self->offset += size;
  return cursor_take (input, size);
}

gboolean
frame_finder_next (FrameFinder *self, Cursor *input, gboolean at_end, Cursor *frame)
{
  gsize head_size = self->rules->head_size;

  while (cursor_left (input) > 0) {
    Cursor rest = cursor_new (input->data + input->position, cursor_left (input));
    gsize size = measure_at (self, rest, 0);
    if (!at_end && rest.size < size + head_size)
      return FALSE;

    if (is_sound (self, rest, size)) {
      frame_tally_add (&self->frames, self->offset);
      *frame = take (self, input, size);
      return TRUE;
    }
    frame_tally_lose (&self->frames, self->offset, rest.size < (size > 0 ? size : head_size));
    take (self, input, 1);
  }
  return FALSE;
}

void
frame_finder_finish (FrameFinder *self, guint64 pings)
{
  frame_tally_finish (&self->frames, self->offset, pings, "ping");
}
