/* Puts a surveyor's redrawn bottom line in place of the tracked one, and keeps a picture to redraw it on. */
#pragma once

#include "stage.h"

#define ROW_HALF_WIDTH 512

/* A ping as it was in slant range, where its bottom line can be seen. It comes just before the ping. */
typedef struct {
  SubseaRecord header;
  double range;  /* of the ends of the row */
  double bottom; /* the slant range of the first return */
  guint32 is_redrawn;
  float tracked;                     /* what the bottom was before that */
  guint16 codes[2 * ROW_HALF_WIDTH]; /* echo codes, from the far end of port to that of starboard */
} EchoRow;

/* Its pings must have their bottom tracked. It adds an EchoRow for each, unless another such stage has. @edits is
 * the location of an edits file, or NULL. */
Stage *bottom_edit_new (const char *edits, Notes *notes);

static inline const EchoRow *
record_as_echo_row (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_ECHO_ROW && record->size >= sizeof (EchoRow) ? (const EchoRow *) record : NULL;
}
