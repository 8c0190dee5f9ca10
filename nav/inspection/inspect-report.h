/* The page that tells what an inspection saw and missed. */
#pragma once

#include "net-picture.h"
#include "slam-outcome.h"

typedef struct {
  const SlamOutcome *outcome;
  const Album *album;
  const GArray *photos;
  const NetSurface *surface;
  const NetCoverage *coverage;
  const NetPicture *picture;
} Inspection;

gboolean inspect_report_write (const char *path, const Inspection *inspection, const Notes *notes, GError **error);
