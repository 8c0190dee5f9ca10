/* The inverse model of a scanning sonar: what one beam says of the cells in its fan.
 *
 * An echo fixes range and bearing, but not elevation, so its evidence is spread over an arc. The water before it is
 * empty across the whole fan, and that firm evidence from other places carves the arcs down to the surface itself.
 */
#pragma once

#include "octree.h"
#include "scan-beam.h"

/* Cells along a beam. More would take seconds for each one. */
#define BEAM_MOST_CELLS 2000

typedef struct {
  Evidence surface, water;
  Evidence wear, silence; /* of a beam without an echo: on sure walls, and on all else */
} BeamModel;

BeamModel beam_model_make (void);

/* @beam has a whole pose and its echoes; its samples are not read. @place is the vehicle's, in the map's axes, and
 * @heading is from the map's north. Nothing above @ceiling is mapped. */
void beam_model_apply (const BeamModel *model, const SubseaScanBeam *beam, Vec3 place, double heading,
                       double ceiling, Octree *tree);

/* The same for a beam without an echo, a second time, once all beams have been applied. It may have glanced off a
 * wall, so only then is it known how far it has shown open water. */
void beam_model_apply_silence (const BeamModel *model, const SubseaScanBeam *beam, Vec3 place, double heading,
                               double ceiling, Octree *tree);

/* The same vector of north, east and down in the map's axes. */
static inline Vec3
map_from_world (Vec3 in_world)
{
  return vec3 (in_world.y, in_world.x, -in_world.z);
}
