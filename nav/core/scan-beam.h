/* The records of mechanically scanning sonars. */
#pragma once

#include "records.h"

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

static inline float *
subsea_scan_beam_samples (const SubseaScanBeam *beam)
{
  return (float *) (gpointer) ((guint8 *) beam + beam->offset);
}

/* The beam in @record, or NULL if it is of another kind. */
static inline SubseaScanBeam *
record_as_scan_beam (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_SCAN_BEAM ? (SubseaScanBeam *) record : NULL;
}

static inline double
scan_beam_range (const SubseaScanBeam *beam)
{
  return beam->count * beam->spacing;
}

/* A beam in @slot with room for @count samples, without a pose or echoes, and with NaN for the beam's widths. */
SubseaScanBeam *scan_beam_build (RecordSlot *slot, gint64 time, double bearing, double spacing, guint count);

/* TRUE for records of other kinds. */
gboolean scanning_record_is_sound (const SubseaRecord *record);
