/* Follows which file the pings come from, so that a stage can name the file and the ping in its messages. */
#pragma once

#include <subsea/record.h>

/* Zero it to start. */
typedef struct {
  char *name;
  gboolean is_context; /* it belongs to another share */
  guint64 pings, positions, positions_in_unknown_crs, downward;
} FileTally;

/* A boundary record starts it anew. */
void file_tally_add (FileTally *tally, const SubseaRecord *record);
void file_tally_clear (FileTally *tally);

const char *file_tally_name (const FileTally *tally);

/* The message for a file that has pings but no position, or else NULL. */
char *file_tally_explain_no_position (const FileTally *tally);

/* The same, and also for a file whose pings are all an echo sounder's. */
char *file_tally_explain_unmappable (const FileTally *tally);
