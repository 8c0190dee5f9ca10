/* The cells inside a piece of a sonar's beam. */
#pragma once

#include "octree.h"

/* In the map's axes. The three directions are unit vectors at right angles. */
typedef struct {
  Vec3 apex;
  Vec3 axis, across, upright;
  double width, height; /* full angles, toward across and upright */
  double near, far;     /* ranges */
  double ceiling;       /* nothing higher is inside */
} Fan;

/* Applies @evidence once to each cell whose centre is inside @fan. */
void fan_update (const Fan *fan, Octree *tree, const Evidence *evidence);
