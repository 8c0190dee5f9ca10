/* Writes a whole waterfall as one PNG, with a row for each ping and the first at the top. */
#pragma once

#include "palette.h"
#include "stage.h"

typedef struct {
  char *location;
  Palette palette;
  guint width; /* 0 is a pixel for each sample */
  gboolean bottom_line;
  gboolean echogram; /* a downward beam gets a column for each ping instead */
} WaterfallPictureOptions;

/* @options must outlive it. Passes all records on. */
Stage *waterfall_picture_new (const WaterfallPictureOptions *options, Notes *notes);
