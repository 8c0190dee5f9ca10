/* Splits a sonar's file into its frames. Few formats have a checksum, so a frame is judged by its neighbours: it is
 * whole if the next starts where it ends, and has lost its end if another starts inside it. */
#include "frame-finder.h"

#include "text.h"

typedef enum {
  FRAME_WHOLE,
  FRAME_DAMAGED,
  FRAME_CUT,
  FRAME_AWAITED,
} Verdict;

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

static Verdict
judge (const FrameFinder *self, Cursor rest, gsize size, gboolean at_end)
{
  const FrameRules *rules = self->rules;
  if (!at_end && rest.size < size + rules->head_size)
    return FRAME_AWAITED;
  if (size == 0)
    return rest.size < rules->head_size && !self->is_lost ? FRAME_CUT : FRAME_DAMAGED;
  if (size > rest.size)
    return self->is_lost || holds_another (self, rest, size) ? FRAME_DAMAGED : FRAME_CUT;

  /* Among damaged bytes, one plausible start alone is too likely to be chance. */
  gboolean is_followed = size == rest.size || measure_at (self, rest, size) > 0;
  if (self->is_lost && !is_followed)
    return FRAME_DAMAGED;
  if (rules->verify)
    return rules->verify (cursor_new (rest.data, size)) ? FRAME_WHOLE : FRAME_DAMAGED;
  return is_followed || !holds_another (self, rest, size) ? FRAME_WHOLE : FRAME_DAMAGED;
}

static void
end_damage (FrameFinder *self, const char *where)
{
  if (self->is_lost && self->notes)
    notes_count (self->notes, "%s: %s %s at byte %s is damaged. Skipped %s bytes to %s.", self->name,
                 self->rules->noun, text_count (self->count + 1).text, text_count (self->lost_at).text,
                 text_count (self->offset - self->lost_at).text, where);
  self->is_lost = FALSE;
}

static Cursor
take (FrameFinder *self, Cursor *input, gsize size)
{
  self->offset += size;
  return cursor_take (input, size);
}

static void
drop_cut_frame (FrameFinder *self, Cursor *input)
{
  if (self->notes)
    notes_warn (self->notes, "%s: %s %s at byte %s is cut short.%s", self->name, self->rules->noun,
                text_count (self->count + 1).text, text_count (self->offset).text,
                self->count > 0 ? " Used what comes before it." : "");
  take (self, input, cursor_left (input));
}

gboolean
frame_finder_next (FrameFinder *self, Cursor *input, gboolean at_end, Cursor *frame)
{
  while (cursor_left (input) > 0) {
    Cursor rest = cursor_new (input->data + input->position, cursor_left (input));
    gsize size = measure_at (self, rest, 0);

    switch (judge (self, rest, size, at_end)) {
    case FRAME_AWAITED:
      return FALSE;
    case FRAME_CUT:
      drop_cut_frame (self, input);
      return FALSE;
    case FRAME_WHOLE:
      end_damage (self, "the next sound one");
      self->count++;
      self->frame_offset = self->offset;
      *frame = take (self, input, size);
      return TRUE;
    case FRAME_DAMAGED:
      self->lost_at = self->is_lost ? self->lost_at : self->offset;
      self->is_lost = TRUE;
      take (self, input, 1);
    }
  }

  if (at_end)
    end_damage (self, "the end of the file");
  return FALSE;
}
