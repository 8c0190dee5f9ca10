/* The end of a single beam's pipeline: keeps the depth under each ping, and at the end writes the chart's folder.
 */
#pragma once

#include "depth-chart.h"
#include "result-folder.h"
#include "stage.h"

typedef struct {
  char *location;       /* of the folder */
  char *shoreline;      /* the location of its file, or NULL */
  char *tide;           /* the same */
  double draft;         /* m that are added to each depth */
  double water_level;   /* m that are taken off */
  gboolean is_optional; /* a stream without depths is then no error */
  ChartOptions chart;
} LakeOptions;

extern const LakeOptions lake_defaults;

/* Takes pings that have poses, tracks their bottom if need be, follows SLAM's final revision if one comes, and
 * passes every record on. With a @package, the location is a folder in that, and the caller commits the files.
 * @options must outlive it. NULL after notes_fail. */
Stage *lake_results_new (const LakeOptions *options, ResultFolder *package, Notes *notes);
