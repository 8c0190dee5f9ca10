/* The record in which a particle filter says how far it can be believed. */
#pragma once

#include <subsea/record.h>

#define SUBSEA_KIND_SCAN_BELIEF ((SubseaKind) 58)

/* From here on, a pose may be relied on. */
#define SUBSEA_SCAN_CONFIDENT 0.9

typedef enum {
  SUBSEA_BELIEF_FINAL = 1 << 0, /* it goes with the final revision, and later beams were used too */
} SubseaScanBeliefFlags;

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

static inline const SubseaScanBelief *
record_as_scan_belief (const SubseaRecord *record)
{
  gboolean is_one = record->kind == SUBSEA_KIND_SCAN_BELIEF && record->size >= sizeof (SubseaScanBelief);
  return is_one ? (const SubseaScanBelief *) record : NULL;
}
