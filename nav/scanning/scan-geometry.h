/* Where a scanning sonar's beam points. */
#pragma once

#include "quat.h"
#include "scan-beam.h"

/* The beam's own axes: x along it, y across its narrow width, and z across its wide one. */
static inline Quat
scan_body_from_beam (const SubseaScanBeam *beam)
{
  Quat body_from_head = quat_from_euler ((Euler){ beam->rotation[0], beam->rotation[1], beam->rotation[2] });
  return quat_multiply (body_from_head, quat_exp (vec3 (0, 0, beam->bearing)));
}
