/* Finds every pose in a map from which a turn of the head could have been seen. */
#pragma once

#include "wall-field.h"

#define SEARCH_REACH 125.0 /* m from the centre, along each axis */
#define SEARCH_MOST_POSES 48

/* @rays are in the vehicle's frame. Gives the poses, the best first and each well apart from the others, and
 * returns their number. If that is SEARCH_MOST_POSES, there may be more. */
guint pose_search (const WallField *field, const ScanRay *rays, guint count, Vec2 centre,
                   Pose2 poses[SEARCH_MOST_POSES]);

/* Whether two poses are too near to be told apart by a search. */
gboolean poses_are_near (Pose2 a, Pose2 b);
