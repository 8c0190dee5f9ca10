/* Reads the records of multibeam sonars. */
#pragma once

#include <subsea/record.h>

/* The soundings in @record, or NULL if it is of another kind. */
static inline SubseaSoundings *
record_as_soundings (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_SOUNDINGS ? (SubseaSoundings *) record : NULL;
}

static inline SubseaBeamEchoes *
record_as_beam_echoes (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_BEAM_ECHOES ? (SubseaBeamEchoes *) record : NULL;
}

/* TRUE for records of other kinds. */
gboolean multibeam_record_is_sound (const SubseaRecord *record);
