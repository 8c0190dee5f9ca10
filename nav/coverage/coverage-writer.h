/* A stage that counts coverage, and at the end writes coverage.tif, gaps.geojson and fill-lines.gpx. */
#pragma once

#include "coverage.h"

typedef struct {
  CoverageOptions coverage;
  char *area;     /* its file; may be NULL */
  char *location; /* the folder */
} CoverageWriterOptions;

/* @options must outlive it. Its pings must be georeferenced, normalized and in ground range. */
Stage *coverage_writer_new (const CoverageWriterOptions *options, Notes *notes);
