/* The checksums of a run's inputs: making them, and checking them before the run is repeated. */
#pragma once

#include "run-record.h"

/* Adds the file at @path under @name. It gives up, with FALSE, as soon as @is_cancelled is set; that may be NULL.
 */
gboolean checksums_add_file (Checksums *checksums, const char *name, const char *path, const int *is_cancelled);

/* Fills in the files of each input. One that cannot be read is left out, since the run itself will say so. */
void run_record_sum_inputs (RunRecord *record, const int *is_cancelled);

/* The arguments that repeat the run, from the command on and without the output. @location is that of the record.
 * The error names each input that is missing or has changed. */
GStrv run_record_prepare_repeat (const RunRecord *record, const char *location, GError **error);

/* The names of the outputs that @again has otherwise than @record, or NULL if all are the same. */
char *run_record_compare_outputs (const RunRecord *record, const RunRecord *again);
