/* The solver on nonlinear graphs: incremental against batch, outliers, mixtures, and graphs that fix too little. */
#include "pose-factors.h"
#include "support.h"
#include "survey.h"

static const double zeros[3], ones[6] = { 1, 1, 1, 1, 1, 1 }, tenths[6] = { .1, .1, .1, .1, .1, .1 };

static void
test_incremental_matches_batch (void)
{
  g_autoptr (Survey) live = survey_new (1, 100);
  g_autoptr (Survey) whole = survey_new (1, 100);
  for (int i = 0; i < 600; i++) {
    survey_step (live);
    survey_step (whole);
    graph_update (live->graph);
  }
  g_assert_true (graph_solve (whole->graph).converged);

  for (guint i = 0; i < live->nodes->len; i++) {
    guint node = g_array_index (live->nodes, guint, i);
    double got[9], wanted[9];
    graph_covariance (live->graph, node, got);
    graph_covariance (whole->graph, node, wanted);
    for (int j = 0; j < 3; j++) {
      double sigma = sqrt (wanted[j * 4]);
      assert_near (graph_value (live->graph, node)[j], graph_value (whole->graph, node)[j], 0.05 * sigma);
      assert_near (sqrt (got[j * 4]), sigma, 0.03 * sigma);
    }
  }
}

static void
test_work_does_not_grow (gconstpointer has_fixes)
{
  g_autoptr (Survey) survey = survey_new (2, G_MAXINT);
  guint work[4] = { 0 };

  for (int i = 0; i < 4000; i++) {
    survey_step (survey);
    if (has_fixes)
      survey_fix (survey);
    work[i / 1000] += graph_update (survey->graph).eliminated;
  }

  /* Fixes move the calibration, and so now and then an old factor must be linearised again. */
  g_assert_cmpuint (work[3], <, (has_fixes ? 2 : 1.1) * work[0]);
  g_assert_cmpuint (work[3], <, 15 * 1000);
}

/* A pull on the end of a long, straight chain moves all of it, and only a mixture at its far end notices. */
static void
test_a_distant_change_is_caught_up_with (gconstpointer keeps_growing)
{
  g_autoptr (Graph) graph = graph_new (NULL);
  Pose2 step = { { 1, 0 } };
  guint last = graph_add_pose2 (graph, zeros);
  graph_add_vector_prior (graph, last, zeros, (double[]){ 100, 0.1, 0.1 });
  guint mixture = graph_add_mixture (graph, &(Factor){ &factor_pose2_prior, { 0 }, &(Pose2){ { 30, 0 } }, ones },
                                     ones, 1, 1e-3);

  for (guint i = 1; i < (keeps_growing ? 1100 : 1001); i++, last++) {
    graph_add_pose2 (graph, (double[]){ graph_value (graph, last)[0] + 1, 0, 0 });
    graph_add_factor (graph, &(Factor){ &factor_pose2_between, { last, i }, &step, tenths });
    if (i == 1000)
      graph_add_vector_prior (graph, i, (double[]){ 1031, 0, 0 }, ones);
    gboolean converged = graph_update (graph).converged;
    g_assert_false (i == 1000 && converged);
  }

  while (!keeps_growing && !graph_update (graph).converged)
    continue;
  g_assert_cmpint (graph_chosen_component (graph, mixture), ==, 0);
}

/* A ring of poses that starts with too little turn, so that closing it rotates them far from where they began. */
static Graph *
make_ring (gboolean is_incremental)
{
  Graph *graph = graph_new (NULL);
  Pose3 step = { { 1, 0, 0 }, quat_exp (vec3_scale (vec3 (0, 0.6, 0.8), 2 * G_PI / 20)) };
  Pose3 drifting = { { 1, 0, 0 }, quat_exp (vec3 (0.02, 0.16, 0.24)) }, pose = { .rotation = QUAT_IDENTITY };
  double values[7];

  for (guint i = 0; i < 20; i++, pose = pose3_compose (pose, drifting)) {
    pose3_store (pose, values);
    graph_add_pose3 (graph, values);
    if (i == 0)
      graph_add_factor (graph, &(Factor){ &factor_pose3_prior, { 0 }, &pose, .sigmas = tenths });
    else
      graph_add_factor (graph, &(Factor){ &factor_pose3_between, { i - 1, i }, &step, .sigmas = tenths });
    if (i == 19)
      graph_add_factor (graph, &(Factor){ &factor_pose3_between, { i, 0 }, &step, .sigmas = tenths });
    while (is_incremental && !graph_update (graph).converged)
      continue;
  }
  return graph;
}

static void
test_rotations_far_from_their_start (void)
{
  g_autoptr (Graph) live = make_ring (TRUE);
  g_autoptr (Graph) whole = make_ring (FALSE);
  graph_solve (whole);
  assert_near (graph_cost (whole), 0, 1e-9);
  assert_near (graph_cost (live), 0, 1e-2);

  double got[144], wanted[144];
  graph_joint_covariance (live, (guint[]){ 5, 15 }, 2, got);
  graph_joint_covariance (whole, (guint[]){ 5, 15 }, 2, wanted);
  for (int i = 0; i < 12; i++)
    for (int j = 0; j < 12; j++)
      assert_near (got[i * 12 + j], wanted[i * 12 + j], 0.03 * sqrt (wanted[i * 13] * wanted[j * 13]));
}

/* Four measurements of 0 and one of 50: each kernel's minimum is where the pulls balance. */
static void
test_kernels_resist_an_outlier (void)
{
  const struct {
    KernelKind kind;
    double minimum;
  } cases[] = {
    { KERNEL_NONE, 10 },
    { KERNEL_HUBER, 2. / 4 },
    { KERNEL_CAUCHY, 50 * (4. / 2504) / 4 },
  };

  for (guint i = 0; i < 2 * G_N_ELEMENTS (cases); i++) {
    g_autoptr (Graph) graph = graph_new (NULL);
    guint x = graph_add_vector (graph, 1, ones);
    graph_add_vector_prior (graph, x, zeros, (double[]){ 0.5 });
    graph_set_kernel (graph, graph_add_vector_prior (graph, x, (double[]){ 50 }, ones),
                      (Kernel){ cases[i / 2].kind, 2 });

    g_assert_true ((i % 2 ? graph_solve (graph) : graph_update (graph)).converged);
    assert_near (graph_value (graph, x)[0], cases[i / 2].minimum, 0.003);
  }
}

/* The others say 0 with a variance of 4, and the factor says 6 with a variance of 1. */
static void
test_surprise_is_the_same_on_or_off (void)
{
  g_autoptr (Graph) graph = graph_new (NULL);
  guint x = graph_add_vector (graph, 1, zeros);
  guint other = graph_add_vector_prior (graph, x, zeros, (double[]){ 2 });
  guint factor = graph_add_vector_prior (graph, x, (double[]){ 6 }, ones);
  graph_options (graph)->cost_tolerance = 1e-14;

  for (int state = 0; state < 3; state++) {
    graph_switch_factor (graph, factor, state > 0);
    graph_set_kernel (graph, factor, (Kernel){ state == 2 ? KERNEL_CAUCHY : KERNEL_NONE, 1 });
    graph_solve (graph);
    assert_near (graph_factor_surprise (graph, factor).chi2, 36. / 5, 1e-3);
    assert_near (graph_factor_surprise (graph, factor).vagueness, log (2 * G_PI * 5), 1e-3);
  }

  graph_remove_factor (graph, other);
  graph_solve (graph);
  assert_near (graph_factor_surprise (graph, factor).chi2, 0, 1e-6);
}

typedef struct {
  Graph *graph;
  guint pose, mixture;
} Sighting;

/* A pose near the origin sees a point 10 m ahead, which may be either of two known ones, or clutter. */
static Sighting
make_sighting (double first_y, double second_y)
{
  Graph *graph = graph_new (NULL);
  guint pose = graph_add_pose2 (graph, zeros);
  graph_add_factor (graph, &(Factor){ &factor_pose2_prior, { pose }, &(Pose2){ 0 }, (double[]){ 5, 5, 1e-4 } });

  Factor components[2];
  Vec2 seen = { 10, 0 };
  for (int i = 0; i < 2; i++) {
    double place[2] = { 10, i ? second_y : first_y };
    guint point = graph_add_vector (graph, 2, place);
    graph_add_vector_prior (graph, point, place, (double[]){ 0.01, 0.01 });
    components[i] = (Factor){ &factor_pose2_point, { pose, point }, &seen, .sigmas = tenths };
  }
  return (Sighting){ graph, pose, graph_add_mixture (graph, components, (double[]){ 0.5, 0.4 }, 2, 1e-4) };
}

static void
test_mixture_follows_the_evidence (gconstpointer is_batch)
{
  GraphReport (*solve) (Graph *) = is_batch ? graph_solve : graph_update;
  Sighting sighting = make_sighting (0.2, 3);
  g_autoptr (Graph) graph = sighting.graph;

  solve (graph);
  g_assert_cmpint (graph_chosen_component (graph, sighting.mixture), ==, 0);
  assert_near (graph_value (graph, sighting.pose)[1], 0.2, 0.01);

  guint fix = graph_add_vector_prior (graph, sighting.pose, (double[]){ 0, 3.1, 0 }, (double[]){ 1, 0.01, 1 });
  solve (graph);
  g_assert_cmpint (graph_chosen_component (graph, sighting.mixture), ==, 1);
  assert_near (graph_factor_chi2 (graph, sighting.mixture), 1, 0.1);

  graph_remove_factor (graph, fix);
  graph_add_vector_prior (graph, sighting.pose, (double[]){ 0, -4, 0 }, (double[]){ 1, 0.01, 1 });
  solve (graph);
  g_assert_cmpint (graph_chosen_component (graph, sighting.mixture), ==, MIXTURE_NULL);
  assert_near (graph_value (graph, sighting.pose)[1], -4, 1e-3);
}

static void
test_null_hypothesis_wins_at_its_density (void)
{
  double even = 0.1 * sqrt (2 * log (0.5 / (2 * G_PI * 0.01) / 1e-4));

  for (int beyond = 0; beyond < 2; beyond++) {
    Sighting sighting = make_sighting (even + (beyond ? 0.001 : -0.001), 30);
    g_autoptr (Graph) graph = sighting.graph;
    graph_update (graph);
    g_assert_cmpint (graph_chosen_component (graph, sighting.mixture), ==, beyond ? MIXTURE_NULL : 0);
  }
}

static void
test_held_component_closes_a_loop (void)
{
  Sighting sighting = make_sighting (30, 4);
  g_autoptr (Graph) graph = sighting.graph;

  graph_hold_component (graph, sighting.mixture, 1);
  graph_update (graph);
  graph_hold_component (graph, sighting.mixture, MIXTURE_BEST);
  graph_update (graph);
  g_assert_cmpint (graph_chosen_component (graph, sighting.mixture), ==, 1);
  assert_near (graph_value (graph, sighting.pose)[1], 4, 0.01);

  graph_switch_factor (graph, sighting.mixture, FALSE);
  graph_update (graph);
  assert_near (graph_value (graph, sighting.pose)[1], 0, 1e-6);
}

static void
test_loose_pieces_are_solved_and_counted (gconstpointer is_batch)
{
  g_autoptr (Graph) graph = graph_new (NULL);
  Pose2 step = { { 1, 0 }, 2 * G_PI / 3 };
  for (guint i = 0; i < 7; i++)
    graph_add_pose2 (graph, (double[]){ i, 0.1 * i, 2.0 * i });
  for (guint i = 0; i < 6; i++)
    graph_add_factor (graph, &(Factor){ &factor_pose2_between, { i, i / 3 * 3 + (i + 1) % 3 }, &step, tenths });

  GraphReport report;
  do
    report = is_batch ? graph_solve (graph) : graph_update (graph);
  while (!report.converged);

  /* An update leaves factors linearised at slightly different points, which hides that a loop is free to turn. */
  g_assert_cmpuint (report.free_directions, >=, is_batch ? 6 : 4);
  g_assert_cmpuint (report.free_directions, <=, 6);
  assert_near (graph_cost (graph), 0, 1e-3);
  assert_near (graph_value (graph, 6)[0], 6, 0);

  for (guint i = 0; i < 7; i++) {
    double covariance[9];
    graph_covariance (graph, i, covariance);
    g_assert_cmpfloat (covariance[0], >, 0.99 * GRAPH_FREE_VARIANCE);
  }
}

static void
test_broken_factors_are_left_out (gconstpointer is_batch)
{
  GraphReport (*solve) (Graph *) = is_batch ? graph_solve : graph_update;
  g_autoptr (Graph) graph = graph_new (NULL);
  g_assert_true (solve (graph).converged);

  guint x = graph_add_vector (graph, 1, zeros);
  graph_add_vector_prior (graph, x, ones, ones);
  graph_add_vector_prior (graph, x, (double[]){ NAN }, ones);
  guint without_noise = graph_add_vector_prior (graph, x, zeros, zeros);
  g_assert_cmpuint (solve (graph).broken_factors, ==, 2);
  assert_near (graph_value (graph, x)[0], 1, 1e-12);

  graph_remove_factor (graph, without_noise);
  g_assert_cmpuint (solve (graph).broken_factors, ==, 1);
}

static void
arctangent (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  residual[0] = atan (values[0][0]);
  if (jacobians)
    jacobians[0][0] = 1 / (1 + values[0][0] * values[0][0]);
}

static void
test_damping_saves_a_diverging_step (void)
{
  g_autoptr (Graph) graph = graph_new (NULL);
  guint x = graph_add_vector (graph, 1, (double[]){ 100 });
  graph_add_factor (graph, &(Factor){ &(FactorType){ arctangent, 1, 1, 0 }, { x } });

  double variance;
  g_assert_true (graph_solve (graph).converged);
  graph_covariance (graph, x, &variance);
  assert_near (graph_value (graph, x)[0], 0, 1e-5);
  assert_near (variance, 1, 1e-6);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/solver/incremental-matches-batch", test_incremental_matches_batch);
  g_test_add_data_func ("/solver/work-does-not-grow/dead-reckoning", NULL, test_work_does_not_grow);
  g_test_add_data_func ("/solver/work-does-not-grow/with-fixes", "", test_work_does_not_grow);
  g_test_add_data_func ("/solver/distant-change-is-caught-up/when-idle", NULL,
                        test_a_distant_change_is_caught_up_with);
  g_test_add_data_func ("/solver/distant-change-is-caught-up/under-way", "",
                        test_a_distant_change_is_caught_up_with);
  g_test_add_func ("/solver/rotations-far-from-their-start", test_rotations_far_from_their_start);
  g_test_add_func ("/solver/kernels-resist-an-outlier", test_kernels_resist_an_outlier);
  g_test_add_data_func ("/solver/mixture-follows-the-evidence/update", NULL, test_mixture_follows_the_evidence);
  g_test_add_data_func ("/solver/mixture-follows-the-evidence/batch", "", test_mixture_follows_the_evidence);
  g_test_add_func ("/solver/surprise-is-the-same-on-or-off", test_surprise_is_the_same_on_or_off);
  g_test_add_func ("/solver/null-hypothesis-wins-at-its-density", test_null_hypothesis_wins_at_its_density);
  g_test_add_func ("/solver/held-component-closes-a-loop", test_held_component_closes_a_loop);
  g_test_add_data_func ("/solver/loose-pieces-are-solved/update", NULL, test_loose_pieces_are_solved_and_counted);
  g_test_add_data_func ("/solver/loose-pieces-are-solved/batch", "", test_loose_pieces_are_solved_and_counted);
  g_test_add_data_func ("/solver/broken-factors-are-left-out/update", NULL, test_broken_factors_are_left_out);
  g_test_add_data_func ("/solver/broken-factors-are-left-out/batch", "", test_broken_factors_are_left_out);
  g_test_add_func ("/solver/damping-saves-a-diverging-step", test_damping_saves_a_diverging_step);
  return g_test_run ();
}
