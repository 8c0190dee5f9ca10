/* The schemas of the records of multibeam sonars. */
#include "schema-fields.h"
#include "soundings.h"

static const Field motion_fields[] = {
  [1] = { DOUBLE (SubseaSonarMotion, roll) },
  [2] = { DOUBLE (SubseaSonarMotion, pitch) },
  [3] = { DOUBLE (SubseaSonarMotion, depth) },
};
static const Schema motion_schema = { SCHEMA ("SonarMotion", motion_fields, SubseaSonarMotion) };

static gsize
count_layers (gconstpointer soundings)
{
  return (gsize) ((const SubseaSoundings *) soundings)->count * SUBSEA_SOUNDING_LAYERS;
}

static const Field soundings_fields[] = {
  POSED (SubseaSoundings),
  [6] = { DOUBLE (SubseaSoundings, position) },
  [7] = { DOUBLE (SubseaSoundings, water_level) },
  [8] = { MESSAGE (SubseaSoundings, motion), &motion_schema },
  [9] = { UNSIGNED (SubseaSoundings, count) },
  [10] = { NAMED ("layers", FIELD_SAMPLES, SubseaSoundings, offset), &samples_schema, count_layers },
};

static gsize
count_beam_numbers (gconstpointer echoes)
{
  return ((const SubseaBeamEchoes *) echoes)->count * (sizeof (SubseaBeam) / sizeof (float));
}

static gsize
count_amplitudes (gconstpointer data)
{
  const SubseaBeamEchoes *echoes = data;
  return (gsize) echoes->count * echoes->length;
}

static const Field echoes_fields[] = {
  POSED (SubseaBeamEchoes),
  [6] = { DOUBLE (SubseaBeamEchoes, position) },
  [7] = { DOUBLE (SubseaBeamEchoes, spacing) },
  [8] = { MESSAGE (SubseaBeamEchoes, motion), &motion_schema },
  [9] = { UNSIGNED (SubseaBeamEchoes, count) },
  [10] = { UNSIGNED (SubseaBeamEchoes, length) },
  [11] = { NAMED ("beams", FIELD_SAMPLES, SubseaBeamEchoes, offset), &samples_schema, count_beam_numbers },
  [12] = { NAMED ("samples", FIELD_SAMPLES, SubseaBeamEchoes, samples_offset), &samples_schema, count_amplitudes },
};

const Schema multibeam_schemas[] = {
  { SCHEMA ("Soundings", soundings_fields, SubseaSoundings), SUBSEA_KIND_SOUNDINGS, "/soundings" },
  { SCHEMA ("BeamEchoes", echoes_fields, SubseaBeamEchoes), SUBSEA_KIND_BEAM_ECHOES, "/beam_echoes" },
  { NULL },
};
