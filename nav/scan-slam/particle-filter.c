/* Cuts the stream into sectors for the particles, and turns their beliefs into records. */
#include "particle-filter.h"

#include "particle-mapper.h"
#include "records.h"
#include "scalar.h"
#include "scan-detector.h"
#include "sector-log.h"
#include "text.h"
#include "track-publisher.h"

#define START_SIGMA 0.1                  /* m, at least */
#define START_HEADING_SIGMA (2 * DEGREE) /* at least: the map's north is a compass's too */
#define LEVEL_REACH 0.5                  /* m of depth after which another level of the map is used */

const ParticleFilterOptions particle_filter_defaults = { PARTICLE_START_KNOWN, PARTICLE_DEFAULTS };

typedef struct {
  Stage stage;
  ParticleFilterOptions options;
  ScanAid aid;
  ScanSweep sweep;
  Trail *trail;
  TrackPublisher track;
  SectorLog log;
  LocalPlane plane; /* the map's */

  Octree *map; /* with a localiser; without it there is a mapper. Both start with the first sector */
  WallField *field;
  double field_depth;
  Localiser *localiser;
  ParticleMapper *mapper;
} ParticleFilter;

/* Walls are upright, so a level without any is passed over for the one that has most. NULL after a failure. */
static const WallField *
field_at (ParticleFilter *self, double depth)
{
  depth = self->aid.has_depth ? depth : NAN;
  if (self->field && !(fabs (depth - self->field_depth) > LEVEL_REACH))
    return self->field;

  GError *error = NULL;
  g_clear_pointer (&self->field, wall_field_free);
  self->field_depth = depth;
  self->field = wall_field_from_map (self->map, depth, &error);
  if (self->field && self->field->walls == 0) {
    notes_count (self->stage.notes, "The map has no walls at a depth of %s m, so those of another depth were used.",
                 text_number (depth, 1).text);
    wall_field_free (self->field);
    self->field = wall_field_from_map (self->map, NAN, &error);
  }
  if (error)
    notes_take_error (self->stage.notes, error);
  return self->field;
}

static void
begin (ParticleFilter *self, const SubseaPose *pose)
{
  const Vehicle *vehicle = &self->trail->vehicle;
  GeoPoint origin = self->map ? octree_origin (self->map) : vehicle->start;
  origin = isfinite (origin.latitude) ? origin : vehicle->start;
  self->plane = isfinite (origin.latitude) ? local_plane_at (origin) : self->trail->plane;

  Pose2 start = { local_plane_from_geo (&self->plane, pose_position (pose)),
                  pose->heading + local_plane_north_at (&self->plane, pose_position (pose)) };
  if (!self->map) {
    self->mapper = particle_mapper_new (&self->options.particles, &self->aid, start,
                                        self->aid.has_north * vehicle->attitude.heading_bias_sigma);
    return;
  }

  gboolean has_heading = self->aid.has_north || isfinite (vehicle->start_pose.heading);
  double variance = square (fmax (vehicle->start_pose.sigma, START_SIGMA));
  double heading_sigma =
      self->aid.has_north ? vehicle->attitude.heading_bias_sigma : known_or (vehicle->start_pose.heading_sigma, 0);
  Estimate estimate = { start, covariance2_round (variance), hypot (heading_sigma, START_HEADING_SIGMA) };
  self->localiser = localiser_new (&self->options.particles, &self->aid, &estimate,
                                   self->options.start == PARTICLE_START_KNOWN && has_heading);
}

/* In a map of its own making, a filter has nothing to be believed against. */
static void
emit_belief (ParticleFilter *self, const LoggedSector *sector, guint32 flags)
{
  if (!self->map)
    return;

  const Belief *belief = &sector->belief;
  SubseaScanBelief record = { RECORD_HEADER (SubseaScanBelief, SUBSEA_KIND_SCAN_BELIEF, 0),
                              sector->time,
                              belief->confidence,
                              belief->fit,
                              belief->hypotheses,
                              belief->particles,
                              flags };

  track_publisher_emit (&self->track, &record.header);
}

/* The belief after the sector at @index, as @localiser reaches it from the one at @from. */
static Belief
localise (ParticleFilter *self, Localiser *localiser, guint index, guint from)
{
  const LoggedSector *logged = sector_log_at (&self->log, index);
  const WallField *field = field_at (self, logged->depth);
  Sector sector = sector_log_get (&self->log, index, from);

  return field ? localiser_advance (localiser, &sector, logged->plain.angle, field) : logged->belief;
}

static void
take_ray (ParticleFilter *self, const ScanRay *ray, const SubseaPose *pose)
{
  const TrailPoint *newest = trail_newest (self->trail);
  Pose2 plain = { vec2_add (newest->plain.position,
                            geo_offset (pose_position (&newest->pose), pose_position (pose))),
                  newest->plain.angle + angle_wrap (pose->heading - newest->pose.heading) };
  if (!sector_log_add (&self->log, ray, plain, pose))
    return;

  guint index = self->log.sectors->len - 1, from = index - (index > 0);
  Sector sector = sector_log_get (&self->log, index, from);
  if (index == 0)
    begin (self, pose);
  sector_log_at (&self->log, index)->belief =
      self->map ? localise (self, self->localiser, index, from) : particle_mapper_advance (self->mapper, &sector);
  emit_belief (self, sector_log_at (&self->log, index), 0);
}

static SubseaPose
correct (gpointer data, const TrailPoint *point)
{
  const ParticleFilter *self = data;
  SubseaPose pose = point->pose;
  if (self->log.sectors->len == 0)
    return pose;

  Estimate estimate = sector_log_estimate (&self->log, point->time, point->plain);
  pose_set_position (&pose, local_plane_to_geo (&self->plane, estimate.pose.position));
  pose.heading = angle_wrap (estimate.pose.angle - local_plane_north_at (&self->plane, pose_position (&pose)));
  pose_mark_corrected (&pose, estimate.spread, estimate.heading_sigma);
  pose.flags &= ~SUBSEA_POSE_DEAD_RECKONED;
  return pose;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  ParticleFilter *self = (ParticleFilter *) stage;
  ScanRay ray;

  self->track.now = MAX (self->track.now, record->time);
  self->trail->stands = !self->aid.has_speed;
  gboolean gave_point = trail_add (self->trail, record);
  if (self->trail->points->len > 0 && scan_ray_from_record (record, &self->sweep, &ray))
    take_ray (self, &ray, &record_as_scan_beam (record)->pose);
  track_publisher_pass (&self->track, record, gave_point);
}

/* From the last sector that the filter was sure of. That places the time before it first found itself, too. */
static GArray *
run_backward (ParticleFilter *self)
{
  guint count = self->map ? self->log.sectors->len : 0;
  while (count > 0 && sector_log_at (&self->log, count - 1)->belief.confidence < SUBSEA_SCAN_CONFIDENT)
    count--;

  GArray *sectors = g_array_set_size (g_array_copy (self->log.sectors), count);
  if (count == 0)
    return sectors;

  Localiser *localiser = localiser_new (&self->options.particles, &self->aid,
                                        &sector_log_at (&self->log, count - 1)->belief.estimate, TRUE);
  for (guint i = count; i-- > 0;)
    g_array_index (sectors, LoggedSector, i).belief = localise (self, localiser, i, MIN (i + 1, count - 1));
  localiser_free (localiser);
  return sectors;
}

/* Of the forward run, which is all that a pilot has. */
static void
report_first_fix (const ParticleFilter *self)
{
  for (guint i = 0; i < self->log.sectors->len; i++)
    if (sector_log_at (&self->log, i)->belief.confidence >= SUBSEA_SCAN_CONFIDENT) {
      notes_figure (self->stage.notes, "found_after_turns",
                    g_variant_new_double (sector_log_at (&self->log, i)->turns));
      return;
    }
}

static void
report_confidence (const ParticleFilter *self)
{
  guint count = self->log.sectors->len, confident = 0;

  for (guint i = 0; i < count; i++)
    confident += sector_log_at (&self->log, i)->belief.confidence >= SUBSEA_SCAN_CONFIDENT;
  notes_figure (self->stage.notes, "confident_percent", g_variant_new_double (100.0 * confident / MAX (count, 1)));
  if (confident == 0)
    notes_warn (self->stage.notes,
                "The vehicle's place in the map was never certain, so do not rely on the track. The "
                "map may be of another place, or several of its places may look alike.");
}

static void
finish (Stage *stage)
{
  ParticleFilter *self = (ParticleFilter *) stage;

  notes_figure (stage->notes, "turns", g_variant_new_double (self->sweep.turns));
  if (self->map)
    report_first_fix (self);
  else
    scan_aid_warn_of_north (&self->aid, &self->trail->vehicle, stage->notes);

  g_autoptr (GArray) backward = run_backward (self);
  sector_log_smooth (&self->log, backward);
  if (self->map)
    report_confidence (self);

  for (guint i = 0; i < self->log.sectors->len; i++)
    emit_belief (self, sector_log_at (&self->log, i), SUBSEA_BELIEF_FINAL);
  track_publisher_revise (&self->track, TRUE);
}

static void
clear (Stage *stage)
{
  ParticleFilter *self = (ParticleFilter *) stage;

  g_clear_pointer (&self->mapper, particle_mapper_free);
  g_clear_pointer (&self->localiser, localiser_free);
  g_clear_pointer (&self->field, wall_field_free);
  g_clear_pointer (&self->map, octree_free);
  sector_log_clear (&self->log);
  trail_free (self->trail);
}

Stage *
particle_filter_new (Octree *map, const ParticleFilterOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  ParticleFilter *self = stage_new (&klass, sizeof *self, notes);

  self->options = *options;
  self->map = map;
  self->trail = trail_new (vehicle);
  self->track = (TrackPublisher){ &self->stage, self->trail, correct, self };
  self->log = sector_log_make ();
  return stage_chain (scan_detector_new (&scan_detector_defaults, notes),
                      scan_aid_finder_new (&self->aid, vehicle, notes), &self->stage, NULL);
}

Stage *
particle_slam_new (const ParticleOptions *options, const Vehicle *vehicle, Notes *notes)
{
  return particle_filter_new (NULL, &(ParticleFilterOptions){ .particles = *options }, vehicle, notes);
}
