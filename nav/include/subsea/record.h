/* The records that flow between Subsea elements.
 *
 * A buffer with the caps "application/x-subsea, version=1" is a run of records in the machine's byte order. Each
 * starts with a SubseaRecord, is 8-byte aligned, holds no pointers and never spans buffers. A layout only ever
 * grows at its end, so data of variable length is found through an offset. Pass on the kinds that you do not know.
 *
 * Units are SI and angles are radians. The world is north-east-down and the body is forward-right-down. A value
 * that is not known is NaN.
 */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define SUBSEA_SECOND G_GINT64_CONSTANT (1000000000)

typedef enum {
  SUBSEA_KIND_HEARTBEAT = 1, /* a bare header: its source has nothing earlier to come */
  SUBSEA_KIND_BOUNDARY = 2,  /* SubseaText: the name of the file that starts here; do not interpolate across it */
  SUBSEA_KIND_VEHICLE = 3,   /* SubseaText: the vehicle file */

  SUBSEA_KIND_IMU = 16,
  SUBSEA_KIND_DVL = 17,
  SUBSEA_KIND_DEPTH = 18,
  SUBSEA_KIND_ATTITUDE = 19,
  SUBSEA_KIND_FIX = 20,

  SUBSEA_KIND_POSE = 32,
  SUBSEA_KIND_INNOVATION = 33,
  SUBSEA_KIND_REVISION = 34,
  SUBSEA_KIND_CLOSURE = 35,

  SUBSEA_KIND_PING = 48,
  SUBSEA_KIND_PATCH = 49,
  SUBSEA_KIND_LANDMARK = 50,

  SUBSEA_KIND_SOUNDINGS = 52,
  SUBSEA_KIND_BEAM_ECHOES = 53,
  SUBSEA_KIND_SCAN_BEAM = 56,
  SUBSEA_KIND_KEYFRAME = 60,

  SUBSEA_KIND_HEALTH = 80,
  SUBSEA_KIND_CONTROL = 104, /* SubseaText: a property that changes here; see control.h */

  SUBSEA_KIND_USER = 0x8000, /* this kind and all above it are free for elements outside Subsea */
} SubseaKind;

typedef enum {
  SUBSEA_RECORD_LATE = 1 << 0, /* came after its place in a live stream; estimators skip it */
} SubseaRecordFlags;

typedef struct {
  guint32 size;  /* bytes, with this header; a multiple of 8 */
  guint16 kind;  /* SubseaKind */
  guint8 sensor; /* tells apart the sensors of one kind */
  guint8 flags;  /* SubseaRecordFlags */
  gint64 time;   /* its place in the stream: UTC, in nanoseconds since 1970 */
} SubseaRecord;

typedef struct {
  SubseaRecord header;
  guint32 offset; /* of the text, which ends with a NUL, from the start of the record */
  guint32 about;  /* in a boundary, the SubseaKind of the file's main records */
} SubseaText;

/* Navigation sensors. Vectors are in the sensor's own forward-right-down axes. */

typedef struct {
  SubseaRecord header;
  double specific_force[3]; /* about 0, 0, -9.8 when level and at rest */
  double rate[3];
} SubseaImu;

typedef struct {
  SubseaRecord header;
  double velocity[3];   /* over the ground; NaN without bottom lock */
  double covariance[6]; /* the sensor's own figure: xx, xy, xz, yy, yz, zz */
  double altitude;
  double beam_range[4]; /* along each beam */
} SubseaDvl;

typedef struct {
  SubseaRecord header;
  double depth; /* of the sensor, below the surface */
  double sigma; /* the sensor's own figure */
} SubseaDepth;

typedef struct {
  SubseaRecord header;
  double roll, pitch;
  double heading; /* from true north */
} SubseaAttitude;

typedef enum {
  SUBSEA_FIX_GNSS,
  SUBSEA_FIX_USBL,
} SubseaFixSource;

typedef struct {
  SubseaRecord header;
  double latitude, longitude; /* of the antenna or transponder, on WGS 84 */
  double depth;
  double sigma;   /* the sensor's own figure, for each horizontal axis */
  guint32 source; /* SubseaFixSource */
  guint32 reserved;
} SubseaFix;

/* Estimates. */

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
  SUBSEA_EVIDENCE_OBJECT,  /* two sightings of one object */
  SUBSEA_EVIDENCE_TEXTURE, /* two views of one piece of seabed */
  SUBSEA_EVIDENCE_CONTROL, /* a sighting of a surveyed object; both times are the sighting's */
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

/* Side-scan sonar. */

typedef enum {
  SUBSEA_PORT,
  SUBSEA_STARBOARD,
} SubseaSide;

typedef enum {
  SUBSEA_PING_GEOREFERENCED = 1 << 0,  /* the pose is clean and is that of the ping's own instant */
  SUBSEA_PING_BOTTOM_TRACKED = 1 << 1, /* the altitude is that of the first bottom return */
  SUBSEA_PING_NORMALIZED = 1 << 2,     /* ordinary seabed has an echo of 1 at every range */
  SUBSEA_PING_GROUND_RANGE = 1 << 3,   /* ranges are horizontal distances, not slant ranges */
  SUBSEA_PING_UNKNOWN_CRS = 1 << 4,    /* the file has a position, but in a projection that nobody named */
  SUBSEA_PING_SEARCHED = 1 << 5,       /* a detector has looked for objects in it */
  SUBSEA_PING_DOWNWARD = 1 << 6,       /* an echo sounder's: one beam straight down, held as the starboard swath */
  SUBSEA_PING_RAW_CHIRP = 1 << 7,      /* the samples are the signed waveform, before the matched filter */
  SUBSEA_PING_QUADRATURE = 1 << 8,     /* of a raw chirp: the samples are pairs, real and imaginary, at baseband */
  SUBSEA_PING_TURNING = 1 << 9,        /* it was made in a turn */
  SUBSEA_PING_NADIR_FILLED = 1 << 10,  /* the samples nearer than blind_range are made up from their neighbours */
  SUBSEA_PING_AT_FISH = 1 << 11,       /* the position is the towfish's own, so no layback may be applied */
} SubseaPingFlags;

/* What one transducer heard. Sample i covers the ranges from start + i * spacing to start + (i + 1) * spacing. */
typedef struct {
  guint32 offset; /* of the samples, which are floats from near to far, from the start of the record */
  guint32 count;  /* 0 if this side is missing */
  double start, spacing;
  double blind_range;                    /* nearer samples show no seabed */
  double position[3];                    /* of the transducer, from the vehicle's reference point */
  double rotation[3];                    /* roll, pitch and yaw of its mount */
  double tilt;                           /* of its axis below the horizontal */
  double vertical_beam, horizontal_beam; /* full widths */
} SubseaSwath;

typedef struct {
  SubseaRecord header;
  SubseaPose pose;
  guint32 flags;   /* SubseaPingFlags */
  guint32 number;  /* the sonar's own count */
  double altitude; /* vertical, from the transducers to the seabed */
  double frequency;
  double sound_speed;   /* that the ranges assume */
  SubseaSwath swath[2]; /* by SubseaSide */
  double cross_slope;   /* the angle by which the seabed falls toward starboard; 0 if not known */

  /* Each of these is 0 or NaN if the sonar does not tell it. */
  double layback;        /* level distance from the position in the pose back to the towfish, still to be applied */
  double cable_out;      /* the length of the tow cable */
  double bandwidth;      /* of a chirp around the frequency; negative if it sweeps down */
  double pulse_duration; /* in seconds */
  double antenna_forward,
      antenna_starboard; /* of the pose's position from the reference point, still to be applied */
  double fix_delay;      /* seconds by which that position is older than the ping, still to be applied */
} SubseaPing;

/* Objects on the seabed. */

typedef enum {
  SUBSEA_CLASS_UNKNOWN,
  SUBSEA_CLASS_RAISED, /* an echo, then a shadow: a rock, a box, a wreck */
  SUBSEA_CLASS_SUNKEN, /* a shadow, then an echo: a pit */
} SubseaLandmarkClass;

typedef enum {
  SUBSEA_LANDMARK_SIGHTING = 1 << 0,  /* one look at an object; without it, all that is known of an object */
  SUBSEA_LANDMARK_RETRACTED = 1 << 1, /* forget the landmark with this id; the other fields mean nothing */
  SUBSEA_LANDMARK_EXTENDED = 1 << 2,  /* too large to be a point, or a piece of something longer */
  SUBSEA_LANDMARK_CUT = 1 << 3,       /* partly out of view, so its place, size and height are doubtful */
} SubseaLandmarkFlags;

/* A small picture of a sighting, laid out as a waterfall: port on the left, and the earliest row first. A pixel is
 * 128 times the square root of the echo, so ordinary seabed is 128. */
typedef struct {
  guint32 offset;        /* of the pixels, a byte each and row by row, from the start of the record */
  guint16 width, height; /* 0 if there is no picture */
  double pixel_size;     /* on the seabed; pixels are square */
} SubseaChip;

/* An object, or one sighting of it. Sightings and objects are numbered apart, each from 1, and a record replaces
 * any earlier one of its sort with the same id. An object's time, view and chip are those of its best sighting. */
typedef struct {
  SubseaRecord header;
  gint64 time; /* when it was abeam */
  guint32 id;
  guint32 flags;              /* SubseaLandmarkFlags */
  double latitude, longitude; /* of its own middle, not its shadow's, on WGS 84 */
  double covariance[3];       /* of that place, with the track's error if known: north², north·east, east² */

  /* The view, which is free of the track's error. */
  double offset[2];            /* from the vehicle's reference point at that time: level, forward and right */
  double offset_covariance[3]; /* forward², forward·right, right² */
  double heading;              /* of the vehicle at that time */
  double range;                /* level, from the transducer */
  double altitude;             /* of the transducer */
  guint32 side;                /* SubseaSide */

  guint32 classification;      /* SubseaLandmarkClass */
  double height, height_sigma; /* above the seabed; negative for a pit */
  double length, width;        /* the length is the greater */
  double orientation;          /* of the length, from true north: 0 to π */
  double confidence;           /* that it is an object: 0 to 1 */
  guint32 sightings;
  guint32 reserved;
  SubseaChip chip;
} SubseaLandmark;

/* Maps. */

typedef enum {
  SUBSEA_OVERLAP_BLEND, /* add the layers of patches that overlap */
  SUBSEA_OVERLAP_BEST,  /* in each cell, keep the layers of the patch with the greater weight */
  SUBSEA_OVERLAP_FIRST, /* as BEST, but the weights are only ranks, and of equals the earliest stays */
  SUBSEA_OVERLAP_LAST,  /* the same, and the latest stays */
} SubseaOverlap;

typedef enum {
  SUBSEA_EXTRA_NONE,
  SUBSEA_EXTRA_VARIANCE,    /* the third layer is the weighted sum of squares */
  SUBSEA_EXTRA_PROBABILITY, /* the third layer is -log (the chance that no ping saw the cell) */
} SubseaExtraLayer;

/* A north-up grid. Cell (0, 0) has its top left corner at the origin of the CRS; rows run south. */
typedef struct {
  double cell_width, cell_height; /* in the units of the CRS */
  guint32 epsg;
  guint32 area; /* stretches of track that lie too far apart for one map have different numbers */
} SubseaGrid;

/* A piece of a map, from a short stretch of track. Its layers are width * height floats each, row by row: the
 * weighted sum of the echoes, the sum of the weights, and the extra layer if there is one. */
typedef struct {
  SubseaRecord header;
  SubseaGrid grid;
  gint64 column, row; /* of its top left cell */
  guint32 width, height;
  guint32 offset;     /* of the layers, from the start of the record */
  guint16 overlap;    /* SubseaOverlap */
  guint16 extra;      /* SubseaExtraLayer */
  gint64 anchor_time; /* of the middle of the stretch; a correction of the track there moves the patch with it */
} SubseaPatch;

/* Live sensors. */

typedef enum {
  SUBSEA_HEALTH_CONNECTING, /* nothing has come yet */
  SUBSEA_HEALTH_GOOD,
  SUBSEA_HEALTH_SILENT,  /* the link is open, but nothing comes */
  SUBSEA_HEALTH_GARBAGE, /* much or all of what comes cannot be read */
  SUBSEA_HEALTH_DOWN,    /* the link is closed, and is being tried again */
  SUBSEA_HEALTH_ENDED,   /* the link is closed for good */
} SubseaHealthState;

/* How a live sensor is doing. Its source sends one each second, and one at each change. It replaces any earlier one
 * with the same location. Counts are since the start. */
typedef struct {
  SubseaRecord header;
  guint32 state; /* SubseaHealthState */
  guint32 about; /* the SubseaKind of the sensor's main records, or 0 while that is not known */
  guint64 records, bytes;
  guint64 garbage_bytes;
  guint64 other_messages; /* sound, but of types that are not used */
  guint32 reconnections;
  guint32 reserved;
  double rate;         /* records a second, lately */
  double silence;      /* seconds since the last record */
  double clock_offset; /* seconds that are added to the sensor's times */
  char location[128];  /* each text is UTF-8 and ends with a NUL */
  char protocol[32];   /* empty while it is not known */
  char detail[160];    /* what is wrong, as a sentence; empty if nothing is */
} SubseaHealth;

/* The size of a record that holds @bytes. */
static inline gsize
subsea_record_round_size (gsize bytes)
{
  return (bytes + 7) & ~(gsize) 7;
}

static inline const char *
subsea_text_get (const SubseaText *text)
{
  return (const char *) text + text->offset;
}

static inline SubseaRevisedPoint *
subsea_revision_point (const SubseaRevision *revision, guint index)
{
  return (SubseaRevisedPoint *) (gpointer) ((guint8 *) revision + revision->offset +
                                            (gsize) index * revision->stride);
}

static inline float *
subsea_ping_samples (const SubseaPing *ping, SubseaSide side)
{
  return (float *) (gpointer) ((guint8 *) ping + ping->swath[side].offset);
}

static inline guint8 *
subsea_landmark_chip (const SubseaLandmark *landmark)
{
  return (guint8 *) landmark + landmark->chip.offset;
}

static inline guint
subsea_patch_count_layers (const SubseaPatch *patch)
{
  return patch->extra == SUBSEA_EXTRA_NONE ? 2 : 3;
}

static inline float *
subsea_patch_layer (const SubseaPatch *patch, guint layer)
{
  return (float *) (gpointer) ((guint8 *) patch + patch->offset) + (gsize) layer * patch->width * patch->height;
}

G_END_DECLS
