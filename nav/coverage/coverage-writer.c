/* Gathers the looks, and at the end writes the set of files. */
#include "coverage-writer.h"

#include "placing.h"
#include "result-folder.h"

enum {
  COUNTS,
  GAPS,
  LINES
};

static const char *const file_names[] = {
  [COUNTS] = "coverage.tif", [GAPS] = "gaps.geojson", [LINES] = "fill-lines.gpx", NULL
};

typedef struct {
  Stage stage;
  const CoverageOptions *options;
  Area *area;
  Looks *looks;
  ResultFolder *folder;
} CoverageWriter;

static void
finish (Stage *stage)
{
  CoverageWriter *self = (CoverageWriter *) stage;
  GError *error = NULL;
  g_autoptr (Coverage) coverage = coverage_new (self->looks, self->area, self->options, stage->notes, &error);

  if (!coverage ||
      !coverage_write (coverage, result_folder_get_draft (self->folder, COUNTS),
                       result_folder_get_draft (self->folder, GAPS), result_folder_get_draft (self->folder, LINES),
                       &error) ||
      !result_folder_commit (self->folder, &error))
    notes_take_error (stage->notes, error);
}

static void
clear (Stage *stage)
{
  CoverageWriter *self = (CoverageWriter *) stage;

  g_clear_pointer (&self->area, area_free);
  g_clear_pointer (&self->folder, result_folder_free);
  g_array_unref (self->looks);
}

/* All that can be refused is, before the work starts. */
static gboolean
prepare (CoverageWriter *self, const CoverageWriterOptions *options, GError **error)
{
  if (!placing_check_options (options->coverage.crs, 0, error))
    return FALSE;

  self->area = options->area ? area_read (options->area, error) : NULL;
  if (options->area && !self->area)
    return FALSE;

  self->folder = result_folder_new (options->location, file_names, error);
  return self->folder != NULL;
}

Stage *
coverage_writer_new (const CoverageWriterOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = stage_emit, .finish = finish, .clear = clear };
  CoverageWriter *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  self->options = &options->coverage;
  self->looks = looks_new ();
  if (!prepare (self, options, &error))
    notes_take_error (notes, error);
  return stage_chain (look_finder_new (self->looks, self->area, self->options, notes), &self->stage, NULL);
}
