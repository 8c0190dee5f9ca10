/* Writes the folder of results of a dive with a scanning sonar. */
#pragma once

#include "octree-mapper.h"

typedef struct {
  char *location;
  OctreeMapperOptions mapper; /* its three outputs are not used */
} ScanResultsOptions;

/* A chain that takes beams, detected or not, and what SLAM or a particle filter has added. The arguments must
 * outlive it. */
Stage *scan_results_new (const ScanResultsOptions *options, const Vehicle *vehicle, Notes *notes);
