/* A set of files that appears in its folder all at once, so that a failed run leaves the last one's as they were.
 */
#pragma once

#include "notes.h"

typedef struct _ResultFolder ResultFolder;

/* Creates the folder if need be, and keeps other runs out of it. @names ends with NULL. */
ResultFolder *result_folder_new (const char *location, const char *const *names, GError **error);

/* Removes all that was not committed, and the folder itself if it was made for nothing. */
void result_folder_free (ResultFolder *folder);

/* Adds a file to the set, and returns where to write it. Its @name may start with a folder, as in "lines/1.tif". */
const char *result_folder_add (ResultFolder *folder, const char *name);

/* Where to write the file with this @index among the names. */
const char *result_folder_get_draft (const ResultFolder *folder, guint index);

/* Where it is after the commit. */
const char *result_folder_get_path (const ResultFolder *folder, guint index);

/* Each of the files must have been written. */
gboolean result_folder_commit (ResultFolder *folder, GError **error);

/* Commits, and gives the path of the file with the index @report as the figure "report". */
gboolean result_folder_deliver (ResultFolder *folder, guint report, Notes *notes, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ResultFolder, result_folder_free)
