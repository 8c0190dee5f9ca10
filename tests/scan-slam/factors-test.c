/* The factors of scan SLAM, against numeric differences and closed forms. */
#include "free-motion.h"
#include "jacobian-check.h"
#include "pose-factors.h"
#include "surface-factors.h"

static guint
add_random (Graph *graph, GRand *random, guint size)
{
  double values[3];
  for (guint i = 0; i < size; i++)
    values[i] = g_rand_double_range (random, -1, 1);
  return graph_add_vector (graph, size, values);
}

static void
test_jacobians (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint round = 0; round < 20; round++) {
    g_autoptr (Graph) graph = graph_new (NULL);
    guint a = add_random (graph, random, 3), b = add_random (graph, random, 3), c = add_random (graph, random, 3);
    guint wall = add_random (graph, random, WALL_SIZE), calibration = add_random (graph, random, ECHO_SIZE);
    Instant instant = { 0, g_rand_double (random), { { 3, -2 }, g_rand_double_range (random, -3, 3) } };
    SurfaceEcho echo = { instant, { 6, 8 }, { 0.6, 0.8 }, { 1, 2 }, 0.8, 6 };
    SteadyLegs legs = { { 0.1, 0.3, 0.2 }, { 0.5, 0.7 }, { 0.9, 0.8, 0.7 } };

    assert_jacobians (graph, &(Factor){ &factor_wall_echo, { a, b, wall, calibration }, &echo });
    assert_jacobians (graph, &(Factor){ &factor_pile_echo, { a, b, c }, &echo });
    assert_jacobians (graph, &(Factor){ &factor_steady_legs, { a, b, c }, &legs });
  }
}

/* The vehicle is known to 0.3 m and the wall, 5 m north, to 0.4 m. So an echo at 6 m is two sigmas out. */
static void
test_innovation (void)
{
  const double zeros[3] = { 0 }, exact[] = { 1e-5, 1e-5, 1e-5 };
  g_autoptr (Graph) graph = graph_new (NULL);
  guint knot = graph_add_unknown (graph, 3, zeros, (double[]){ 0.3, 50, 1e-5 }),
        next = graph_add_unknown (graph, 3, zeros, exact);
  guint wall = graph_add_unknown (graph, WALL_SIZE, (double[]){ G_PI, 0 }, (double[]){ 1e-5, 0.4 });
  guint calibration = graph_add_unknown (graph, ECHO_SIZE, zeros, exact);
  SurfaceEcho echo = { .echo = { 6, 0 }, .outward = { 1, 0 }, .anchor = { 5, 0 }, .squareness = 1 };
  Factor factor = { &factor_wall_echo, { knot, next, wall, calibration }, &echo, exact };

  graph_update (graph);
  Innovation innovation = surface_innovation (graph, &factor, 1, 0);
  g_assert_cmpfloat_with_epsilon (innovation.sigma, 0.5, 1e-3);
  g_assert_cmpfloat_with_epsilon (innovation.chi2, 4, 1e-2);
  g_assert_cmpfloat_with_epsilon (innovation.vagueness, log (0.25), 1e-2);

  /* A second echo that says the same adds no surprise. */
  g_assert_cmpfloat_with_epsilon (surface_innovation (graph, (Factor[]){ factor, factor }, 2, 0.01).chi2, 4, 1e-2);
}

/* Otherwise piles would tell of north. */
static void
test_pile_knows_no_north (void)
{
  SurfaceEcho echo = { .echo = { 6, 8 }, .outward = { 0.6, 0.8 } };
  double residuals[2][2];

  for (guint i = 0; i < 2; i++) {
    Vec2 centre = vec2_rotate (vec2 (6.2, 8.1), 0.4 * i);
    const double knot[] = { 0, 0, 0.4 * i }, pile[] = { centre.x, centre.y, 0.3 };
    factor_pile_echo.evaluate (&echo, (const double *[]){ knot, knot, pile }, residuals[i], NULL);
  }
  g_assert_cmpfloat_with_epsilon (residuals[0][0], residuals[1][0], 1e-12);
  g_assert_cmpfloat_with_epsilon (residuals[0][1], residuals[1][1], 1e-12);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/scan-factors/have-true-jacobians", test_jacobians);
  g_test_add_func ("/scan-factors/innovation-adds-both-uncertainties", test_innovation);
  g_test_add_func ("/scan-factors/a-pile-knows-no-north", test_pile_knows_no_north);
  return g_test_run ();
}
