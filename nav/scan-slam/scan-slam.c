/* Feeds sightings to the matcher as the knots of the track come, and tells of the corrected track. */
#include "scan-slam.h"

#include "drift.h"
#include "free-motion.h"
#include "scan-aid.h"
#include "scan-detector.h"
#include "scan-matcher.h"

const ScanSlamOptions scan_slam_defaults = { SCAN_METHOD_GRAPH, PARTICLE_DEFAULTS };

typedef struct {
  Stage stage;
  ScanAid aid;
  ScanSweep sweep;
  ScanCutter cutter;
  Drift *drift;
  ScanMatcher *matcher; /* NULL until there is a model and a ray */
} ScanSlam;

static void
match (ScanSlam *self, gboolean is_ending)
{
  Model *model = self->drift->model;

  if (!self->matcher && self->cutter.rays->len > 0)
    self->matcher = scan_matcher_new (model, &g_array_index (self->cutter.rays, ScanRay, 0));
  for (ScanSighting sighting; scan_cutter_next (&self->cutter, model, is_ending, &sighting);)
    scan_matcher_add (self->matcher, &sighting);
  if (self->matcher)
    scan_matcher_pause (self->matcher, is_ending);
  track_publisher_set_model (&self->drift->track, model);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  ScanSlam *self = (ScanSlam *) stage;
  ScanRay ray;

  /* Without a speed there is no drift to learn, and the knots follow an account of free motion instead. */
  if (!self->aid.has_speed) {
    self->drift->trail->stands = TRUE;
    self->drift->klass = self->aid.has_turns ? &steered_model : &free_model;
  }

  /* The onset is sharper than the middle, and the graph learns how much too early it is. */
  if (scan_ray_from_record (record, &self->sweep, &ray)) {
    ray.range = ray.onset;
    g_array_append_val (self->cutter.rays, ray);
  }
  if (!drift_push (self->drift, record))
    return;

  match (self, FALSE);
  if (track_publisher_is_due (&self->drift->track))
    track_publisher_revise (&self->drift->track, FALSE);
}

static void
finish (Stage *stage)
{
  ScanSlam *self = (ScanSlam *) stage;
  Drift *drift = self->drift;

  if (drift_end (drift)) {
    match (self, TRUE);
    graph_solve (drift->model->graph);
  }
  track_publisher_revise (&drift->track, TRUE);

  notes_figure (stage->notes, "turns", g_variant_new_double (self->sweep.turns));
  scan_aid_warn_of_north (&self->aid, &drift->trail->vehicle, stage->notes);
  if (self->aid.has_speed)
    drift_report (drift, stage->notes);
  if (self->matcher)
    scan_matcher_report (self->matcher, stage->notes);
  else
    notes_warn (stage->notes, "The beams are too few, too steep or outside the times of the navigation logs, so "
                              "the track is as it came.");
}

static void
clear (Stage *stage)
{
  ScanSlam *self = (ScanSlam *) stage;

  g_clear_pointer (&self->matcher, scan_matcher_free);
  g_array_unref (self->cutter.rays);
  drift_free (self->drift);
}

Stage *
scan_slam_new (const ScanSlamOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  if (options->method == SCAN_METHOD_PARTICLES)
    return particle_slam_new (&options->particles, vehicle, notes);

  ScanSlam *self = stage_new (&klass, sizeof *self, notes);
  self->cutter.rays = g_array_new (FALSE, FALSE, sizeof (ScanRay));
  self->drift = drift_new (&self->stage, vehicle);
  return stage_chain (scan_detector_new (&scan_detector_defaults, notes),
                      scan_aid_finder_new (&self->aid, vehicle, notes), &self->stage, NULL);
}
