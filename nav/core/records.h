/* Making, checking and holding records. */
#pragma once

#include <subsea/record.h>

/* The header for a record of a fixed layout, as in RECORD_HEADER (SubseaImu, SUBSEA_KIND_IMU, time). */
#define RECORD_HEADER(Type, record_kind, record_time)                                                              \
  ((SubseaRecord){ .size = sizeof (Type), .kind = (record_kind), .time = (record_time) })

/* Room for one record of any size, which is reused from call to call. Zero it to start. */
typedef struct {
  SubseaRecord *record;
  gsize capacity;
} RecordSlot;

/* What the slot held before is lost. */
gpointer record_slot_reserve (RecordSlot *slot, gsize size);
gpointer record_slot_copy (RecordSlot *slot, const SubseaRecord *record);
void record_slot_clear (RecordSlot *slot);

/* A boundary or vehicle record. Free it with g_free. */
SubseaText *text_record_new (SubseaKind kind, gint64 time, const char *text);

/* Whether the @available bytes at @record start with a whole record whose offsets and counts stay inside it. */
gboolean record_is_sound (const SubseaRecord *record, gsize available);

/* The ping in @record, or NULL if it is of another kind. */
static inline SubseaPing *
record_as_ping (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_PING ? (SubseaPing *) record : NULL;
}

/* Whether @count items at @offset lie inside @record, behind its fixed layout. */
gboolean record_holds (const SubseaRecord *record, gsize layout_size, guint32 offset, guint64 count,
                       gsize item_size);

static inline gboolean
kind_is_posed (guint kind)
{
  return kind == SUBSEA_KIND_PING || kind == SUBSEA_KIND_SOUNDINGS || kind == SUBSEA_KIND_BEAM_ECHOES ||
         kind == SUBSEA_KIND_SCAN_BEAM || kind == SUBSEA_KIND_KEYFRAME;
}

/* The start of @record if it carries a pose, or else NULL. */
static inline SubseaPosed *
record_as_posed (const SubseaRecord *record)
{
  return kind_is_posed (record->kind) ? (SubseaPosed *) record : NULL;
}

/* The file's name if @record is the boundary before a file of records that carry poses, or else NULL. */
const char *record_starts_posed_file (const SubseaRecord *record);

/* The file's name if @record is the boundary before a file of records of kind @about, or else NULL. */
const char *record_starts_file (const SubseaRecord *record, SubseaKind about);

/* The delay line behind every look-ahead: records of all kinds wait in it together, so that they stay in order. */
typedef struct _RecordQueue RecordQueue;

RecordQueue *record_queue_new (void);
void record_queue_free (RecordQueue *queue);

/* Adds a copy, and returns it. It stays where it is until it is popped. */
SubseaRecord *record_queue_push (RecordQueue *queue, const SubseaRecord *record);

/* The record @index places from the oldest, or NULL. */
SubseaRecord *record_queue_peek (const RecordQueue *queue, guint index);

/* Removes and returns the oldest, or NULL. It is valid until the next push or pop. */
SubseaRecord *record_queue_pop (RecordQueue *queue);

guint record_queue_length (const RecordQueue *queue);

/* Whether it holds so much that a stage should stop waiting and make do with the look-ahead that it has. */
gboolean record_queue_is_full (const RecordQueue *queue);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RecordSlot, record_slot_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RecordQueue, record_queue_free)
