/* Writes a chart's files. */
#pragma once

#include "depth-chart.h"
#include "report.h"

gboolean lake_write_grid (const DepthChart *chart, const char *path, GError **error);
gboolean lake_write_contours (const DepthChart *chart, const char *path, GError **error);
gboolean lake_write_strata (const DepthChart *chart, const char *path, GError **error);
gboolean lake_write_plumbs (const DepthChart *chart, const char *path, GError **error);

/* @files are the names of the inputs. */
gboolean lake_write_report (const DepthChart *chart, const GPtrArray *files, const Notes *notes, const char *path,
                            GError **error);
