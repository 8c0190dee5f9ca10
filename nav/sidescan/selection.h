/* Keeps a part of a survey: a span of time, a range, a side. */
#pragma once

#include "stage.h"

typedef enum {
  SIDES_BOTH,
  SIDES_PORT,
  SIDES_STARBOARD,
} Sides;

/* All zeros keep everything. */
typedef struct {
  double start, end;  /* seconds from the first ping */
  gint64 from, until; /* UTC */
  double max_range;
  Sides sides;
} Selection;

/* Records of other kinds pass. It is an error if no ping is left. */
Stage *selection_new (const Selection *selection, Notes *notes);
