/* Counts the frames of an input and the stretches of damage between them, and tells the user what was lost. */
#include "frame-tally.h"

#include "text.h"

void
frame_tally_lose (FrameTally *self, guint64 offset, gboolean is_cut)
{
  if (self->is_lost)
    return;

  self->damaged++;
  self->latest_at = offset;
  self->is_lost = TRUE;
  self->is_cut = is_cut;
}

static void
end_damage (FrameTally *self, guint64 offset, const char *where)
{
  if (self->is_lost && self->notes)
    notes_count (self->notes, "%s: %s %s at byte %s is damaged. Skipped %s byte%s to %s.", self->name, self->noun,
                 text_count (frame_tally_number (self)).text, text_count (self->latest_at).text,
                 text_count (offset - self->latest_at).text, text_plural (offset - self->latest_at), where);
  self->is_lost = FALSE;
}

void
frame_tally_resume (FrameTally *self, guint64 offset)
{
  end_damage (self, offset, "the next sound one");
}

void
frame_tally_add (FrameTally *self, guint64 offset)
{
  frame_tally_resume (self, offset);
  self->sound++;
  self->latest_at = offset;
}

void
frame_tally_leave_out (FrameTally *self, const char *fault)
{
  if (self->notes)
    notes_count (self->notes, "%s: %s %s at byte %s %s. Left it out.", self->name, self->noun,
                 text_count (frame_tally_number (self)).text, text_count (self->latest_at).text, fault);
}

void
frame_tally_finish (FrameTally *self, guint64 size, guint64 used, const char *used_noun)
{
  if (self->is_lost && self->is_cut && self->notes) {
    g_autofree char *kept =
        g_strdup_printf (" Used the %s %s%s before it.", text_count (used).text, used_noun, text_plural (used));
    notes_warn (self->notes, "%s: %s %s at byte %s is cut short.%s", self->name, self->noun,
                text_count (frame_tally_number (self)).text, text_count (self->latest_at).text,
                used > 0 ? kept : "");
    self->is_lost = FALSE;
  }
  end_damage (self, size, "the end of the file");
}
