/* The page that shows a dive with a scanning sonar. */
#pragma once

#include "octree-plan.h"
#include "slam-outcome.h"

typedef struct {
  SlamOutcome *slam; /* which has followed the beams' own poses */
  GArray *beliefs;   /* of SubseaScanBelief: the final ones */
} ScanOutcome;

/* @origin is that of the plan's map. The outcome's track must have a point. */
gboolean scan_report_write (const char *location, const ScanOutcome *outcome, const OctreePlan *plan,
                            GeoPoint origin, const Notes *notes, GError **error);
