/* The factors' Jacobians, against numeric differences at random values. */
#include "jacobian-check.h"
#include "slam-factors.h"

static guint
add_random (Graph *graph, GRand *random, guint size, double scale)
{
  double values[VARIABLE_MAX_SIZE];
  for (guint i = 0; i < size; i++)
    values[i] = g_rand_double_range (random, -scale, scale);
  return graph_add_vector (graph, size, values);
}

static void
test_jacobians_match_differences (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint round = 0; round < 20; round++) {
    g_autoptr (Graph) graph = graph_new (NULL);
    guint a = add_random (graph, random, 3, 1), b = add_random (graph, random, 3, 1);
    guint navigation = add_random (graph, random, NAVIGATION_SIZE, 0.2),
          sonar = add_random (graph, random, SONAR_SIZE, 0.2);
    guint tow = add_random (graph, random, TOW_SIZE, 0.5), bias = add_random (graph, random, 1, 0.1);
    guint point = add_random (graph, random, 2, 20), other = add_random (graph, random, 2, 20);

    Vec2 step = vec2_scale (vec2_from_angle (round), 3);
    CompassLeg compass = { { round, round + 0.2 }, { 0.03, -0.01 }, 0.9 };
    Instant instant = { .share = 0.3, .plain = { { 5, -7 }, round } };
    Beside beside = { instant, { 0.4, -18 }, -1 };
    Link link = {
      3, { { { 5, -7 }, round }, { { 9, 4 }, round + 2 } }, { { 0.7, 0.3 }, { 0, 0.4, 0.6 } }, { { 1, 2 }, 2 }
    };

    assert_jacobians (graph, &(Factor){ &factor_decay[3], { a, b }, (double[]){ 0.9, 0.8, 0.7 } });
    assert_jacobians (graph, &(Factor){ &factor_reckoned_step, { a, b, navigation }, &step });
    assert_jacobians (graph, &(Factor){ &factor_compass_leg, { a, b, navigation }, &compass });
    assert_jacobians (graph, &(Factor){ &factor_compass_start, { a, navigation }, &compass });
    assert_jacobians (graph, &(Factor){ &factor_gyro_leg, { a, b, navigation, bias }, &(GyroLeg){ 0.3, 0.31, 2 } });
    assert_jacobians (graph, &(Factor){ &factor_towed_fix, { a, navigation, tow }, &(double){ round } });
    assert_jacobians (graph, &(Factor){ &factor_towed_leg, { a, b, tow }, &(TowedLeg){ step, round + 0.1, 3.1 } });
    assert_jacobians (graph, &(Factor){ &factor_view, { a, b, sonar, point }, &beside });
    assert_jacobians (graph,
                      &(Factor){ &factor_fix, { a, b, point }, &(FixAt){ instant, { 0.4, -1 }, { 6, -8 } } });
    assert_jacobians (graph, &(Factor){ &factor_link[3], { a, b, tow }, &link });
    assert_jacobians (graph, &(Factor){ &factor_same_point, { point, other } });
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/slam-factors/jacobians-match-differences", test_jacobians_match_differences);
  return g_test_run ();
}
