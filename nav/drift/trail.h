/* The track as it came to SLAM, and the knots along it at which the graph corrects it. */
#pragma once

#include "pose.h"
#include "rigid.h"
#include "vehicle.h"

typedef struct {
  gint64 time;
  SubseaPose pose;
  Pose2 plain;          /* on the plane, and without the sideways steps that a filter takes as it learns */
  double plain_depth;   /* likewise */
  guint speeds, depths; /* readings of the DVL and of the depth sensor so far */
  double compass;       /* its raw reading, less the plain heading; NaN if there is none */
  double flutter;       /* the quick part of a file's heading on a line; 0 until the next knot is made */
} TrailPoint;

/* Where a value is about a leg, that is the one from the knot before. */
typedef struct {
  gint64 time;
  guint point;
  Pose2 plain;
  gboolean after_gap; /* the leg has no points, or this is the first knot */

  double compass;        /* as in a point, but the mean of the readings around */
  double gyro_turn;      /* the leg's turn by the gyro; NaN if it was silent */
  double coast_variance; /* m² that the leg gained for want of a measured speed */

  /* Of the seconds before and after. */
  double course, speed;
  double turning;   /* rad/s, without the swings of a straight line */
  double roughness; /* m² along each axis by which positions scatter about a straight line */
} Knot;

typedef struct {
  Vehicle vehicle;
  LocalPlane plane;
  GArray *points;    /* of TrailPoint */
  GArray *knots;     /* of Knot */
  gboolean filtered; /* the points are a navigation filter's, and not a sonar file's */
  gboolean has_gyro;

  /* Set it before the first record if nothing measures the speed. The points are then a scanning sonar's beams,
   * which all stand at the start, and the knots are closer, come at once, and tell only of time and heading. */
  gboolean stands;

  struct _Gathering *gathering;
} Trail;

Trail *trail_new (const Vehicle *vehicle);
void trail_free (Trail *trail);

/* Takes any record, and returns whether it gave a new point. Knots come some seconds after their points. */
gboolean trail_add (Trail *trail, const SubseaRecord *record);

/* Makes the last knots. */
void trail_end (Trail *trail);

/* Takes out the oldest fix that the knots cover, if there is one. */
gboolean trail_take_fix (Trail *trail, SubseaFix *fix);

/* An instant, as a share of the way from one knot to the next. */
typedef struct {
  guint knot;
  double share;
  Pose2 plain;
  double flutter;
} Instant;

/* The trail must have two knots. A time outside them gives the nearer end. */
Instant trail_find (const Trail *trail, gint64 time);

/* Whether @time is among the knots, and in no gap. */
gboolean trail_covers (const Trail *trail, gint64 time);

/* Where the track as it came had the vehicle. */
Pose2 trail_original_pose (const Trail *trail, gint64 time);

static inline const TrailPoint *
trail_point (const Trail *trail, guint index)
{
  return &g_array_index (trail->points, TrailPoint, index);
}

/* NULL if there is none. */
static inline const TrailPoint *
trail_newest (const Trail *trail)
{
  return trail->points->len > 0 ? trail_point (trail, trail->points->len - 1) : NULL;
}

static inline const Knot *
trail_knot (const Trail *trail, guint index)
{
  return &g_array_index (trail->knots, Knot, index);
}

/* The time of the last knot, which must exist. */
static inline gint64
trail_reached (const Trail *trail)
{
  return trail_knot (trail, trail->knots->len - 1)->time;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Trail, trail_free)
