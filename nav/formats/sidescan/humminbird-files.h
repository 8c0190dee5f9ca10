/* The files of one Humminbird recording: R00001.DAT, and beside it a folder R00001 with B000.SON, B001.SON and so
 * on, one for each beam. Names may be in either case. Their indexes, B000.IDX and so on, are not needed. */
#pragma once

#include <glib.h>

typedef struct {
  char *summary;    /* the path of the DAT file, or NULL */
  GPtrArray *beams; /* those of the SON files, in order; empty if the path was not part of such a recording */
} HumminbirdFiles;

/* The recording that the file at @path is part of, by its name. */
HumminbirdFiles humminbird_files_find (const char *path);
void humminbird_files_clear (HumminbirdFiles *files);

/* The one file that stands for the recording that @path is part of, so that it is read once, or else @path. @size
 * gets the bytes of the recording's SON files, if it has any. */
char *humminbird_files_find_main (const char *path, guint64 *size);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HumminbirdFiles, humminbird_files_clear)
