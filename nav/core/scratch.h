/* Keeps records, or any bytes, on disk, to be read back in order any number of times. */
#pragma once

#include "notes.h"
#include "records.h"

typedef struct _Scratch Scratch;

/* Its nameless file is made as by scratch_file_new. A failure of the disk ends the run through @notes, and nothing
 * more can be read once the run has failed. */
Scratch *scratch_new (const char *near, Notes *notes);
void scratch_free (Scratch *scratch);

void scratch_write (Scratch *scratch, gconstpointer bytes, gsize size);
void scratch_write_record (Scratch *scratch, const SubseaRecord *record);

/* Write nothing afterwards. */
void scratch_rewind (Scratch *scratch);

/* FALSE at the end. */
gboolean scratch_read (Scratch *scratch, gpointer bytes, gsize size);

/* NULL at the end. It is valid until the next call. */
SubseaRecord *scratch_read_record (Scratch *scratch);

/* For any scratch file that was made beside @near: sets @error from errno, and says where it is. Returns FALSE. */
gboolean scratch_error (const char *near, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Scratch, scratch_free)
