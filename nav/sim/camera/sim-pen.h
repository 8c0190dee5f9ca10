/* The shape of a simulated net pen, and the path of its inspection. Places are north, east and down from the
 * surface above the vehicle's start. */
#pragma once

#include "sim-payload.h"

#define SIM_PEN_FIRST_DEPTH 2.0 /* m, of the first pass */

typedef struct {
  const SimCameraOptions *options;
  Vec2 centre;
} SimPen;

/* @options must outlive it. */
SimPen sim_pen_make (const SimOptions *options);

/* How many times @direction lies between @origin, which is inside, and the net. Infinite if it never meets it. */
double sim_pen_cast (const SimPen *pen, Vec3 origin, Vec3 direction);

/* Where a @point of the net is in its cloth: metres clockwise around the pen, and down along the net. */
Vec2 sim_pen_unroll (const SimPen *pen, Vec3 point);

/* The point of the net at that bearing from the centre, and that depth. */
Vec3 sim_pen_find_point (const SimPen *pen, double bearing, double depth);

double sim_pen_duration (const SimOptions *options);
SimWaypoint sim_pen_waypoint (const SimOptions *options, double seconds);
