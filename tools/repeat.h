/* subsea repeat: runs a survey again from its record. */
#pragma once

#include "console.h"
#include "run-record.h"

#define REPEAT_SUMMARY "Repeat a survey from its " RUN_RECORD_NAME ", and check that the results are the same."

/* Turns the @arguments of "repeat" into those of the recorded command, once its inputs have proved unchanged. */
GStrv repeat_prepare (GStrv arguments, RunRecord **record, GError **error);

/* Tells whether the results in the folder @output are the recorded ones. */
void repeat_compare (const RunRecord *record, const char *output, Console *console);
