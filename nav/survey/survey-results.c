/* Gathers what the package needs beyond the results of SLAM, and at the end adds its files to theirs. */
#include "survey-results.h"

#include "contact-writer.h"
#include "depth-map.h"
#include "location.h"
#include "ping.h"
#include "run-inputs.h"
#include "section-file.h"
#include "survey-report.h"

#define USED_EDITS "edits-used.txt"
#define AREA_REACH 100e3 /* m from the first ping, beyond which an area cannot be this survey's */

typedef struct {
  Stage stage;
  const SurveyOptions *options;
  const SlamResultsOptions *results;
  char *folder;
  Edits *edits, *earlier;
  Area *area;
  gboolean has_position;

  RunRecord *record;
  GThread *summing; /* of the inputs, while they are processed */
  int is_cancelled;

  GArray *landmarks;
  SurveyTimes *times;
  BottomPicture *waterfall;
  GArray *lines;
  Stage *depth_map; /* until it is played to; or NULL */
} Survey;

static void
take_ping (Survey *self, const SubseaPing *ping)
{
  GError *error = NULL;

  survey_times_add (self->times, ping->header.time);
  if (self->area && !self->has_position && pose_has_position (&ping->pose) &&
      !area_check_near (self->area, pose_position (&ping->pose), AREA_REACH, &error))
    notes_take_error (self->stage.notes, error);
  self->has_position |= pose_has_position (&ping->pose);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Survey *self = (Survey *) stage;
  const SubseaLandmark *landmark = record_as_landmark (record);

  if (record_as_echo_row (record)) {
    bottom_picture_add (self->waterfall, record_as_echo_row (record));
    return;
  }

  if (record_as_sidescan_ping (record))
    take_ping (self, record_as_ping (record));
  else if (landmark && landmark->flags & SUBSEA_LANDMARK_SIGHTING)
    g_array_append_vals (self->landmarks, landmark, 1);
  stage_emit (stage, record);
}

static CoverageOptions
choose_coverage_options (const Survey *self, const SlamDrafts *drafts)
{
  CoverageOptions options = self->options->coverage;
  options.crs = (char *) drafts->crs;
  return options;
}

/* One more pass over the pings serves the coverage, the contacts, the lines and the depths. */
static gboolean
play_pings (Survey *self, const SlamDrafts *drafts, Review *review, Looks *looks)
{
  Notes *notes = self->stage.notes;
  CoverageOptions options = choose_coverage_options (self, drafts);
  g_autoptr (Stage) chain = stage_chain (
      look_finder_new (looks, self->area, &options, notes), review_prober_new (review),
      line_mosaics_new (self->results, drafts, self->lines, notes), g_steal_pointer (&self->depth_map), NULL);

  ping_spool_play (drafts->pings, drafts->outcome->track, chain);
  return !notes_error (notes);
}

/* Without an area to answer for, a survey that has no good look still gets the rest of its package. */
static gboolean
write_coverage (const Survey *self, const SlamDrafts *drafts, const Looks *looks, Coverage **coverage,
                GError **error)
{
  CoverageOptions options = choose_coverage_options (self, drafts);
  g_autoptr (GError) failure = NULL;

  *coverage = coverage_new (looks, self->area, &options, self->stage.notes, self->area ? error : &failure);
  if (failure)
    notes_warn (self->stage.notes, "%s", failure->message);
  if (!*coverage)
    return failure != NULL;

  const char *raster = result_folder_add (drafts->folder, "coverage.tif");
  const char *gaps = result_folder_add (drafts->folder, "gaps.geojson");
  return coverage_write (*coverage, raster, gaps, result_folder_add (drafts->folder, "fill-lines.gpx"), error);
}

static gboolean
write_contacts (const Survey *self, const SlamDrafts *drafts, const Review *review, GError **error)
{
  static const char *const names[] = { "contacts.geojson", "contacts.csv",  "contacts.kml",
                                       "contacts.gpx",     "contacts.gpkg", "contacts.dxf" };
  g_autoptr (GArray) listed = review_list_contacts (review);
  Notes *notes = self->stage.notes;

  notes_figure (notes, "contacts", g_variant_new_uint64 (listed->len));
  if (self->edits->name) {
    notes_figure (notes, "rejected_contacts", g_variant_new_uint64 (review->contacts->len - listed->len));
    notes_figure (notes, "edits", g_variant_new_uint64 (edits_count (self->edits)));
    notes_figure (notes, "unfit_edits", g_variant_new_uint64 (review->unfit->len));
  }

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    const char *path = result_folder_add (drafts->folder, names[i]);
    if (!reviewed_contacts_write (path, listed, drafts->crs, error))
      return FALSE;
    if (i == 0)
      checksums_add_file (self->record->outputs, names[i], path, NULL);
  }
  return TRUE;
}

/* The record names the package's own copy of the edits. That has every contact's id, and is not saved over. */
static gboolean
write_record (Survey *self, const SlamDrafts *drafts, const GString *edits, GError **error)
{
  const char *draft = result_folder_add (drafts->folder, USED_EDITS);
  if (!section_file_save (edits, draft, error))
    return FALSE;

  g_clear_pointer (&self->summing, g_thread_join);
  g_autofree char *path = g_build_filename (self->folder, USED_EDITS, NULL);
  checksums_add_file (run_record_add_input (self->record, "edits", path)->files, USED_EDITS, draft, NULL);
  checksums_add_file (self->record->outputs, "mosaic.tif", drafts->mosaic, NULL);
  return run_record_write (self->record, result_folder_add (drafts->folder, RUN_RECORD_NAME), error);
}

static gboolean
present (const SlamDrafts *drafts, gpointer data, GError **error)
{
  Survey *self = data;
  Notes *notes = self->stage.notes;
  ReviewInputs inputs = { self->edits, self->earlier, drafts->outcome, self->landmarks, self->times };
  g_autoptr (Review) review = review_new (&inputs, notes);
  g_autoptr (GArray) looks = looks_new ();
  g_autoptr (Coverage) coverage = NULL;

  if (!review || !play_pings (self, drafts, review, looks) ||
      !write_coverage (self, drafts, looks, &coverage, error))
    return FALSE;
  review_finish (review);

  g_autoptr (GString) edits = edits_spell (self->edits);
  SurveyPages pages = { drafts, review, edits->str, self->waterfall, self->lines, coverage };
  return write_contacts (self, drafts, review, error) &&
         survey_sheets_write (&pages, result_folder_add (drafts->folder, "sheets.html"), notes, error) &&
         survey_report_write (&pages, notes, error) && write_record (self, drafts, edits, error);
}

static gpointer
sum_inputs (gpointer data)
{
  Survey *self = data;
  run_record_sum_inputs (self->record, &self->is_cancelled);
  return NULL;
}

/* Of the package's files, these could serve as an area or as control points. */
static void
refuse_own_input (const Survey *self, const RunInput *input)
{
  g_autofree char *folder = g_path_get_dirname (input->path), *name = g_path_get_basename (input->path);
  g_autofree char *shown = text_for_display (input->path);

  if (g_str_equal (folder, self->record->folder) &&
      g_regex_match_simple ("^(contacts[.](csv|geojson|kml|gpx)|gaps[.]geojson|fill-lines[.]gpx)$", name,
                            G_REGEX_RAW, 0))
    notes_fail (self->stage.notes, NAV_ERROR_SETTING,
                "%s is also an input, and would be lost. Choose another --output.", shown);
}

static void
start_record (Survey *self)
{
  self->record = run_record_new ((const char *const *) self->options->invocation, self->folder);

  for (guint i = self->record->inputs->len; i-- > 0;)
    if (g_strcmp0 (((RunInput *) self->record->inputs->pdata[i])->flag, "edits") == 0)
      g_ptr_array_remove_index (self->record->inputs, i);
  for (guint i = 0; i < self->record->inputs->len; i++)
    refuse_own_input (self, self->record->inputs->pdata[i]);
  self->summing = g_thread_new ("checksums", sum_inputs, self);
}

/* The ids of the last run into this folder go on. Its edits do not, unless they are asked for. */
static void
read_earlier_ids (Survey *self)
{
  g_autofree char *path = g_build_filename (self->folder, USED_EDITS, NULL);
  g_autoptr (GError) error = NULL;
  if (!g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return;

  self->earlier = edits_read (path, &error);
  if (error)
    notes_warn (self->stage.notes, "%s The contacts may not keep the ids of the last run.", error->message);
  else if (!self->edits->name && edits_count (self->earlier) > 0)
    notes_warn (
        self->stage.notes,
        "The last run into this folder applied %u edit%s, and this one applies none. To keep them, pass --edits.",
        edits_count (self->earlier), text_plural (edits_count (self->earlier)));
}

/* It is not removed, since subsea bathy may have made it. */
static void
warn_of_earlier_depths (const Survey *self)
{
  g_autofree char *path = g_build_filename (self->folder, DEPTH_FOLDER, NULL), *shown = text_for_display (path);

  if (!self->depth_map && g_file_test (path, G_FILE_TEST_IS_DIR))
    notes_warn (self->stage.notes, "%s is from an earlier run. Delete it if the client is not to have it.", shown);
}

static gboolean
read_inputs (Survey *self, GError **error)
{
  const SurveyOptions *options = self->options;

  self->edits = options->edits ? edits_read (options->edits, error) : edits_new ();
  if (self->edits && options->area)
    self->area = area_read (options->area, error);
  return self->edits && (self->area || !options->area);
}

static void
clear (Stage *stage)
{
  Survey *self = (Survey *) stage;

  g_atomic_int_set (&self->is_cancelled, TRUE);
  g_clear_pointer (&self->summing, g_thread_join);
  g_clear_pointer (&self->record, run_record_free);
  g_clear_pointer (&self->edits, edits_free);
  g_clear_pointer (&self->earlier, edits_free);
  g_clear_pointer (&self->area, area_free);
  g_free (self->folder);
  g_array_unref (self->landmarks);
  g_array_unref (self->times);
  bottom_picture_free (self->waterfall);
  g_array_unref (self->lines);
  stage_free (self->depth_map);
}

/* Only finishes once the package is in its place. */
typedef struct {
  Stage stage;
  const Survey *survey;
} Sweeper;

static void
sweep (Stage *stage)
{
  const Survey *survey = ((Sweeper *) stage)->survey;
  line_mosaics_remove_stale (survey->folder, survey->lines->len);
}

static Stage *
sweeper_new (const Survey *survey)
{
  static const StageClass klass = { .push = stage_emit, .finish = sweep };
  Sweeper *sweeper = stage_new (&klass, sizeof *sweeper, survey->stage.notes);
  sweeper->survey = survey;
  return &sweeper->stage;
}

Stage *
survey_results_new (const SurveyOptions *options, const SlamResultsOptions *results, const char **graph,
                    Notes *notes)
{
  static const StageClass klass = { .push = push, .clear = clear };
  Survey *self = stage_new (&klass, sizeof *self, notes);
  g_autoptr (Stage) chain = &self->stage;
  GError *error = NULL;

  self->options = options;
  self->results = results;
  self->landmarks = g_array_new (FALSE, FALSE, sizeof (SubseaLandmark));
  self->times = survey_times_new ();
  self->waterfall = bottom_picture_new ();
  self->lines = g_array_new (FALSE, FALSE, sizeof (SurveyLine));
  if (!read_inputs (self, &error)) {
    notes_take_error (notes, error);
    return NULL;
  }

  g_autoptr (Stage) writer = slam_results_new_presented (results, present, self, notes);
  if (writer && options->has_depth_map)
    self->depth_map = depth_map_new (&options->depth, results->mapper.crs, slam_results_get_folder (writer), notes);
  if (notes_error (notes))
    return NULL;

  *graph = slam_results_get_graph_path (writer);
  self->folder = location_to_path (results->mosaic.location, NULL);
  read_earlier_ids (self);
  warn_of_earlier_depths (self);
  start_record (self);
  return stage_chain (g_steal_pointer (&chain), g_steal_pointer (&writer), sweeper_new (self), NULL);
}
