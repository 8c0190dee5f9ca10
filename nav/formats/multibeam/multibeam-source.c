/* Multibeam recordings of any format as one stream. */
#include "multibeam-source.h"

#include "soundings.h"

typedef struct {
  Stage stage;
  Mount mount;
  guint64 pings, beams, soundings;
} Mounter;

static void
push (Stage *stage, SubseaRecord *record)
{
  Mounter *self = (Mounter *) stage;
  SubseaSoundings *soundings = record_as_soundings (record);
  SubseaBeamEchoes *echoes = record_as_beam_echoes (record);

  if (soundings || echoes) {
    multibeam_turn_beams (record, self->mount.body_from_sensor, vec3 (0, 0, 0));
    if (vec3_norm (self->mount.position) > 0)
      vec3_store (self->mount.position, soundings ? soundings->position : echoes->position);
    self->pings++;
    self->beams += soundings ? soundings->count : echoes->count;
  }
  for (guint i = 0; soundings && i < soundings->count; i++)
    self->soundings += sounding_is_valid (soundings_get (soundings, i));
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Mounter *self = (Mounter *) stage;

  notes_figure (stage->notes, "pings", g_variant_new_uint64 (self->pings));
  notes_figure (stage->notes, "beams", g_variant_new_uint64 (self->beams));
  if (self->soundings > 0)
    notes_figure (stage->notes, "valid_beams", g_variant_new_uint64 (self->soundings));
}

Stage *
multibeam_source_new (const Locations *locations, const MultibeamOptions *options, const Vehicle *vehicle,
                      Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish };
  Mounter *mounter = stage_new (&klass, sizeof *mounter, notes);

  mounter->mount = vehicle->multibeam.mount;
  return stage_chain (file_source_new (locations, MULTIBEAM_SOURCE, options, vehicle, notes), &mounter->stage,
                      NULL);
}

void
multibeam_require_soundings (Parser *parser)
{
  const MultibeamOptions *options = parser->setup.options;

  if (options && options->water_column)
    parser_refuse (
        parser, "%s: the water column is read only from Kongsberg .all and .wcd files. Leave out --water-column.",
        parser->setup.name);
}
