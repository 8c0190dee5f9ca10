/* The records of multibeam sonars. */
#include "soundings.h"

#include "records.h"

static gboolean
soundings_are_sound (const SubseaSoundings *soundings)
{
  return soundings->header.size >= sizeof *soundings &&
         record_holds (&soundings->header, sizeof *soundings, soundings->offset,
                       (guint64) soundings->count * SUBSEA_SOUNDING_LAYERS, sizeof (float));
}

static gboolean
echoes_are_sound (const SubseaBeamEchoes *echoes)
{
  const SubseaRecord *record = &echoes->header;
  if (record->size < sizeof *echoes ||
      !record_holds (record, sizeof *echoes, echoes->offset,
                     (guint64) echoes->count * sizeof (SubseaBeam) / sizeof (float), sizeof (float)) ||
      !record_holds (record, sizeof *echoes, echoes->samples_offset, echoes->samples_count, sizeof (float)))
    return FALSE;

  for (guint i = 0; i < echoes->count; i++) {
    const SubseaBeam *beam = subsea_echoes_beam (echoes, i);
    if ((guint64) beam->first + beam->count > echoes->samples_count)
      return FALSE;
  }
  return TRUE;
}

gboolean
multibeam_record_is_sound (const SubseaRecord *record)
{
  if (record_as_beam_echoes (record))
    return echoes_are_sound (record_as_beam_echoes (record));
  return !record_as_soundings (record) || soundings_are_sound (record_as_soundings (record));
}
