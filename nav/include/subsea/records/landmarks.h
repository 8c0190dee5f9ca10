/* Objects on the seabed. */
#pragma once

#include <subsea/records/base.h>

G_BEGIN_DECLS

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

static inline guint8 *
subsea_landmark_chip (const SubseaLandmark *landmark)
{
  return (guint8 *) landmark + landmark->chip.offset;
}

G_END_DECLS
