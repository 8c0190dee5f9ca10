/* The net's plane, the motion between two pictures, and the factors. */
#include "cholesky.h"
#include "jacobian-check.h"
#include "scalar.h"
#include "sim-random.h"
#include "support.h"
#include "two-view.h"
#include "visual-factors.h"

#define START (1000 * SUBSEA_SECOND)
#define DISTANCE 2.0
#define PIXEL (1 / 400.)

#define VEHICLE                                                                                                    \
  "[dvl]\nposition=-0.4;0;0.1\nrotation-deg=0;90;0\nbeam-angle-deg=25\nbeam-azimuth-deg=45;135;225;315"

/* How far north the net is, at a place east and down. */
typedef double (*Shape) (double east, double down);

static double
flat_wall (double east, double down)
{
  return DISTANCE + 0.1 * east;
}

static double
round_wall (double east, double down)
{
  return DISTANCE - square (east) / (2 * 15);
}

static double
corner (double east, double down)
{
  return DISTANCE + 0.5 - fabs (east);
}

static double
wall_and_cone (double east, double down)
{
  return DISTANCE - 0.8 * fmax (down, 0);
}

static Vec3
cast (Shape shape, Pose3 from, Vec3 ray)
{
  double near = 0, far = 10;

  for (int step = 0; step < 30; step++) {
    Vec3 point = pose3_apply (from, vec3_scale (ray, (near + far) / 2));
    *(point.x < shape (point.y, point.z) ? &near : &far) = (near + far) / 2;
  }
  return pose3_apply (from, vec3_scale (ray, near));
}

/* It faces north and moves east, past zero at 5 s, while it rolls and yaws. */
static Pose3
vehicle_at (double seconds)
{
  return (Pose3){ vec3 (0, 0.3 * (seconds - 5), 0),
                  quat_from_euler (
                      (Euler){ 0.06 * sin (seconds), 0.05 * cos (0.8 * seconds), 0.08 * sin (0.7 * seconds) }) };
}

static Trail *
trail_of_ten_seconds (void)
{
  g_autoptr (Vehicle) vehicle = vehicle_new (VEHICLE, "", NULL);
  Trail *trail = trail_new (vehicle);
  LocalPlane plane = local_plane_at ((GeoPoint){ 1, 0 });

  for (int tenth = 0; tenth <= 100; tenth++) {
    Euler angles = quat_to_euler (vehicle_at (tenth / 10.).rotation);
    GeoPoint place = local_plane_to_geo (&plane, vec2 (0, 0.03 * tenth));
    SubseaTrackPoint point = { RECORD_HEADER (SubseaTrackPoint, SUBSEA_KIND_POSE, 0),
                               START + tenth * SUBSEA_SECOND / 10,
                               { place.latitude, place.longitude, 0, angles.roll, angles.pitch, angles.yaw },
                               { 0, 0.3, 0 } };
    trail_add (trail, &point.header);
  }
  return trail;
}

/* The plane at 5 s, as seen from a level frame at the vehicle. */
static NetPlane
sound (Shape shape, double noise, double fish_share)
{
  g_autoptr (Trail) trail = trail_of_ten_seconds ();
  g_autoptr (Net) net = net_new (trail);
  SimRandom random = { 1 };

  for (int fifth = 0; fifth <= 50; fifth++) {
    SubseaDvl dvl = { RECORD_HEADER (SubseaDvl, SUBSEA_KIND_DVL, START + fifth * SUBSEA_SECOND / 5) };
    Pose3 head = pose3_compose (vehicle_at (fifth / 5.), (Pose3){ vec3 (-0.4, 0, 0.1), QUAT_IDENTITY });

    /* Pitched up by 90°, the DVL's x axis points up. */
    for (int beam = 0; beam < 4; beam++) {
      Vec2 aside = vec2_scale (vec2_from_angle ((45 + 90 * beam) * DEGREE), sin (25 * DEGREE));
      Vec3 echo = cast (shape, head, vec3 (cos (25 * DEGREE), aside.y, -aside.x));
      dvl.beam_range[beam] = vec3_norm (vec3_sub (echo, head.position)) + sim_random_normal (&random, noise);
      if (sim_random_chance (&random, fish_share))
        dvl.beam_range[beam] *= sim_random_range (&random, 0.3, 0.8);
    }
    net_add (net, &dvl.header);
  }

  gint64 middle = START + 5 * SUBSEA_SECOND;
  const NetPlane *plane = net_plane_at (net, middle);
  g_assert_nonnull (plane);
  g_assert_null (net_plane_at (net, START + 11 * SUBSEA_SECOND));
  return net_plane_seen_from (plane, (Pose3){ trail_plain_pose3 (trail, middle).position, QUAT_IDENTITY });
}

static void
test_plane_ignores_fish (void)
{
  NetPlane plane = sound (flat_wall, 0.02, 0.25);

  assert_near (net_plane_distance (&plane), DISTANCE / hypot (1, 0.1), 0.01);
  assert_near (plane.normal.y / plane.normal.x, -0.1, 0.015);
  assert_near (plane.normal.z, 0, 0.015);
  g_assert_true (plane.is_flat);
}

static void
test_noise_is_no_bend (void)
{
  g_assert_true (sound (round_wall, 0.08, 0).is_flat);
  g_assert_false (sound (corner, 0.02, 0).is_flat);
}

/* The chord through a DVL's four echoes, as @camera sees it. */
static NetPlane
chord (Shape shape, Pose3 camera)
{
  Vec3 corners[4], sum = { 0 };
  for (int i = 0; i < 4; i++) {
    corners[i] = cast (shape, camera, vec3 (1, i % 2 ? 0.35 : -0.35, i / 2 ? 0.35 : -0.35));
    corners[i] = pose3_apply (pose3_inverse (camera), corners[i]);
    sum = vec3_add (sum, corners[i]);
  }

  Vec3 across = vec3_sub (corners[1], corners[0]), normal = vec3_cross (across, vec3_sub (corners[2], corners[0]));
  NetPlane plane = { vec3_scale (sum, 0.25), vec3_scale (normal, 1 / vec3_norm (normal)),
                     vec3_scale (across, 1 / vec3_norm (across)), .spread = { 0.5, 0.5 }, .is_flat = TRUE };
  plane.down = vec3_cross (plane.normal, plane.across);
  return plane;
}

/* Features lie within @height of the middle of the first picture, in slopes, and one in five is matched wrongly. */
static TwoViewVerdict
measure (Shape shape, Pose3 motion, double height, guint seed, TwoView *view)
{
  Pose3 first = { .rotation = QUAT_IDENTITY };
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (Match));
  SimRandom random = { seed };

  for (int i = 0; i < 60; i++) {
    Match match = { vec2 (sim_random_range (&random, -0.5, 0.8), sim_random_range (&random, -height, height)) };
    Vec3 seen = pose3_apply (pose3_inverse (motion), cast (shape, first, ray_from_slopes (match.a)));
    Vec3 noise = sim_random_vec3 (&random, i % 5 ? 0.5 * PIXEL : 80 * PIXEL);

    match.b = vec2_add (slopes_from_ray (seen), vec2 (noise.x, noise.y));
    g_array_append_val (matches, match);
  }
  return two_view_measure (matches, (NetPlane[]){ chord (shape, first), chord (shape, motion) }, view);
}

static void
test_motion_is_within_its_covariance (void)
{
  const int trials = 30;
  double sum = 0;

  for (int seed = 1; seed <= trials; seed++) {
    SimRandom random = { 100 + seed };
    Pose3 motion = { vec3_add (vec3 (0, 0.4, 0.2), sim_random_vec3 (&random, 0.15)),
                     quat_exp (sim_random_vec3 (&random, 3 * DEGREE)) };
    TwoView view;
    g_assert_cmpint (measure (round_wall, motion, 0.45, seed, &view), ==, TWO_VIEW_MEASURED);

    Pose3 miss = pose3_between (view.motion, motion);
    double error[6], weighted[6];
    vec3_store (miss.position, error);
    vec3_store (quat_log (miss.rotation), error + 3);
    memcpy (weighted, error, sizeof error);
    g_assert_cmpfloat (vec3_norm (miss.position), <, 0.04);

    /* The solve succeeds only if the covariance has full rank. */
    g_assert_true (cholesky_solve (view.covariance, weighted, 6));
    for (int i = 0; i < 6; i++)
      sum += error[i] * weighted[i];
  }

  /* It would be 6 if the plane had all the error that is allowed for. */
  assert_near (sum / trials, 5, 2.5);
}

static void
test_a_rope_or_a_bend_is_refused (void)
{
  Pose3 motion = { vec3 (0, 0.5, 0.6), QUAT_IDENTITY };
  TwoView view;

  for (guint seed = 1; seed <= 5; seed++) {
    g_assert_cmpint (measure (flat_wall, motion, 0.015, seed, &view), ==, TWO_VIEW_IN_LINE);
    g_assert_cmpint (measure (corner, motion, 0.45, seed, &view), !=, TWO_VIEW_MEASURED);
    g_assert_cmpint (measure (wall_and_cone, motion, 0.45, seed, &view), !=, TWO_VIEW_MEASURED);
  }
}

static Pose3
random_pose (SimRandom *random)
{
  Vec3 position = sim_random_vec3 (random, 1);
  return (Pose3){ position, quat_exp (sim_random_vec3 (random, 0.3)) };
}

static guint
add_random_node (Graph *graph, SimRandom *random)
{
  double values[7];
  pose3_store (random_pose (random), values);
  return graph_add_pose3 (graph, values);
}

static void
test_jacobians (void)
{
  g_autoptr (Trail) trail = trail_of_ten_seconds ();
  g_autoptr (Graph) graph = graph_new (NULL);
  SimRandom random = { 5 };
  guint a = add_random_node (graph, &random), b = add_random_node (graph, &random);
  guint scale = graph_add_vector (graph, 1, (double[]){ 0.02 });
  guint wander = graph_add_vector (graph, 3, (double[]){ 0.01, -0.02, 0.03 });
  guint camera = graph_add_vector (graph, CAMERA_SIZE, (double[]){ 0.35, 0.01 });

  assert_jacobians (graph, &(Factor){ &factor_leg, { a, b, scale, wander }, &(Leg){ random_pose (&random), 1.1 } });
  assert_jacobians (graph, &(Factor){ &factor_node_fix, { a }, &(NodeFix){ { 0.3, -0.2, 0.5 }, { 1, 2 } } });

  gint64 early = START + 2 * SUBSEA_SECOND, late = START + 7 * SUBSEA_SECOND;
  PicturePair pair = { trail,
                       random_pose (&random),
                       { early, late },
                       { trail_plain_pose3 (trail, early), trail_plain_pose3 (trail, late) } };
  pair.motion = random_pose (&random);

  /* Times are whole nanoseconds, which limits the numeric derivative by the clock. */
  g_assert_cmpfloat (jacobian_error (graph, &(Factor){ &factor_picture_pair, { a, b, camera }, &pair }), <, 1e-4);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/net/the-plane-ignores-fish", test_plane_ignores_fish);
  g_test_add_func ("/net/noise-is-no-bend", test_noise_is_no_bend);
  g_test_add_func ("/two-view/motion-is-within-its-covariance", test_motion_is_within_its_covariance);
  g_test_add_func ("/two-view/a-rope-or-a-bend-is-refused", test_a_rope_or_a_bend_is_refused);
  g_test_add_func ("/visual-factors/jacobians", test_jacobians);
  return g_test_run ();
}
