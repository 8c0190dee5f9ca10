/* Stands behind the mapper, and at the end writes the track and the report beside the maps. */
#include "scan-results.h"

#include "records.h"
#include "result-folder.h"
#include "scan-beam.h"
#include "scan-detector.h"
#include "scan-report.h"

#define POINT_SPACING (SUBSEA_SECOND * 9 / 100) /* at least, of a track that is made of the beams' poses */

enum {
  TRACK,
  MAP,
  CLOUD,
  PLAN,
  REPORT,
};

static const char *const file_names[] = {
  [TRACK] = "track.csv", [MAP] = "map.bt", [CLOUD] = "map.ply", [PLAN] = "plan.tif", [REPORT] = "report.html", NULL,
};

typedef struct {
  Stage stage;
  ResultFolder *folder;
  OctreeMapperOptions mapper_options;
  const Stage *mapper;
  ScanOutcome outcome;
} ScanResults;

static void
push (Stage *stage, SubseaRecord *record)
{
  ScanOutcome *outcome = &((ScanResults *) stage)->outcome;
  const SubseaScanBeam *beam = record_as_scan_beam (record);
  const SubseaScanBelief *belief = record_as_scan_belief (record);

  if (beam)
    slam_outcome_follow (outcome->slam, record->time, &beam->pose, POINT_SPACING);
  else if (belief && belief->flags & SUBSEA_BELIEF_FINAL)
    g_array_append_vals (outcome->beliefs, belief, 1);
  else
    slam_outcome_update (outcome->slam, record);
  stage_emit (stage, record);
}

static gboolean
write_report (const ScanResults *self, GError **error)
{
  g_autoptr (OctreePlan) plan = octree_mapper_make_plan (self->mapper, error);

  return plan && scan_report_write (result_folder_get_draft (self->folder, REPORT), &self->outcome, plan,
                                    octree_origin (octree_mapper_get_map (self->mapper)), self->stage.notes, error);
}

static void
finish (Stage *stage)
{
  ScanResults *self = (ScanResults *) stage;
  GError *error = NULL;

  slam_outcome_settle (self->outcome.slam);
  if (self->outcome.slam->track->poses->len == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "The beams have no positions. Put scan-slam, particle-filter or georeference before scan-sink.");
  else if (!slam_outcome_write_track (self->outcome.slam, result_folder_get_draft (self->folder, TRACK), &error) ||
           !write_report (self, &error) || !result_folder_deliver (self->folder, REPORT, stage->notes, &error))
    notes_take_error (stage->notes, error);
}

static void
clear (Stage *stage)
{
  ScanResults *self = (ScanResults *) stage;

  slam_outcome_free (self->outcome.slam);
  g_array_unref (self->outcome.beliefs);
  result_folder_free (self->folder);
}

Stage *
scan_results_new (const ScanResultsOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  GError *error = NULL;

  ResultFolder *folder = result_folder_new (options->location, file_names, &error);
  if (!folder) {
    notes_take_error (notes, error);
    return NULL;
  }

  ScanResults *self = stage_new (&klass, sizeof *self, notes);
  self->folder = folder;
  self->outcome.slam = slam_outcome_new (SUBSEA_KIND_SCAN_BEAM);
  self->outcome.beliefs = g_array_new (FALSE, FALSE, sizeof (SubseaScanBelief));
  self->mapper_options = options->mapper;
  self->mapper_options.location = (char *) result_folder_get_draft (folder, MAP);
  self->mapper_options.cloud = (char *) result_folder_get_draft (folder, CLOUD);
  self->mapper_options.plan = (char *) result_folder_get_draft (folder, PLAN);

  Stage *mapper = octree_mapper_new (&self->mapper_options, vehicle, notes);
  if (!mapper) {
    stage_free (&self->stage);
    return NULL;
  }
  self->mapper = mapper;
  return stage_chain (scan_detector_new (&scan_detector_defaults, notes), mapper, &self->stage, NULL);
}
