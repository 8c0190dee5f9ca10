/* Counts a log's messages by name, for the summary. */
#pragma once

#include "notes.h"

typedef GTree Census;

Census *census_new (void);
void census_add (Census *census, const char *name, guint64 count);

/* Adds the counts to those of earlier files in @figure, a dictionary in order of name. Returns their sum. */
guint64 census_report (Census *census, const char *figure, Notes *notes);

/* The same for the figures "message_types" and "messages". */
void census_report_types (Census *census, Notes *notes);

#define census_free g_tree_unref
