/* Gathers the outcome of SLAM and spools the soundings; at the end, writes the set of results. */
#include "bathy-results.h"

#include "bathy-report.h"
#include "figures.h"
#include "placing.h"
#include "point-files.h"
#include "records.h"
#include "result-folder.h"
#include "text.h"

enum {
  TRACK,
  DEPTH,
  PLY,
  XYZ,
  REPORT
};

static const char *const file_names[] = {
  [TRACK] = "track.csv",   [DEPTH] = "depth.tif",    [PLY] = "soundings.ply",
  [XYZ] = "soundings.xyz", [REPORT] = "report.html", NULL,
};

typedef struct {
  Stage stage;
  const BathyOptions *options;
  ResultFolder *folder;
  BathyOutcome *outcome;
  Scratch *spool;
  guint64 placed, unplaced, beams;
} BathyResults;

static void
push (Stage *stage, SubseaRecord *record)
{
  BathyResults *self = (BathyResults *) stage;
  const SubseaSoundings *soundings = record_as_soundings (record);

  if (!soundings) {
    bathy_outcome_update (self->outcome, record);
  } else if (pose_has_position (&soundings->pose) && isfinite (soundings->pose.heading)) {
    scratch_write_record (self->spool, record);
    self->placed++;
    self->beams += soundings->count;
  } else {
    self->unplaced++;
  }
  stage_emit (stage, record);
}

/* For a stream that has been through no SLAM. */
static void
follow_pings (Track *track, Scratch *spool)
{
  scratch_rewind (spool);
  for (const SubseaSoundings *soundings; (soundings = soundings_read (spool));)
    track_append (track, soundings->header.time, &soundings->pose);
}

static void
add_figures (Notes *notes, const BathyReport *report)
{
  const Cloud *cloud = report->cloud;
  double cell_area = cloud->resolution * cloud->resolution;

  notes_figure (notes, "soundings", g_variant_new_uint64 (cloud->count));
  figure_set_rounded (notes, "least_depth_m", cloud->least_depth, 2);
  figure_set_rounded (notes, "greatest_depth_m", cloud->greatest_depth, 2);
  figure_set_grid (notes, cloud->grid.epsg, cloud->resolution, cloud->box.width, cloud->box.height);
  figure_set_rounded (notes, "covered_m2", report->after->filled_cells * cell_area, 0);
  figure_set_rounded (notes, "overlap_m2", report->after->overlap_cells * cell_area, 0);
  figure_set_rounded (notes, "map_error_before_m", report->before ? depth_grid_mean_error (report->before) : NAN,
                      3);
  figure_set_rounded (notes, "map_error_m", depth_grid_mean_error (report->after), 3);
}

static gboolean
write_files (const BathyResults *self, const BathyReport *report, GError **error)
{
  ResultFolder *folder = self->folder;
  Notes *notes = self->stage.notes;

  return point_files_write (report->cloud, result_folder_get_draft (folder, PLY),
                            result_folder_get_draft (folder, XYZ), error) &&
         !notes_error (notes) &&
         slam_outcome_write_track (self->outcome->slam, result_folder_get_draft (folder, TRACK), error) &&
         bathy_report_write (result_folder_get_draft (folder, REPORT), report, notes, error) &&
         result_folder_deliver (folder, REPORT, notes, error);
}

static void
write_results (BathyResults *self)
{
  Notes *notes = self->stage.notes;
  const SlamOutcome *slam = self->outcome->slam;
  const char *path = result_folder_get_draft (self->folder, DEPTH);
  gboolean is_corrected = bathy_outcome_settle (self->outcome);

  g_autoptr (Cloud) cloud =
      cloud_new (self->spool, self->outcome, self->options->crs, self->options->resolution, notes);
  if (!cloud || !depth_grid_check_size (cloud, notes))
    return;

  g_autoptr (DepthGrid) after = depth_grid_write (cloud, path, notes);
  g_autoptr (DepthGrid) before = after && is_corrected ? depth_grid_new_uncorrected (cloud, path, notes) : NULL;
  if (slam->track->poses->len == 0)
    follow_pings (slam->track, self->spool);
  if (!after || notes_error (notes))
    return;

  BathyReport report = { cloud, before, after, self->beams };
  GError *error = NULL;
  add_figures (notes, &report);
  if (!write_files (self, &report, &error) && error)
    notes_take_error (notes, error);
}

static void
finish (Stage *stage)
{
  BathyResults *self = (BathyResults *) stage;

  if (self->placed + self->unplaced == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "No soundings came, so there is nothing to map. Give a multibeam's file, or a recording of one.");
  else if (self->placed == 0)
    notes_fail (
        stage->notes, NAV_ERROR_INPUT,
        "None of the %s pings has a position and a heading. Give the navigation logs too, or a track with --track.",
        text_count (self->unplaced).text);
  else if (self->unplaced > 0)
    notes_warn (stage->notes, "Left out %s of the %s pings, which have no position or no heading.",
                text_count (self->unplaced).text, text_count (self->placed + self->unplaced).text);

  if (self->placed > 1 && self->beams == self->placed)
    notes_warn (stage->notes,
                "Each ping has only one sounding. To map the ground between the lines, give --single-beam.");
  if (self->placed > 0)
    write_results (self);
}

static void
clear (Stage *stage)
{
  BathyResults *self = (BathyResults *) stage;

  scratch_free (self->spool);
  bathy_outcome_free (self->outcome);
  result_folder_free (self->folder);
}

Stage *
bathy_results_new (const BathyOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  GError *error = NULL;

  ResultFolder *folder = placing_check_options (options->crs, options->resolution, &error)
                             ? result_folder_new (options->location, file_names, &error)
                             : NULL;
  if (!folder) {
    notes_take_error (notes, error);
    return NULL;
  }

  BathyResults *self = stage_new (&klass, sizeof *self, notes);
  self->options = options;
  self->folder = folder;
  self->outcome = bathy_outcome_new ();
  self->spool = scratch_new (result_folder_get_path (folder, DEPTH), notes);
  return &self->stage;
}
