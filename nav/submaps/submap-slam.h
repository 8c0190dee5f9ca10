/* Corrects the track, and finds the head's offsets, by registering sub-maps to each other. docs/submaps.md gives
 * the method. */
#pragma once

#include "submap-builder.h"

typedef struct {
  gboolean correct_track; /* without it, only the head is calibrated */
} SubmapSlamOptions;

extern const SubmapSlamOptions submap_slam_defaults;

/* Needs a builder before it. Adds track points, revisions, links and head offsets. */
Stage *submap_slam_new (const SubmapSlamOptions *options, const Vehicle *vehicle, Notes *notes);
