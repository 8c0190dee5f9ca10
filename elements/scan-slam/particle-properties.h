/* The properties of a ParticleOptions member at @offset. */
#pragma once

/* clang-format off */
#define PARTICLE_PROPERTIES(offset) \
  { "seed", PROPERTY_COUNT, (offset) + offsetof (ParticleOptions, seed), \
    "Of the particles' random numbers; the same seed gives the same track", 0, G_MAXUINT }, \
  { "min-particles", PROPERTY_COUNT, (offset) + offsetof (ParticleOptions, fewest), \
    "The fewest particles for each place that the vehicle may be in", 10, 1000000 }, \
  { "max-particles", PROPERTY_COUNT, (offset) + offsetof (ParticleOptions, most), \
    "The most; between the two, their number follows their spread", 10, 1000000 }
/* clang-format on */
