/* Surfaces and their registration, on ground that is given by formulas. */
#include "jacobian-check.h"
#include "scalar.h"
#include "sim-random.h"
#include "tie.h"

#define CELL 0.75
#define NOISE 0.03

typedef double (*Ground) (Vec2 place);

static double
level (Vec2 place)
{
  return 3000;
}

static double
incline (Vec2 place)
{
  return 3000 + 0.3 * place.x - 0.2 * place.y;
}

static double
hills (Vec2 place)
{
  double depth = 3000;
  for (int i = 1; i <= 12; i++)
    depth += 0.15 * sin (vec2_dot (vec2_from_angle (2.4 * i), place) * (0.2 + 0.07 * i) + i * i);
  return depth;
}

static double
ridges (Vec2 place)
{
  return 3000 + 0.6 * sin (0.6 * vec2_dot (vec2_from_angle (0.5), place));
}

static double
egg_box (Vec2 place)
{
  return 3000 + 0.5 * sin (place.x) * sin (place.y);
}

/* What a sonar at @pose sees: stripes of pings, bent by @curl as a wrong sound speed does. */
static Surface *
sound (Ground ground, Pose2 pose, double noise, double curl, guint seed)
{
  enum {
    PINGS = 70,
    BEAMS = 110
  };
  g_autofree SurfacePoint *points = g_new (SurfacePoint, PINGS * BEAMS);
  SimRandom random = sim_random_at (seed, SIM_DRAW_PING, 0);

  for (int ping = 0; ping < PINGS; ping++)
    for (int beam = 0; beam < BEAMS; beam++) {
      Vec2 place = vec2 (0.41 * (ping - PINGS / 2.0), 20 * tan (2.0 * beam / BEAMS - 1));
      double depth = ground (pose2_compose (pose, (Pose2){ place }).position) + curl * square (place.y);
      points[ping * BEAMS + beam] =
          (SurfacePoint){ place.x, place.y, depth + sim_random_normal (&random, noise), 1, ping };
    }
  return surface_new (points, (gsize) PINGS * BEAMS, CELL);
}

static const Pose2 return_pass = { { 3, 25 }, 3.1 };

static Registration *
register_return_pass (Ground ground, Pose2 error, double sigma, double curl, guint seed)
{
  g_autofree Surface *earlier = sound (ground, (Pose2){ 0 }, NOISE, curl, seed);
  g_autofree Surface *later = sound (ground, return_pass, NOISE, curl, seed + 1000);
  return registration_new (earlier, later, pose2_compose (return_pass, error),
                           (Covariance2){ square (sigma), 0, square (sigma) });
}

static void
test_surface_has_no_stripes (void)
{
  g_autofree Surface *surface = sound (incline, (Pose2){ 0 }, 0, 0, 1);
  Node node = { 0 };

  for (int i = -100; i < 100; i++) {
    Vec2 place = vec2 (0.11 * i, 0.23 * i);
    g_assert_true (surface_sample (surface, place, &node));
    g_assert_cmpfloat_with_epsilon (node.depth, incline (place), 1e-3);
    g_assert_cmpfloat (vec2_distance (node_slope (&node), vec2 (0.3, -0.2)), <, 1e-3);
  }
  g_assert_false (surface_sample (surface, vec2 (15, 0), &node));
}

static void
test_surface_survives_odd_points (void)
{
  const SurfacePoint points[] = { { 1, 1, 5, 1 }, { 1, 1, 5, 1 }, { 4e4, -4e4, 5, 1 }, { NAN, 0, 5, 1 } };

  for (guint count = 0; count <= G_N_ELEMENTS (points); count++) {
    g_autofree Surface *surface = surface_new (points, count, CELL);
    g_autoptr (Registration) result = registration_new (surface, surface, (Pose2){ 0 }, (Covariance2){ 9, 0, 9 });
    g_assert_cmpint (surface->rows * surface->columns, <, 100);
    g_assert_cmpint (result->verdict, ==, SUBSEA_LINK_LITTLE_OVERLAP);
  }
}

static void
test_finds_the_pose_from_afar (void)
{
  for (guint seed = 1; seed <= 8; seed++) {
    Pose2 error = { vec2_scale (vec2_from_angle (seed), seed), (seed % 3 - 1.0) * 3 * DEGREE };
    g_autoptr (Registration) result = register_return_pass (hills, error, 4, 0, seed);

    g_assert_cmpint (result->verdict, ==, SUBSEA_LINK_ACCEPTED);
    g_assert_cmpuint (result->directions, ==, 2);
    g_assert_cmpfloat (vec2_distance (result->pose.position, return_pass.position), <, 0.05);
    g_assert_cmpfloat_with_epsilon (angle_wrap (result->pose.angle - return_pass.angle), 0, 0.15 * DEGREE);
  }
}

static void
test_planes_fix_no_direction (void)
{
  for (guint seed = 1; seed <= 8; seed++) {
    g_autoptr (Registration) result =
        register_return_pass (seed % 2 ? level : incline, (Pose2){ { 1, 1 } }, 2, seed > 4 ? 1e-3 : 0, seed);
    g_assert_cmpint (result->verdict, ==, SUBSEA_LINK_ACCEPTED);
    g_assert_cmpuint (result->directions, ==, 0);
  }
}

static void
test_ridges_fix_one_direction (void)
{
  g_autoptr (Registration) result = register_return_pass (ridges, (Pose2){ { 1, 1 } }, 1, 0, 1);
  Vec2 across = vec2_from_angle (0.5);

  g_assert_cmpint (result->verdict, ==, SUBSEA_LINK_ACCEPTED);
  g_assert_cmpuint (result->directions, ==, 1);
  g_assert_cmpfloat (vec2_distance (covariance2_apply (result->seen, across), across), <, 0.01);
  g_assert_cmpfloat (fabs (vec2_dot (vec2_sub (result->pose.position, return_pass.position), across)), <, 0.03);
}

static void
test_repeating_ground_is_ambiguous (void)
{
  const Ground grounds[] = { egg_box, ridges };

  for (guint i = 0; i < G_N_ELEMENTS (grounds); i++) {
    g_autoptr (Registration) unsure = register_return_pass (grounds[i], (Pose2){ { 0.5, 0 } }, 4, 0, 1);
    g_autoptr (Registration) sure = register_return_pass (grounds[i], (Pose2){ { 0.5, 0 } }, 0.5, 0, 1);
    g_assert_cmpint (unsure->verdict, ==, SUBSEA_LINK_AMBIGUOUS);
    g_assert_cmpint (sure->verdict, ==, SUBSEA_LINK_ACCEPTED);
  }
}

static void
test_other_ground_is_refused (void)
{
  g_autofree Surface *earlier = sound (hills, (Pose2){ 0 }, NOISE, 0, 1);

  for (guint seed = 1; seed <= 8; seed++) {
    g_autofree Surface *later = sound (hills, (Pose2){ { 100.0 * seed, 70 }, seed }, NOISE, 0, seed);
    g_autoptr (Registration) result = registration_new (earlier, later, return_pass, (Covariance2){ 16, 0, 16 });
    g_assert_cmpint (result->verdict, !=, SUBSEA_LINK_ACCEPTED);
  }
}

static void
test_tie_jacobians (void)
{
  g_autoptr (Graph) graph = graph_new (NULL);
  TieData data = {
    { 4, { { { 5, -7 }, 1 }, { { 9, 24 }, -2 } }, { { 0.7, 0.3 }, { 0, 0, 0.4, 0.6 } }, { { 1, 2 }, 2 } }, { 0.01 }
  };
  Factor factor = { &factor_tie[4], .data = &data };

  for (guint i = 0; i <= 4; i++)
    factor.variables[i] =
        graph_add_vector (graph, i < 4 ? 3 : CALIBRATION_SIZE, (double[]){ i, -0.5 * i, 0.1 * i, 0.2, 0.3 });
  assert_jacobians (graph, &factor);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/surface/has-no-stripes", test_surface_has_no_stripes);
  g_test_add_func ("/surface/survives-odd-points", test_surface_survives_odd_points);
  g_test_add_func ("/registration/finds-the-pose-from-afar", test_finds_the_pose_from_afar);
  g_test_add_func ("/registration/planes-fix-no-direction", test_planes_fix_no_direction);
  g_test_add_func ("/registration/ridges-fix-one-direction", test_ridges_fix_one_direction);
  g_test_add_func ("/registration/repeating-ground-is-ambiguous", test_repeating_ground_is_ambiguous);
  g_test_add_func ("/registration/other-ground-is-refused", test_other_ground_is_refused);
  g_test_add_func ("/tie/jacobians-match-differences", test_tie_jacobians);
  return g_test_run ();
}
