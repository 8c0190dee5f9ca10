/* Texture ties against the truth, on painted seabeds. */
#include "painted-seabeds.h"
#include "ping.h"
#include "support.h"
#include "texture-trial.h"

#define RANGE 32.0
#define SAMPLES 256
#define STEP 0.2 /* metres between pings, at a metre a second */
#define PASS_LENGTH 66.0

typedef struct {
  Vec2 start;
  double heading;
  Vec2 drift;           /* of the believed track */
  double compass_error; /* of its heading */
} Pass;

static const Pass outward = { { 0, 0 }, 0 };
static const Pass back = { { PASS_LENGTH, 36 }, G_PI, .drift = { 4, -6 } };

static void
listen (Trial *trial, Seabed seabed, const Pass *pass, double travel, SubseaPing *ping)
{
  Vec2 place = vec2_add (pass->start, vec2_scale (vec2_from_angle (pass->heading), travel));

  FOR_EACH_SIDE (side) {
    Look look = { .direction = vec2_from_angle (pass->heading + (side == SUBSEA_PORT ? -G_PI_2 : G_PI_2)),
                  .travel = travel };
    for (int i = 0; i < SAMPLES; i++) {
      look.range = (i + 0.5) * RANGE / SAMPLES;
      look.place = vec2_add (place, vec2_scale (look.direction, look.range));
      subsea_ping_samples (ping, side)[i] = seabed (&look) * g_rand_double_range (trial->random, 0.5, 1.5);
    }
  }

  ping->pose.heading = pass->heading;
  pose_set_position (&ping->pose, local_plane_to_geo (&trial->plane, place));
  track_append (trial->truth, ping->header.time, &ping->pose);

  ping->pose.heading += pass->compass_error;
  pose_set_position (&ping->pose, local_plane_to_geo (&trial->plane, vec2_add (place, pass->drift)));
  track_append (trial->believed, ping->header.time, &ping->pose);
}

static void
swim (Trial *trial, Seabed seabed, Pass pass)
{
  g_auto (RecordSlot) slot = { 0 };
  SubseaSwath swath = { .count = SAMPLES, .spacing = RANGE / SAMPLES };
  SubseaPing *ping = ping_build (&slot, &(SubseaPing){ .altitude = 4, .swath = { swath, swath } });

  for (int i = 0; i * STEP < PASS_LENGTH; i++) {
    ping->header.time = llround (trial->truth->poses->len * STEP * SUBSEA_SECOND);
    listen (trial, seabed, &pass, i * STEP, ping);
    texture_add_ping (trial->texture, ping);
  }
}

static Trial *
survey (Seabed seabed, Pass second, guint seed)
{
  Trial *trial = trial_new (seed);
  swim (trial, seabed, outward);
  swim (trial, seabed, second);
  return trial;
}

static void
assert_all_one_way (const Trial *trial, double direction)
{
  for (guint i = 0; i < trial->ties->len; i++) {
    const TextureTie *tie = &g_array_index (trial->ties, TextureTie, i);
    g_assert_true (is_one_way (tie));
    assert_near (sin (covariance2_ellipse (tie->covariance).orientation - direction), 0, 0.1);
  }
}

static void
test_finds_the_drift_from_any_direction (void)
{
  const Pass passes[] = {
    back,
    { { 0, 12 }, 0, .drift = { -9, 3 } },
    { { 30, -33 }, G_PI_2, .drift = { 7, 7 } },
    { { 60, 50 }, -2.4, .drift = { 0.2, -11 } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (passes); i++) {
    g_autoptr (Trial) trial = survey (mottled, passes[i], i);
    match (trial);
    check_ties (trial, 2, 0.15);
  }
}

static void
test_bears_a_compass_error (void)
{
  Pass pass = back;
  pass.compass_error = 6 * DEGREE;
  g_autoptr (Trial) trial = survey (mottled, pass, 1);
  match (trial);
  check_ties (trial, 2, 0.2);
}

static void
test_searches_as_far_as_the_drift_may_be (void)
{
  Pass pass = back;
  pass.drift = vec2 (-26, 0);
  g_autoptr (Trial) trial = survey (mottled, pass, 1);

  trial->drift_sigma = 2;
  match (trial);
  g_assert_cmpuint (trial->ties->len, ==, 0);

  trial->drift_sigma = 15;
  texture_retry (trial->texture);
  match (trial);
  check_ties (trial, 2, 0.15);
}

static void
test_gives_no_tie_twice (void)
{
  g_autoptr (Trial) trial = survey (mottled, back, 1);
  match (trial);
  guint count = trial->ties->len;

  texture_retry (trial->texture);
  match (trial);
  g_assert_cmpuint (count, >, 0);
  g_assert_cmpuint (trial->ties->len, ==, count);
}

static void
test_waits_for_the_track (void)
{
  g_autoptr (Trial) trial = survey (mottled, back, 1);
  match_until (trial, llround ((PASS_LENGTH + RANGE / 2) * SUBSEA_SECOND));
  g_assert_cmpuint (trial->ties->len, ==, 0);

  match (trial);
  check_ties (trial, 2, 0.15);
}

static void
test_refuses (gconstpointer data)
{
  const Pass passes[] = { back, { { 0, 5 }, 0, .drift = { 3, -4 } } };
  Seabed seabed = *(const Seabed *) data;

  for (gsize i = 0; i < G_N_ELEMENTS (passes); i++) {
    g_autoptr (Trial) trial = survey (seabed, passes[i], i);
    match (trial);
    g_assert_cmpuint (trial->ties->len, ==, 0);
  }
}

static void
test_refuses_relief_lit_from_the_other_side (void)
{
  g_autoptr (Trial) trial = survey (hummocky, back, 1);
  match (trial);
  g_assert_cmpuint (trial->ties->len, ==, 0);
}

static void
test_fixes_one_direction (gconstpointer data)
{
  g_autoptr (Trial) trial = survey (*(const Seabed *) data, back, 1);
  match (trial);
  g_assert_cmpfloat (check_ties (trial, 2, 0.6), <, 2);
  assert_all_one_way (trial, LINE_DIRECTION);
}

static void
test_survives_broken_pings (void)
{
  const double odd[] = { 0, -1, NAN, INFINITY, 1e30, 1e-30 };
  g_autoptr (Trial) trial = trial_new (1);
  g_auto (RecordSlot) slot = { 0 };

  for (int i = 0; i < 2400; i++) {
    SubseaSwath swath = { .count = SAMPLES, .spacing = RANGE / SAMPLES };
    SubseaPing model = { .header.time = i * SUBSEA_SECOND / 5,
                         .altitude = i % 97 ? 4 : NAN,
                         .swath = { swath, swath } };
    model.swath[SUBSEA_PORT].count = i % 600 < 300 ? SAMPLES : 0;
    pose_set_position (&model.pose, local_plane_to_geo (&trial->plane, vec2 (MIN (i % 400, 300) * STEP, 0)));
    track_append (trial->believed, model.header.time, &model.pose);
    model.pose.heading = i % 53 ? 0 : NAN;

    SubseaPing *ping = ping_build (&slot, &model);
    FOR_EACH_SIDE (side)
      for (guint j = 0; j < ping->swath[side].count; j++)
        subsea_ping_samples (ping, side)[j] = odd[i / 400];
    texture_add_ping (trial->texture, ping);
  }

  match (trial);
  g_assert_cmpuint (trial->ties->len, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/texture/finds-the-drift-from-any-direction", test_finds_the_drift_from_any_direction);
  g_test_add_func ("/texture/bears-a-compass-error", test_bears_a_compass_error);
  g_test_add_func ("/texture/searches-as-far-as-the-drift-may-be", test_searches_as_far_as_the_drift_may_be);
  g_test_add_func ("/texture/gives-no-tie-twice", test_gives_no_tie_twice);
  g_test_add_func ("/texture/waits-for-the-track", test_waits_for_the_track);
  g_test_add_data_func ("/texture/refuses-speckle", &(Seabed){ featureless }, test_refuses);
  g_test_add_data_func ("/texture/refuses-what-moves-with-the-sonar", &(Seabed){ banded }, test_refuses);
  g_test_add_data_func ("/texture/refuses-ripples", &(Seabed){ rippled }, test_refuses);
  g_test_add_data_func ("/texture/refuses-identical-rocks", &(Seabed){ rocky }, test_refuses);
  g_test_add_func ("/texture/refuses-relief-lit-from-the-other-side", test_refuses_relief_lit_from_the_other_side);
  g_test_add_data_func ("/texture/a-pipeline-fixes-one-direction", &(Seabed){ piped }, test_fixes_one_direction);
  g_test_add_data_func ("/texture/an-edge-fixes-one-direction", &(Seabed){ edged }, test_fixes_one_direction);
  g_test_add_data_func ("/texture/furrows-fix-one-direction", &(Seabed){ furrowed }, test_fixes_one_direction);
  g_test_add_func ("/texture/survives-broken-pings", test_survives_broken_pings);
  return g_test_run ();
}
