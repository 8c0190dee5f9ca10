/* A file that is written beside its target and renamed when whole, so that a failed run leaves the old one as it
 * was. A target that is no regular file, such as a pipe, is written directly. */
#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct _OutputFile OutputFile;

/* Open it before the work starts, so that a bad path is found at once. */
OutputFile *output_file_new (const char *location, GError **error);

/* Removes the unfinished file, unless it was committed. */
void output_file_free (OutputFile *file);

/* Write through this without checking each call: output_file_commit finds any failure. */
FILE *output_file_stream (OutputFile *file);

/* The target's name, for messages. */
const char *output_file_name (const OutputFile *file);

/* That name without its folder and extension. */
char *output_file_make_title (const OutputFile *file);

/* The absolute path of the unfinished file, for a library that opens files itself. A pipe has none. */
char *output_file_find_draft (const OutputFile *file, GError **error);

gboolean output_file_commit (OutputFile *file, GError **error);

/* Sets the usual message for a failure to write @name, with the cause from errno. Returns FALSE. */
gboolean output_error (const char *name, GError **error);

/* A nameless file for data that does not fit in memory. It is made beside @location, where there must be room for
 * the result anyway, or in the temporary folder if @location is NULL or that fails. Close it with fclose. */
FILE *scratch_file_new (const char *location, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OutputFile, output_file_free)
