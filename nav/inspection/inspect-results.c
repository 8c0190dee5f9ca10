/* Gathers what visual SLAM tells, and at the end writes the results of the inspection. */
#include "inspect-results.h"

#include "angle.h"
#include "figures.h"
#include "inspect-report.h"
#include "output-file.h"
#include "png-writer.h"
#include "result-folder.h"
#include "scratch.h"
#include "text.h"
#include "utc.h"

const InspectOptions inspect_defaults = { .resolution = 0.01, .reach = 5 };

enum {
  TRACK,
  LOOPS,
  COVERAGE,
  REPORT
};

static const char *const file_names[] = {
  [TRACK] = "track.csv", [LOOPS] = "loops.csv", [COVERAGE] = "coverage.png", [REPORT] = "report.html", NULL,
};

typedef struct {
  Stage stage;
  const InspectOptions *options;
  ResultFolder *folder;
  SlamOutcome *outcome;
  Album *album;
} InspectResults;

static void
push (Stage *stage, SubseaRecord *record)
{
  InspectResults *self = (InspectResults *) stage;

  slam_outcome_update (self->outcome, record);
  album_update (self->album, record, stage->notes);
  stage_emit (stage, record);
}

static gboolean
write_loops (const char *path, GTree *closures, GError **error)
{
  g_autoptr (OutputFile) file = output_file_new (path, error);
  if (!file)
    return FALSE;

  fputs ("time_a,time_b\n", output_file_stream (file));
  for (GTreeNode *node = g_tree_node_first (closures); node; node = g_tree_node_next (node)) {
    const SubseaClosure *closure = g_tree_node_value (node);
    fprintf (output_file_stream (file), "%s,%s\n", text_number (utc_to_seconds (closure->times[0]), 3).text,
             text_number (utc_to_seconds (closure->times[1]), 3).text);
  }
  return output_file_commit (file, error);
}

static gboolean
write_picture (const char *path, NetPicture *picture, GError **error)
{
  g_autoptr (OutputFile) file = output_file_new (path, error);
  if (!file)
    return FALSE;

  net_picture_add_scales (picture);
  g_autofree guint8 *rgb = net_picture_to_rgb (picture);
  g_autoptr (GBytes) png = png_from_pixels (rgb, picture->grid.width, picture->grid.height, PNG_PIXELS_RGB, NULL);
  fwrite (g_bytes_get_data (png, NULL), 1, g_bytes_get_size (png), output_file_stream (file));
  return output_file_commit (file, error);
}

static void
describe (Notes *notes, const NetSurface *surface, const NetCoverage *coverage)
{
  const NetGrid *grid = &coverage->grid;

  figure_set_rounded (notes, "covered_percent", 100 * coverage->share, 2);
  figure_set_rounded (notes, "circle_covered_percent", 100 * coverage->circle_share, 2);
  figure_set_rounded (notes, "from_deg", degrees (grid->first_bearing), 2);
  figure_set_rounded (notes, "span_deg", degrees (net_grid_span (grid)), 2);
  figure_set_rounded (notes, "top_m", grid->top, 2);
  figure_set_rounded (notes, "bottom_m", net_grid_bottom (grid), 2);
  figure_set_rounded (notes, "pen_radius_m", surface->radius, 2);
  notes_figure (notes, "gaps", g_variant_new_uint32 (coverage->gaps->len));

  if (coverage->share == 0)
    notes_warn (notes,
                "None of the net counts as seen. That needs lit frames within --reach of it, the camera's focal "
                "length in the vehicle file, and the DVL's four ranges to it.");
}

static gboolean
write_results (InspectResults *self, GError **error)
{
  Notes *notes = self->stage.notes;
  g_autoptr (GArray) photos = album_list_photos (self->album, notes);
  g_autoptr (NetSurface) surface = net_surface_new (photos, self->options->reach);
  g_autoptr (NetCoverage) coverage = net_coverage_new (surface, photos, self->options->area);
  g_autoptr (NetPicture) picture =
      net_picture_new (surface, self->album, photos, &coverage->grid, self->options->resolution);
  if (!picture)
    return scratch_error (result_folder_get_path (self->folder, REPORT), error);

  describe (notes, surface, coverage);
  Inspection inspection = { self->outcome, self->album, photos, surface, coverage, picture };
  return slam_outcome_write_track (self->outcome, result_folder_get_draft (self->folder, TRACK), error) &&
         write_loops (result_folder_get_draft (self->folder, LOOPS), self->outcome->closures, error) &&
         inspect_report_write (result_folder_get_draft (self->folder, REPORT), &inspection, notes, error) &&
         write_picture (result_folder_get_draft (self->folder, COVERAGE), picture, error) &&
         result_folder_deliver (self->folder, REPORT, notes, error);
}

static void
finish (Stage *stage)
{
  InspectResults *self = (InspectResults *) stage;
  GError *error = NULL;

  if (self->outcome->track->poses->len == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT, "No corrected track came. Put visual-slam before inspect-sink.");
  else if (!write_results (self, &error))
    notes_take_error (stage->notes, error);
}

static void
clear (Stage *stage)
{
  InspectResults *self = (InspectResults *) stage;

  g_clear_pointer (&self->album, album_free);
  g_clear_pointer (&self->folder, result_folder_free);
  slam_outcome_free (self->outcome);
}

Stage *
inspect_results_new (const InspectOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  GError *error = NULL;

  if ((options->area.top > 0 || options->area.bottom > 0) && options->area.bottom <= options->area.top) {
    notes_fail (notes, NAV_ERROR_SETTING,
                "The bottom of the area must be deeper than its top. Give both in metres.");
    return NULL;
  }

  g_autoptr (Stage) stage = stage_new (&klass, sizeof (InspectResults), notes);
  InspectResults *self = (InspectResults *) stage;

  self->options = options;
  self->outcome = slam_outcome_new (SUBSEA_KIND_KEYFRAME);
  self->folder = result_folder_new (options->location, file_names, &error);
  self->album = self->folder ? album_new (result_folder_get_path (self->folder, REPORT), vehicle, &error) : NULL;
  if (self->album)
    return g_steal_pointer (&stage);

  notes_take_error (notes, error);
  return NULL;
}
