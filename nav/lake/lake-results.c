/* Keeps the depth under each ping; at the end, makes the chart and writes the set of results. */
#include "lake-results.h"

#include "bottom-track.h"
#include "figures.h"
#include "lake-files.h"
#include "ping.h"
#include "placing.h"
#include "scalar.h"
#include "slam-outcome.h"
#include "text.h"
#include "tide.h"

#define MOST_PLUMBS 20000000 /* three weeks at ten a second */
#define TRACK_STEP (SUBSEA_SECOND / 2)
#define LEAST_MAPPED_SHARE 0.97 /* of the lake, below which the user is told */

const LakeOptions lake_defaults = { .chart.spike_sigmas = 5 };

enum {
  TRACK,
  DEPTH,
  CONTOURS,
  STRATA,
  PLUMBS,
  REPORT
};

static const char *const file_names[] = {
  [TRACK] = "track.csv",
  [DEPTH] = "depth.tif",
  [CONTOURS] = "contours.geojson",
  [STRATA] = "volume.csv",
  [PLUMBS] = "soundings.csv",
  [REPORT] = "report.html",
  NULL,
};

typedef struct {
  Stage stage;
  const LakeOptions *options;
  Area *shoreline;
  Tide *tide;
  ResultFolder *folder;  /* its own, or else */
  ResultFolder *package; /* that of which it is a part */

  SlamOutcome *outcome;
  GArray *plumbs;
  GArray *logged; /* of float: each ping's altitude as it came, or 0 */
  Notes *unheard; /* the bottom tracker's, which is only a second opinion */
  double last_altitude;
  guint64 with_bottom, negative;
  gboolean starts_file;
} LakeResults;

/* From the vehicle's reference point to the middle of its transducers: north, east and down. */
static Vec3
find_lever (const SubseaPing *ping)
{
  const SubseaSwath *port = &ping->swath[SUBSEA_PORT], *starboard = &ping->swath[SUBSEA_STARBOARD];
  Vec3 both = vec3_add (vec3_load ((port->count > 0 ? port : starboard)->position),
                        vec3_load ((starboard->count > 0 ? starboard : port)->position));

  return vec3_norm (both) > 0 ? quat_rotate (pose_world_from_body (&ping->pose), vec3_scale (both, 0.5))
                              : vec3 (0, 0, 0);
}

static void
add_ping (LakeResults *self, const SubseaPing *ping)
{
  gint64 time = ping->header.time;
  Vec3 lever = find_lever (ping);
  double level = self->options->water_level + (self->tide ? tide_find_level (self->tide, time) : 0);
  double transducer_depth = known_or (ping->pose.depth, 0) + lever.z + self->options->draft - level;
  float logged = g_array_index (self->logged, float, self->outcome->pings - 1);

  /* Where the tracker finds nothing, it gives the logged altitude, or its last one. */
  gboolean is_traced = (float) ping->altitude != logged && (logged != 0 || ping->altitude != self->last_altitude);
  Plumb plumb = {
    time,
    geo_move (pose_position (&ping->pose), vec2 (lever.x, lever.y)),
    .range = logged,
    .depth = transducer_depth + logged,
    .traced_range = is_traced ? ping->altitude : NAN,
    .starts_file = self->starts_file,
  };

  g_array_append_val (self->plumbs, plumb);
  self->with_bottom +=
      plumb_has_bottom (&plumb) || (plumb.traced_range > LEAST_RANGE && plumb.traced_range < GREATEST_RANGE);
  self->last_altitude = ping->altitude;
  self->negative += plumb.range < 0;
  self->starts_file = FALSE;

  if (time > 0)
    slam_outcome_follow (self->outcome, time, &ping->pose, TRACK_STEP);
  if (self->plumbs->len > MOST_PLUMBS)
    notes_fail (self->stage.notes, NAV_ERROR_INPUT,
                "There are more than the limit of %s soundings. Map the survey in parts.",
                text_count (MOST_PLUMBS).text);
}

typedef struct {
  Stage stage;
  GArray *logged;
} AltitudeKeeper;

static void
keep_altitude (Stage *stage, SubseaRecord *record)
{
  const SubseaPing *ping = record_as_ping (record);
  if (ping)
    g_array_append_vals (((AltitudeKeeper *) stage)->logged,
                         (float[]){ fabs (ping->altitude) < GREATEST_RANGE ? ping->altitude : 0 }, 1);
  stage_emit (stage, record);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  LakeResults *self = (LakeResults *) stage;
  const SubseaPing *ping = record_as_ping (record);

  slam_outcome_update (self->outcome, record);
  self->starts_file |= record_starts_file (record, SUBSEA_KIND_PING) != NULL;
  if (ping && pose_has_position (&ping->pose))
    add_ping (self, ping);
  stage_emit (stage, record);
}

/* Moves each sounding as SLAM has moved the track at its time. Without SLAM, the track is the pings'. */
static void
settle_track (LakeResults *self)
{
  SlamOutcome *outcome = self->outcome;
  g_autoptr (Track) original = slam_outcome_make_original (outcome);

  slam_outcome_settle (outcome);

  FOR_EACH_PLUMB (plumb, self->plumbs) {
    SubseaPose before, after;
    if (track_find_pose (original, plumb->time, &before) && track_find_pose (outcome->track, plumb->time, &after))
      plumb->position = geo_move (plumb->position, geo_offset (pose_position (&before), pose_position (&after)));
  }
}

static void
add_figures (Notes *notes, const DepthChart *chart)
{
  const CountGrid *grid = chart->grid;

  notes_figure (notes, "soundings", g_variant_new_uint64 (chart->verdicts[PLUMB_USED]));
  notes_figure (notes, "from_echoes", g_variant_new_uint64 (chart->traced));
  for (PlumbVerdict verdict = PLUMB_USED + 1; verdict < PLUMB_VERDICTS; verdict++) {
    g_autofree char *name = g_strconcat ("rejected_", plumb_verdict_text (verdict), NULL);
    notes_figure (notes, name, g_variant_new_uint64 (chart->verdicts[verdict]));
  }

  figure_set_grid (notes, grid->cells.epsg, grid->resolution, grid->box.width, grid->box.height);
  figure_set_rounded (notes, "line_spacing_m", chart->line_spacing, 0);
  figure_set_rounded (notes, "reach_m", chart->reach, 1);
  figure_set_rounded (notes, "noise_m", chart->noise, 3);
  figure_set_rounded (notes, "misfit_m", chart->misfit, 3);
  figure_set_rounded (notes, "contour_interval_m", chart->interval, 3);
  figure_set_rounded (notes, "greatest_depth_m", chart->greatest_depth, 2);
  figure_set_rounded (notes, "mean_depth_m", chart->volume / chart->area, 2);
  figure_set_rounded (notes, "lake_area_m2", chart->lake_area, 0);
  figure_set_rounded (notes, "mapped_area_m2", chart->area, 0);
  figure_set_rounded (notes, "volume_m3", chart->volume, 0);
}

/* Soundings without times have none. */
static gboolean
write_track (const SlamOutcome *outcome, const char *path, GError **error)
{
  return outcome->track->poses->len > 0 ? slam_outcome_write_track (outcome, path, error)
                                        : g_file_set_contents (path, "time,latitude,longitude\n", -1, error);
}

static const char *
choose_draft (const LakeResults *self, guint file)
{
  if (self->folder)
    return result_folder_get_draft (self->folder, file);

  g_autofree char *name = g_build_filename (self->options->location, file_names[file], NULL);
  return result_folder_add (self->package, name);
}

static gboolean
write_files (const LakeResults *self, const DepthChart *chart, GError **error)
{
  return lake_write_grid (chart, choose_draft (self, DEPTH), error) &&
         lake_write_contours (chart, choose_draft (self, CONTOURS), error) &&
         lake_write_strata (chart, choose_draft (self, STRATA), error) &&
         lake_write_plumbs (chart, choose_draft (self, PLUMBS), error) &&
         write_track (self->outcome, choose_draft (self, TRACK), error) &&
         lake_write_report (chart, self->outcome->files, self->stage.notes, choose_draft (self, REPORT), error) &&
         (!self->folder || result_folder_deliver (self->folder, REPORT, self->stage.notes, error));
}

static void
write_results (LakeResults *self)
{
  Notes *notes = self->stage.notes;
  GError *error = NULL;

  settle_track (self);
  g_autoptr (DepthChart) chart = depth_chart_new (self->plumbs, self->shoreline, &self->options->chart, notes);
  if (!chart)
    return;

  if (chart->area < LEAST_MAPPED_SHARE * chart->lake_area)
    notes_warn (notes,
                "Only %s %% of the lake is mapped, and the volume is that part's. Sound the rest, or give a longer "
                "--reach.",
                text_number (100 * chart->area / chart->lake_area, 0).text);
  add_figures (notes, chart);
  if (!write_files (self, chart, &error))
    notes_take_error (notes, error);
}

static void
finish (Stage *stage)
{
  LakeResults *self = (LakeResults *) stage;
  const char *fault =
      self->outcome->pings == 0 ? "No depths came, so there is nothing to map. Give an echo sounder's log."
      : self->plumbs->len == 0  ? "No depth has a position, so there is nothing to map. Give a track with --track."
      : 2 * self->negative > self->plumbs->len
          ? "Most depths are negative. They must count downward; in a table, name the column \"depth (m up)\"."
      : self->with_bottom == 0
          ? "No ping has a depth, so there is nothing to map: the sounder never found the bottom."
          : NULL;

  if (!fault)
    write_results (self);
  else if (self->options->is_optional)
    notes_warn (stage->notes, "%s", fault);
  else
    notes_fail (stage->notes, NAV_ERROR_INPUT, "%s", fault);
}

static void
clear (Stage *stage)
{
  LakeResults *self = (LakeResults *) stage;

  g_clear_pointer (&self->shoreline, area_free);
  g_clear_pointer (&self->tide, tide_free);
  g_clear_pointer (&self->folder, result_folder_free);
  slam_outcome_free (self->outcome);
  g_array_unref (self->plumbs);
  g_array_unref (self->logged);
  notes_free (self->unheard);
}

/* Before the survey is read, so that a slip is found at once. */
static gboolean
open_files (LakeResults *self)
{
  const LakeOptions *options = self->options;
  GError *error = NULL;

  if (options->tide && !(self->tide = tide_read (options->tide, self->stage.notes)))
    return FALSE;
  if (placing_check_options (options->chart.crs, options->chart.resolution, &error) &&
      (!options->shoreline || (self->shoreline = area_read (options->shoreline, &error))) && !self->package)
    self->folder = result_folder_new (options->location, file_names, &error);
  if (error)
    notes_take_error (self->stage.notes, error);
  return !notes_error (self->stage.notes);
}

Stage *
lake_results_new (const LakeOptions *options, ResultFolder *package, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  g_autoptr (Stage) stage = stage_new (&klass, sizeof (LakeResults), notes);
  LakeResults *self = (LakeResults *) stage;

  self->options = options;
  self->package = package;
  self->outcome = slam_outcome_new (SUBSEA_KIND_PING);
  self->plumbs = g_array_new (FALSE, FALSE, sizeof (Plumb));
  self->logged = g_array_new (FALSE, FALSE, sizeof (float));
  self->unheard = notes_new (NULL, NULL);
  if (!open_files (self))
    return NULL;

  static const StageClass keeper_class = { .push = keep_altitude };
  AltitudeKeeper *keeper = stage_new (&keeper_class, sizeof *keeper, notes);
  keeper->logged = self->logged;
  return stage_chain (&keeper->stage, bottom_track_new (&bottom_defaults, self->unheard), g_steal_pointer (&stage),
                      NULL);
}
