/* The records of multibeam sonars. */
#include "soundings.h"

#include "sounding-fan.h"
#include "submap-records.h"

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
  if (record->size < sizeof *echoes)
    return FALSE;

  guint64 beam_floats = (guint64) echoes->count * (sizeof (SubseaBeam) / sizeof (float));
  return record_holds (record, sizeof *echoes, echoes->offset, beam_floats, sizeof (float)) &&
         record_holds (record, sizeof *echoes, echoes->samples_offset, (guint64) echoes->count * echoes->length,
                       sizeof (float));
}

gboolean
multibeam_record_is_sound (const SubseaRecord *record)
{
  switch (record->kind) {
  case SUBSEA_KIND_SOUNDINGS:
    return soundings_are_sound (record_as_soundings (record));
  case SUBSEA_KIND_BEAM_ECHOES:
    return echoes_are_sound (record_as_beam_echoes (record));
  case SUBSEA_KIND_SUBMAP:
    return record->size >= sizeof (SubseaSubmap);
  case SUBSEA_KIND_SUBMAP_LINK:
    return record->size >= sizeof (SubseaSubmapLink);
  case SUBSEA_KIND_HEAD_OFFSETS:
    return record->size >= sizeof (SubseaHeadOffsets);
  default:
    return TRUE;
  }
}

void
multibeam_turn_beams (SubseaRecord *record, Quat turn, Vec3 shift)
{
  SubseaSoundings *soundings = record_as_soundings (record);
  SubseaBeamEchoes *echoes = record_as_beam_echoes (record);
  Mat3 matrix = mat3_from_quat (turn);

  for (guint i = 0; soundings && i < soundings->count; i++)
    soundings_set (soundings, i, mat3_apply (matrix, vec3_add (shift, soundings_get (soundings, i))));

  for (guint i = 0; echoes && i < echoes->count; i++) {
    float *direction = subsea_echoes_beam (echoes, i)->direction;
    Vec3 turned = mat3_apply (matrix, vec3 (direction[0], direction[1], direction[2]));
    direction[0] = turned.x;
    direction[1] = turned.y;
    direction[2] = turned.z;
  }
}
