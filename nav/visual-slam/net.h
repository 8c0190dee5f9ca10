/* The net's plane, from the DVL's four ranges over a few seconds (Haugland, 3.2). */
#pragma once

#include "trail-space.h"

/* How far past a time the trail must have got before the plane there is asked for. */
#define NET_LOOK_AHEAD (6 * SUBSEA_SECOND)

typedef struct {
  Vec3 centre;       /* of the echoes */
  Vec3 normal;       /* away from the vehicle */
  Vec3 across, down; /* in the plane; the first is level in the vehicle's frame */
  Vec2 spread;       /* the echoes' variance along those two */
  double roughness;  /* the net's distance from the plane, rms, without the ranges' noise */
  double staleness;  /* seconds to the nearest of them */
  gboolean is_flat;  /* nearly all echoes lie close to it */
} NetPlane;

typedef struct _Net Net;

/* It keeps the pointer. */
Net *net_new (const Trail *trail);
void net_free (Net *net);

/* Takes any record. */
void net_add (Net *net, const SubseaRecord *record);

/* In the trail's plain frame. NULL if the DVL saw no plane around then. */
const NetPlane *net_plane_at (Net *net, gint64 time);

/* @plane in the frame of @pose. */
NetPlane net_plane_seen_from (const NetPlane *plane, Pose3 pose);

/* From the origin of its frame. */
static inline double
net_plane_distance (const NetPlane *plane)
{
  return vec3_dot (plane->normal, plane->centre);
}

/* Where @ray from that origin meets it. */
static inline Vec3
net_plane_meet (const NetPlane *plane, Vec3 ray)
{
  return vec3_scale (ray, net_plane_distance (plane) / vec3_dot (plane->normal, ray));
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Net, net_free)
