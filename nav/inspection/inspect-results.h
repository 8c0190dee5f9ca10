/* Gathers what visual SLAM tells, and at the end writes track.csv, loops.csv, coverage.png and report.html. */
#pragma once

#include "net-coverage.h"
#include "stage.h"

typedef struct {
  char *location; /* of the folder */
  NetArea area;
  double resolution; /* m */
  double reach;      /* m: further away, the camera does not show the net well enough to count */
} InspectOptions;

extern const InspectOptions inspect_defaults;

/* Passes all records on. Its arguments must outlive it. Returns NULL after notes_fail. */
Stage *inspect_results_new (const InspectOptions *options, const Vehicle *vehicle, Notes *notes);
