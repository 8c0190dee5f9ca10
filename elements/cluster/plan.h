/* The plan of a mosaic: a digest of all that decides what its shares hold. */
#pragma once

#include "share.h"

#include <gst/gst.h>

typedef struct {
  guint8 digest[PLAN_SIZE];
  guint files; /* of side-scan */
  guint64 bytes;
} Plan;

/* From this version, the elements of @pipeline but its sinks, their settings but the share, and the names, sizes
 * and times of the files that they read. Where those files lie does not count. */
Plan plan_of_pipeline (GstBin *pipeline);
