/* The delay line behind every look-ahead. */
#include "records.h"

#include "prefault.h"

#include <string.h>

#define QUEUE_LIMIT (48 << 20) /* bytes: half a minute of the densest sonars */
#define BLOCK_SIZE (256 << 10) /* bytes that a queue allocates at a time */

/* Records lie end to end in blocks, and an emptied block is used again, so a steady stream allocates nothing. */
typedef struct {
  gsize capacity, used, waiting;
  guint64 data[];
} Block;

struct _RecordQueue {
  GQueue blocks;
  Block *spare;
  GPtrArray *records; /* those from @first on are waiting */
  guint first;
  gsize bytes;
};

RecordQueue *
record_queue_new (void)
{
  RecordQueue *queue = g_new0 (RecordQueue, 1);
  queue->records = g_ptr_array_new ();
  return queue;
}

void
record_queue_free (RecordQueue *queue)
{
  g_queue_clear_full (&queue->blocks, g_free);
  g_free (queue->spare);
  g_ptr_array_unref (queue->records);
  g_free (queue);
}

static Block *
block_with_room (RecordQueue *queue, gsize size)
{
  Block *block = g_queue_peek_tail (&queue->blocks);
  if (block && block->used + size <= block->capacity)
    return block;

  block = g_steal_pointer (&queue->spare);
  if (!block || block->capacity < size) {
    g_free (block);
    block = prefaulted_malloc (sizeof (Block) + MAX (size, BLOCK_SIZE));
    block->capacity = MAX (size, BLOCK_SIZE);
  }
  block->used = block->waiting = 0;
  g_queue_push_tail (&queue->blocks, block);
  return block;
}

SubseaRecord *
record_queue_push (RecordQueue *queue, const SubseaRecord *record)
{
  Block *block = block_with_room (queue, record->size);
  SubseaRecord *copy = memmove ((guint8 *) block->data + block->used, record, record->size);
  block->used += copy->size;
  block->waiting++;

  if (queue->first > queue->records->len / 2) {
    g_ptr_array_remove_range (queue->records, 0, queue->first);
    queue->first = 0;
  }
  g_ptr_array_add (queue->records, copy);
  queue->bytes += copy->size;
  return copy;
}

SubseaRecord *
record_queue_peek (const RecordQueue *queue, guint index)
{
  return index < record_queue_length (queue) ? queue->records->pdata[queue->first + index] : NULL;
}

SubseaRecord *
record_queue_pop (RecordQueue *queue)
{
  SubseaRecord *record = record_queue_peek (queue, 0);
  if (!record)
    return NULL;

  queue->first++;
  queue->bytes -= record->size;

  Block *block = g_queue_peek_head (&queue->blocks);
  if (--block->waiting == 0) {
    g_free (queue->spare);
    queue->spare = g_queue_pop_head (&queue->blocks);
  }
  return record;
}

guint
record_queue_length (const RecordQueue *queue)
{
  return queue->records->len - queue->first;
}

gboolean
record_queue_is_full (const RecordQueue *queue)
{
  return queue->bytes > QUEUE_LIMIT;
}
