/* A beam as navigation sees it: from above, with its first echo. */
#pragma once

#include "rigid.h"
#include "scan-beam.h"

typedef struct {
  gint64 time;
  double turns; /* of the head since the first beam, which is the clock that evidence comes by */

  Vec2 head, direction; /* level, forward and right of the vehicle's reference point, until the ray is moved */
  double range;         /* level, to the middle of the first echo, as a map has it; NaN if there is none */
  double onset;         /* to where that echo begins */
  double reach;         /* the full range */
  double spacing;       /* of the samples */
  double width;         /* of the beam: an angle */
} ScanRay;

/* Zero it to start. */
typedef struct {
  gboolean begun;
  gint64 time;
  double bearing, turns;
} ScanSweep;

/* FALSE for a record that is no beam, or is late, has no pose, or points too steeply up or down. */
gboolean scan_ray_from_record (const SubseaRecord *record, ScanSweep *sweep, ScanRay *ray);

static inline Vec2
scan_ray_echo (const ScanRay *ray)
{
  return vec2_add (ray->head, vec2_scale (ray->direction, ray->range));
}

/* @ray in the frame that @pose is given in. */
static inline ScanRay
scan_ray_move (ScanRay ray, Pose2 pose)
{
  ray.head = pose2_apply (pose, ray.head);
  ray.direction = vec2_rotate (ray.direction, pose.angle);
  return ray;
}
