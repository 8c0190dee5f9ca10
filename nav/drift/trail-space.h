/* The trail in space, for a sensor that feels every roll and pitch. Unlike a filter's own positions, its plain
 * poses never jump at a fix, so over some seconds they are good to centimetres. They reach to the newest point. */
#pragma once

#include "trail.h"

/* Whether the vehicle's swings are lost between the point before @point and it. */
gboolean trail_breaks_before (const TrailPoint *point);

/* Whether @time is among the points, and in no such break. */
gboolean trail_covers_closely (const Trail *trail, gint64 time);

/* The rest need a point. A time outside the trail gives the nearer end. */

/* The last point that is not after @time. */
const TrailPoint *trail_find_point (const Trail *trail, gint64 time);

/* North, east and down on the trail's plane. */
Pose3 trail_plain_pose3 (const Trail *trail, gint64 time);

/* By the positions as they came. */
Pose3 trail_original_pose3 (const Trail *trail, gint64 time);
