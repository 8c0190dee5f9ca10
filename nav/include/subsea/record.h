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

  SUBSEA_KIND_HEAD_OFFSETS = 51,
  SUBSEA_KIND_SOUNDINGS = 52,
  SUBSEA_KIND_BEAM_ECHOES = 53,
  SUBSEA_KIND_SUBMAP = 54,
  SUBSEA_KIND_SUBMAP_LINK = 55,

  SUBSEA_KIND_SCAN_BEAM = 56,
  SUBSEA_KIND_SCAN_BELIEF = 58,

  SUBSEA_KIND_KEYFRAME = 60,
  SUBSEA_KIND_VIEW = 61,
  SUBSEA_KIND_FRAME = 62,

  /* These pass between Subsea's own elements, and their layouts are private. */
  SUBSEA_KIND_ECHO_ROW = 64,
  SUBSEA_KIND_SHARE = 74,

  SUBSEA_KIND_HEALTH = 80,
  SUBSEA_KIND_CONTROL = 104, /* SubseaText: a property that changes here; see control.h */

  SUBSEA_KIND_USER = 0x8000, /* this kind and all above it are free for elements outside Subsea */
} SubseaKind;

typedef enum {
  SUBSEA_RECORD_LATE = 1 << 0,    /* came after its place in a live stream; estimators skip it */
  SUBSEA_RECORD_CONTEXT = 1 << 1, /* of a boundary: the file is read only for what it tells of another's share */
  SUBSEA_RECORD_NEW_SECTION = 1 << 2, /* of a boundary: a long survey's next section starts here */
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

  /* These are still to be applied too. */
  double antenna_forward, antenna_starboard; /* of the pose's position from the reference point */
  double fix_delay;                          /* seconds by which that position is older than the ping */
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

/* Multibeam sonar. */

/* Of soundings and of beam echoes. */
typedef enum {
  SUBSEA_SOUNDINGS_FILTERED = 1 << 1, /* spikes have been taken out */
  SUBSEA_SOUNDINGS_LEVELLED = 1 << 2, /* the sonar allowed for roll and pitch; see SubseaSonarMotion */
  SUBSEA_SOUNDINGS_HEAVED = 1 << 3,   /* and for the draft and heave of a vessel at the surface */
  SUBSEA_SOUNDINGS_REDUCED = 1 << 5,  /* the tide is allowed for, in the depths or by the water level */
} SubseaSoundingsFlags;

/* The motion that the sonar itself allowed for. It stays when navigation replaces the pose. */
typedef struct {
  double roll, pitch; /* NaN if it does not tell them; the soundings are then left level */
  double depth;       /* of the vehicle's reference point */
} SubseaSonarMotion;

/* The layers of SubseaSoundings. A beam without a valid sounding has NaN in the first three. */
typedef enum {
  SUBSEA_SOUNDING_FORWARD, /* from the head, along the body's axes: the pose's roll and pitch are still to apply */
  SUBSEA_SOUNDING_RIGHT,
  SUBSEA_SOUNDING_DOWN,
  SUBSEA_SOUNDING_ECHO_LENGTH, /* along the beam, in metres; a short echo gives a sure range. NaN if not known */
  SUBSEA_SOUNDING_LAYERS,
} SubseaSoundingLayer;

/* One ping of one head of a multibeam, which is the header's sensor. Its layers are count floats each, from port to
 * starboard. */
typedef struct {
  SubseaRecord header;
  SubseaPose pose;
  guint32 flags;      /* as in SubseaPosed, and SubseaSoundingsFlags */
  guint32 number;     /* the sonar's own count */
  double position[3]; /* of the head, from the vehicle's reference point */
  double water_level; /* above the chart's datum; depths on a map have it taken off. 0 if not known */
  guint32 offset;     /* of the layers, from the start of the record */
  guint32 count;
  SubseaSonarMotion motion;
} SubseaSoundings;

/* What one beam heard. Its sample i is from the range start + i * spacing. */
typedef struct {
  float direction[3]; /* a unit vector along the body's axes */
  float start;
} SubseaBeam;

/* One ping of one head of a multibeam, before the seabed is found in it. Beams run from port to starboard. Samples
 * are amplitudes as floats, with the time-varying gain applied. */
typedef struct {
  SubseaRecord header;
  SubseaPose pose;
  guint32 flags;      /* as in SubseaPosed, and SubseaSoundingsFlags */
  guint32 number;     /* the sonar's own count */
  double position[3]; /* of the head, from the vehicle's reference point */
  double spacing;     /* metres of range from one sample to the next */
  guint32 offset;     /* of the beams, from the start of the record */
  guint32 count;
  guint32 samples_offset; /* of each beam's samples in turn */
  guint32 length;         /* of each; a beam with fewer ends with zeros */
  SubseaSonarMotion motion;
} SubseaBeamEchoes;

/* What sub-map SLAM tells besides the track. Each record replaces any earlier one of its kind with the same id. */

/* Why a sub-map ends where it does. */
typedef enum {
  SUBSEA_SUBMAP_RELIEF, /* it has enough shape to be registered */
  SUBSEA_SUBMAP_DRIFT,  /* the navigation's error within it would smear it */
  SUBSEA_SUBMAP_SIZE,   /* it is as long as a sub-map may be */
  SUBSEA_SUBMAP_BREAK,  /* the soundings stop or jump */
} SubseaSubmapEnd;

/* A run of pings that is short enough to count as rigid. It comes after its last ping. */
typedef struct {
  SubseaRecord header;
  guint32 id;      /* from 1, in order of time; an empty one with 0 comes before the first ping */
  guint32 end;     /* SubseaSubmapEnd */
  gint64 times[2]; /* of its first and last ping */
  guint32 pings, soundings;
  double relief; /* the root mean square of its depths about a plane */
  double drift;  /* the sigma of its last position, given its first */
} SubseaSubmap;

typedef enum {
  SUBSEA_LINK_ACCEPTED,
  SUBSEA_LINK_LITTLE_OVERLAP, /* too little ground in common */
  SUBSEA_LINK_AMBIGUOUS,      /* several shifts fit equally well */
  SUBSEA_LINK_POOR_FIT,       /* the surfaces still differ when registered */
  SUBSEA_LINK_CONTRADICTED,   /* by the navigation and the other links */
} SubseaLinkVerdict;

/* An attempt to register two sub-maps. All are sent again before the final revision. */
typedef struct {
  SubseaRecord header;
  guint32 id;                 /* from 1 */
  guint32 verdict;            /* SubseaLinkVerdict */
  guint32 submaps[2];         /* their ids, the earlier first */
  gint64 times[2];            /* at which the vehicle passed the overlap in each */
  double latitude, longitude; /* of the middle of the overlap, on WGS 84 */
  double overlap;             /* in square metres */
  double original_gap, gap;   /* between its two views, on the track as it came and as it is now */
  double misfit;              /* the root mean square of the differences of depth that registration leaves */
  guint32 directions;         /* how many level directions the ground fixes: 0 if flat, 1 on ridges, or 2 */
  guint32 reserved;
} SubseaSubmapLink;

/* How the head with the header's sensor number is really turned, beyond what its soundings allow for. To correct a
 * sounding, rotate its forward, right and down as by a mount with this roll and pitch. It comes before each
 * revision, and replaces the earlier one of that head. */
typedef struct {
  SubseaRecord header;
  double roll, pitch;
  double sigma_roll, sigma_pitch;
} SubseaHeadOffsets;

/* Mechanically scanning sonar. */

#define SUBSEA_SCAN_MOST_ECHOES 4

typedef enum {
  SUBSEA_SCAN_DETECTED = 1 << 1, /* the echoes have been looked for */
} SubseaScanFlags;

/* What the head heard at one bearing. Sample i covers the ranges from i * spacing to (i + 1) * spacing. */
typedef struct {
  SubseaRecord header;
  SubseaPose pose;
  guint32 flags;                         /* as in SubseaPosed, and SubseaScanFlags */
  guint32 number;                        /* the sonar's own count */
  double position[3];                    /* of the head, from the vehicle's reference point */
  double rotation[3];                    /* roll, pitch and yaw of its mount; upside down is a roll of π */
  double bearing;                        /* in the head's own axes: from forward toward right */
  double vertical_beam, horizontal_beam; /* full widths */
  double spacing;
  guint32 offset; /* of the samples, which are floats from 0 to 1, from the start of the record */
  guint32 count;

  double blind_range;                            /* nearer samples hold only the transducer's ringing */
  double echo_range[SUBSEA_SCAN_MOST_ECHOES];    /* of each surface, the nearest first; NaN after the last */
  double echo_strength[SUBSEA_SCAN_MOST_ECHOES]; /* 0 to 1 */
  double clear_range; /* up to here the water is empty: where the first echo starts, or else the full range */
} SubseaScanBeam;

/* From here on, a pose may be relied on. */
#define SUBSEA_SCAN_CONFIDENT 0.9

typedef enum {
  SUBSEA_BELIEF_FINAL = 1 << 0, /* it goes with the final revision, and later beams were used too */
} SubseaScanBeliefFlags;

/* How far a particle filter can be believed. */
typedef struct {
  SubseaRecord header;
  gint64 time;        /* that it describes */
  double confidence;  /* that the vehicle is within 0.5 m of its pose in the map: 0 to 1 */
  double fit;         /* the share of the last turn's beams that agree with the map */
  guint32 hypotheses; /* places that the vehicle may be in */
  guint32 particles;
  guint32 flags; /* SubseaScanBeliefFlags */
  guint32 reserved;
} SubseaScanBelief;

/* Cameras. */

#define SUBSEA_DESCRIPTOR_SIZE 128
#define SUBSEA_FRAME_MOST_SIDE 8192 /* pixels */
#define SUBSEA_KEYFRAME_MOST_FEATURES 4096

/* One picture of a video, at the time that the camera's clock gives it. */
typedef struct {
  SubseaRecord header;
  guint32 width, height;
  guint32 reduction; /* the video has this many pixels for each of these, along each side; at least 1 */
  guint32 offset;    /* of the pixels, from the start of the record: red, green and blue bytes, row by row */
} SubseaFrame;

/* Where a feature is in its picture, in pixels, with the top left pixel's centre at zero. */
typedef struct {
  float x, y;
  float scale;
} SubseaFeature;

/* A frame that is kept, with the features that it shares with the keyframes before it. Its time, and so its pose,
 * are by the camera's clock. Offsets are from the start of the record. */
typedef struct {
  SubseaRecord header;
  SubseaPose pose;
  guint32 flags;         /* as in SubseaPosed */
  guint32 number;        /* counts the keyframes from 0 */
  guint32 width, height; /* of the JPEG */
  guint32 reduction;     /* as in SubseaFrame */
  guint32 feature_count;
  guint32 feature_offset;    /* of a SubseaFeature for each */
  guint32 descriptor_offset; /* of SUBSEA_DESCRIPTOR_SIZE bytes for each: SIFT, upright */
  guint32 jpeg_offset, jpeg_size;
} SubseaKeyframe;

typedef enum {
  SUBSEA_VIEW_FLAT = 1 << 0,  /* the net is flat enough here to measure motion by */
  SUBSEA_VIEW_FINAL = 1 << 1, /* the last word on this keyframe */
} SubseaViewFlags;

/* What SLAM knows of a keyframe. It replaces any earlier one with the same stamp. */
typedef struct {
  SubseaRecord header;
  gint64 stamp;    /* the time in the keyframe's header */
  gint64 time;     /* when it was taken, on the navigation's clock */
  SubseaPose pose; /* of the vehicle at that time */
  guint32 flags;   /* SubseaViewFlags */
  guint32 number;  /* of the keyframe */

  /* The net's plane. These are NaN where the DVL did not see it. */
  double normal[3]; /* north, east and down; of length 1, and away from the camera */
  double distance;  /* from the camera, along the normal */
  double roughness; /* how far the net lies from it, rms */

  double local_saliency;  /* how varied its features are: 0 to 1 */
  double global_saliency; /* how rare they are in the mission: 0 to 1 */
} SubseaView;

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

static inline float *
subsea_soundings_layer (const SubseaSoundings *soundings, SubseaSoundingLayer layer)
{
  return (float *) (gpointer) ((guint8 *) soundings + soundings->offset) + (gsize) layer * soundings->count;
}

static inline SubseaBeam *
subsea_echoes_beam (const SubseaBeamEchoes *echoes, guint index)
{
  return (SubseaBeam *) (gpointer) ((guint8 *) echoes + echoes->offset) + index;
}

static inline float *
subsea_echoes_samples (const SubseaBeamEchoes *echoes, guint index)
{
  return (float *) (gpointer) ((guint8 *) echoes + echoes->samples_offset) + (gsize) index * echoes->length;
}

static inline float *
subsea_scan_beam_samples (const SubseaScanBeam *beam)
{
  return (float *) (gpointer) ((guint8 *) beam + beam->offset);
}

static inline guint8 *
subsea_frame_pixels (const SubseaFrame *frame)
{
  return (guint8 *) frame + frame->offset;
}

static inline SubseaFeature *
subsea_keyframe_features (const SubseaKeyframe *keyframe)
{
  return (SubseaFeature *) (gpointer) ((guint8 *) keyframe + keyframe->feature_offset);
}

static inline guint8 *
subsea_keyframe_descriptors (const SubseaKeyframe *keyframe)
{
  return (guint8 *) keyframe + keyframe->descriptor_offset;
}

static inline guint8 *
subsea_keyframe_jpeg (const SubseaKeyframe *keyframe)
{
  return (guint8 *) keyframe + keyframe->jpeg_offset;
}

G_END_DECLS
