/* Puts a live stream in order of time. */
#include "sorter.h"

#include "order.h"

#define HOLD_LIMIT (16 << 20) /* bytes; only a flood comes near it, and then the earliest go on unasked */

struct _Sorter {
  GSequence *waiting;
  gsize bytes;
};

Sorter *
sorter_new (void)
{
  Sorter *self = g_new0 (Sorter, 1);
  self->waiting = g_sequence_new (g_free);
  return self;
}

void
sorter_free (Sorter *self)
{
  g_sequence_free (self->waiting);
  g_free (self);
}

static void
release (Sorter *self, gint64 until, GByteArray *out)
{
  while (!g_sequence_is_empty (self->waiting)) {
    GSequenceIter *first = g_sequence_get_begin_iter (self->waiting);
    const SubseaRecord *record = g_sequence_get (first);
    if (record->time > until && self->bytes <= HOLD_LIMIT)
      return;

    g_byte_array_append (out, (const guint8 *) record, record->size);
    self->bytes -= record->size;
    g_sequence_remove (first);
  }
}

static int
compare_times (gconstpointer a, gconstpointer b, gpointer data)
{
  const SubseaRecord *first = a, *second = b;
  return COMPARE (first->time, second->time);
}

void
sorter_push (Sorter *self, const SubseaRecord *record, GByteArray *out)
{
  g_sequence_insert_sorted (self->waiting, g_memdup2 (record, record->size), compare_times, NULL);
  self->bytes += record->size;
  release (self, record->kind == SUBSEA_KIND_HEARTBEAT ? record->time : G_MININT64, out);
}

void
sorter_drain (Sorter *self, GByteArray *out)
{
  release (self, G_MAXINT64, out);
}
