/* Gathers the outcome of SLAM and spools the pings; at the end, writes the set of results. */
#include "slam-results.h"

#include "contact-writer.h"
#include "ping.h"
#include "slam-report.h"
#include "text.h"

enum {
  TRACK,
  MOSAIC,
  GRAPH,
  REPORT
};

static const char *const file_names[] = {
  [TRACK] = "track.csv", [MOSAIC] = "mosaic.tif", [GRAPH] = "graph.g2o", [REPORT] = "report.html", NULL,
};

typedef struct {
  Stage stage;
  SubseaOverlap overlap;
  gboolean is_optional;
  ResultFolder *folder;
  SlamOutcome *outcome;
  PingSpool *pings;
  PresentFunc present;
  gpointer presenter;
  Stage *contact_writer; /* only for the plain presentation */
  Stage *mosaic;
  Stage *trial; /* a mapper for the first ping alone, so that too fine a resolution is refused at once */
} SlamResults;

static void
try_mapping (SlamResults *self, SubseaRecord *record)
{
  const SubseaPing *ping = record_as_ping (record);
  gboolean is_placed = ping && pose_has_position (&ping->pose);

  if (is_placed || record_starts_file (record, SUBSEA_KIND_PING))
    stage_push (self->trial, record);
  if (is_placed)
    g_clear_pointer (&self->trial, stage_free);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  SlamResults *self = (SlamResults *) stage;

  if (self->trial)
    try_mapping (self, record);
  slam_outcome_update (self->outcome, record);
  ping_spool_add (self->pings, record);
  if (self->contact_writer)
    stage_push (self->contact_writer, record);
  stage_emit (stage, record);
}

static void
write_mosaic (SlamResults *self)
{
  guint64 uncovered = ping_spool_play (self->pings, self->outcome->track, self->mosaic);
  g_clear_pointer (&self->mosaic, stage_free);

  if (uncovered > 0)
    notes_warn (
        self->stage.notes,
        "The corrected track does not cover %s ping%s, which the mosaic shows where the navigation put them.",
        text_count (uncovered).text, text_plural (uncovered));
}

static gboolean
present_plainly (const SlamDrafts *drafts, gpointer data, GError **error)
{
  SlamResults *self = data;

  stage_finish (self->contact_writer);
  return slam_report_write (drafts->report, drafts->outcome, drafts->overview, self->stage.notes, error);
}

static gboolean
write_report (const SlamResults *self, GError **error)
{
  g_autoptr (GVariant) figures = g_variant_ref_sink (notes_summary (self->stage.notes));
  SlamDrafts drafts = { self->folder, result_folder_get_draft (self->folder, MOSAIC),
                        result_folder_get_draft (self->folder, REPORT), self->outcome, self->pings };
  g_variant_lookup (figures, "resolution_m", "d", &drafts.resolution);
  g_variant_lookup (figures, "crs", "&s", &drafts.crs);

  g_autoptr (Overview) overview =
      overview_new (self->outcome, self->pings, self->overlap, fmax (drafts.resolution, 0.01), error);
  drafts.overview = overview;
  return overview && self->present (&drafts, self->presenter, error);
}

static void
finish_without_pings (SlamResults *self)
{
  Notes *notes = self->stage.notes;
  GError *error = NULL;

  if (!self->is_optional || self->outcome->track->poses->len == 0)
    notes_fail (notes, NAV_ERROR_INPUT, "No pings came, so there is nothing to map. " NO_PINGS_ADVICE);
  else if (slam_outcome_write_track (self->outcome, result_folder_get_path (self->folder, TRACK), &error))
    notes_warn (notes, "No pings came, so only the track is written.");
  else
    notes_take_error (notes, error);
}

static void
finish (Stage *stage)
{
  SlamResults *self = (SlamResults *) stage;
  GError *error = NULL;

  if (self->outcome->pings == 0) {
    finish_without_pings (self);
    return;
  }

  write_mosaic (self);
  if (notes_error (stage->notes))
    return;

  if (slam_outcome_write_track (self->outcome, result_folder_get_draft (self->folder, TRACK), &error) &&
      write_report (self, &error) && !notes_error (stage->notes))
    result_folder_deliver (self->folder, REPORT, stage->notes, &error);
  if (error)
    notes_take_error (stage->notes, error);
}

static void
clear (Stage *stage)
{
  SlamResults *self = (SlamResults *) stage;

  stage_free (self->trial);
  stage_free (self->mosaic);
  stage_free (self->contact_writer);
  ping_spool_free (self->pings);
  slam_outcome_free (self->outcome);
  result_folder_free (self->folder);
}

Stage *
slam_results_new_presented (const SlamResultsOptions *options, PresentFunc present, gpointer data, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  GError *error = NULL;

  ResultFolder *folder = result_folder_new (options->mosaic.location, file_names, &error);
  if (!folder) {
    notes_take_error (notes, error);
    return NULL;
  }

  MosaicOptions mosaic = options->mosaic;
  mosaic.location = (char *) result_folder_get_draft (folder, MOSAIC);

  SlamResults *self = stage_new (&klass, sizeof *self, notes);
  self->overlap = options->mapper.overlap;
  self->is_optional = options->is_optional;
  self->folder = folder;
  self->outcome = slam_outcome_new (SUBSEA_KIND_PING);
  self->pings = ping_spool_new (result_folder_get_path (folder, MOSAIC), notes);
  self->present = present;
  self->presenter = data;
  self->mosaic = stage_chain (mapper_new (&options->mapper, notes), mosaic_writer_new (&mosaic, notes), NULL);
  self->trial = mapper_new (&options->mapper, notes);
  return &self->stage;
}

Stage *
slam_results_new (const SlamResultsOptions *options, Notes *notes)
{
  SlamResults *self = (SlamResults *) slam_results_new_presented (options, present_plainly, NULL, notes);
  if (!self)
    return NULL;

  self->presenter = self;
  self->contact_writer = contact_writer_new (result_folder_add (self->folder, "landmarks.geojson"), notes);
  return &self->stage;
}

ResultFolder *
slam_results_get_folder (const Stage *results)
{
  return ((const SlamResults *) results)->folder;
}

const char *
slam_results_get_graph_path (const Stage *results)
{
  return result_folder_get_draft (((const SlamResults *) results)->folder, GRAPH);
}
