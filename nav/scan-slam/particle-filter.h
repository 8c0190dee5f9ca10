/* The track of a vehicle with a scanning sonar, by particles: in a given map, or in one that they make. */
#pragma once

#include "octree.h"
#include "particle-cloud.h"

typedef enum {
  PARTICLE_START_KNOWN, /* where the navigation says; it is looked for elsewhere only if that does not fit */
  PARTICLE_START_UNKNOWN,
} ParticleStart;

typedef struct {
  ParticleStart start;
  ParticleOptions particles;
} ParticleFilterOptions;

extern const ParticleFilterOptions particle_filter_defaults;

/* Each is a chain that takes what scan_slam_new does. It corrects or adds the track points, and ends with a
 * revision. The first also adds a SubseaScanBelief for every few beams. It takes over @map, whose origin, if it
 * states none, is the vehicle's start. The other arguments must outlive it. */
Stage *particle_filter_new (Octree *map, const ParticleFilterOptions *options, const Vehicle *vehicle,
                            Notes *notes);
Stage *particle_slam_new (const ParticleOptions *options, const Vehicle *vehicle, Notes *notes);
