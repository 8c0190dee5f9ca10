/* The factors of visual SLAM. A node's variable is the vehicle's pose. */
#pragma once

#include "graph.h"
#include "trail-space.h"

/* On two nodes, the DVL's scale error and its wander, which is a speed in the body's frame. The residual is that
 * of factor_pose3_between. */
typedef struct {
  Pose3 step;
  double duration;
} Leg;
extern const FactorType factor_leg;

/* On one node: north and east. */
typedef struct {
  Vec3 antenna; /* in the node's frame */
  Vec2 fix;
} NodeFix;
extern const FactorType factor_node_fix;

/* The numbers of the camera's variable. */
enum {
  CAMERA_CLOCK, /* seconds to add to its times */
  CAMERA_SCALE, /* by which motion that is scaled by the DVL's ranges is too short */
  CAMERA_SIZE,
};

/* On two nodes and the camera's variable. Each picture was taken a moment from its node, and the trail says how
 * the vehicle moved in that moment: as it rolls and yaws, that shows the clock's offset. */
typedef struct {
  const Trail *trail;
  Pose3 mount;
  gint64 stamps[2];
  Pose3 nodes[2]; /* plain */
  Pose3 motion;   /* of the camera, as measured */
} PicturePair;
extern const FactorType factor_picture_pair;
