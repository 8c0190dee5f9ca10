/* Writes all that side-scan SLAM found into one folder. docs/slam-results.md says what each file holds. */
#pragma once

#include "mapper.h"
#include "mosaic-writer.h"
#include "overview.h"
#include "result-folder.h"

typedef struct {
  MosaicOptions mosaic; /* its location is that of the folder */
  MapperOptions mapper;
  gboolean is_optional; /* a stream without pings gives its track alone */
} SlamResultsOptions;

/* What there is once the mosaic, the track and the graph are drafted. */
typedef struct {
  ResultFolder *folder;
  const char *mosaic, *report; /* their drafts; the report is still to be written */
  const SlamOutcome *outcome;
  PingSpool *pings;
  const Overview *overview;
  const char *crs; /* of the mosaic */
  double resolution;
} SlamDrafts;

/* Adds the contacts to the folder, and writes the report. It tells of a failure through @error or the notes. */
typedef gboolean (*PresentFunc) (const SlamDrafts *drafts, gpointer data, GError **error);

/* Follows sidescan_slam_new, and passes every record on. It maps the pings anew at the end, so it has no use for
 * patches. NULL if the folder cannot be used. */
Stage *slam_results_new (const SlamResultsOptions *options, Notes *notes);

/* It lasts as long as the stage. */
ResultFolder *slam_results_get_folder (const Stage *results);

/* Where the SLAM before it must write its graph. The text lasts as long as the stage. */
const char *slam_results_get_graph_path (const Stage *results);

/* The same with other lists of contacts and another report, which @present writes. */
Stage *slam_results_new_presented (const SlamResultsOptions *options, PresentFunc present, gpointer data,
                                   Notes *notes);
