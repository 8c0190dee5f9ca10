/* The schemas of the records of scanning sonars. */
#include "records.h"
#include "scan-beam.h"
#include "schema-fields.h"

static gsize
count_samples (gconstpointer beam)
{
  return ((const SubseaScanBeam *) beam)->count;
}

static const Field scan_beam_fields[] = {
  POSED (SubseaScanBeam),
  [6] = { DOUBLE (SubseaScanBeam, position) },
  [7] = { DOUBLE (SubseaScanBeam, rotation) },
  [8] = { DOUBLE (SubseaScanBeam, bearing) },
  [9] = { DOUBLE (SubseaScanBeam, vertical_beam) },
  [10] = { DOUBLE (SubseaScanBeam, horizontal_beam) },
  [11] = { DOUBLE (SubseaScanBeam, spacing) },
  [12] = { UNSIGNED (SubseaScanBeam, count) },
  [13] = { NAMED ("samples", FIELD_SAMPLES, SubseaScanBeam, offset), &samples_schema, count_samples },
  [14] = { DOUBLE (SubseaScanBeam, blind_range) },
  [15] = { DOUBLE (SubseaScanBeam, echo_range) },
  [16] = { DOUBLE (SubseaScanBeam, echo_strength) },
  [17] = { DOUBLE (SubseaScanBeam, clear_range) },
};

static const Field scan_belief_fields[] = {
  HEADER,
  [3] = { INT64 (SubseaScanBelief, time) },
  [4] = { DOUBLE (SubseaScanBelief, confidence) },
  [5] = { DOUBLE (SubseaScanBelief, fit) },
  [6] = { UNSIGNED (SubseaScanBelief, hypotheses) },
  [7] = { UNSIGNED (SubseaScanBelief, particles) },
  [8] = { UNSIGNED (SubseaScanBelief, flags) },
};

const Schema scanning_schemas[] = {
  { SCHEMA ("ScanBeam", scan_beam_fields, SubseaScanBeam), SUBSEA_KIND_SCAN_BEAM, "/scan" },
  { SCHEMA ("ScanBelief", scan_belief_fields, SubseaScanBelief), SUBSEA_KIND_SCAN_BELIEF, "/scan_belief" },
  { NULL },
};
