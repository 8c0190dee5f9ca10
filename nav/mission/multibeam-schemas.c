/* The schemas of the records of multibeam sonars. */
#include "records.h"
#include "schema-fields.h"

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

static const Field submap_fields[] = {
  HEADER,
  [3] = { UNSIGNED (SubseaSubmap, id) },
  [4] = { UNSIGNED (SubseaSubmap, end) },
  [5] = { INT64 (SubseaSubmap, times) },
  [6] = { UNSIGNED (SubseaSubmap, pings) },
  [7] = { UNSIGNED (SubseaSubmap, soundings) },
  [8] = { DOUBLE (SubseaSubmap, relief) },
  [9] = { DOUBLE (SubseaSubmap, drift) },
};

static const Field link_fields[] = {
  HEADER,
  [3] = { UNSIGNED (SubseaSubmapLink, id) },
  [4] = { UNSIGNED (SubseaSubmapLink, verdict) },
  [5] = { NAMED ("earlier_submap", FIELD_UNSIGNED, SubseaSubmapLink, submaps[0]) },
  [6] = { INT64 (SubseaSubmapLink, times) },
  [7] = { DOUBLE (SubseaSubmapLink, latitude) },
  [8] = { DOUBLE (SubseaSubmapLink, longitude) },
  [9] = { DOUBLE (SubseaSubmapLink, overlap) },
  [10] = { DOUBLE (SubseaSubmapLink, original_gap) },
  [11] = { DOUBLE (SubseaSubmapLink, gap) },
  [12] = { DOUBLE (SubseaSubmapLink, misfit) },
  [13] = { UNSIGNED (SubseaSubmapLink, directions) },
  [14] = { NAMED ("later_submap", FIELD_UNSIGNED, SubseaSubmapLink, submaps[1]) },
};

static const Field offsets_fields[] = {
  HEADER,
  [3] = { DOUBLE (SubseaHeadOffsets, roll) },
  [4] = { DOUBLE (SubseaHeadOffsets, pitch) },
  [5] = { DOUBLE (SubseaHeadOffsets, sigma_roll) },
  [6] = { DOUBLE (SubseaHeadOffsets, sigma_pitch) },
};

const Schema multibeam_schemas[] = {
  { SCHEMA ("Soundings", soundings_fields, SubseaSoundings), SUBSEA_KIND_SOUNDINGS, "/soundings" },
  { SCHEMA ("BeamEchoes", echoes_fields, SubseaBeamEchoes), SUBSEA_KIND_BEAM_ECHOES, "/beam_echoes" },
  { SCHEMA ("Submap", submap_fields, SubseaSubmap), SUBSEA_KIND_SUBMAP, "/submap" },
  { SCHEMA ("SubmapLink", link_fields, SubseaSubmapLink), SUBSEA_KIND_SUBMAP_LINK, "/submap_link" },
  { SCHEMA ("HeadOffsets", offsets_fields, SubseaHeadOffsets), SUBSEA_KIND_HEAD_OFFSETS, "/head_offsets" },
  { NULL },
};
