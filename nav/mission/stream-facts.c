/* Says what a stream of any records holds. */
#include "stream-facts.h"

#include "extent.h"
#include "pose.h"
#include "records.h"

/* The kinds that are counted. A kind that carries a pose also counts toward the bounds, without more being said. */
static const char *const kind_names[] = {
  [SUBSEA_KIND_IMU] = "imu",
  [SUBSEA_KIND_DVL] = "dvl",
  [SUBSEA_KIND_DEPTH] = "depth",
  [SUBSEA_KIND_ATTITUDE] = "attitude",
  [SUBSEA_KIND_FIX] = "fix",
  [SUBSEA_KIND_POSE] = "pose",
  [SUBSEA_KIND_PING] = "ping",
  [SUBSEA_KIND_LANDMARK] = "landmark",
  [SUBSEA_KIND_SOUNDINGS] = "soundings",
  [SUBSEA_KIND_BEAM_ECHOES] = "beam_echoes",
  [SUBSEA_KIND_SCAN_BEAM] = "scan_beam",
  [SUBSEA_KIND_KEYFRAME] = "keyframe",
};

typedef struct {
  Stage stage;
  Stage *ping_facts;
  Extent extent;
  guint64 counts[G_N_ELEMENTS (kind_names)];
} Facts;

/* A reckoned pose without a sigma is odometry, which does not know where on the Earth it is. */
static GeoPoint
find_position (const SubseaRecord *record)
{
  const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;
  const SubseaFix *fix = (const SubseaFix *) record;

  if (record_as_posed (record))
    return pose_position (&record_as_posed (record)->pose);
  if (record->kind == SUBSEA_KIND_POSE &&
      (!(point->pose.flags & SUBSEA_POSE_DEAD_RECKONED) || isfinite (point->pose.sigma_north)))
    return pose_position (&point->pose);
  return record->kind == SUBSEA_KIND_FIX ? (GeoPoint){ fix->latitude, fix->longitude } : (GeoPoint){ NAN, NAN };
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Facts *self = (Facts *) stage;
  gboolean is_counted = record->kind < G_N_ELEMENTS (kind_names) && kind_names[record->kind];

  if (is_counted)
    self->counts[record->kind]++;
  if (is_counted || record->kind == SUBSEA_KIND_HEARTBEAT)
    extent_add_time (&self->extent, record->time);
  extent_add_position (&self->extent, find_position (record));

  stage_push (self->ping_facts, record);
  stage_emit (stage, record);
}

static void
report_counts (const Facts *self)
{
  GVariantBuilder counts;

  g_variant_builder_init (&counts, G_VARIANT_TYPE_VARDICT);
  for (guint kind = 0; kind < G_N_ELEMENTS (kind_names); kind++)
    if (self->counts[kind] > 0)
      g_variant_builder_add (&counts, "{sv}", kind_names[kind], g_variant_new_uint64 (self->counts[kind]));
  notes_figure (self->stage.notes, "records", g_variant_builder_end (&counts));
}

static void
finish (Stage *stage)
{
  Facts *self = (Facts *) stage;
  guint64 pings = self->counts[SUBSEA_KIND_PING], others = 0;
  for (guint kind = 0; kind < G_N_ELEMENTS (kind_names); kind++)
    others += kind == SUBSEA_KIND_PING ? 0 : self->counts[kind];

  if (pings > 0 || !self->extent.has_time) {
    stage_finish (self->ping_facts);
  } else {
    guint64 multibeam_pings = MAX (self->counts[SUBSEA_KIND_SOUNDINGS], self->counts[SUBSEA_KIND_BEAM_ECHOES]);
    notes_figure (stage->notes, "pings", g_variant_new_uint64 (multibeam_pings));
    extent_report (&self->extent, stage->notes);
  }
  if (others > 0)
    report_counts (self);
}

static void
clear (Stage *stage)
{
  stage_free (((Facts *) stage)->ping_facts);
}

Stage *
stream_facts_new (Stage *ping_facts, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Facts *self = stage_new (&klass, sizeof *self, notes);

  self->ping_facts = ping_facts;
  return &self->stage;
}
