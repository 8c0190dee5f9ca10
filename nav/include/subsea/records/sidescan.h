/* The pings of a side-scan sonar. */
#pragma once

#include <subsea/records/estimates.h>

G_BEGIN_DECLS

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

static inline float *
subsea_ping_samples (const SubseaPing *ping, SubseaSide side)
{
  return (float *) (gpointer) ((guint8 *) ping + ping->swath[side].offset);
}

G_END_DECLS
