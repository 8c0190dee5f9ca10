/* The beams of scanning sonars. */
#pragma once

#include "records.h"

static inline double
scan_beam_range (const SubseaScanBeam *beam)
{
  return beam->count * beam->spacing;
}

/* A beam in @slot with room for @count samples, without a pose or echoes, and with NaN for the beam's widths. */
SubseaScanBeam *scan_beam_build (RecordSlot *slot, gint64 time, double bearing, double spacing, guint count);
