/* OctoMap's binary tree. After a header of text, each divided cube is two bits for each of its 8 children, and then
 * those children that are divided themselves. The root is 65,536 cells wide, with the origin at its middle. */
#pragma once

#include "octree.h"

#define FIRST_LINE "# Octomap OcTree binary file"
#define ROOT_LEVEL 16
#define ROOT_REACH (1 << (ROOT_LEVEL - 1))

/* An offset is a multiple of a cube of this level, so that those and smaller ones are the same in file and tree. */
#define SHARED_LEVEL 10

typedef enum {
  CHILD_UNKNOWN,
  CHILD_FREE,
  CHILD_OCCUPIED,
  CHILD_DIVIDED,
} Child;

static inline Cell
root_corner (Cell offset)
{
  return (Cell){ offset.x - ROOT_REACH, offset.y - ROOT_REACH, offset.z - ROOT_REACH };
}
