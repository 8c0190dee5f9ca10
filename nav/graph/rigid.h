/* Points and poses in the plane and in space, as the graph's variables hold them. */
#pragma once

#include "angle.h"
#include "mat3.h"
#include "vec2.h"

typedef struct {
  Vec2 position;
  double angle;
} Pose2;

typedef struct {
  Vec3 position;
  Quat rotation;
} Pose3;

static inline Vec2
vec2_load (const double *values)
{
  return vec2 (values[0], values[1]);
}

static inline void
vec2_store (Vec2 value, double *values)
{
  values[0] = value.x;
  values[1] = value.y;
}

/* As vec2_rotate, by the angle of the unit vector @turn. */
static inline Vec2
vec2_turn (Vec2 a, Vec2 turn)
{
  return vec2 (turn.x * a.x - turn.y * a.y, turn.y * a.x + turn.x * a.y);
}

/* The derivative of a vector by the angle that it is turned through. */
static inline Vec2
vec2_swing (Vec2 a)
{
  return vec2 (-a.y, a.x);
}

static inline Vec3
vec3_unit (Vec3 a)
{
  return vec3_scale (a, 1 / vec3_norm (a));
}

static inline Pose2
pose2_load (const double values[3])
{
  return (Pose2){ { values[0], values[1] }, values[2] };
}

static inline void
pose2_store (Pose2 pose, double values[3])
{
  values[0] = pose.position.x;
  values[1] = pose.position.y;
  values[2] = pose.angle;
}

/* Where @b, given in the frame of @a, is in the frame that @a is given in. */
static inline Pose2
pose2_compose (Pose2 a, Pose2 b)
{
  return (Pose2){ vec2_add (a.position, vec2_rotate (b.position, a.angle)), angle_wrap (a.angle + b.angle) };
}

static inline Pose2
pose2_inverse (Pose2 a)
{
  return (Pose2){ vec2_rotate (vec2_scale (a.position, -1), -a.angle), -a.angle };
}

/* @b in the frame of @a. */
static inline Pose2
pose2_between (Pose2 a, Pose2 b)
{
  return pose2_compose (pose2_inverse (a), b);
}

/* Where @point, given in the frame of @pose, is in the frame that @pose is given in; and the reverse. */
static inline Vec2
pose2_apply (Pose2 pose, Vec2 point)
{
  return vec2_add (pose.position, vec2_rotate (point, pose.angle));
}

static inline Vec2
pose2_unapply (Pose2 pose, Vec2 point)
{
  return vec2_rotate (vec2_sub (point, pose.position), -pose.angle);
}

static inline Pose2
pose2_lerp (Pose2 from, Pose2 to, double fraction)
{
  return (Pose2){ vec2_lerp (from.position, to.position, fraction), angle_lerp (from.angle, to.angle, fraction) };
}

static inline Pose3
pose3_load (const double values[7])
{
  return (Pose3){ vec3_load (values), { values[3], values[4], values[5], values[6] } };
}

static inline void
pose3_store (Pose3 pose, double values[7])
{
  vec3_store (pose.position, values);
  values[3] = pose.rotation.w;
  vec3_store (vec3 (pose.rotation.x, pose.rotation.y, pose.rotation.z), values + 4);
}

static inline Pose3
pose3_compose (Pose3 a, Pose3 b)
{
  return (Pose3){ vec3_add (a.position, quat_rotate (a.rotation, b.position)),
                  quat_normalize (quat_multiply (a.rotation, b.rotation)) };
}

static inline Pose3
pose3_inverse (Pose3 a)
{
  return (Pose3){ quat_unrotate (a.rotation, vec3_scale (a.position, -1)), quat_inverse (a.rotation) };
}

static inline Pose3
pose3_between (Pose3 a, Pose3 b)
{
  return pose3_compose (pose3_inverse (a), b);
}

static inline Vec3
pose3_apply (Pose3 pose, Vec3 point)
{
  return vec3_add (pose.position, quat_rotate (pose.rotation, point));
}

static inline Pose3
pose3_lerp (Pose3 from, Pose3 to, double fraction)
{
  Vec3 turn = quat_log (quat_multiply (quat_inverse (from.rotation), to.rotation));
  return (Pose3){ vec3_lerp (from.position, to.position, fraction),
                  quat_multiply (from.rotation, quat_exp (vec3_scale (turn, fraction))) };
}
