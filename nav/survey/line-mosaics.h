/* A mosaic for each line of a survey. A line is a stretch between two turns or pauses, however the files cut it. */
#pragma once

#include "slam-results.h"

typedef struct {
  char name[32]; /* of its file, within the folder */
  gint64 first, last;
  double length;  /* m */
  double heading; /* the mean */
} SurveyLine;

/* Adds the mosaics to the drafts' folder, on the grid of the whole mosaic, and a SurveyLine for each to @lines. Its
 * pings must be PING_READY. It passes all records on. */
Stage *line_mosaics_new (const SlamResultsOptions *options, const SlamDrafts *drafts, GArray *lines, Notes *notes);

/* Removes the mosaics that an earlier run of more than @count lines has left in @folder. */
void line_mosaics_remove_stale (const char *folder, guint count);
