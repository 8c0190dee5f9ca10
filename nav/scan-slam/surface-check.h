/* Whether a finished map contradicts itself. */
#pragma once

#include "surface-map.h"

typedef struct {
  double share;       /* of the sightings, that were made through a wall */
  double first_turns; /* when the first contradiction arose; infinite if there is none */
} Contradiction;

/* A wrong match bends the track, and a wall that is then seen again is mapped twice. One copy hides the other. */
Contradiction surface_map_check (SurfaceMap *map);
