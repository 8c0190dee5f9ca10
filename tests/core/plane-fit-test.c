/* The plane through points, against closed forms. */
#include "plane-fit.h"
#include "support.h"

/* The corners of a square, 0.1 above and below z = 7 + 2 x - 3 y in turn, with their places less @origin. */
static PlaneSums
twisted_square (Vec2 origin)
{
  PlaneSums sums = { 0 };

  for (int x = -1; x <= 1; x += 2)
    for (int y = -1; y <= 1; y += 2)
      plane_sums_add_point (&sums, vec3 (x - origin.x, y - origin.y, 7 + 2 * x - 3 * y + 0.1 * x * y), 0.5);
  return sums;
}

static void
test_finds_the_plane_from_any_origin (void)
{
  PlaneSums sums = twisted_square (vec2 (0, 0));
  PlaneSums moved = plane_sums_move (twisted_square (vec2 (4, -9)), vec2 (4, -9));
  plane_sums_add (&sums, &moved, 3);

  PlaneFit fit = plane_fit_from_sums (&sums);
  Vec2 slope = plane_fit_slope (&fit, 0);
  assert_near (sums.weight, 8, 0);
  assert_near (vec2_distance (slope, vec2 (2, -3)), 0, 1e-12);
  assert_near (plane_fit_height_at (&fit, slope, vec2 (5, 1)), 14, 1e-12);
  assert_near (plane_fit_misfit (&fit, slope), 0.01, 1e-12);
}

static void
test_damping_levels_a_line (void)
{
  PlaneSums sums = { 0 };
  plane_sums_add_point (&sums, vec3 (-1, 5, 0), 1);
  plane_sums_add_point (&sums, vec3 (1, 5, 4), 1);

  PlaneFit fit = plane_fit_from_sums (&sums);
  assert_near (vec2_distance (plane_fit_slope (&fit, 1), vec2 (1, 0)), 0, 1e-12);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/plane-fit/finds-the-plane-from-any-origin", test_finds_the_plane_from_any_origin);
  g_test_add_func ("/plane-fit/damping-levels-a-line", test_damping_levels_a_line);
  return g_test_run ();
}
