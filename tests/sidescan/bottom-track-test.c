/* The bottom tracker against a known bottom, with what hides it in real water. */
#include "bottom-track.h"
#include "pings.h"

#define PINGS 300

typedef struct {
  double contrast; /* of the seabed against the water */
  double swell;    /* m, up and down */
  gboolean pulse, fish, school, range_jitter, surface, wake, shadow, second_return, dead_port, range_change, cliff,
      decibels;
  GRand *random;
} Scene;

static double
true_range (const Scene *scene, guint number)
{
  return 8 + scene->swell * sin (number / 8.0) + (scene->cliff && number >= 150 ? 6 : 0);
}

static double
echo (const SubseaPing *ping, SubseaSide side, double range, gpointer data)
{
  const Scene *scene = data;
  double bottom = true_range (scene, ping->number), spacing = ping->swath[side].spacing;
  double level = 1 + (scene->contrast - 1) * CLAMP ((range - bottom) / spacing + 0.5, 0, 1);

  if (scene->pulse)
    level += 20 * scene->contrast * exp (-range / 0.3);
  if (scene->fish && ping->number % 60 > 35 && fabs (range - 4) < 0.4)
    level = 3 * scene->contrast;
  if (scene->school && ping->number >= 100 && ping->number < 220 && fabs (range - 4.5) < 1.5)
    level = 3 * scene->contrast;
  if (scene->surface && fabs (range - 3) < 0.15)
    level = 4 * scene->contrast;
  if (scene->wake && ping->number >= 100 && ping->number < 112 && range > 1)
    level = scene->contrast;
  if (scene->shadow && side == SUBSEA_STARBOARD && range > bottom + 2)
    level = range < bottom + 8 ? 0.5 : 5 * scene->contrast;
  if (scene->second_return && range > 2 * bottom)
    level *= 3;
  if (scene->dead_port && side == SUBSEA_PORT)
    level = 1;

  level *= speckle (scene->random);
  return scene->decibels ? 100 + 20 * log10 (level + 0.01) : level;
}

static GPtrArray *
track (Scene scene, const BottomOptions *options, Capture *capture)
{
  g_autoptr (GRand) random = scene.random = g_rand_new_with_seed (1);
  g_autoptr (Stage) stage = capture_attach (capture, bottom_track_new (options, capture->notes));

  for (guint i = 0; i < PINGS; i++) {
    SubseaPing ping = ping_model (i);
    ping.altitude = 2.5;
    FOR_EACH_SIDE (side) {
      ping.swath[side].count = side == SUBSEA_PORT ? 800 : 1000;
      ping.swath[side].spacing = (scene.range_change && i >= 150 ? 50.0 : 30.0) / ping.swath[side].count;
      ping.swath[side].count -= scene.range_jitter ? i % 4 : 0;
    }
    push_ping (stage, &ping, echo, &scene);
  }
  stage_finish (stage);
  return capture_select (capture, SUBSEA_KIND_PING);
}

static void
test_scene (gconstpointer data)
{
  const Scene *scene = data;
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (GPtrArray) pings = track (*scene, &bottom_defaults, capture);
  double sum = 0;

  g_assert_cmpint (pings->len, ==, PINGS);
  for (guint i = 0; i < PINGS; i++) {
    const SubseaPing *ping = pings->pdata[i];
    double error = ping->altitude - true_range (scene, i);
    assert_near (error, 0, 0.4);
    sum += error * error;
  }
  assert_near (sqrt (sum / PINGS), 0, 0.08);
}

static void
test_no_bottom (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (GPtrArray) pings = track ((Scene){ .contrast = 1, .pulse = TRUE }, &bottom_defaults, capture);

  for (guint i = 0; i < PINGS; i++)
    assert_near (((SubseaPing *) pings->pdata[i])->altitude, 2.5, 0);
  assert_holds (capture->warnings->str, "300 of its 300 pings show no first bottom return");
}

/* In decibels, as fish finders store it: a long pulse with a dip, fish, and a short echo that comes twice. */
static double
sounder_echo (const SubseaPing *ping, SubseaSide side, double range, gpointer data)
{
  double bottom = 1.5 + ping->number / 40.0, level = 1;

  level += range < 0.3 ? 3000 : range < 0.4 ? 300 : range < 0.8 ? 2000 : 0;
  level += ping->number > 150 && fabs (range - 3) < 0.3 ? 30 : 0;
  level += range > bottom ? 1000 * exp ((bottom - range) / 0.2) : 0;
  level += range > 2 * bottom ? 200 * exp ((2 * bottom - range) / 0.4) : 0;
  return 100 + 40 * log10 (level * (speckle (data) + 0.1));
}

static void
test_downward (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (Stage) stage = capture_attach (capture, bottom_track_new (&bottom_defaults, capture->notes));

  for (guint i = 0; i < PINGS; i++) {
    SubseaPing ping = ping_model (i);
    ping.flags |= SUBSEA_PING_DOWNWARD;
    ping.swath[SUBSEA_PORT].count = 0;
    ping.swath[SUBSEA_STARBOARD].count = 1500;
    ping.swath[SUBSEA_STARBOARD].spacing = 0.02;
    push_ping (stage, &ping, sounder_echo, random);
  }
  stage_finish (stage);

  g_autoptr (GPtrArray) pings = capture_select (capture, SUBSEA_KIND_PING);
  for (guint i = 0; i < PINGS; i++)
    assert_near (((SubseaPing *) pings->pdata[i])->altitude, 1.5 + i / 40.0, 0.1);
}

static void
test_options (void)
{
  const struct {
    BottomOptions options;
    double altitude;
  } cases[] = {
    { { .source = ALTITUDE_LOGGED, .look_ahead = 40 }, 2.5 },
    { { .least_altitude = 12, .look_ahead = 40 }, 16 },
    { { .look_ahead = 0 }, 8 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Capture) capture = capture_new ();
    g_autoptr (GPtrArray) pings =
        track ((Scene){ .contrast = 20, .second_return = TRUE }, &cases[i].options, capture);
    assert_near (((SubseaPing *) pings->pdata[200])->altitude, cases[i].altitude, 0.15);
  }
}

int
main (int argc, char **argv)
{
  static const struct {
    const char *name;
    Scene scene;
  } scenes[] = {
    { "/bottom-track/ignores-a-wrong-logged-altitude", { .contrast = 20 } },
    { "/bottom-track/follows-a-swell", { .contrast = 20, .swell = 1 } },
    { "/bottom-track/finds-a-faint-bottom", { .contrast = 2.5, .swell = 0.2 } },
    { "/bottom-track/ignores-the-transmit-pulse", { .contrast = 10, .pulse = TRUE } },
    { "/bottom-track/ignores-a-fish", { .contrast = 10, .fish = TRUE } },
    { "/bottom-track/ignores-a-thick-school", { .contrast = 10, .school = TRUE } },
    { "/bottom-track/keeps-its-path-while-the-range-jitters",
      { .contrast = 10, .wake = TRUE, .range_jitter = TRUE } },
    { "/bottom-track/ignores-the-surface", { .contrast = 10, .surface = TRUE, .pulse = TRUE } },
    { "/bottom-track/rides-through-a-wake", { .contrast = 10, .wake = TRUE } },
    { "/bottom-track/ignores-the-end-of-a-shadow", { .contrast = 10, .shadow = TRUE } },
    { "/bottom-track/ignores-the-second-return", { .contrast = 6, .second_return = TRUE } },
    { "/bottom-track/needs-only-one-side", { .contrast = 10, .dead_port = TRUE } },
    { "/bottom-track/follows-a-change-of-range", { .contrast = 10, .range_change = TRUE } },
    { "/bottom-track/reads-samples-in-decibels", { .contrast = 10, .swell = 0.5, .decibels = TRUE } },
    { "/bottom-track/follows-a-cliff", { .contrast = 10, .cliff = TRUE } },
  };

  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (scenes); i++)
    g_test_add_data_func (scenes[i].name, &scenes[i].scene, test_scene);
  g_test_add_func ("/bottom-track/falls-back-on-the-log-without-a-bottom", test_no_bottom);
  g_test_add_func ("/bottom-track/follows-a-downward-beam-into-the-shallows", test_downward);
  g_test_add_func ("/bottom-track/obeys-its-options", test_options);
  return g_test_run ();
}
