/* What lets several processes each map a share of a survey's files, with the result that one would get.
 *
 * A long survey is cut into sections, at the starts of files. What a stage makes of a ping may depend on that
 * ping's section, on the section before, and on the next few thousand pings, but on nothing else. So a share reads
 * that much around its own files as context, and draws only its own.
 */
#pragma once

#include "notes.h"
#include "records.h"

#define PLAN_SIZE 32

/* Opens the stream of one share, and closes it if it was not interrupted. */
typedef struct {
  SubseaRecord header;
  guint32 number, count; /* as in 3 of 8 */
  guint32 is_end;
  guint32 reserved;

  /* Only from a partial mosaic. */
  guint64 pings;          /* that were drawn; known at the end */
  guint8 plan[PLAN_SIZE]; /* a digest of the inputs and the settings */
} SubseaShare;

static inline const SubseaShare *
record_as_share (const SubseaRecord *record)
{
  gboolean is_share = record->kind == SUBSEA_KIND_SHARE && record->size >= sizeof (SubseaShare);
  return is_share ? (const SubseaShare *) record : NULL;
}

static inline gboolean
record_starts_section (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_BOUNDARY && record->flags & SUBSEA_RECORD_NEW_SECTION;
}

/* A stage that counts or steps from ping to ping starts again with each minute of the record's clock, so that its
 * phase does not depend on where the reading began. */
static inline gboolean
starts_minute (gint64 last_time, gint64 time)
{
  return last_time / (60 * SUBSEA_SECOND) != time / (60 * SUBSEA_SECOND);
}

/* Shows @notes each record that comes in. It then drops the warnings that start with the name of a file of context,
 * which that file's own share gives. */
void notes_follow_share (Notes *notes, const SubseaRecord *record);

/* Whether the stream is a share. That none of its pings is of use is then no error. */
gboolean notes_are_of_share (const Notes *notes);
