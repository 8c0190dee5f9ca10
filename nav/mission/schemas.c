/* The schemas of the stream, navigation and side-scan sonar, and the search among all schemas. */
#include "records.h"
#include "schema-fields.h"

/* The stream itself. */

static const Field heartbeat_fields[] = { HEADER };

static const Field text_fields[] = {
  HEADER,
  [3] = { NAMED ("text", FIELD_TEXT, SubseaText, offset) },
  [4] = { UNSIGNED (SubseaText, about) },
};

static const Field health_fields[] = {
  HEADER,
  [3] = { UNSIGNED (SubseaHealth, state) },
  [4] = { UNSIGNED (SubseaHealth, about) },
  [5] = { INT64 (SubseaHealth, records) },
  [6] = { INT64 (SubseaHealth, bytes) },
  [7] = { INT64 (SubseaHealth, garbage_bytes) },
  [8] = { INT64 (SubseaHealth, other_messages) },
  [9] = { UNSIGNED (SubseaHealth, reconnections) },
  [10] = { DOUBLE (SubseaHealth, rate) },
  [11] = { DOUBLE (SubseaHealth, silence) },
  [12] = { DOUBLE (SubseaHealth, clock_offset) },
  [13] = { CHARS (SubseaHealth, location) },
  [14] = { CHARS (SubseaHealth, protocol) },
  [15] = { CHARS (SubseaHealth, detail) },
};

static const Field opaque_fields[] = {
  HEADER,
  [OPAQUE_KIND] = { UNSIGNED (SubseaRecord, kind) },
  [OPAQUE_PAYLOAD] = { "payload", FIELD_BYTES },
};
const Schema opaque_schema = { SCHEMA ("Opaque", opaque_fields, SubseaRecord), .topic = "/other" };

/* Navigation sensors. */

static const Field imu_fields[] = {
  HEADER,
  [3] = { DOUBLE (SubseaImu, specific_force) },
  [4] = { DOUBLE (SubseaImu, rate) },
};

static const Field dvl_fields[] = {
  HEADER,
  [3] = { DOUBLE (SubseaDvl, velocity) },
  [4] = { DOUBLE (SubseaDvl, covariance) },
  [5] = { DOUBLE (SubseaDvl, altitude) },
  [6] = { DOUBLE (SubseaDvl, beam_range) },
};

static const Field depth_fields[] = {
  HEADER,
  [3] = { DOUBLE (SubseaDepth, depth) },
  [4] = { DOUBLE (SubseaDepth, sigma) },
};

static const Field attitude_fields[] = {
  HEADER,
  [3] = { DOUBLE (SubseaAttitude, roll) },
  [4] = { DOUBLE (SubseaAttitude, pitch) },
  [5] = { DOUBLE (SubseaAttitude, heading) },
};

static const Field fix_fields[] = {
  HEADER,
  [3] = { DOUBLE (SubseaFix, latitude) },
  [4] = { DOUBLE (SubseaFix, longitude) },
  [5] = { DOUBLE (SubseaFix, depth) },
  [6] = { DOUBLE (SubseaFix, sigma) },
  [7] = { UNSIGNED (SubseaFix, source) },
};

/* Estimates. */

static const Field pose_fields[] = {
  [1] = { DOUBLE (SubseaPose, latitude) },
  [2] = { DOUBLE (SubseaPose, longitude) },
  [3] = { DOUBLE (SubseaPose, depth) },
  [4] = { DOUBLE (SubseaPose, roll) },
  [5] = { DOUBLE (SubseaPose, pitch) },
  [6] = { DOUBLE (SubseaPose, heading) },
  [7] = { DOUBLE (SubseaPose, sigma_north) },
  [8] = { DOUBLE (SubseaPose, sigma_east) },
  [9] = { DOUBLE (SubseaPose, covariance_north_east) },
  [10] = { DOUBLE (SubseaPose, sigma_heading) },
  [11] = { UNSIGNED (SubseaPose, flags) },
};
const Schema pose_schema = { SCHEMA ("Pose", pose_fields, SubseaPose) };

static const Field track_point_fields[] = {
  HEADER,
  [3] = { INT64 (SubseaTrackPoint, time) },
  [4] = { MESSAGE (SubseaTrackPoint, pose), &pose_schema },
  [5] = { DOUBLE (SubseaTrackPoint, velocity) },
};

static const Field innovation_fields[] = {
  HEADER,
  [3] = { INT64 (SubseaInnovation, time) },
  [4] = { UNSIGNED (SubseaInnovation, kind) },
  [5] = { UNSIGNED (SubseaInnovation, dimension) },
  [6] = { UNSIGNED (SubseaInnovation, rejected) },
  [7] = { DOUBLE (SubseaInnovation, nis) },
  [8] = { DOUBLE (SubseaInnovation, residual) },
  [9] = { DOUBLE (SubseaInnovation, sigma) },
};

static const Field revised_point_fields[] = {
  [1] = { INT64 (SubseaRevisedPoint, time) },
  [2] = { MESSAGE (SubseaRevisedPoint, pose), &pose_schema },
  [3] = { DOUBLE (SubseaRevisedPoint, original_latitude) },
  [4] = { DOUBLE (SubseaRevisedPoint, original_longitude) },
  [5] = { DOUBLE (SubseaRevisedPoint, original_heading) },
};
static const Schema revised_point_schema = { SCHEMA ("RevisedPoint", revised_point_fields, SubseaRevisedPoint) };

static const Field revision_fields[] = {
  HEADER,
  [3] = { UNSIGNED (SubseaRevision, flags) },
  [4] = { NAMED ("points", FIELD_POINTS, SubseaRevision, offset), &revised_point_schema },
};

static const Field closure_fields[] = {
  HEADER,
  [3] = { UNSIGNED (SubseaClosure, id) },
  [4] = { UNSIGNED (SubseaClosure, flags) },
  [5] = { UNSIGNED (SubseaClosure, evidence) },
  [6] = { UNSIGNED (SubseaClosure, landmark) },
  [7] = { INT64 (SubseaClosure, times) },
  [8] = { DOUBLE (SubseaClosure, latitude) },
  [9] = { DOUBLE (SubseaClosure, longitude) },
  [10] = { DOUBLE (SubseaClosure, original_gap) },
  [11] = { DOUBLE (SubseaClosure, gap) },
  [12] = { DOUBLE (SubseaClosure, probability) },
};

/* Side-scan sonar. */

static const Field samples_fields[] = {
  [SAMPLES_SCALE] = { "scale", FIELD_DOUBLE, .size = sizeof (double) },
  [SAMPLES_BYTE_LEVELS] = { "byte_levels", FIELD_BYTES },
  [SAMPLES_LEVELS] = { "levels", FIELD_LEVELS },
  [SAMPLES_VALUES] = { "values", FIELD_FLOATS },
};
const Schema samples_schema = { SCHEMA ("Samples", samples_fields, float) };

static gsize
count_samples (gconstpointer swath)
{
  return ((const SubseaSwath *) swath)->count;
}

static const Field swath_fields[] = {
  [1] = { DOUBLE (SubseaSwath, start) },
  [2] = { DOUBLE (SubseaSwath, spacing) },
  [3] = { DOUBLE (SubseaSwath, blind_range) },
  [4] = { DOUBLE (SubseaSwath, position) },
  [5] = { DOUBLE (SubseaSwath, rotation) },
  [6] = { DOUBLE (SubseaSwath, tilt) },
  [7] = { DOUBLE (SubseaSwath, vertical_beam) },
  [8] = { DOUBLE (SubseaSwath, horizontal_beam) },
  [9] = { NAMED ("samples", FIELD_SAMPLES, SubseaSwath, offset), &samples_schema, count_samples },
};
const Schema swath_schema = { SCHEMA ("Swath", swath_fields, SubseaSwath) };

static const Field ping_fields[] = {
  POSED (SubseaPing),
  [6] = { DOUBLE (SubseaPing, altitude) },
  [7] = { DOUBLE (SubseaPing, frequency) },
  [8] = { DOUBLE (SubseaPing, sound_speed) },
  [9] = { DOUBLE (SubseaPing, cross_slope) },
  [10] = { NAMED ("port", FIELD_MESSAGE, SubseaPing, swath[SUBSEA_PORT]), &swath_schema },
  [11] = { NAMED ("starboard", FIELD_MESSAGE, SubseaPing, swath[SUBSEA_STARBOARD]), &swath_schema },
  [12] = { DOUBLE (SubseaPing, layback) },
  [13] = { DOUBLE (SubseaPing, cable_out) },
  [14] = { DOUBLE (SubseaPing, bandwidth) },
  [15] = { DOUBLE (SubseaPing, pulse_duration) },
  [16] = { DOUBLE (SubseaPing, antenna_forward) },
  [17] = { DOUBLE (SubseaPing, antenna_starboard) },
  [18] = { DOUBLE (SubseaPing, fix_delay) },
};

/* Objects and maps. */

static gsize
count_pixels (gconstpointer data)
{
  const SubseaChip *chip = data;
  return (gsize) chip->width * chip->height;
}

static const Field chip_fields[] = {
  [1] = { UNSIGNED (SubseaChip, width) },
  [2] = { UNSIGNED (SubseaChip, height) },
  [3] = { DOUBLE (SubseaChip, pixel_size) },
  [4] = { NAMED ("pixels", FIELD_BYTES, SubseaChip, offset), .count = count_pixels },
};
static const Schema chip_schema = { SCHEMA ("Chip", chip_fields, SubseaChip) };

static const Field landmark_fields[] = {
  HEADER,
  [3] = { INT64 (SubseaLandmark, time) },
  [4] = { UNSIGNED (SubseaLandmark, id) },
  [5] = { UNSIGNED (SubseaLandmark, flags) },
  [6] = { DOUBLE (SubseaLandmark, latitude) },
  [7] = { DOUBLE (SubseaLandmark, longitude) },
  [8] = { DOUBLE (SubseaLandmark, covariance) },
  [9] = { DOUBLE (SubseaLandmark, offset) },
  [10] = { DOUBLE (SubseaLandmark, offset_covariance) },
  [11] = { DOUBLE (SubseaLandmark, heading) },
  [12] = { DOUBLE (SubseaLandmark, range) },
  [13] = { DOUBLE (SubseaLandmark, altitude) },
  [14] = { UNSIGNED (SubseaLandmark, side) },
  [15] = { UNSIGNED (SubseaLandmark, classification) },
  [16] = { DOUBLE (SubseaLandmark, height) },
  [17] = { DOUBLE (SubseaLandmark, height_sigma) },
  [18] = { DOUBLE (SubseaLandmark, length) },
  [19] = { DOUBLE (SubseaLandmark, width) },
  [20] = { DOUBLE (SubseaLandmark, orientation) },
  [21] = { DOUBLE (SubseaLandmark, confidence) },
  [22] = { UNSIGNED (SubseaLandmark, sightings) },
  [23] = { MESSAGE (SubseaLandmark, chip), &chip_schema },
};

static const Field grid_fields[] = {
  [1] = { DOUBLE (SubseaGrid, cell_width) },
  [2] = { DOUBLE (SubseaGrid, cell_height) },
  [3] = { UNSIGNED (SubseaGrid, epsg) },
  [4] = { UNSIGNED (SubseaGrid, area) },
};
static const Schema grid_schema = { SCHEMA ("Grid", grid_fields, SubseaGrid) };

static gsize
count_cells (gconstpointer data)
{
  const SubseaPatch *patch = data;
  return (gsize) patch->width * patch->height * subsea_patch_count_layers (patch);
}

static const Field patch_fields[] = {
  HEADER,
  [3] = { MESSAGE (SubseaPatch, grid), &grid_schema },
  [4] = { INT64 (SubseaPatch, column) },
  [5] = { INT64 (SubseaPatch, row) },
  [6] = { UNSIGNED (SubseaPatch, width) },
  [7] = { UNSIGNED (SubseaPatch, height) },
  [8] = { UNSIGNED (SubseaPatch, overlap) },
  [9] = { UNSIGNED (SubseaPatch, extra) },
  [10] = { INT64 (SubseaPatch, anchor_time) },
  [11] = { NAMED ("layers", FIELD_SAMPLES, SubseaPatch, offset), &samples_schema, count_cells },
};

static const Field location_fields[] = {
  [LOCATION_LATITUDE] = { "latitude", FIELD_DOUBLE, .size = sizeof (double) },
  [LOCATION_LONGITUDE] = { "longitude", FIELD_DOUBLE, .size = sizeof (double) },
  [LOCATION_ALTITUDE] = { "altitude", FIELD_DOUBLE, .size = sizeof (double) },
  [LOCATION_COVARIANCE] = { "position_covariance", FIELD_DOUBLE, .size = 9 * sizeof (double) },
  [LOCATION_COVARIANCE_TYPE] = { "position_covariance_type", FIELD_UNSIGNED },
};
const Schema location_schema = { "foxglove", "LocationFix", location_fields, G_N_ELEMENTS (location_fields) };

static const Schema record_schemas[] = {
  { SCHEMA ("Imu", imu_fields, SubseaImu), SUBSEA_KIND_IMU, "/imu" },
  { SCHEMA ("Attitude", attitude_fields, SubseaAttitude), SUBSEA_KIND_ATTITUDE, "/attitude" },
  { SCHEMA ("Dvl", dvl_fields, SubseaDvl), SUBSEA_KIND_DVL, "/dvl" },
  { SCHEMA ("Depth", depth_fields, SubseaDepth), SUBSEA_KIND_DEPTH, "/depth" },
  { SCHEMA ("Fix", fix_fields, SubseaFix), SUBSEA_KIND_FIX, "/fix" },
  { SCHEMA ("Ping", ping_fields, SubseaPing), SUBSEA_KIND_PING, "/ping" },
  { SCHEMA ("Heartbeat", heartbeat_fields, SubseaRecord), SUBSEA_KIND_HEARTBEAT, "/heartbeat" },
  { SCHEMA ("Health", health_fields, SubseaHealth), SUBSEA_KIND_HEALTH, "/health" },
  { SCHEMA ("Boundary", text_fields, SubseaText), SUBSEA_KIND_BOUNDARY, "/boundary" },
  { SCHEMA ("Vehicle", text_fields, SubseaText), SUBSEA_KIND_VEHICLE, "/vehicle" },
  { SCHEMA ("Control", text_fields, SubseaText), SUBSEA_KIND_CONTROL, "/control" },
  { SCHEMA ("TrackPoint", track_point_fields, SubseaTrackPoint), SUBSEA_KIND_POSE, "/track" },
  { SCHEMA ("Innovation", innovation_fields, SubseaInnovation), SUBSEA_KIND_INNOVATION, "/innovation" },
  { SCHEMA ("Revision", revision_fields, SubseaRevision), SUBSEA_KIND_REVISION, "/revision" },
  { SCHEMA ("Closure", closure_fields, SubseaClosure), SUBSEA_KIND_CLOSURE, "/closure" },
  { SCHEMA ("Landmark", landmark_fields, SubseaLandmark), SUBSEA_KIND_LANDMARK, "/landmark" },
  { SCHEMA ("Patch", patch_fields, SubseaPatch), SUBSEA_KIND_PATCH, "/patch" },
  { NULL },
};

static const Schema *const all_lists[] = { record_schemas, multibeam_schemas, scanning_schemas, camera_schemas };

const Schema *
schema_for_kind (guint kind)
{
  for (guint i = 0; i < G_N_ELEMENTS (all_lists); i++)
    for (const Schema *schema = all_lists[i]; schema->name; schema++)
      if (schema->kind == kind)
        return schema;
  return NULL;
}

const Schema *
schema_for_name (const char *full_name)
{
  if (!g_str_has_prefix (full_name, SCHEMA_PACKAGE "."))
    return NULL;

  const char *name = full_name + strlen (SCHEMA_PACKAGE ".");
  for (guint i = 0; i < G_N_ELEMENTS (all_lists); i++)
    for (const Schema *schema = all_lists[i]; schema->name; schema++)
      if (g_str_equal (schema->name, name))
        return schema;
  return g_str_equal (opaque_schema.name, name) ? &opaque_schema : NULL;
}

char *
schema_full_name (const Schema *schema)
{
  return g_strconcat (schema->package, ".", schema->name, NULL);
}
