/* The particles around one guess of the vehicle's pose. */
#pragma once

#include "covariance2.h"
#include "scan-aid.h"
#include "wall-field.h"

typedef struct {
  guint seed;
  guint fewest, most; /* particles in a cloud */
} ParticleOptions;

#define PARTICLE_DEFAULTS                                                                                          \
  {                                                                                                                \
    .seed = 1, .fewest = 300, .most = 5000                                                                         \
  }

/* A few beams, and the move that came before them. Time may run backward. */
typedef struct {
  gint64 time;
  double duration;      /* of the move */
  Pose2 move;           /* as it was reckoned, in the frame of the pose before */
  gboolean is_coasting; /* the DVL had lost the bottom */
  double turns;         /* of the head in these beams */
  const ScanRay *rays;  /* in the vehicle's frame at the time, as far as the move is known */
  guint ray_count;
} Sector;

typedef struct {
  Pose2 pose;
  Covariance2 spread;
  double heading_sigma;
} Estimate;

typedef struct _ParticleCloud ParticleCloud;

/* The first three arguments must outlive it. */
ParticleCloud *particle_cloud_new (const ParticleOptions *options, const ScanAid *aid, GRand *random, Pose2 pose,
                                   double position_sigma, double heading_sigma);
void particle_cloud_free (ParticleCloud *cloud);

/* Moves the particles, weighs them unless @field is NULL, and draws them again when few carry the weight. */
Estimate particle_cloud_advance (ParticleCloud *cloud, const Sector *sector, const WallField *field);

guint particle_cloud_count (const ParticleCloud *cloud);
