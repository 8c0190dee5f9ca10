/* SLAM for an ROV that faces a net with a camera and a DVL. docs/visual-slam.md gives the method.
 *
 * It takes keyframes, a navigation filter's track points and the sensors' own readings, and passes them all on. It
 * adds closures and revisions as it goes, and at the end a view for each keyframe.
 */
#pragma once

#include "stage.h"
#include "vehicle.h"

typedef struct {
  gboolean closes_loops; /* without it, pictures are matched only with those just before them */
  double sway;           /* m by which a piece of the net moves between two visits */
} VisualSlamOptions;

extern const VisualSlamOptions visual_slam_defaults;

Stage *visual_slam_new (const VisualSlamOptions *options, const Vehicle *vehicle, Notes *notes);
