/* The towed fish, turns, steps of gain, and what improves the picture, against closed forms. */
#include "destripe.h"
#include "floats.h"
#include "gain-steps.h"
#include "georeference.h"
#include "local-contrast.h"
#include "nadir-fill.h"
#include "pings.h"
#include "prepare.h"
#include "turns.h"

#define SPEED 1.5

typedef void (*ShapeFunc) (SubseaPing *ping);

/* Runs @count pings through @stage, which it frees, and returns those that come out. */
static GPtrArray *
run (Capture *capture, Stage *stage, guint count, ShapeFunc shape, EchoFunc echo)
{
  g_autoptr (Stage) chain = capture_attach (capture, stage);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint i = 0; i < count; i++) {
    SubseaPing model = ping_model (i);
    if (shape)
      shape (&model);
    push_ping (chain, &model, echo, random);
  }
  stage_finish (chain);
  return capture_select (capture, SUBSEA_KIND_PING);
}

/* Over the starboard side of some pings, between two ranges. */
static double
mean_echo (const GPtrArray *pings, guint first, guint end, double near, double far)
{
  double sum = 0;
  for (guint i = first; i < end; i++)
    sum += floats_mean (subsea_ping_samples (pings->pdata[i], SUBSEA_STARBOARD) + lround (10 * near),
                        lround (10 * (far - near)));
  return sum / (end - first);
}

/* The ship circles to starboard around the origin, 40 m from it, and logs no heading. */
static void
circle (SubseaPing *ping)
{
  ping_move (ping, vec2_scale (vec2_from_angle (SPEED * ping->number / 10 / 40), 40));
  ping->pose.heading = NAN;
  ping->flags = 0;
  ping->layback = 24;
}

/* A trailer settles on the circle to which its bar is a tangent: 32 m here. */
static void
test_fish_cuts_inside_a_turn (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (GPtrArray) pings =
      run (capture, georeference_new (&georeference_defaults, capture->notes), 1300, circle, NULL);

  for (guint i = 1000; i < 1200; i++) {
    const SubseaPing *ping = pings->pdata[i];
    assert_near (vec2_norm (ping_place (ping)), 32, 0.15);
    assert_near (angle_wrap (ping->pose.heading - vec2_angle (ping_place (ping))), G_PI / 2, 0.5 * DEGREE);
    g_assert_true (ping->flags & SUBSEA_PING_AT_FISH && ping->layback == 0);
  }
}

/* It yaws by 5 degrees throughout, and turns through south at 6 degrees a second from ping 300 to 600. */
static void
yaw_and_turn (SubseaPing *ping)
{
  double seconds = ping->number / 10.0;
  ping->pose.heading = angle_wrap ((90 + 5 * sin (seconds * 1.3) + 6 * CLAMP (seconds - 30, 0, 30)) * DEGREE);
}

static void
test_turns_are_flagged_but_yawing_is_not (void)
{
  g_autoptr (Capture) capture = capture_new ();
  TurnOptions options = { turn_defaults.rate, TRIM_ECHOES };
  g_autoptr (GPtrArray) pings = run (capture, turns_new (&options, capture->notes), 900, yaw_and_turn, NULL);

  g_assert_cmpuint (pings->len, ==, 900);
  for (guint i = 0; i < pings->len; i++) {
    const SubseaPing *ping = pings->pdata[i];
    gboolean is_turning = (ping->flags & SUBSEA_PING_TURNING) != 0;
    if (ABS ((int) i - 300) > 20 && ABS ((int) i - 600) > 20)
      g_assert_cmpint (is_turning, ==, i > 300 && i < 600);
    g_assert_cmpint (ping_range (ping) == 0, ==, is_turning);
  }
}

static void
make_raw (SubseaPing *ping)
{
  ping->flags = SUBSEA_PING_BOTTOM_TRACKED;
}

/* The gain doubles at ping 100. At ping 200 the seabed, but not the water, darkens just as suddenly. */
static double
stepping_echo (const SubseaPing *ping, SubseaSide side, double range, gpointer random)
{
  double seabed = ping->number >= 200 ? 0.5 : 1;
  return (ping->number >= 100 ? 2 : 1) * (range < 5 ? 0.05 : seabed) * speckle (random);
}

static void
test_gain_step_is_undone_but_a_change_of_seabed_stays (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (GPtrArray) pings = run (capture, gain_steps_new (capture->notes), 300, make_raw, stepping_echo);

  assert_near (mean_echo (pings, 0, 100, 6, 30), 1, 0.02);
  assert_near (mean_echo (pings, 100, 200, 6, 30), 1, 0.04);
  assert_near (mean_echo (pings, 200, 300, 6, 30), 0.5, 0.02);
}

/* Two pings in seven are weak. A mast casts a shadow from 15 m to the end of the range. */
static double
striped_echo (const SubseaPing *ping, SubseaSide side, double range, gpointer random)
{
  gboolean is_shadow = ping->number >= 51 && ping->number < 55 && range > 15;
  return (ping->number % 7 < 2 ? 0.5 : 1) * (is_shadow ? 0.1 : 1) * speckle (random);
}

static void
test_stripes_go_and_shadows_stay (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (GPtrArray) pings = run (capture, destripe_new (capture->notes), 100, NULL, striped_echo);

  for (guint i = 0; i < 50; i++)
    assert_near (mean_echo (pings, i, i + 1, 0, 30), 0.95, 0.12);
  assert_near (mean_echo (pings, 51, 55, 16, 30), 0.1, 0.02);
}

/* Dark seabed from 15 m on, with a stone in it. */
static double
patchy_echo (const SubseaPing *ping, SubseaSide side, double range, gpointer random)
{
  gboolean is_stone = ping->number >= 100 && ping->number < 105 && range > 24 && range < 25;
  return (range > 15 ? 0.5 : 1.5) * (is_stone ? 3 : 1) * g_rand_double_range (random, 0.8, 1.2);
}

static void
test_local_contrast_evens_wide_changes_and_keeps_detail (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (GPtrArray) pings = run (capture, local_contrast_new (1, capture->notes), 200, NULL, patchy_echo);

  assert_near (mean_echo (pings, 0, 90, 2, 10), 1, 0.05);
  assert_near (mean_echo (pings, 0, 90, 20, 28), 1, 0.05);
  g_assert_cmpfloat (mean_echo (pings, 100, 105, 24, 25), >, 2.8);
}

/* A glare under the sonar, and an object beside it in ping 80. */
static double
glaring_echo (const SubseaPing *ping, SubseaSide side, double range, gpointer random)
{
  return range < 4 ? 9 : (ping->number == 80 && range > 5 && range < 7 ? 8 : 1) * speckle (random);
}

static void
test_nadir_is_filled_without_ghosts (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (GPtrArray) pings =
      run (capture, nadir_fill_new (45 * DEGREE, capture->notes), 100, NULL, glaring_echo);
  const SubseaPing *ping = pings->pdata[80];

  assert_near (mean_echo (pings, 0, 80, 0, 5), 1, 0.05);
  assert_near (mean_echo (pings, 80, 81, 0, 5), 1, 0.3);
  assert_near (mean_echo (pings, 81, 100, 0, 5), 1, 0.1);
  assert_near (mean_echo (pings, 80, 81, 5, 7), 8, 2.5);
  assert_near (ping->swath[SUBSEA_PORT].blind_range, 5, 1e-9);
  g_assert_true (ping->flags & SUBSEA_PING_NADIR_FILLED);
}

/* From 1 to 3 kHz in 4 ms, sampled at 7.5 kHz. */
static void
make_chirp (SubseaPing *ping)
{
  ping->flags = SUBSEA_PING_RAW_CHIRP;
  ping->sound_speed = 1500;
  ping->frequency = ping->bandwidth = 2000;
  ping->pulse_duration = 0.004;
}

static double
chirp_from_20_metres (const SubseaPing *ping, SubseaSide side, double range, gpointer random)
{
  double seconds = (range - 20) / 750;
  return seconds >= 0 && seconds < 0.004 ? cos (2 * G_PI * seconds * (1000 + 250e3 * seconds)) : 0;
}

static void
test_raw_chirps_are_compressed_unasked (void)
{
  g_autoptr (Capture) capture = capture_new ();
  Stage *chain = prepare_pings (SUBSEA_PING_BOTTOM_TRACKED, capture->notes);
  g_autoptr (GPtrArray) pings = run (capture, chain, 3, make_chirp, chirp_from_20_metres);
  SubseaPing *ping = pings->pdata[0];
  const SubseaSwath *swath = &ping->swath[SUBSEA_PORT];

  guint peak = floats_find_highest (subsea_ping_samples (ping, SUBSEA_PORT), swath->count);
  g_assert_false (ping->flags & SUBSEA_PING_RAW_CHIRP);
  assert_near (swath->start + (peak + 0.5) * swath->spacing, 20, 0.2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/rig/fish-cuts-inside-a-turn", test_fish_cuts_inside_a_turn);
  g_test_add_func ("/turns/are-flagged-but-yawing-is-not", test_turns_are_flagged_but_yawing_is_not);
  g_test_add_func ("/gain-steps/are-undone-but-a-change-of-seabed-stays",
                   test_gain_step_is_undone_but_a_change_of_seabed_stays);
  g_test_add_func ("/destripe/stripes-go-and-shadows-stay", test_stripes_go_and_shadows_stay);
  g_test_add_func ("/local-contrast/evens-wide-changes-and-keeps-detail",
                   test_local_contrast_evens_wide_changes_and_keeps_detail);
  g_test_add_func ("/nadir-fill/makes-no-ghosts", test_nadir_is_filled_without_ghosts);
  g_test_add_func ("/prepare/raw-chirps-are-compressed-unasked", test_raw_chirps_are_compressed_unasked);
  return g_test_run ();
}
