/* Writes the report of a bathymetric survey. */
#pragma once

#include "depth-grid.h"

typedef struct {
  const Cloud *cloud;
  const DepthGrid *before; /* NULL if nothing was corrected */
  const DepthGrid *after;
  guint64 beams; /* of the pings that had a place, valid or not */
} BathyReport;

gboolean bathy_report_write (const char *location, const BathyReport *report, const Notes *notes, GError **error);
