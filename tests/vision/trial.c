/* Runs a simulated inspection through the whole chain, and scores it against the simulator's truth. */
#include "trial.h"

#include "inspect-results.h"
#include "keyframe-features.h"
#include "navigation.h"
#include "records.h"
#include "scalar.h"
#include "sim-camera.h"
#include "visual-slam.h"

#include <complex.h>
#include <time.h>

/* Where the camera is 2.6 m from the net, its picture is this large. */
#define VIEW_WIDTH 4.2
#define VIEW_HEIGHT 2.4

#define TRUTH_CELL 0.08 /* m */
#define REVISIT_DISTANCE 1.5
#define REVISIT_AGE (20 * SUBSEA_SECOND)

typedef struct {
  gint64 time;
  double depth;
  double complex truth, places[2]; /* by SLAM, and by the filter */
} Place;

typedef struct {
  const SimSurvey *survey;
  GArray *places;
  GHashTable *loops; /* from the id of each that counts to whether it is false */
  Album *album;      /* NULL unless the coverage is judged */
  Notes *notes;
} Judge;

SimOptions
trial_options (const char *scene, guint seed)
{
  SimOptions options = sim_options_default;
  SimCameraOptions *pen = &options.camera;
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  options.seed = seed;
  options.payload = SIM_PAYLOAD_CAMERA;
  options.fixes = SIM_FIXES_USBL;
  options.imu_rate = 25;
  pen->clock_offset = g_rand_double_range (random, -1.5, 1.5);

  pen->net = g_str_equal (scene, "clean") ? SIM_NET_CLEAN : g_str_equal (scene, "rope") ? SIM_NET_ROPE : pen->net;
  if (g_str_equal (scene, "clean-with-fish"))
    pen->net = SIM_NET_CLEAN;
  pen->is_square = g_str_equal (scene, "corner");
  if (g_str_equal (scene, "black"))
    pen->light = 0;
  if (g_str_has_suffix (scene, "fish"))
    pen->fish = 4;
  if (g_str_equal (scene, "cone"))
    pen->wall_depth = 3;
  if (g_str_has_prefix (scene, "strip"))
    pen->skipped = 3;
  if (g_str_has_suffix (scene, "without-fixes"))
    options.fixes = SIM_FIXES_NONE;
  return options;
}

static double complex
place_on (const SimSurvey *survey, double latitude, double longitude)
{
  Vec2 place = local_plane_from_geo (&survey->plane, (GeoPoint){ latitude, longitude });
  return place.x + I * place.y;
}

static void
judge_record (SubseaRecord *record, gpointer data)
{
  Judge *judge = data;
  const SubseaRevision *revision = (const SubseaRevision *) record;
  const SubseaClosure *closure = (const SubseaClosure *) record;

  if (judge->album)
    album_update (judge->album, record, judge->notes);

  if (record->kind == SUBSEA_KIND_REVISION && revision->flags & SUBSEA_REVISION_FINAL) {
    for (guint i = 0; i < revision->count; i += 10) {
      const SubseaRevisedPoint *point = subsea_revision_point (revision, i);
      SubseaPose truth = sim_survey_pose (judge->survey, point->time);
      Place place = { point->time,
                      truth.depth,
                      place_on (judge->survey, truth.latitude, truth.longitude),
                      { place_on (judge->survey, point->pose.latitude, point->pose.longitude),
                        place_on (judge->survey, point->original_latitude, point->original_longitude) } };
      g_array_append_val (judge->places, place);
    }
  } else if (record->kind == SUBSEA_KIND_CLOSURE && closure->flags & SUBSEA_CLOSURE_RETRACTED) {
    g_hash_table_remove (judge->loops, GUINT_TO_POINTER (closure->id));
  } else if (record->kind == SUBSEA_KIND_CLOSURE) {
    SubseaPose a = sim_survey_pose (judge->survey, closure->times[0]);
    SubseaPose b = sim_survey_pose (judge->survey, closure->times[1]);
    gboolean is_false = geo_distance (pose_position (&a), pose_position (&b)) > VIEW_WIDTH ||
                        fabs (a.depth - b.depth) > VIEW_HEIGHT;
    g_hash_table_insert (judge->loops, GUINT_TO_POINTER (closure->id), GINT_TO_POINTER (is_false));
  }
}

static double
aligned_error (const GArray *places, guint track)
{
  const Place *first = (const Place *) (gconstpointer) places->data, *end = first + places->len;
  double complex mean = 0, true_mean = 0, turn = 0;
  double sum = 0;

  for (const Place *place = first; place < end; place++) {
    mean += place->places[track] / places->len;
    true_mean += place->truth / places->len;
  }
  for (const Place *place = first; place < end; place++)
    turn += conj (place->places[track] - mean) * (place->truth - true_mean);
  for (const Place *place = first; place < end; place++)
    sum += square (cabs (turn / cabs (turn) * (place->places[track] - mean) + true_mean - place->truth));
  return sqrt (sum / places->len);
}

static double
revisit_error (const GArray *places, guint track)
{
  const Place *first = (const Place *) (gconstpointer) places->data, *end = first + places->len;
  double sum = 0, count = 0;

  for (const Place *b = first; b < end; b++) {
    for (const Place *a = first; b->time - a->time > REVISIT_AGE; a++) {
      if (hypot (cabs (a->truth - b->truth), a->depth - b->depth) < REVISIT_DISTANCE) {
        sum += square (cabs (a->places[track] - a->truth - b->places[track] + b->truth));
        count++;
      }
    }
  }
  return sqrt (sum / count);
}

/* Of the least rectangle of bearings and depths that holds all that the camera saw. It owes nothing to SLAM. */
static double
find_true_share (const SimSurvey *survey)
{
  const SimCameraOptions *options = &survey->options.camera;
  SimPen pen = sim_pen_make (&survey->options);
  int columns = (options->pass_length + 2 * VIEW_WIDTH) / TRUTH_CELL;
  int rows =
      (SIM_PEN_FIRST_DEPTH + options->passes * options->pass_step + options->skipped + VIEW_HEIGHT) / TRUTH_CELL;
  int left = columns, right = 0, top = rows, bottom = 0, seen = 0;

  for (int row = 0; row < rows; row++) {
    for (int column = 0; column < columns; column++) {
      double bearing = (column - columns / 2.) * TRUTH_CELL / options->radius;
      if (sim_camera_saw (survey, sim_pen_find_point (&pen, bearing, row * TRUTH_CELL))) {
        left = MIN (left, column);
        right = MAX (right, column + 1);
        top = MIN (top, row);
        bottom = MAX (bottom, row + 1);
        seen++;
      }
    }
  }
  return (double) seen / ((right - left) * (bottom - top));
}

static void
judge_coverage (const Judge *judge, Outcome *outcome)
{
  g_autoptr (GArray) photos = album_list_photos (judge->album, judge->notes);
  g_autoptr (NetSurface) surface = net_surface_new (photos, inspect_defaults.reach);
  g_autoptr (NetCoverage) coverage = net_coverage_new (surface, photos, inspect_defaults.area);

  outcome->share = coverage->share;
  outcome->true_share = find_true_share (judge->survey);
}

static double
cpu_seconds (void)
{
  return (double) clock () / CLOCKS_PER_SEC;
}

/* A stage that times the chain inside it, which it does not own. */
typedef struct {
  Stage stage;
  Stage *timed;
  double *seconds;
} Stopwatch;

static void
time_push (Stage *stage, SubseaRecord *record)
{
  Stopwatch *self = (Stopwatch *) stage;
  gboolean costs = record->kind == SUBSEA_KIND_FRAME || record->kind == SUBSEA_KIND_POSE;
  double start = costs ? cpu_seconds () : 0;

  stage_push (self->timed, record);
  *self->seconds += costs ? cpu_seconds () - start : 0;
}

static void
time_finish (Stage *stage)
{
  Stopwatch *self = (Stopwatch *) stage;
  double start = cpu_seconds ();

  stage_finish (self->timed);
  *self->seconds += cpu_seconds () - start;
}

static Stage *
stopwatch_new (Stage *timed, double *seconds)
{
  static const StageClass klass = { .push = time_push, .finish = time_finish };
  Stopwatch *self = stage_new (&klass, sizeof *self, timed->notes);

  self->timed = timed;
  self->seconds = seconds;
  return &self->stage;
}

static void
keep_record (SubseaRecord *record, gpointer queue)
{
  record_queue_push (queue, record);
}

static void
read_figures (const Notes *notes, const SimOptions *options, Outcome *outcome)
{
  g_autoptr (GVariant) figures = g_variant_ref_sink (notes_summary (notes));
  double clock_offset = NAN;

  g_variant_lookup (figures, "keyframes", "u", &outcome->keyframes);
  g_variant_lookup (figures, "links", "u", &outcome->links);
  g_variant_lookup (figures, "corrected", "b", &outcome->is_corrected);
  g_variant_lookup (figures, "clock_offset_s", "d", &clock_offset);
  outcome->clock_error = clock_offset - options->camera.clock_offset;
}

Outcome
trial_run (const SimOptions *options)
{
  Outcome outcome = { 0 };
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (Stage) source = sim_source_new (options, NULL, notes);
  const SimSurvey *survey = sim_source_survey (source);

  g_autoptr (RecordQueue) stream = record_queue_new ();
  g_autoptr (Stage) features = stage_chain (keyframe_features_new (&keyframe_defaults, &survey->vehicle, notes),
                                            stage_new_callback (keep_record, stream, notes), NULL);
  stage_run (stage_chain (source, stopwatch_new (features, &outcome.seconds), NULL));

  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (Place));
  g_autoptr (GHashTable) loops = g_hash_table_new (NULL, NULL);
  g_autoptr (Album) album = options->camera.skipped > 0 ? album_new (NULL, &survey->vehicle, NULL) : NULL;
  Judge judge = { survey, places, loops, album, notes };
  g_autoptr (Stage) slam = stage_chain (visual_slam_new (&visual_slam_defaults, &survey->vehicle, notes),
                                        stage_new_callback (judge_record, &judge, notes), NULL);

  NavigationOptions navigation = NAVIGATION_DEFAULTS;
  navigation.smooth = TRUE;
  g_autoptr (Stage) filter = stage_chain (navigation_new (&survey->vehicle, &navigation, notes),
                                          stopwatch_new (slam, &outcome.seconds), NULL);
  for (SubseaRecord *record; (record = record_queue_pop (stream));)
    stage_push (filter, record);
  stage_finish (filter);
  g_assert_no_error ((GError *) notes_error (notes));

  GHashTableIter all;
  g_hash_table_iter_init (&all, loops);
  for (gpointer is_false; g_hash_table_iter_next (&all, NULL, &is_false); outcome.loops++)
    outcome.false_loops += is_false != NULL;

  if (album)
    judge_coverage (&judge, &outcome);
  read_figures (notes, options, &outcome);
  outcome.error = aligned_error (places, 0);
  outcome.navigation_error = aligned_error (places, 1);
  outcome.revisit = revisit_error (places, 0);
  outcome.navigation_revisit = revisit_error (places, 1);
  return outcome;
}
