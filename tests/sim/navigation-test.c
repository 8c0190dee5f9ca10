/* The simulated path and navigation sensors, against closed forms and an integration in Earth-centred axes. */
#include "angle.h"
#include "scalar.h"
#include "short-survey.h"
#include "sim-sensors.h"
#include "support.h"

/* No sensor is at the reference point or square with the body. */
static Vehicle *
awkward_vehicle (void)
{
  Vehicle *vehicle = vehicle_new (NULL, NULL, NULL);
  vehicle->imu.mount = (Mount){ { 0.8, -0.3, 0.2 }, quat_from_euler ((Euler){ 3, 0.2, 1 }) };
  vehicle->dvl.mount = (Mount){ { -0.9, 0.1, 0.3 }, quat_from_euler ((Euler){ 0.1, 0, 45 * DEGREE }) };
  vehicle->attitude.mount.body_from_sensor = quat_from_euler ((Euler){ 0, 0, 90 * DEGREE });
  vehicle->depth.mount.position = vec3 (1.2, 0.2, -0.1);
  vehicle->gnss.mount.position = vehicle->usbl.mount.position = vec3 (-1, 0.5, -0.4);
  return vehicle;
}

static gint64
at (double seconds)
{
  return SIM_START_TIME + llround (seconds * SUBSEA_SECOND);
}

/* A sensor's place and axes in the Earth's own, from the true pose alone. */
typedef struct {
  Vec3 place;
  Quat earth_from_sensor;
} Placement;

static Quat
earth_from_world (const SubseaPose *pose)
{
  return quat_from_euler ((Euler){ 0, -pose->latitude - G_PI_2, pose->longitude });
}

static Placement
place_sensor (const SimSurvey *survey, const Mount *mount, double seconds)
{
  SubseaPose pose = sim_survey_pose (survey, at (seconds));
  LocalPlane here = local_plane_at (pose_position (&pose));
  Quat earth_from_body = quat_multiply (earth_from_world (&pose), pose_world_from_body (&pose));
  Vec3 reference = vec3_sub (here.centre, vec3_scale (here.up, pose.depth));

  return (Placement){ vec3_add (reference, quat_rotate (earth_from_body, mount->position)),
                      quat_multiply (earth_from_body, mount->body_from_sensor) };
}

static Vec3
sensor_velocity (const SimSurvey *survey, const Mount *mount, double seconds)
{
  const double step = 0.002;
  Vec3 moved = vec3_sub (place_sensor (survey, mount, seconds + step).place,
                         place_sensor (survey, mount, seconds - step).place);
  return vec3_scale (moved, 1 / (2 * step));
}

/* By the series of the 1980 international gravity formula, and not by the simulator's closed form. */
static Vec3
gravity_at (const SubseaPose *pose)
{
  double size =
      9.780327 * (1 + 0.0053024 * square (sin (pose->latitude)) - 5.8e-6 * square (sin (2 * pose->latitude)));
  return quat_rotate (earth_from_world (pose), vec3 (0, 0, size + 3.086e-6 * pose->depth));
}

/* Returns how far from the truth the IMU alone ends. Without the Coriolis term that would be about 0.3 m. */
static double
integrate_imu (const SimSurvey *survey)
{
  const Vec3 earth_rate = { 0, 0, 7.292115e-5 };
  const Mount *mount = &survey->vehicle.imu.mount;
  double step = 2 / survey->options.imu_rate, seconds = step;
  Placement imu = place_sensor (survey, mount, seconds);
  Vec3 velocity = sensor_velocity (survey, mount, seconds);
  SimErrors errors = survey->errors;

  /* The midpoint rule, on every second reading. */
  for (guint64 index = 3; at (seconds + step) < survey->end_time; index += 2) {
    SubseaImu reading = sim_read_imu (survey, index, &errors);
    SubseaPose pose = sim_survey_pose (survey, reading.header.time);
    Quat half_turn = quat_exp (vec3_scale (vec3_load (reading.rate), step / 2));
    Quat earth_turn = quat_exp (vec3_scale (earth_rate, -step / 2));
    Quat midway = quat_multiply (earth_turn, quat_multiply (imu.earth_from_sensor, half_turn));

    Vec3 acceleration = vec3_add (quat_rotate (midway, vec3_load (reading.specific_force)), gravity_at (&pose));
    Vec3 change = vec3_scale (vec3_sub (acceleration, vec3_scale (vec3_cross (earth_rate, velocity), 2)), step);
    imu.place = vec3_add (imu.place, vec3_scale (vec3_add (velocity, vec3_scale (change, 0.5)), step));
    imu.earth_from_sensor = quat_multiply (earth_turn, quat_multiply (midway, half_turn));
    velocity = vec3_add (velocity, change);
    seconds += step;
  }
  return vec3_norm (vec3_sub (imu.place, place_sensor (survey, mount, seconds).place));
}

static void
test_imu_integrates_to_the_path (void)
{
  const GeoPoint starts_deg[] = { { 63, 10 }, { -35, 179.9999 }, { 0, 0 }, { 89.99, -60 } };
  g_autoptr (Vehicle) vehicle = awkward_vehicle ();

  for (guint i = 0; i < G_N_ELEMENTS (starts_deg); i++) {
    SimOptions options = short_survey ();
    options.start = (GeoPoint){ radians (starts_deg[i].latitude), radians (starts_deg[i].longitude) };
    options.error_scale = 0;
    options.imu_rate = 400;
    options.roll = options.pitch = 10 * DEGREE;
    options.current = 0.4;
    options.rest = i % 2 * 3;
    g_autoptr (SimSurvey) survey = sim_survey_new (&options, vehicle, NULL);

    double miss = integrate_imu (survey);
    g_test_message ("missed by %.4f m", miss);
    g_assert_cmpfloat (miss, <, 0.01);
  }
}

static void
test_perfect_sensors_read_the_motion_at_their_mounts (void)
{
  g_autoptr (Vehicle) vehicle = awkward_vehicle ();
  SimOptions options = short_survey ();
  options.error_scale = 0;
  options.roll = options.pitch = 10 * DEGREE;
  options.water_depth = 3000;
  options.fixes = SIM_FIXES_GNSS;
  g_autoptr (SimSurvey) survey = sim_survey_new (&options, vehicle, NULL);

  for (guint second = 1; at (second + 1) < survey->end_time; second++) {
    SubseaPose pose = sim_survey_pose (survey, at (second));
    Quat world_from_body = pose_world_from_body (&pose);

    Vec3 velocity = quat_unrotate (place_sensor (survey, &vehicle->dvl.mount, second).earth_from_sensor,
                                   sensor_velocity (survey, &vehicle->dvl.mount, second));
    SubseaDvl dvl = sim_read_dvl (survey, 5 * second);
    assert_near (vec3_norm (vec3_sub (vec3_load (dvl.velocity), velocity)), 0, 2e-5);
    assert_near (dvl.altitude, options.altitude - 0.3, options.heave + 0.2);

    assert_near (sim_read_depth (survey, 10 * second).depth,
                 pose.depth + quat_rotate (world_from_body, vehicle->depth.mount.position).z, 1e-9);

    /* This compass faces starboard, so the vehicle's roll tips its nose down. */
    SubseaAttitude attitude = sim_read_attitude (survey, 10 * second);
    assert_near (sin (attitude.pitch), -sin (pose.roll) * cos (pose.pitch), 1e-9);
    assert_near (angle_wrap (attitude.heading - pose.heading), 90 * DEGREE, 2 * DEGREE);

    SubseaFix fix;
    g_assert_true (sim_read_fix (survey, second, &fix));
    Vec3 arm = quat_rotate (world_from_body, vehicle->gnss.mount.position);
    Vec2 offset = geo_offset (pose_position (&pose), (GeoPoint){ fix.latitude, fix.longitude });
    assert_near (vec2_distance (offset, vec2 (arm.x, arm.y)), 0, 1e-4);
  }
}

static void
test_lines_lie_where_they_were_asked_for (void)
{
  const double spacings[] = { 0, 7, 20, 45 }; /* below, at and above the turning circle's width */

  for (guint i = 0; i < 4 * G_N_ELEMENTS (spacings); i++) {
    SimOptions options = sim_options_default;
    options.line_spacing = spacings[i % 4];
    options.lines = 1 + i / 4;
    options.heading = i;
    g_autoptr (SimSurvey) survey = sim_survey_new (&options, NULL, NULL);
    assert_near (vec2_norm (sim_survey_state (survey, at (0)).place), 0, 1e-9);

    SimState state = { 0 };
    for (gint64 time = at (0); time < survey->end_time; time += SUBSEA_SECOND) {
      state = sim_survey_state (survey, time);
      Vec2 local = vec2_rotate (state.place, -options.heading);
      assert_near (hypot (state.velocity.x, state.velocity.y), options.speed, 0.01);
      assert_near (sim_survey_altitude (survey, time), options.altitude, options.heave + 0.01);

      if (state.line == options.lines)
        assert_near (local.x, options.line_length / 2, 1e-3);
      else if (state.line == round (state.line))
        assert_near (local.y, state.line * options.line_spacing, 1e-3);
    }
    assert_near (state.line, options.lines, 0);
  }
}

static void
test_a_current_makes_the_vehicle_crab (void)
{
  SimOptions options = short_survey ();
  options.current = 0.5;
  options.yaw = 0;
  g_autoptr (SimSurvey) survey = sim_survey_new (&options, NULL, NULL);

  SimState state = sim_survey_state (survey, at (5));
  assert_near (atan2 (state.velocity.y, state.velocity.x), options.heading, 1e-9);
  assert_near (state.angles.yaw, options.heading - atan (0.5 / options.speed), 1e-9);
}

static void
test_at_rest_the_imu_feels_only_the_earth (void)
{
  SimOptions options = short_survey ();
  options.rest = 10;
  options.error_scale = 0;
  options.heading = 0;
  options.start.latitude = 45 * DEGREE;
  options.water_depth = options.altitude + 1;
  g_autoptr (SimSurvey) survey = sim_survey_new (&options, NULL, NULL);
  SimErrors errors = survey->errors;

  for (guint index = 0; index <= 1000; index += 50) {
    SubseaImu imu = sim_read_imu (survey, index, &errors);
    assert_near (vec3_norm (vec3_sub (vec3_load (imu.specific_force), vec3 (0, 0, -9.80620))), 0, 1e-5);
    assert_near (vec3_norm (vec3_sub (vec3_load (imu.rate), vec3 (5.15630e-5, 0, -5.15630e-5))), 0, 1e-9);
  }
}

typedef struct {
  double squares;
  guint count;
} Spread;

static void
spread_add (Spread *spread, double value)
{
  spread->squares += square (value);
  spread->count++;
}

/* Within four standard errors. */
#define assert_spread(spread, sigma)                                                                               \
  assert_near (sqrt ((spread).squares / (spread).count) / (sigma), 1, 4 / sqrt (2.0 * (spread).count))

static void
test_white_noise_has_the_set_size (void)
{
  SimOptions options = short_survey ();
  options.lines = 0;
  options.rest = 4000;
  options.fixes = SIM_FIXES_GNSS;
  g_autoptr (Vehicle) vehicle = vehicle_new ("[dvl]\nwander=0\n[gnss]\nwander=0\n", "steady", NULL);
  g_autoptr (SimSurvey) survey = sim_survey_new (&options, vehicle, NULL);
  SubseaPose pose = sim_survey_pose (survey, at (0));
  Spread accel = { 0 }, gyro = { 0 }, accel_walk = { 0 }, gyro_walk = { 0 };
  Spread dvl = { 0 }, depth = { 0 }, tilt = { 0 }, heading = { 0 }, gnss = { 0 };

  for (guint i = 0; i < 4000; i++) {
    SimErrors errors = { 0 };
    SubseaImu imu = sim_read_imu (survey, i, &errors);
    spread_add (&accel, imu.specific_force[i % 2]);
    spread_add (&gyro, imu.rate[i % 3]);
    spread_add (&accel_walk, errors.accel_bias.x);
    spread_add (&gyro_walk, errors.gyro_bias.z);
    spread_add (&dvl, sim_read_dvl (survey, i).velocity[i % 3]);
    spread_add (&depth, sim_read_depth (survey, i).depth - pose.depth);

    SubseaAttitude attitude = sim_read_attitude (survey, i);
    spread_add (&tilt, i % 2 ? attitude.roll : attitude.pitch);
    spread_add (&heading,
                attitude.heading - pose.heading - sim_survey_compass_error (survey, attitude.header.time));

    SubseaFix fix;
    g_assert_true (sim_read_fix (survey, i, &fix));
    spread_add (&gnss, geo_offset (pose_position (&pose), (GeoPoint){ fix.latitude, fix.longitude }).y);
  }

  assert_spread (accel, vehicle->imu.accel_noise * 10);
  assert_spread (gyro, vehicle->imu.gyro_noise * 10);
  assert_spread (accel_walk, vehicle->imu.accel_bias_walk / 10);
  assert_spread (gyro_walk, vehicle->imu.gyro_bias_walk / 10);
  assert_spread (dvl, vehicle->dvl.sigma);
  assert_spread (depth, vehicle->depth.sigma);
  assert_spread (tilt, vehicle->attitude.tilt_sigma);
  assert_spread (heading, vehicle->attitude.heading_sigma);
  assert_spread (gnss, vehicle->gnss.sigma);
}

static void
test_lasting_errors_have_the_set_size_over_many_seeds (void)
{
  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, NULL, NULL);
  SimOptions options = short_survey ();
  options.lines = 0;
  options.rest = vehicle->attitude.heading_bias_time = 10;
  options.scene = SIM_SCENE_EMPTY;
  Spread compass = { 0 }, change = { 0 }, scale = { 0 }, accel = { 0 }, gyro = { 0 };

  for (options.seed = 0; options.seed < 1500; options.seed++) {
    options.heading = options.seed;
    g_autoptr (SimSurvey) survey = sim_survey_new (&options, vehicle, NULL);
    spread_add (&compass, sim_survey_compass_error (survey, at (0)));
    spread_add (&change, sim_survey_compass_error (survey, at (10)) - sim_survey_compass_error (survey, at (0)));
    spread_add (&scale, survey->errors.dvl_scale);
    spread_add (&accel, survey->errors.accel_bias.y);
    spread_add (&gyro, survey->errors.gyro_bias.z);
  }

  double sigma = vehicle->attitude.heading_bias_sigma;
  assert_spread (compass, sigma);
  assert_spread (change, sigma * sqrt (2 * options.compass_slow_share * (1 - exp (-1))));
  assert_spread (scale, vehicle->dvl.scale_sigma);
  assert_spread (accel, vehicle->imu.accel_bias_sigma);
  assert_spread (gyro, vehicle->imu.gyro_bias_sigma);
}

/* Within a second too, where the compass's drift is filled in. */
static void
test_slow_errors_change_as_gauss_markov_processes (void)
{
  SimOptions options = short_survey ();
  options.lines = 0;
  options.rest = 4000;
  options.fixes = SIM_FIXES_USBL;
  g_autoptr (Vehicle) vehicle =
      vehicle_new ("[dvl]\nsigma=0.001\nwander=100\n[usbl]\nsigma=0.01\nwander=100\n", "wandering", NULL);
  g_autoptr (SimSurvey) survey = sim_survey_new (&options, vehicle, NULL);
  Spread compass = { 0 }, dvl = { 0 }, usbl = { 0 };

  for (guint i = 0; i < 3999; i++) {
    spread_add (&compass, sim_survey_compass_error (survey, at (0.1 * (i + 1))) -
                              sim_survey_compass_error (survey, at (0.1 * i)));
    spread_add (&dvl, sim_read_dvl (survey, i + 1).velocity[i % 2] - sim_read_dvl (survey, i).velocity[i % 2]);

    SubseaFix from, to;
    g_assert_true (sim_read_fix (survey, i, &from) && sim_read_fix (survey, i + 1, &to));
    Vec2 step = geo_offset ((GeoPoint){ from.latitude, from.longitude }, (GeoPoint){ to.latitude, to.longitude });
    spread_add (&usbl, i % 2 ? step.x : step.y);
  }

  assert_spread (compass, vehicle->attitude.heading_bias_sigma * sqrt (2 * options.compass_slow_share * 0.1 / 120));
  assert_spread (dvl, 0.1 * sqrt (2 * 0.2 / 20));
  assert_spread (usbl, 1 * sqrt (2 * 1.0 / 60));
}

static void
test_faults_come_when_and_as_often_as_asked (void)
{
  SimOptions options = short_survey ();
  options.lines = 0;
  options.rest = 1000;
  options.dvl_rate = 1;
  options.dvl_loss_duration = 10;
  options.dvl_outliers = options.usbl_outliers = 0.2;
  options.fixes = SIM_FIXES_USBL;
  g_autoptr (SimSurvey) survey = sim_survey_new (&options, NULL, NULL);
  guint wild_speeds = 0, wild_fixes = 0;

  for (guint i = 0; i < 1000; i++) {
    SubseaDvl dvl = sim_read_dvl (survey, i);
    g_assert_cmpint (isnan (dvl.velocity[0]) != 0, ==, i >= 60 && i < 70);
    wild_speeds += vec3_norm (vec3_load (dvl.velocity)) > 0.12;

    SubseaFix fix;
    g_assert_true (sim_read_fix (survey, i, &fix));
    wild_fixes += geo_distance (options.start, (GeoPoint){ fix.latitude, fix.longitude }) > 10;
  }
  assert_near (wild_speeds, 200, 45);
  assert_near (wild_fixes, 200, 45);
}

static void
test_dead_reckoning_follows_the_compass_and_the_dvl (void)
{
  SimOptions options = sim_options_default;
  options.attitude_rate = options.dvl_rate;
  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, NULL, NULL);
  vehicle->attitude.heading_sigma = vehicle->attitude.tilt_sigma = 0;
  g_autoptr (SimSurvey) survey = sim_survey_new (&options, vehicle, NULL);
  SimReckoning reckoning = { 0 };
  Vec3 place = { 0 }, last = { 0 };
  double drift = 0;

  for (guint i = 0; sim_reading_time (i, 5) < survey->end_time; i++) {
    SubseaAttitude attitude = sim_read_attitude (survey, i);
    SubseaDvl dvl = sim_read_dvl (survey, i);
    Quat turn = quat_from_euler ((Euler){ attitude.roll, attitude.pitch, attitude.heading });
    Vec3 velocity = quat_rotate (turn, vec3_load (dvl.velocity));
    place = vec3_add (place, vec3_scale (vec3_add (last, velocity), i ? 0.1 : 0));
    last = velocity;

    SubseaPose pose = sim_read_pose (survey, dvl.header.time, &reckoning);
    Vec2 told = local_plane_from_geo (&survey->plane, pose_position (&pose));
    assert_near (vec2_distance (told, vec2 (place.x, place.y)), 0, 0.06);
    assert_near (angle_wrap (pose.heading - attitude.heading), 0, 1e-5);
    drift = fmax (drift, vec2_distance (told, sim_survey_state (survey, dvl.header.time).place));
  }
  g_assert_cmpfloat (drift, >, 2);
}

static void
test_a_towed_pose_is_the_ships_once_a_second (void)
{
  SimOptions options = short_survey ();
  options.ping_pose = SIM_POSE_TOWED;
  options.yaw = 0;
  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, NULL, NULL);
  vehicle->gnss.sigma = 0;
  g_autoptr (SimSurvey) survey = sim_survey_new (&options, vehicle, NULL);

  SubseaPose pose = sim_read_pose (survey, at (5.9), NULL);
  Vec2 ship = sim_options_place (&options, 5 * options.speed + options.layback, 0);
  assert_near (vec2_distance (local_plane_from_geo (&survey->plane, pose_position (&pose)), ship), 0, 1e-6);

  for (guint line = 0; line < 2; line++) {
    gint64 time = line ? survey->end_time : at (5);
    double error = sim_read_pose (survey, time, NULL).heading - sim_survey_pose (survey, time).heading;
    assert_near (angle_wrap (error), sim_tow_heading_error (survey, line), 1e-4);
  }
  g_assert_cmpfloat (sim_tow_heading_error (survey, 0), !=, sim_tow_heading_error (survey, 1));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/imu-integrates-to-the-path", test_imu_integrates_to_the_path);
  g_test_add_func ("/sim/perfect-sensors-read-the-motion-at-their-mounts",
                   test_perfect_sensors_read_the_motion_at_their_mounts);
  g_test_add_func ("/sim/lines-lie-where-they-were-asked-for", test_lines_lie_where_they_were_asked_for);
  g_test_add_func ("/sim/a-current-makes-the-vehicle-crab", test_a_current_makes_the_vehicle_crab);
  g_test_add_func ("/sim/at-rest-the-imu-feels-only-the-earth", test_at_rest_the_imu_feels_only_the_earth);
  g_test_add_func ("/sim/white-noise-has-the-set-size", test_white_noise_has_the_set_size);
  g_test_add_func ("/sim/lasting-errors-have-the-set-size-over-many-seeds",
                   test_lasting_errors_have_the_set_size_over_many_seeds);
  g_test_add_func ("/sim/slow-errors-change-as-gauss-markov-processes",
                   test_slow_errors_change_as_gauss_markov_processes);
  g_test_add_func ("/sim/faults-come-when-and-as-often-as-asked", test_faults_come_when_and_as_often_as_asked);
  g_test_add_func ("/sim/dead-reckoning-follows-the-compass-and-the-dvl",
                   test_dead_reckoning_follows_the_compass_and_the_dvl);
  g_test_add_func ("/sim/a-towed-pose-is-the-ships-once-a-second", test_a_towed_pose_is_the_ships_once_a_second);
  return g_test_run ();
}
