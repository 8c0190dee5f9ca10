/* A map seen from above: a level slab of an octree, flattened. */
#pragma once

#include "octree.h"

#define PLAN_MOST_CELLS (64 << 20)

typedef struct {
  double west, north; /* of the top left corner, in metres from the origin */
  double resolution;
  guint width, height; /* 0 if nothing is known in the slab */
  Odds *odds;          /* the greatest of each column of cells; row by row, from the north */
} OctreePlan;

/* Of the cells that reach between @lowest and @highest, in metres up. NULL if it would pass PLAN_MOST_CELLS. */
OctreePlan *octree_plan_new (const Octree *tree, double lowest, double highest, GError **error);
void octree_plan_free (OctreePlan *plan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OctreePlan, octree_plan_free)
