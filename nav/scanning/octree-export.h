/* An octree as a point cloud and as a picture from above. Both leave it to the caller to commit @output. */
#pragma once

#include "octree-plan.h"
#include "output-file.h"

#define CLOUD_MOST_POINTS 200000000

/* A binary PLY with the centre of each occupied cell, and the probability that it is, as "certainty". */
gboolean octree_write_cloud (const Octree *tree, OutputFile *output, GError **error);

/* A GeoTIFF in the UTM zone of @origin, of the probability that each cell is occupied. */
gboolean octree_plan_write (const OctreePlan *plan, GeoPoint origin, OutputFile *output, GError **error);
