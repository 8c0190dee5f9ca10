/* Makes an occupancy map from scan beams, and writes it. */
#pragma once

#include "octree-plan.h"
#include "stage.h"
#include "vehicle.h"

typedef struct {
  char *location; /* of the .bt; each of these three may be NULL */
  char *cloud;    /* PLY */
  char *plan;     /* GeoTIFF */
  char *prior;    /* a .bt to add to, or NULL. Its resolution, and its origin if it has one, then hold */
  double resolution;
} OctreeMapperOptions;

extern const OctreeMapperOptions octree_mapper_defaults;

/* Takes beams that have been through scan-detect, and passes every record on. It keeps their echoes on disk and
 * maps them when it finishes: along the final SubseaRevision if one came, and otherwise at their own poses. The
 * origin is the vehicle file's start, or else the first beam's position. @options and @vehicle must outlive it. */
Stage *octree_mapper_new (const OctreeMapperOptions *options, const Vehicle *vehicle, Notes *notes);

/* These two are for a later stage of the chain, in its finish. The plan is of the depths at which the head was. */
const Octree *octree_mapper_get_map (const Stage *mapper);
OctreePlan *octree_mapper_make_plan (const Stage *mapper, GError **error);
