/* Whole simulated surveys, against their truth. */
#include "angle.h"
#include "sim-sensors.h"
#include "trial.h"

static TrialPlan
short_plan (guint seed)
{
  TrialPlan plan = trial_plan (seed);
  plan.sim.line_length = 70;
  plan.sim.samples = 200;
  plan.sim.ping_rate = 8;
  return plan;
}

static void
assert_improved (const Trial *trial, double most)
{
  TrackError after = track_error (trial->survey, trial->final);

  g_test_message ("from %.2f m to %.2f m", track_error (trial->survey, trial->original).aligned_rms,
                  after.aligned_rms);
  g_assert_no_error (notes_error (trial->notes));
  g_assert_cmpfloat (after.aligned_rms, <, most);
  g_assert_cmpfloat (after.aligned_rms, <, track_error (trial->survey, trial->original).aligned_rms / 2);
  g_assert_cmpfloat (after.inside, >, 0.9);
  g_assert_cmpuint (trial_count_false_closures (trial), ==, 0);
}

static void
assert_left_alone (const Trial *trial, const char *reason)
{
  g_assert_nonnull (strstr (trial->warnings->str, reason));
  g_assert_cmpfloat (summary_figure (trial->notes, "corrected"), ==, 0);
  g_assert_cmpuint (trial->closures->len, ==, 0);
  g_assert_cmpuint (trial->final->poses->len, >, 100);

  for (guint i = 0; i < trial->final->poses->len; i++) {
    const SubseaPose *after = &track_at (trial->final, i)->pose, *before = &track_at (trial->original, i)->pose;
    g_assert_true (after->latitude == before->latitude && after->longitude == before->longitude &&
                   after->heading == before->heading);
  }
}

static double
distance_to_an_object (const Trial *trial, const SubseaLandmark *landmark)
{
  Vec2 place = local_plane_from_geo (&trial->survey->plane, (GeoPoint){ landmark->latitude, landmark->longitude });
  double least = INFINITY;

  for (guint i = 0; i < trial->survey->objects->len; i++)
    least = fmin (least, vec2_distance (place, g_array_index (trial->survey->objects, SimObject, i).place));
  return least;
}

static void
test_logs_give_the_track_and_the_sensors_errors (void)
{
  TrialPlan plan = short_plan (2);
  plan.logs = TRUE;
  plan.sim.dvl_loss_duration = 20;
  g_autoptr (Trial) trial = trial_run (&plan);

  assert_improved (trial, 0.3);
  g_assert_cmpfloat_with_epsilon (summary_figure (trial->notes, "speed_scale_percent"),
                                  100 * trial->survey->errors.dvl_scale, 0.6);
  g_assert_cmpfloat_with_epsilon (summary_figure (trial->notes, "compass_cosine_deg"),
                                  degrees (trial->survey->errors.compass_cos), 0.7);
  g_assert_cmpfloat_with_epsilon (summary_figure (trial->notes, "compass_sine_deg"),
                                  degrees (trial->survey->errors.compass_sin), 0.7);
}

static void
test_dead_reckoning_in_a_file_is_corrected_as_it_goes (void)
{
  TrialPlan plan = short_plan (3);
  g_autoptr (Trial) trial = trial_run (&plan);

  assert_improved (trial, 0.3);
  g_assert_true (isnan (summary_figure (trial->notes, "layback_m")));
  g_assert_cmpuint (trial->revisions, >, 5);
  g_assert_cmpfloat (track_error (trial->survey, trial->live).aligned_rms, <,
                     0.7 * track_error (trial->survey, trial->original).aligned_rms);

  /* Each object is there once, and each closure names one that is. */
  g_autoptr (GPtrArray) objects = contact_list_get (trial->objects);
  guint merged = 0;
  for (guint i = 0; i < objects->len; i++) {
    const SubseaLandmark *object = objects->pdata[i];
    merged += object->sightings > 1;
    for (guint k = 0; k < i; k++) {
      const SubseaLandmark *other = objects->pdata[k];
      g_assert_cmpfloat (geo_distance ((GeoPoint){ object->latitude, object->longitude },
                                       (GeoPoint){ other->latitude, other->longitude }),
                         >, 1);
    }
  }
  g_assert_cmpuint (merged, >=, 5);

  for (guint i = 0; i < trial->closures->len; i++) {
    const SubseaClosure *closure = &g_array_index (trial->closures, SubseaClosure, i);
    gboolean is_named = closure->evidence != SUBSEA_EVIDENCE_OBJECT || closure->flags & SUBSEA_CLOSURE_RETRACTED;
    for (guint k = 0; k < objects->len; k++)
      is_named |= ((const SubseaLandmark *) objects->pdata[k])->id == closure->landmark;
    g_assert_true (is_named);
  }
}

static void
test_a_towed_survey_shows_its_layback_and_heading_errors (void)
{
  TrialPlan plan = short_plan (1);
  plan.sim.ping_pose = SIM_POSE_TOWED;
  plan.sim.crossing = FALSE;
  plan.sim.layback = 20;
  plan.vehicle = "[gnss]\nsigma=0.5\n";
  g_autoptr (Trial) trial = trial_run (&plan);

  assert_improved (trial, 1);
  g_assert_cmpfloat_with_epsilon (summary_figure (trial->notes, "layback_m"), plan.sim.layback, 1);

  g_autoptr (GVariant) summary = g_variant_ref_sink (notes_summary (trial->notes));
  g_autoptr (GVariant) errors = g_variant_lookup_value (summary, "line_heading_errors_deg", NULL);
  gsize count = 0;
  const double *found = g_variant_get_fixed_array (errors, &count, sizeof (double));
  g_assert_cmpuint (count, ==, plan.sim.lines);
  for (guint line = 0; line < count; line++)
    g_assert_cmpfloat_with_epsilon (found[line], degrees (sim_tow_heading_error (trial->survey, line)), 2);
}

static void
test_texture_alone_closes_loops (void)
{
  TrialPlan plan = short_plan (3);
  plan.sim.scene = SIM_SCENE_EMPTY;
  g_autoptr (Trial) trial = trial_run (&plan);

  assert_improved (trial, 0.4);
}

static void
test_rows_of_identical_objects_do_not_mislead (void)
{
  TrialPlan plan = short_plan (3);
  plan.sim.scene = SIM_SCENE_ROWS;
  plan.slam.texture = FALSE;
  g_autoptr (Trial) trial = trial_run (&plan);

  assert_improved (trial, 0.8);
}

static void
test_lines_that_do_not_overlap_are_left_alone (void)
{
  TrialPlan plan = short_plan (1);
  plan.sim.lines = 2;
  plan.sim.crossing = FALSE;
  plan.sim.line_spacing = 80;
  g_autoptr (Trial) trial = trial_run (&plan);

  assert_left_alone (trial, "nothing to match");
}

static void
test_a_true_track_is_left_alone (void)
{
  TrialPlan plan = short_plan (1);
  plan.sim.lines = 2;
  plan.sim.crossing = FALSE;
  plan.sim.ping_pose = SIM_POSE_TRUE;
  g_autoptr (Trial) trial = trial_run (&plan);

  assert_left_alone (trial, "already agree");
}

/* Counted twice, the fixes would leave the sigmas too small. */
static void
test_fixes_tie_the_objects_to_the_earth (void)
{
  TrialPlan plan = short_plan (3);
  plan.logs = TRUE;
  plan.sim.fixes = SIM_FIXES_USBL;
  g_autoptr (Trial) trial = trial_run (&plan);

  assert_improved (trial, 0.3);
  g_assert_cmpfloat (track_error (trial->survey, trial->final).rms, <,
                     track_error (trial->survey, trial->original).rms);
  g_assert_cmpfloat (summary_figure (trial->notes, "fixes_used"), >, 100);

  g_autoptr (GPtrArray) objects = contact_list_get (trial->objects);
  guint inside = 0;
  for (guint i = 0; i < objects->len; i++) {
    const SubseaLandmark *object = objects->pdata[i];
    double sigma = sqrt (fmax (object->covariance[0], object->covariance[2]));
    inside += sigma < 1.5 && distance_to_an_object (trial, object) < 3 * sigma;
  }
  g_assert_cmpfloat (inside, >, 0.85 * objects->len);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/slam/logs-give-the-track-and-the-sensors-errors",
                   test_logs_give_the_track_and_the_sensors_errors);
  g_test_add_func ("/slam/dead-reckoning-in-a-file-is-corrected-as-it-goes",
                   test_dead_reckoning_in_a_file_is_corrected_as_it_goes);
  g_test_add_func ("/slam/a-towed-survey-shows-its-layback-and-heading-errors",
                   test_a_towed_survey_shows_its_layback_and_heading_errors);
  g_test_add_func ("/slam/texture-alone-closes-loops", test_texture_alone_closes_loops);
  g_test_add_func ("/slam/rows-of-identical-objects-do-not-mislead", test_rows_of_identical_objects_do_not_mislead);
  g_test_add_func ("/slam/lines-that-do-not-overlap-are-left-alone", test_lines_that_do_not_overlap_are_left_alone);
  g_test_add_func ("/slam/a-true-track-is-left-alone", test_a_true_track_is_left_alone);
  g_test_add_func ("/slam/fixes-tie-the-objects-to-the-earth", test_fixes_tie_the_objects_to_the_earth);
  return g_test_run ();
}
