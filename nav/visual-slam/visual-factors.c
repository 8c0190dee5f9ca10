/* The factors of visual SLAM. Those on two poses wrap factor_pose3_between, and chain their Jacobians to its. */
#include "visual-factors.h"

#include "pose-factors.h"
#include "utc.h"

#define POSE_SIZE 6
#define RATE_STEP (SUBSEA_SECOND / 1000) /* to each side; the trail is straight between its points */
#define LONGEST_OFFSET 1e6               /* s, so that no trial step of the solver overflows a time */

static void
compare (Pose3 measured, Pose3 a, Pose3 b, double *residual, double *const *jacobians)
{
  double values[2][7];

  pose3_store (a, values[0]);
  pose3_store (b, values[1]);
  factor_pose3_between.evaluate (&measured, (const double *[]){ values[0], values[1] }, residual, jacobians);
}

/* The residual's derivative by a number that moves the measured position at @rate. */
static void
set_shift_column (Pose3 measured, Vec3 rate, double *column, gsize stride)
{
  Vec3 change = quat_unrotate (measured.rotation, rate);

  column[0] = -change.x;
  column[stride] = -change.y;
  column[2 * stride] = -change.z;
}

static void
leg (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const Leg *self = data;
  Pose3 measured = { vec3_add (vec3_scale (self->step.position, 1 + values[2][0]),
                               vec3_scale (vec3_load (values[3]), self->duration)),
                     self->step.rotation };

  compare (measured, pose3_load (values[0]), pose3_load (values[1]), residual, jacobians);
  if (!jacobians)
    return;

  Mat3 by_wander = mat3_diagonal (self->duration, self->duration, self->duration);
  set_shift_column (measured, self->step.position, jacobians[2], 1);
  for (guint axis = 0; axis < 3; axis++)
    set_shift_column (measured, vec3_load (by_wander.at[axis]), jacobians[3] + axis, 3);
}

const FactorType factor_leg = { leg, POSE_SIZE, 4, sizeof (Leg) };

/* The derivative by a node's step of a number whose derivatives by the shift and the turn of a sensor at @offset
 * from that node are in @row. It may be worked in place. */
static void
chain_to_node (Pose3 node, Pose3 offset, const double row[POSE_SIZE], double by_node[POSE_SIZE])
{
  Vec3 by_shift = vec3_load (row), by_turn = vec3_load (row + 3);
  Vec3 by_lever = vec3_cross (offset.position, quat_unrotate (node.rotation, by_shift));

  vec3_store (by_shift, by_node);
  vec3_store (vec3_add (by_lever, quat_rotate (offset.rotation, by_turn)), by_node + 3);
}

static void
node_fix (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const NodeFix *self = data;
  Pose3 node = pose3_load (values[0]);
  Vec3 antenna = pose3_apply (node, self->antenna);

  residual[0] = antenna.x - self->fix.x;
  residual[1] = antenna.y - self->fix.y;
  for (gsize axis = 0; jacobians && axis < 2; axis++)
    chain_to_node (node, (Pose3){ self->antenna, QUAT_IDENTITY }, (double[POSE_SIZE]){ axis == 0, axis == 1 },
                   jacobians[0] + axis * POSE_SIZE);
}

const FactorType factor_node_fix = { node_fix, 2, 1, sizeof (NodeFix) };

/* The camera at @time, in the frame of the node at one @end. */
static Pose3
camera_offset (const PicturePair *pair, guint end, gint64 time)
{
  return pose3_compose (pose3_between (pair->nodes[end], trail_plain_pose3 (pair->trail, time)), pair->mount);
}

/* Turns the Jacobian by one end's camera into that by its node, and adds its part to that by the clock. */
static void
chain_end (const PicturePair *pair, guint end, Pose3 node, gint64 time, double *by_pose, double *by_camera)
{
  Pose3 offset = camera_offset (pair, end, time);
  Pose3 before = camera_offset (pair, end, time - RATE_STEP), after = camera_offset (pair, end, time + RATE_STEP);
  Vec3 shift = quat_rotate (node.rotation, vec3_sub (after.position, before.position));
  Vec3 turn = quat_log (pose3_between (before, after).rotation);

  for (gsize i = 0; i < POSE_SIZE; i++) {
    double *row = by_pose + i * POSE_SIZE;
    double change = vec3_dot (vec3_load (row), shift) + vec3_dot (vec3_load (row + 3), turn);

    by_camera[i * CAMERA_SIZE + CAMERA_CLOCK] += change / utc_to_seconds (2 * RATE_STEP);
    chain_to_node (node, offset, row, row);
  }
}

static void
picture_pair (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const PicturePair *self = data;
  gint64 clock = utc_from_seconds (fmax (-LONGEST_OFFSET, fmin (values[2][CAMERA_CLOCK], LONGEST_OFFSET)));
  Pose3 measured = { vec3_scale (self->motion.position, 1 + values[2][CAMERA_SCALE]), self->motion.rotation };
  Pose3 cameras[2];

  for (guint end = 0; end < 2; end++)
    cameras[end] = pose3_compose (pose3_load (values[end]), camera_offset (self, end, self->stamps[end] + clock));
  compare (measured, cameras[0], cameras[1], residual, jacobians);
  if (!jacobians)
    return;

  for (guint end = 0; end < 2; end++)
    chain_end (self, end, pose3_load (values[end]), self->stamps[end] + clock, jacobians[end], jacobians[2]);
  set_shift_column (measured, self->motion.position, jacobians[2] + CAMERA_SCALE, CAMERA_SIZE);
}

const FactorType factor_picture_pair = { picture_pair, POSE_SIZE, 3, sizeof (PicturePair) };
