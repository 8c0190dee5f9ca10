/* Reads the records of one recording, in the order in which they were written. */
#pragma once

#include "kind-set.h"
#include "notes.h"

typedef struct _Recording Recording;

/* Whatever is skipped is reported through @notes. */
Recording *recording_new (const char *path, Notes *notes, GError **error);
void recording_free (Recording *self);

/* NULL at the end. The record may be changed, and is valid until the next call. */
SubseaRecord *recording_next (Recording *self);

/* Before the first record: the next is then the first in the stream whose time is @time or later. */
void recording_skip_to (Recording *self, gint64 time);

/* The share of the file that has been read. */
double recording_progress (const Recording *self);

typedef struct {
  char *path;
  char *name;         /* for messages */
  gint64 first, last; /* the time of the first record, and the latest time */
  char *vehicle;      /* the text of the vehicle file, or NULL */
  KindSet kinds;
} RecordingFacts;

/* From the summary, or by reading the whole file if it has none. A file without records is an error. */
RecordingFacts *recording_facts_new (const char *path, GError **error);
void recording_facts_free (RecordingFacts *facts);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Recording, recording_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RecordingFacts, recording_facts_free)
