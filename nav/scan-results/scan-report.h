/* The page that shows a dive with a scanning sonar. */
#pragma once

#include "notes.h"
#include "octree-plan.h"
#include "scan-outcome.h"

/* @origin is that of the plan's map. The outcome's track must have a point. */
gboolean scan_report_write (const char *location, const ScanOutcome *outcome, const OctreePlan *plan,
                            GeoPoint origin, const Notes *notes, GError **error);
