/* Fula's SLAM: one cloud of particles, and one map that grows at their mean. */
#pragma once

#include "localiser.h"

typedef struct _ParticleMapper ParticleMapper;

/* The first two arguments must outlive it. @heading_sigma is the start's, by which the whole map may be turned. */
ParticleMapper *particle_mapper_new (const ParticleOptions *options, const ScanAid *aid, Pose2 start,
                                     double heading_sigma);
void particle_mapper_free (ParticleMapper *mapper);

Belief particle_mapper_advance (ParticleMapper *mapper, const Sector *sector);
