/* Making, checking and holding records. */
#include "records.h"

#include "keyframe.h"
#include "prefault.h"
#include "scan-beam.h"
#include "soundings.h"

#include <string.h>

#define QUEUE_LIMIT (48 << 20) /* bytes: half a minute of the densest sonars */
#define BLOCK_SIZE (256 << 10) /* bytes that a queue allocates at a time */

gpointer
record_slot_reserve (RecordSlot *slot, gsize size)
{
  if (size > slot->capacity) {
    g_free (slot->record);
    slot->record = g_malloc (size);
    slot->capacity = size;
  }
  return slot->record;
}

gpointer
record_slot_copy (RecordSlot *slot, const SubseaRecord *record)
{
  return memcpy (record_slot_reserve (slot, record->size), record, record->size);
}

void
record_slot_clear (RecordSlot *slot)
{
  g_clear_pointer (&slot->record, g_free);
  slot->capacity = 0;
}

SubseaText *
text_record_new (SubseaKind kind, gint64 time, const char *text)
{
  gsize length = strlen (text) + 1;
  gsize size = subsea_record_round_size (sizeof (SubseaText) + length);
  SubseaText *record = g_malloc0 (size);

  record->header = (SubseaRecord){ .size = size, .kind = kind, .time = time };
  record->offset = sizeof (SubseaText);
  memcpy (record + 1, text, length);
  return record;
}

const char *
record_starts_file (const SubseaRecord *record, SubseaKind about)
{
  const SubseaText *text = (const SubseaText *) record;
  return record->kind == SUBSEA_KIND_BOUNDARY && text->about == about ? subsea_text_get (text) : NULL;
}

const char *
record_starts_posed_file (const SubseaRecord *record)
{
  const SubseaText *text = (const SubseaText *) record;
  return record->kind == SUBSEA_KIND_BOUNDARY && kind_is_posed (text->about) ? subsea_text_get (text) : NULL;
}

static gsize
least_size (SubseaKind kind)
{
  static const gsize sizes[] = {
    [SUBSEA_KIND_BOUNDARY] = sizeof (SubseaText),
    [SUBSEA_KIND_VEHICLE] = sizeof (SubseaText),
    [SUBSEA_KIND_IMU] = sizeof (SubseaImu),
    [SUBSEA_KIND_DVL] = sizeof (SubseaDvl),
    [SUBSEA_KIND_DEPTH] = sizeof (SubseaDepth),
    [SUBSEA_KIND_ATTITUDE] = sizeof (SubseaAttitude),
    [SUBSEA_KIND_FIX] = sizeof (SubseaFix),
    [SUBSEA_KIND_POSE] = sizeof (SubseaTrackPoint),
    [SUBSEA_KIND_INNOVATION] = sizeof (SubseaInnovation),
    [SUBSEA_KIND_REVISION] = sizeof (SubseaRevision),
    [SUBSEA_KIND_CLOSURE] = sizeof (SubseaClosure),
    [SUBSEA_KIND_PING] = sizeof (SubseaPing),
    [SUBSEA_KIND_PATCH] = sizeof (SubseaPatch),
    [SUBSEA_KIND_LANDMARK] = sizeof (SubseaLandmark),
    [SUBSEA_KIND_BEAM_ECHOES] = sizeof (SubseaPosed),
  };
  return MAX (kind < G_N_ELEMENTS (sizes) ? sizes[kind] : 0, sizeof (SubseaRecord));
}

gboolean
record_holds (const SubseaRecord *record, gsize layout_size, guint32 offset, guint64 count, gsize item_size)
{
  return offset >= layout_size && offset % MIN (item_size, sizeof (float)) == 0 && offset <= record->size &&
         count <= (record->size - offset) / item_size;
}

static gboolean
holds_floats (const SubseaRecord *record, guint32 offset, guint64 count)
{
  return record_holds (record, least_size (record->kind), offset, count, sizeof (float));
}

static gboolean
swath_is_sound (const SubseaPing *ping, const SubseaSwath *swath)
{
  return swath->count == 0 ||
         (holds_floats (&ping->header, swath->offset, swath->count) && swath->spacing > 0 && swath->start >= 0);
}

static gboolean
chip_is_sound (const SubseaLandmark *landmark)
{
  guint64 pixels = (guint64) landmark->chip.width * landmark->chip.height;
  return pixels == 0 ||
         (landmark->chip.offset >= sizeof *landmark && landmark->chip.offset + pixels <= landmark->header.size);
}

static gboolean
revision_is_sound (const SubseaRevision *revision)
{
  return revision->offset >= sizeof *revision && revision->offset % 8 == 0 &&
         revision->stride >= sizeof (SubseaRevisedPoint) && revision->stride % 8 == 0 &&
         revision->offset + (guint64) revision->count * revision->stride <= revision->header.size;
}

gboolean
record_is_sound (const SubseaRecord *record, gsize available)
{
  if (available < sizeof *record || record->size > available || record->size % 8 != 0 ||
      record->size < least_size (record->kind))
    return FALSE;

  const SubseaText *text = (const SubseaText *) record;
  const SubseaPing *ping = (const SubseaPing *) record;
  const SubseaPatch *patch = (const SubseaPatch *) record;

  switch (record->kind) {
  case SUBSEA_KIND_BOUNDARY:
  case SUBSEA_KIND_VEHICLE:
    return text->offset < record->size && ((const char *) record)[record->size - 1] == '\0';
  case SUBSEA_KIND_PING:
    return swath_is_sound (ping, &ping->swath[SUBSEA_PORT]) &&
           swath_is_sound (ping, &ping->swath[SUBSEA_STARBOARD]);
  case SUBSEA_KIND_PATCH:
    return patch->width <= G_MAXUINT16 && patch->height <= G_MAXUINT16 &&
           holds_floats (record, patch->offset,
                         (guint64) patch->width * patch->height * subsea_patch_count_layers (patch));
  case SUBSEA_KIND_REVISION:
    return revision_is_sound ((const SubseaRevision *) record);
  case SUBSEA_KIND_LANDMARK:
    return chip_is_sound ((const SubseaLandmark *) record);
  default:
    return multibeam_record_is_sound (record) && scanning_record_is_sound (record) &&
           camera_record_is_sound (record);
  }
}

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
