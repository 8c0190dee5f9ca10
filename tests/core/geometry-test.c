/* Rotations, geodesy and poses against closed forms and published values. */
#include "angle.h"
#include "mat3.h"
#include "pose.h"
#include "random-vector.h"
#include "support.h"

static void
test_signs_of_the_angles (void)
{
  Vec3 forward = vec3 (1, 0, 0), right = vec3 (0, 1, 0);

  assert_near (quat_rotate (quat_from_euler ((Euler){ .yaw = radians (90) }), forward).y, 1, 1e-12);
  assert_near (quat_rotate (quat_from_euler ((Euler){ .pitch = radians (30) }), forward).z, -0.5, 1e-12);
  assert_near (quat_rotate (quat_from_euler ((Euler){ .roll = radians (30) }), right).z, 0.5, 1e-12);
}

static void
test_forms_of_a_rotation_agree (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < 1000; i++) {
    Vec3 turn = random_vector (random, 1.8), point = random_vector (random, 10);
    Quat rotation = quat_exp (turn);
    Vec3 turned = quat_rotate (rotation, point);

    assert_near (vec3_norm (vec3_sub (quat_log (rotation), turn)), 0, 1e-9);
    assert_near (vec3_norm (vec3_sub (mat3_apply (mat3_from_quat (rotation), point), turned)), 0, 1e-9);
    assert_near (vec3_norm (vec3_sub (quat_unrotate (quat_from_euler (quat_to_euler (rotation)), turned), point)),
                 0, 1e-7);
  }
}

static void
test_length_of_a_degree (void)
{
  /* At 45 degrees on WGS 84, a degree of latitude is 111,132 m and a degree of longitude 78,847 m. */
  GeoPoint origin = { radians (45), radians (10) }, point = { radians (45.0001), radians (10.0001) };
  LocalPlane plane = local_plane_at (origin);

  assert_near (local_plane_from_geo (&plane, point).x, 11.1132, 1e-4);
  assert_near (local_plane_from_geo (&plane, point).y, 7.8847, 1e-4);
  assert_near (geo_offset (origin, point).x, 11.1132, 1e-4);
  assert_near (geo_offset (origin, point).y, 7.8847, 1e-4);
}

static void
test_plane_round_trip (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int i = 0; i < 1000; i++) {
    Vec3 draw = random_vector (random, 1), place = random_vector (random, 200e3);
    LocalPlane plane = local_plane_at ((GeoPoint){ draw.x * G_PI / 2, i % 2 ? G_PI : draw.y * G_PI });
    GeoPoint point = local_plane_to_geo (&plane, vec2 (place.x, place.y));

    assert_near (vec2_distance (local_plane_from_geo (&plane, point), vec2 (place.x, place.y)), 0, 1e-6);
  }
}

static void
test_meridians_converge (void)
{
  LocalPlane plane = local_plane_at ((GeoPoint){ radians (60), 0 });
  double north = local_plane_north_at (&plane, (GeoPoint){ radians (60), radians (0.1) });

  assert_near (degrees (north), -0.1 * sin (radians (60)), 1e-6);
}

static void
test_pose_takes_the_short_way (void)
{
  SubseaPose from = { .longitude = radians (179), .heading = radians (350) };
  SubseaPose to = { .longitude = radians (-177), .heading = radians (20) };
  SubseaPose middle = pose_lerp (&from, &to, 0.5);

  assert_near (degrees (middle.longitude), -179, 1e-9);
  assert_near (degrees (middle.heading), 5, 1e-9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/rotation/signs-of-the-angles", test_signs_of_the_angles);
  g_test_add_func ("/rotation/its-forms-agree", test_forms_of_a_rotation_agree);
  g_test_add_func ("/geodesy/length-of-a-degree", test_length_of_a_degree);
  g_test_add_func ("/geodesy/plane-round-trip", test_plane_round_trip);
  g_test_add_func ("/geodesy/meridians-converge", test_meridians_converge);
  g_test_add_func ("/pose/takes-the-short-way", test_pose_takes_the_short_way);
  return g_test_run ();
}
