/* Making soundings, and placing them in the world. */
#pragma once

#include "mat3.h"
#include "pose.h"
#include "records.h"
#include "scalar.h"

/* Soundings in @slot with room for @count beams, none of them valid yet, and an unknown pose. */
SubseaSoundings *soundings_start (RecordSlot *slot, gint64 time, guint count);

#define SOUNDING_NONE vec3 (NAN, NAN, NAN)
#define FURTHEST_SOUNDING 50e3 /* m along any axis; the deepest sea's widest swath is less */

static inline Vec3
soundings_get (const SubseaSoundings *soundings, guint beam)
{
  return vec3 (subsea_soundings_layer (soundings, SUBSEA_SOUNDING_FORWARD)[beam],
               subsea_soundings_layer (soundings, SUBSEA_SOUNDING_RIGHT)[beam],
               subsea_soundings_layer (soundings, SUBSEA_SOUNDING_DOWN)[beam]);
}

static inline gboolean
sounding_is_valid (Vec3 point)
{
  return fabs (point.x) < FURTHEST_SOUNDING && fabs (point.y) < FURTHEST_SOUNDING &&
         fabs (point.z) < FURTHEST_SOUNDING;
}

/* A point that no sonar can have seen makes the beam invalid. */
static inline void
soundings_set (SubseaSoundings *soundings, guint beam, Vec3 point)
{
  point = sounding_is_valid (point) ? point : SOUNDING_NONE;
  subsea_soundings_layer (soundings, SUBSEA_SOUNDING_FORWARD)[beam] = point.x;
  subsea_soundings_layer (soundings, SUBSEA_SOUNDING_RIGHT)[beam] = point.y;
  subsea_soundings_layer (soundings, SUBSEA_SOUNDING_DOWN)[beam] = point.z;
}

static inline void
soundings_set_echo_length (SubseaSoundings *soundings, guint beam, double length)
{
  gboolean is_known = length > 0 && length < FURTHEST_SOUNDING;
  subsea_soundings_layer (soundings, SUBSEA_SOUNDING_ECHO_LENGTH)[beam] = is_known ? length : NAN;
}

/* Moves soundings by @shift and then turns them, or turns the beams of beam echoes. */
void multibeam_turn_beams (SubseaRecord *record, Quat turn, Vec3 shift);

/* Takes a ping's soundings to metres north and east of its position, and to depths below the chart's datum. */
typedef struct {
  Mat3 world_from_head;
  Vec3 head;
} Fan;

/* @body_from_head is a correction of the head's mount. A depth that is not known counts as the surface. */
static inline Fan
fan_new (const SubseaSoundings *soundings, const SubseaPose *pose, Quat body_from_head)
{
  Quat world_from_body = pose_world_from_body (pose);
  Vec3 head = quat_rotate (world_from_body, vec3_load (soundings->position));

  head.z += known_or (pose->depth, 0) - soundings->water_level;
  return (Fan){ mat3_from_quat (quat_multiply (world_from_body, body_from_head)), head };
}

static inline Vec3
fan_place (const Fan *fan, Vec3 sounding)
{
  return vec3_add (fan->head, mat3_apply (fan->world_from_head, sounding));
}
