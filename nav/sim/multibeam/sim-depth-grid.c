/* Samples the terrain at the middle of each cell of a grid that holds the whole swath. */
#include "sim-depth-grid.h"

#include "float-raster.h"
#include "projection.h"
#include "scalar.h"

#define FINEST_CELL 0.5  /* m */
#define MOST_CELLS 2000  /* along a side; a larger survey gets coarser cells */
#define SWATH_MARGIN 1.5 /* times the swath on a level seabed, for slopes and roll */

typedef struct {
  const SimSurvey *survey;
  Projection *projection;
  double cell;
} Sampler;

static gboolean
read_depths (CellBox box, float *values, gpointer data, GError **error)
{
  const Sampler *sampler = data;

  for (gint64 row = box.row; row < box.row + box.height; row++)
    for (gint64 column = box.column; column < box.column + box.width; column++, values++) {
      MapPoint middle = { ((double) column + 0.5) * sampler->cell, -((double) row + 0.5) * sampler->cell };
      GeoPoint point;
      if (projection_inverse (sampler->projection, middle, &point))
        *values =
            sim_seabed_terrain (sampler->survey->seabed, local_plane_from_geo (&sampler->survey->plane, point));
    }
  return TRUE;
}

/* Also chooses the cell. */
static CellBox
find_box (Sampler *sampler)
{
  const SimSurvey *survey = sampler->survey;
  double margin = SWATH_MARGIN * survey->options.altitude * tan (survey->options.multibeam.swath / 2);
  MapPoint low = { INFINITY, INFINITY }, high = { -INFINITY, -INFINITY }, place = { 0 };

  for (gint64 time = SIM_START_TIME; time <= survey->end_time; time += SUBSEA_SECOND) {
    SubseaPose pose = sim_survey_pose (survey, time);
    projection_forward (sampler->projection, pose_position (&pose), &place);
    low = (MapPoint){ fmin (low.x, place.x - margin), fmin (low.y, place.y - margin) };
    high = (MapPoint){ fmax (high.x, place.x + margin), fmax (high.y, place.y + margin) };
  }

  double cell = sampler->cell =
      round_step_up (fmax (FINEST_CELL, fmax (high.x - low.x, high.y - low.y) / MOST_CELLS));
  return (CellBox){ (gint64) floor (low.x / cell), (gint64) floor (-high.y / cell),
                    (gint64) ((high.x - low.x) / cell) + 2, (gint64) ((high.y - low.y) / cell) + 2 };
}

gboolean
sim_depth_grid_write (const SimSurvey *survey, const char *folder, GError **error)
{
  guint epsg = projection_default_epsg (survey->vehicle.start);
  g_autofree char *path = g_build_filename (folder, "depth.tif", NULL);
  g_autoptr (Projection) projection = projection_new_epsg (epsg, error);
  g_autoptr (OutputFile) file = projection ? output_file_new (path, error) : NULL;
  if (!file)
    return FALSE;

  Sampler sampler = { survey, projection };
  CellBox box = find_box (&sampler);
  FloatRaster raster = { { sampler.cell, sampler.cell, epsg }, box, { "depth" }, read_depths, &sampler };
  return float_raster_write (&raster, file, error) && output_file_commit (file, error);
}
