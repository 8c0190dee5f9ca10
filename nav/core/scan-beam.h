/* Reads and builds the beams of scanning sonars. */
#pragma once

#include "records.h"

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
