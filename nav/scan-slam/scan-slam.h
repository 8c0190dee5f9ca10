/* The track of a vehicle with a scanning sonar, without a prior map. docs/scan-slam.md gives the methods. */
#pragma once

#include "particle-filter.h"

typedef enum {
  SCAN_METHOD_GRAPH,
  SCAN_METHOD_PARTICLES,
} ScanMethod;

typedef struct {
  ScanMethod method;
  ParticleOptions particles;
} ScanSlamOptions;

extern const ScanSlamOptions scan_slam_defaults;

/* A chain that takes beams, detected or not and with or without poses, and the records of a navigation filter. It
 * corrects or adds the track points, and adds revisions. The arguments must outlive it. */
Stage *scan_slam_new (const ScanSlamOptions *options, const Vehicle *vehicle, Notes *notes);
