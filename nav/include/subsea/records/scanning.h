/* The beams of a mechanically scanning sonar, and how far its localisation can be believed. */
#pragma once

#include <subsea/records/estimates.h>

G_BEGIN_DECLS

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

static inline float *
subsea_scan_beam_samples (const SubseaScanBeam *beam)
{
  return (float *) (gpointer) ((guint8 *) beam + beam->offset);
}

G_END_DECLS
