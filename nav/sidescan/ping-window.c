/* Holds pings back until their neighbours are known. */
#include "ping-window.h"

#include "ping.h"
#include "share.h"

#define LONGEST_WAIT (30 * SUBSEA_SECOND) /* so that a sonar that falls silent does not hold up other records */

static gpointer
summary_at (const PingWindow *self, guint index)
{
  return self->summaries->data + index * self->klass->summary_size;
}

static void
change_oldest (PingWindow *self)
{
  guint reach = self->klass->reach, own = self->summaries->len - self->summarised.length;
  guint first = own - MIN (own, reach);
  Neighbours neighbours = { summary_at (self, first), self->summaries->len - first, own - first };

  self->klass->change (self, g_queue_pop_head (&self->summarised), neighbours);
  if (first > reach)
    g_array_remove_range (self->summaries, 0, first);
}

/* Hands on records until no more than @kept pings wait, none of them from long before @now. */
static void
release (PingWindow *self, guint kept, gint64 now)
{
  for (SubseaRecord *record; (record = record_queue_peek (self->waiting, 0));) {
    if (record == g_queue_peek_head (&self->summarised)) {
      if (self->summarised.length <= kept && now - record->time < LONGEST_WAIT &&
          !record_queue_is_full (self->waiting))
        return;
      change_oldest (self);
    }
    stage_emit (&self->stage, record_queue_pop (self->waiting));
  }
}

static gboolean
add_summary (PingWindow *self, const SubseaPing *ping)
{
  guint count = self->summaries->len;
  g_array_set_size (self->summaries, count + 1);

  gboolean is_taken = self->klass->summarise (self, ping, summary_at (self, count));
  g_array_set_size (self->summaries, count + is_taken);
  self->starts_file &= !is_taken;
  self->starts_section &= !is_taken;
  return is_taken;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  PingWindow *self = (PingWindow *) stage;
  const SubseaPing *ping = record_as_sidescan_ping (record);
  gint64 now = record->time;
  self->starts_file |= record_starts_file (record, SUBSEA_KIND_PING) != NULL;
  self->starts_section |= record_starts_section (record);

  if (ping && add_summary (self, ping))
    g_queue_push_tail (&self->summarised, record_queue_push (self->waiting, record));
  else if (self->summarised.length > 0)
    record_queue_push (self->waiting, record);
  else
    stage_emit (stage, record);
  release (self, self->klass->reach, now);
}

static void
finish (Stage *stage)
{
  release ((PingWindow *) stage, 0, 0);
}

static void
clear (Stage *stage)
{
  PingWindow *self = (PingWindow *) stage;

  if (self->klass->clear)
    self->klass->clear (self);
  record_queue_free (self->waiting);
  g_queue_clear (&self->summarised);
  g_array_unref (self->summaries);
}

gpointer
ping_window_new (const PingWindowClass *klass, gsize size, Notes *notes)
{
  static const StageClass stage_class = { .push = push, .finish = finish, .clear = clear };
  PingWindow *self = stage_new (&stage_class, size, notes);

  self->klass = klass;
  self->waiting = record_queue_new ();
  self->summaries = g_array_new (FALSE, FALSE, klass->summary_size);
  return self;
}
