/* The header of every record, its kinds, and texts. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define SUBSEA_SECOND G_GINT64_CONSTANT (1000000000)

typedef enum {
  SUBSEA_KIND_HEARTBEAT = 1, /* a bare header: its source has nothing earlier to come */
  SUBSEA_KIND_BOUNDARY = 2,  /* SubseaText: the name of the file that starts here; do not interpolate across it */
  SUBSEA_KIND_VEHICLE = 3,   /* SubseaText: the vehicle file */

  SUBSEA_KIND_IMU = 16,
  SUBSEA_KIND_DVL = 17,
  SUBSEA_KIND_DEPTH = 18,
  SUBSEA_KIND_ATTITUDE = 19,
  SUBSEA_KIND_FIX = 20,

  SUBSEA_KIND_POSE = 32,
  SUBSEA_KIND_INNOVATION = 33,
  SUBSEA_KIND_REVISION = 34,
  SUBSEA_KIND_CLOSURE = 35,

  SUBSEA_KIND_PING = 48,
  SUBSEA_KIND_PATCH = 49,
  SUBSEA_KIND_LANDMARK = 50,

  SUBSEA_KIND_HEAD_OFFSETS = 51,
  SUBSEA_KIND_SOUNDINGS = 52,
  SUBSEA_KIND_BEAM_ECHOES = 53,
  SUBSEA_KIND_SUBMAP = 54,
  SUBSEA_KIND_SUBMAP_LINK = 55,

  SUBSEA_KIND_SCAN_BEAM = 56,
  SUBSEA_KIND_SCAN_BELIEF = 58,

  SUBSEA_KIND_KEYFRAME = 60,
  SUBSEA_KIND_VIEW = 61,
  SUBSEA_KIND_FRAME = 62,

  /* These pass between Subsea's own elements, and their layouts are private. */
  SUBSEA_KIND_ECHO_ROW = 64,
  SUBSEA_KIND_SHARE = 74,

  SUBSEA_KIND_HEALTH = 80,
  SUBSEA_KIND_CONTROL = 104, /* SubseaText: a property that changes here; see control.h */

  SUBSEA_KIND_USER = 0x8000, /* this kind and all above it are free for elements outside Subsea */
} SubseaKind;

typedef enum {
  SUBSEA_RECORD_LATE = 1 << 0,    /* came after its place in a live stream; estimators skip it */
  SUBSEA_RECORD_CONTEXT = 1 << 1, /* of a boundary: the file is read only for what it tells of another's share */
  SUBSEA_RECORD_NEW_SECTION = 1 << 2, /* of a boundary: a long survey's next section starts here */
} SubseaRecordFlags;

typedef struct {
  guint32 size;  /* bytes, with this header; a multiple of 8 */
  guint16 kind;  /* SubseaKind */
  guint8 sensor; /* tells apart the sensors of one kind */
  guint8 flags;  /* SubseaRecordFlags */
  gint64 time;   /* its place in the stream: UTC, in nanoseconds since 1970 */
} SubseaRecord;

typedef struct {
  SubseaRecord header;
  guint32 offset; /* of the text, which ends with a NUL, from the start of the record */
  guint32 about;  /* in a boundary, the SubseaKind of the file's main records */
} SubseaText;

/* The size of a record that holds @bytes. */
static inline gsize
subsea_record_round_size (gsize bytes)
{
  return (bytes + 7) & ~(gsize) 7;
}

static inline const char *
subsea_text_get (const SubseaText *text)
{
  return (const char *) text + text->offset;
}

G_END_DECLS
