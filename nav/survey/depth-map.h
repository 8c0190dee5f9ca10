/* The package's folder "depth": a single beam's chart, made from the bottom line under the corrected track. */
#pragma once

#include "lake-results.h"

#define DEPTH_FOLDER "depth"

/* Takes pings whose bottom is tracked, and passes every record on. When it finishes, it adds its files to @package
 * and sets the figure "depth_area_m2". Pings that give no chart only get a warning, unless there is a shoreline to
 * answer for. @crs is the mosaic's, or NULL. NULL after notes_fail. */
Stage *depth_map_new (const LakeOptions *options, const char *crs, ResultFolder *package, Notes *notes);
