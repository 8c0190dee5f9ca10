/* Makes an occupancy map from scan beams, and writes it. Beams wait on disk without their samples. */
#include "octree-mapper.h"

#include "beam-model.h"
#include "octomap-file.h"
#include "octree-export.h"
#include "revised-track.h"
#include "scalar.h"
#include "scratch.h"
#include "text.h"

#define PLAN_MARGIN 0.25 /* m above and below the depths of the head */

const OctreeMapperOptions octree_mapper_defaults = { .resolution = 0.1 };

enum {
  OUTPUT_TREE,
  OUTPUT_CLOUD,
  OUTPUT_PLAN,
  OUTPUT_COUNT
};

/* Each is a run through the beams. */
typedef enum {
  PASS_ECHOES,
  PASS_SILENCE,
} Pass;

typedef struct {
  Stage stage;
  const Vehicle *vehicle;
  OutputFile *outputs[OUTPUT_COUNT];
  Scratch *spool;
  Track *revised;
  guint64 beams, placed_beams;

  Octree *tree;
  BeamModel model;
  LocalPlane plane;
  guint64 mapped, cut;
  double lowest, highest; /* of the head, in metres up */
} Mapper;

static void
push (Stage *stage, SubseaRecord *record)
{
  Mapper *self = (Mapper *) stage;
  const SubseaScanBeam *beam = record_as_scan_beam (record);

  if (beam) {
    scratch_write (self->spool, beam, sizeof *beam);
    self->beams++;
    self->placed_beams += pose_has_position (&beam->pose);
  } else if (record->kind == SUBSEA_KIND_REVISION) {
    track_add_revision (self->revised, (const SubseaRevision *) record);
  }
  stage_emit (stage, record);
}

static void
settle_origin (Mapper *self, GeoPoint first)
{
  if (!isfinite (octree_origin (self->tree).latitude))
    octree_set_origin (self->tree, isfinite (self->vehicle->start.latitude) ? self->vehicle->start : first);
  self->plane = local_plane_at (octree_origin (self->tree));
}

/* A beam without a position is taken to be at the origin. */
static void
map_beam (Mapper *self, const SubseaScanBeam *beam, Pass pass)
{
  const SubseaPose *pose = &beam->pose;
  if (self->mapped == 0)
    settle_origin (self, pose_position (pose));

  Vec2 level = vec2 (0, 0);
  double heading = known_or (pose->heading, known_or (self->vehicle->start_pose.heading, 0));
  if (pose_has_position (pose)) {
    level = local_plane_from_geo (&self->plane, pose_position (pose));
    heading += local_plane_north_at (&self->plane, pose_position (pose));
  }

  /* Sound does not leave the water, but a depth of 0 may only mean that it is not known. */
  double depth = known_or (pose->depth, known_or (self->vehicle->start_pose.depth, 0));
  double head = -depth - beam->position[2], cell = octree_resolution (self->tree);
  double ceiling = head < -cell ? 0 : INFINITY;
  Vec3 place = map_from_world (vec3 (level.x, level.y, depth));
  if (pass == PASS_SILENCE) {
    beam_model_apply_silence (&self->model, beam, place, heading, ceiling, self->tree);
    return;
  }

  beam_model_apply (&self->model, beam, place, heading, ceiling, self->tree);
  self->mapped++;
  self->lowest = fmin (self->lowest, head);
  self->highest = fmax (self->highest, head);
  self->cut += scan_beam_range (beam) > BEAM_MOST_CELLS * cell;
}

static void
map_beams (Mapper *self, Pass pass)
{
  gboolean is_revised = self->revised->poses->len > 0, stands_still = !is_revised && self->placed_beams == 0;
  SubseaScanBeam beam;

  if (stands_still && pass == PASS_ECHOES)
    notes_warn (self->stage.notes, "The beams have no positions, so the sonar is taken to have stood still. If it "
                                   "moved, put scan-slam, eskf-filter or georeference before the mapper.");

  scratch_rewind (self->spool);
  while (!octree_has_overflowed (self->tree) && scratch_read (self->spool, &beam, sizeof beam)) {
    if (pass == PASS_SILENCE && isfinite (beam.echo_range[0]))
      continue;
    if (stands_still || (is_revised ? track_move_pose (self->revised, beam.header.time, &beam.pose)
                                    : pose_has_position (&beam.pose)))
      map_beam (self, &beam, pass);
  }
}

static void
judge_map (Mapper *self)
{
  Notes *notes = self->stage.notes;
  OctreeCensus census = octree_take_census (self->tree);
  double cell = octree_resolution (self->tree);

  if (octree_has_overflowed (self->tree))
    notes_fail (notes, NAV_ERROR_INPUT,
                "The map needs more than the limit of 2 GiB of memory. Choose a coarser --resolution.");
  else if (self->beams == 0)
    notes_fail (notes, NAV_ERROR_INPUT, "There is nothing to map: no beam of a scanning sonar came from scan-src.");
  else if (census.free_cells + census.occupied_cells == 0)
    notes_fail (
        notes, NAV_ERROR_INPUT,
        "No beam could be mapped. Check that the track covers their times, and that it lies within %s km of "
        "[start] in the vehicle file.",
        text_count (OCTREE_REACH * cell / 1000).text);
  if (notes_error (notes))
    return;

  if (self->mapped < self->beams)
    notes_warn (notes, "%s of the %s beams have no position, and are not in the map.",
                text_count (self->beams - self->mapped).text, text_count (self->beams).text);
  if (self->cut > 0)
    notes_warn (notes, "%s beams are mapped only to %s m, the limit at this resolution. Choose a coarser one.",
                text_count (self->cut).text, text_number (BEAM_MOST_CELLS * cell, 1).text);

  notes_figure (notes, "mapped_beams", g_variant_new_uint64 (self->mapped));
  notes_figure (notes, "resolution_m", g_variant_new_double (cell));
  notes_figure (notes, "occupied_cells", g_variant_new_uint64 (census.occupied_cells));
  notes_figure (notes, "free_cells", g_variant_new_uint64 (census.free_cells));
}

static gboolean
write_outputs (Mapper *self, GError **error)
{
  OutputFile *tree = self->outputs[OUTPUT_TREE], *cloud = self->outputs[OUTPUT_CLOUD];
  if (tree && !octomap_write (self->tree, output_file_stream (tree), output_file_name (tree), self->stage.notes))
    return FALSE;
  if (cloud && !octree_write_cloud (self->tree, cloud, error))
    return FALSE;

  if (self->outputs[OUTPUT_PLAN]) {
    g_autoptr (OctreePlan) plan = octree_mapper_make_plan (&self->stage, error);
    if (!plan || !octree_plan_write (plan, octree_origin (self->tree), self->outputs[OUTPUT_PLAN], error))
      return FALSE;
  }

  for (int i = 0; i < OUTPUT_COUNT; i++)
    if (self->outputs[i] && !output_file_commit (self->outputs[i], error))
      return FALSE;
  return TRUE;
}

static void
finish (Stage *stage)
{
  Mapper *self = (Mapper *) stage;
  GError *error = NULL;

  map_beams (self, PASS_ECHOES);
  map_beams (self, PASS_SILENCE);
  judge_map (self);
  if (!notes_error (stage->notes) && !write_outputs (self, &error) && error)
    notes_take_error (stage->notes, error);
}

static void
clear (Stage *stage)
{
  Mapper *self = (Mapper *) stage;

  for (int i = 0; i < OUTPUT_COUNT; i++)
    g_clear_pointer (&self->outputs[i], output_file_free);
  g_clear_pointer (&self->spool, scratch_free);
  g_clear_pointer (&self->tree, octree_free);
  track_free (self->revised);
}

static gboolean
open_files (Mapper *self, const OctreeMapperOptions *options, GError **error)
{
  const char *locations[OUTPUT_COUNT] = { options->location, options->cloud, options->plan };

  self->tree = options->prior ? octomap_read (options->prior, error)
                              : octree_new (options->resolution, (GeoPoint){ NAN, NAN });
  if (!self->tree)
    return FALSE;

  for (int i = 0; i < OUTPUT_COUNT; i++)
    if (locations[i] && !(self->outputs[i] = output_file_new (locations[i], error)))
      return FALSE;
  self->spool = scratch_new (options->location, self->stage.notes);
  return TRUE;
}

Stage *
octree_mapper_new (const OctreeMapperOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Mapper *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  self->vehicle = vehicle;
  self->revised = track_new ("the corrected track");
  self->model = beam_model_make ();
  self->lowest = self->highest = NAN;
  if (!open_files (self, options, &error))
    notes_take_error (notes, error);
  return &self->stage;
}

const Octree *
octree_mapper_get_map (const Stage *mapper)
{
  return ((const Mapper *) mapper)->tree;
}

OctreePlan *
octree_mapper_make_plan (const Stage *mapper, GError **error)
{
  const Mapper *self = (const Mapper *) mapper;
  return octree_plan_new (self->tree, self->lowest - PLAN_MARGIN, self->highest + PLAN_MARGIN, error);
}
