/* Making soundings, and turning them. */
#include "soundings.h"

SubseaSoundings *
soundings_start (RecordSlot *slot, gint64 time, guint count)
{
  gsize size = sizeof (SubseaSoundings) + (gsize) count * SUBSEA_SOUNDING_LAYERS * sizeof (float);
  SubseaSoundings *soundings = record_slot_reserve (slot, size);

  *soundings = (SubseaSoundings){
    { .size = size, .kind = SUBSEA_KIND_SOUNDINGS, .time = time },
    POSE_UNKNOWN,
    .offset = sizeof *soundings,
    .count = count,
  };
  for (gsize i = 0; i < (gsize) count * SUBSEA_SOUNDING_LAYERS; i++)
    subsea_soundings_layer (soundings, 0)[i] = NAN;
  return soundings;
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
