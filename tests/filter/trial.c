/* Navigates a simulated survey, spoilt as a test wishes, and scores the result against its truth. */
#include "trial.h"

#include "angle.h"
#include "scalar.h"

static const char vehicle_text[] =
    "[imu]\nposition=0.3;0.03;-0.02\n"
    "[attitude]\ntilt-sigma-deg=0.2\nheading-sigma-deg=0.3\nheading-bias-sigma-deg=2\n"
    "[dvl]\nposition=-0.5;-0.05;0.15\nsigma=0.01\nwander=0\n"
    "[depth]\nposition=0.6;0;-0.1\nsigma=0.02\n"
    "[gnss]\nposition=-0.4;0;-0.5\nsigma=0.5\nwander=0\n"
    "[usbl]\nposition=0.8;0.2;-0.3\nsigma=1\nwander=0\n";

typedef struct {
  Stage stage;
  const Trial *trial;
  const SimSurvey *survey;
  Outcome *outcome;
  gint64 last_time;
} Run;

Trial
trial_new (guint seed)
{
  g_autoptr (Vehicle) vehicle = vehicle_new (vehicle_text, "trial", NULL);
  Trial trial = { sim_options_default, NAVIGATION_DEFAULTS, *vehicle };

  trial.sim.seed = seed;
  trial.sim.lines = 2;
  trial.sim.line_length = 50;
  trial.sim.crossing = trial.sim.pings = FALSE;
  trial.sim.scene = SIM_SCENE_EMPTY;
  trial.sim.samples = 16;
  trial.sim.ping_rate = 3;
  return trial;
}

void
forget_the_place (Vehicle *vehicle)
{
  vehicle->start = (GeoPoint){ NAN, NAN };
}

static Miss
compare (const SimSurvey *survey, gint64 time, const SubseaPose *pose)
{
  SubseaPose truth = sim_survey_pose (survey, time);
  Vec2 error = geo_offset (pose_position (&truth), pose_position (pose));
  double north = square (pose->sigma_north) + 1e-6, east = square (pose->sigma_east) + 1e-6;
  double both = pose->covariance_north_east;

  return (Miss){
    .seconds = sim_seconds (time),
    .pose = *pose,
    .error = error,
    .depth_error = pose->depth - truth.depth,
    .heading_error = angle_wrap (pose->heading - truth.heading),
    .tilt_error = hypot (pose->roll - truth.roll, pose->pitch - truth.pitch),
    .nees = (east * square (error.x) - 2 * both * error.x * error.y + north * square (error.y)) /
            (north * east - square (both)),
  };
}

static void
collect (SubseaRecord *record, gpointer data)
{
  Run *run = data;
  const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;
  const SubseaPing *ping = record_as_ping (record);

  if (!(record->flags & SUBSEA_RECORD_LATE)) {
    g_assert_cmpint (record->time, >=, run->last_time);
    run->last_time = record->time;
  }

  if (record->kind == SUBSEA_KIND_POSE) {
    Miss miss = compare (run->survey, point->time, &point->pose);
    miss.speed_error =
        vec3_norm (vec3_sub (vec3_load (point->velocity), sim_survey_state (run->survey, point->time).velocity));
    g_array_append_val (run->outcome->points, miss);
  } else if (record->kind == SUBSEA_KIND_INNOVATION) {
    g_ptr_array_add (run->outcome->capture->records, g_memdup2 (record, record->size));
  } else {
    run->outcome->passed++;
  }

  if (ping && ping->flags & SUBSEA_PING_GEOREFERENCED) {
    Miss miss = compare (run->survey, record->time, &ping->pose);
    g_array_append_val (run->outcome->pings, miss);
  }
}

static void
spoil (Stage *stage, SubseaRecord *record)
{
  Run *run = (Run *) stage;

  if (record_as_ping (record))
    record_as_ping (record)->flags = 0;
  if (!run->trial->tamper || run->trial->tamper (record, sim_seconds (record->time))) {
    run->outcome->pushed++;
    stage_emit (stage, record);
  }
}

static void
score_points (Outcome *outcome)
{
  double count = outcome->points->len;

  for (guint i = 0; i < outcome->points->len; i++) {
    const Miss *miss = &g_array_index (outcome->points, Miss, i);
    outcome->rms = hypot (outcome->rms, vec2_norm (miss->error) / sqrt (count));
    outcome->depth_rms = hypot (outcome->depth_rms, miss->depth_error / sqrt (count));
    outcome->heading_rms = hypot (outcome->heading_rms, miss->heading_error / sqrt (count));
    outcome->greatest = fmax (outcome->greatest, vec2_norm (miss->error));
    outcome->inside_99 += (miss->nees < 9.21) / count;
  }
  g_test_message ("rms %.3f m, greatest %.3f m, depth %.3f m, heading %.2f deg, inside %.3f\n%s", outcome->rms,
                  outcome->greatest, outcome->depth_rms, degrees (outcome->heading_rms), outcome->inside_99,
                  outcome->capture->warnings->str);
}

Outcome *
trial_run (const Trial *trial)
{
  static const StageClass klass = { .push = spoil };
  Outcome *outcome = g_new0 (Outcome, 1);
  outcome->capture = capture_new ();
  outcome->points = g_array_new (FALSE, FALSE, sizeof (Miss));
  outcome->pings = g_array_new (FALSE, FALSE, sizeof (Miss));

  Notes *notes = outcome->capture->notes;
  g_autoptr (Stage) source = sim_source_new (&trial->sim, &trial->vehicle, notes);
  g_assert_no_error (notes_error (notes));

  Run *run = stage_new (&klass, sizeof *run, notes);
  run->trial = trial;
  run->outcome = outcome;
  run->survey = sim_source_survey (source);
  outcome->duration = sim_seconds (run->survey->end_time);
  outcome->errors = run->survey->errors;

  Vehicle told = run->survey->vehicle;
  if (trial->misinform)
    trial->misinform (&told);

  stage_run (stage_chain (source, &run->stage, navigation_new (&told, &trial->navigation, notes),
                          stage_new_callback (collect, run, notes), NULL));
  score_points (outcome);
  return outcome;
}

void
outcome_free (Outcome *outcome)
{
  capture_free (outcome->capture);
  g_array_unref (outcome->points);
  g_array_unref (outcome->pings);
  g_free (outcome);
}

const Miss *
outcome_at (const Outcome *outcome, double seconds)
{
  guint i = 0;

  g_assert_cmpuint (outcome->points->len, >, 0);
  while (i + 1 < outcome->points->len && g_array_index (outcome->points, Miss, i).seconds < seconds)
    i++;
  return &g_array_index (outcome->points, Miss, i);
}

void
assert_good_track (const Outcome *outcome, double rms)
{
  g_assert_no_error (notes_error (outcome->capture->notes));
  g_assert_cmpuint (outcome->passed, ==, outcome->pushed);
  g_assert_cmpfloat (outcome_at (outcome, 0)->seconds, <, 0.5);
  g_assert_cmpfloat (outcome_at (outcome, INFINITY)->seconds, >, outcome->duration - 0.5);
  g_assert_cmpfloat (outcome->rms, <=, rms);
  g_assert_cmpfloat (outcome->inside_99, >=, 0.9);
}
