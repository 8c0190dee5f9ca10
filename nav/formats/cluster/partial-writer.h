/* Writes a share's patches as a partial mosaic. The file appears only if the share was read to its end. */
#pragma once

#include "share.h"
#include "stage.h"

typedef struct {
  NoteKind kind;
  char *text;
} KeptNote;

/* What the whole pipeline has said of the share, for the merge to say again. */
typedef struct {
  GArray *notes; /* of KeptNote */
  guint64 pings;
} ShareAccount;

/* @account must outlive it, and is read only when the stream ends. Passes all records on. */
Stage *partial_writer_new (const char *location, const guint8 plan[PLAN_SIZE], const ShareAccount *account,
                           Notes *notes);
