/* The end of a multibeam pipeline: spools the soundings, and when SLAM has had its last word, writes the results.
 */
#pragma once

#include "stage.h"

/* All zeros but the location are the defaults. */
typedef struct {
  char *location;    /* of the folder */
  double resolution; /* m; 0 suits the spacing of the soundings */
  char *crs;         /* NULL for the UTM zone of the data */
} BathyOptions;

/* Passes every record on. @options must outlive it. NULL after notes_fail. */
Stage *bathy_results_new (const BathyOptions *options, Notes *notes);
