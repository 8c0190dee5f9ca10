/* Finds the surfaces in each beam of a scanning sonar, past the ringing, the noise and second reflections. */
#pragma once

#include "stage.h"

typedef struct {
  double threshold;   /* by how many of the noise's sigmas an echo stands above the background */
  double blind_range; /* m, within which nothing is an echo; the ringing is left out in any case */
  gboolean keeps_multiples;
} ScanDetectorOptions;

extern const ScanDetectorOptions scan_detector_defaults;

/* Fills in blind_range and the echoes of each beam that lacks SUBSEA_SCAN_DETECTED, and passes all else on. So it
 * may stand in any chain that needs echoes. It delays nothing. @options must outlive it. */
Stage *scan_detector_new (const ScanDetectorOptions *options, Notes *notes);
