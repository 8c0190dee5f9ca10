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

/* How many of the @size bytes at @data are sound and aligned records, one after another. */
gsize records_measure_sound (const guint8 *data, gsize size);

/* The record at @offset among sound ones, which is moved past it. */
static inline SubseaRecord *
records_next (const guint8 *data, gsize *offset)
{
  SubseaRecord *record = (gpointer) (data + *offset);
  *offset += record->size;
  return record;
}

/* Each of these gives NULL for a record of another kind. */

static inline SubseaPing *
record_as_ping (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_PING ? (SubseaPing *) record : NULL;
}

static inline SubseaLandmark *
record_as_landmark (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_LANDMARK ? (SubseaLandmark *) record : NULL;
}

static inline SubseaSoundings *
record_as_soundings (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_SOUNDINGS ? (SubseaSoundings *) record : NULL;
}

static inline SubseaBeamEchoes *
record_as_beam_echoes (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_BEAM_ECHOES ? (SubseaBeamEchoes *) record : NULL;
}

static inline SubseaScanBeam *
record_as_scan_beam (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_SCAN_BEAM ? (SubseaScanBeam *) record : NULL;
}

static inline SubseaScanBelief *
record_as_scan_belief (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_SCAN_BELIEF ? (SubseaScanBelief *) record : NULL;
}

static inline SubseaFrame *
record_as_frame (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_FRAME ? (SubseaFrame *) record : NULL;
}

static inline SubseaKeyframe *
record_as_keyframe (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_KEYFRAME ? (SubseaKeyframe *) record : NULL;
}

static inline SubseaView *
record_as_view (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_VIEW ? (SubseaView *) record : NULL;
}

/* NULL also for a state that this version does not know. */
static inline const SubseaHealth *
record_as_health (const SubseaRecord *record)
{
  const SubseaHealth *health = (const SubseaHealth *) record;
  return record->kind == SUBSEA_KIND_HEALTH && health->state <= SUBSEA_HEALTH_ENDED ? health : NULL;
}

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
