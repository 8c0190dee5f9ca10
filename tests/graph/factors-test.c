/* The built-in factors against numeric differences, and noise models against their definitions. */
#include "jacobian-check.h"
#include "noise.h"
#include "pose-factors.h"
#include "support.h"

static void
fill_randomly (GRand *random, double *values, guint count)
{
  for (guint i = 0; i < count; i++)
    values[i] = g_rand_double_range (random, -3, 3);
}

static Pose3
random_pose3 (GRand *random, double values[7])
{
  fill_randomly (random, values, 7);
  Pose3 pose = pose3_load (values);
  pose.rotation = quat_normalize (pose.rotation);
  pose3_store (pose, values);
  return pose;
}

static void
test_plane_jacobians (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < 100; i++) {
    g_autoptr (Graph) graph = graph_new (NULL);
    double values[11];
    fill_randomly (random, values, 11);
    guint a = graph_add_pose2 (graph, values), b = graph_add_pose2 (graph, values + 3);
    guint point = graph_add_vector (graph, 2, values + 6);
    Pose2 measured = pose2_load (values + 8);

    assert_jacobians (graph, &(Factor){ &factor_pose2_prior, { a }, &measured });
    assert_jacobians (graph, &(Factor){ &factor_pose2_between, { a, b }, &measured });
    assert_jacobians (graph, &(Factor){ &factor_pose2_point, { a, point }, &measured.position });
  }
}

static void
test_space_jacobians (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int i = 0; i < 100; i++) {
    g_autoptr (Graph) graph = graph_new (NULL);
    double values[7];
    random_pose3 (random, values);
    guint a = graph_add_pose3 (graph, values);
    random_pose3 (random, values);
    guint b = graph_add_pose3 (graph, values);
    Pose3 measured = random_pose3 (random, values);

    assert_jacobians (graph, &(Factor){ &factor_pose3_prior, { a }, &measured });
    assert_jacobians (graph, &(Factor){ &factor_pose3_between, { a, b }, &measured });
  }
}

static void
cube_with_a_wrong_slope (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  residual[0] = pow (values[0][0], 3);
  if (jacobians)
    jacobians[0][0] = 2 * pow (values[0][0], 2);
}

static void
test_check_finds_a_wrong_jacobian (void)
{
  g_autoptr (Graph) graph = graph_new (NULL);
  FactorType type = { cube_with_a_wrong_slope, 1, 1, 0 };
  guint x = graph_add_vector (graph, 1, (double[]){ 2 });

  assert_near (jacobian_error (graph, &(Factor){ &type, { x } }), 1. / 3, 1e-6);
}

static void
test_forms_of_noise_agree (void)
{
  double covariance[4] = { 4, 1, 1, 2 }, information[4] = { 2. / 7, -1. / 7, -1. / 7, 4. / 7 }, a[4], b[4];

  g_assert_true (noise_root_from_covariance (covariance, 2, a));
  g_assert_true (noise_root_from_information (information, 2, b));
  for (int i = 0; i < 4; i++)
    assert_near (a[i], b[i], 1e-12);
  assert_near (a[1] * a[1] + a[3] * a[3], 4. / 7, 1e-12);
}

static void
test_impossible_noise_is_refused (void)
{
  double root[4];

  g_assert_true (noise_root_from_information ((double[]){ 1, 1, 1, 1 }, 2, root));
  g_assert_true (noise_root_from_information ((double[]){ 0, 0, 0, 1 }, 2, root));
  g_assert_false (noise_root_from_information ((double[]){ 1, 2, 2, 1 }, 2, root));
  g_assert_false (noise_root_from_information ((double[]){ 0, 1, 1, 1 }, 2, root));
  g_assert_false (noise_root_from_information ((double[]){ -1, 0, 0, 1 }, 2, root));
  g_assert_false (noise_root_from_covariance ((double[]){ 1, 1, 1, 1 }, 2, root));
  g_assert_false (noise_root_from_sigmas ((double[]){ 1, 0 }, 2, root));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/factors/plane-jacobians-match-differences", test_plane_jacobians);
  g_test_add_func ("/factors/space-jacobians-match-differences", test_space_jacobians);
  g_test_add_func ("/factors/check-finds-a-wrong-jacobian", test_check_finds_a_wrong_jacobian);
  g_test_add_func ("/factors/forms-of-noise-agree", test_forms_of_noise_agree);
  g_test_add_func ("/factors/impossible-noise-is-refused", test_impossible_noise_is_refused);
  return g_test_run ();
}
