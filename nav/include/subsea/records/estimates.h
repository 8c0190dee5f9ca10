/* Poses, and what filters and SLAM say of the track. */
#pragma once

#include <subsea/records/base.h>

G_BEGIN_DECLS

typedef enum {
  SUBSEA_POSE_DEAD_RECKONED = 1 << 0, /* known to come from speed and heading alone, so its error grows */
  SUBSEA_POSE_COASTING = 1 << 1,      /* no speed or position was measured lately, so its error grows fast */
  SUBSEA_POSE_SMOOTHED = 1 << 2,      /* later measurements were used too */
  SUBSEA_POSE_COURSE = 1 << 3,        /* the heading is the course over the ground, not a compass's */
  SUBSEA_POSE_CORRECTED = 1 << 4,     /* SLAM has moved it */
} SubseaPoseFlags;

/* Where the vehicle's reference point is, and how the body is turned (yaw, then pitch, then roll). */
typedef struct {
  double latitude, longitude; /* on WGS 84 */
  double depth;
  double roll, pitch;
  double heading; /* from true north */
  double sigma_north, sigma_east, covariance_north_east;
  double sigma_heading;
  guint32 flags; /* SubseaPoseFlags */
  guint32 reserved;
} SubseaPose;

/* One point of the track. */
typedef struct {
  SubseaRecord header;
  gint64 time; /* that the pose describes */
  SubseaPose pose;
  double velocity[3]; /* north, east, down */
} SubseaTrackPoint;

/* How far one measurement was from what a filter expected. */
typedef struct {
  SubseaRecord header;
  gint64 time;      /* of the measurement */
  guint16 kind;     /* of the measurement */
  guint8 dimension; /* how many of the values below are used */
  guint8 rejected;
  guint32 reserved;
  double nis; /* normalised innovation squared; its mean should equal the dimension */
  double residual[3];
  double sigma[3]; /* expected of each residual */
} SubseaInnovation;

typedef enum {
  SUBSEA_REVISION_FINAL = 1 << 0, /* part of the last revision, which covers the whole track in full detail */
} SubseaRevisionFlags;

typedef struct {
  gint64 time;
  SubseaPose pose;
  double original_latitude, original_longitude, original_heading; /* as it came to SLAM */
} SubseaRevisedPoint;

/* A stretch of track as SLAM now sees it, in order of time. It replaces all that was said of the times from its
 * first point to its last. A long revision comes as several records, the earliest first. */
typedef struct {
  SubseaRecord header;
  guint32 offset; /* of the points, from the start of the record */
  guint32 count;
  guint32 stride; /* bytes from one point to the next */
  guint32 flags;  /* SubseaRevisionFlags */
} SubseaRevision;

typedef enum {
  SUBSEA_EVIDENCE_OBJECT,      /* two sightings of one object */
  SUBSEA_EVIDENCE_TEXTURE,     /* two views of one piece of seabed */
  SUBSEA_EVIDENCE_CONTROL,     /* a sighting of a surveyed object; both times are the sighting's */
  SUBSEA_EVIDENCE_PICTURE = 5, /* two keyframes; the times are theirs, on the navigation's clock */
} SubseaEvidence;

typedef enum {
  SUBSEA_CLOSURE_RETRACTED = 1 << 0, /* SLAM has taken it back; the other fields are as they last were */
} SubseaClosureFlags;

/* A loop closure: one place, seen at two times. A record replaces any earlier one with the same id. */
typedef struct {
  SubseaRecord header;
  guint32 id;
  guint32 flags;              /* SubseaClosureFlags */
  guint32 evidence;           /* SubseaEvidence */
  guint32 landmark;           /* the id of the object, or 0 */
  gint64 times[2];            /* the earlier first */
  double latitude, longitude; /* of the place, on WGS 84 */
  double original_gap, gap;   /* between its two views, on the track as it came and as it is now */
  double probability;         /* that the match was right, when it was made */
} SubseaClosure;

/* Every record that carries the vehicle's pose at its own time starts like this: a ping, soundings, beam echoes, a
 * scan beam and a keyframe. So one element can place them all. */
typedef struct {
  SubseaRecord header;
  SubseaPose pose;
  guint32 flags;  /* SUBSEA_PING_GEOREFERENCED and SUBSEA_PING_UNKNOWN_CRS; the other bits depend on the kind */
  guint32 number; /* the sensor's own count */
} SubseaPosed;

static inline SubseaRevisedPoint *
subsea_revision_point (const SubseaRevision *revision, guint index)
{
  return (SubseaRevisedPoint *) (gpointer) ((guint8 *) revision + revision->offset +
                                            (gsize) index * revision->stride);
}

G_END_DECLS
