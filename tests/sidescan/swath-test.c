/* Gain, slant range and the geometry of a swath, against the sonar equation and plain geometry. */
#include "normalize.h"
#include "pings.h"
#include "scalar.h"
#include "seabed-slope.h"
#include "share.h"
#include "slant-range.h"
#include "smoothing-spline.h"

#define PINGS 900

/* A Gaussian beam, Lambert's law, spreading and absorption, and a starboard side with twice the gain. */
static double
sonar_equation (const SubseaPing *ping, SubseaSide side, double range, gpointer data)
{
  if (range < ping->altitude)
    return 3;

  double grazing = asin (ping->altitude / range),
         roll = side == SUBSEA_STARBOARD ? ping->pose.roll : -ping->pose.roll;
  double beam = exp (-square ((grazing - radians (25) - roll) / radians (36)));
  double reflectivity = data && ping->number >= 400 && ping->number < 460 ? *(double *) data : 1;
  return 500 * (1 + side) * reflectivity * beam * sin (grazing) / range * exp (-0.02 * range);
}

static GPtrArray *
normalize (Capture *capture, GainMethod method, double roll_deg, double climb, double patch)
{
  NormalizeOptions options = normalize_defaults;
  options.method = method;
  options.warm_up = 600;
  g_autoptr (Stage) stage = capture_attach (capture, normalize_new (&options, capture->notes));

  for (guint i = 0; i < PINGS; i++) {
    SubseaPing ping = ping_model (i);
    ping.pose.roll = radians (roll_deg) * sin (i / 7.0);
    ping.altitude += climb * (1 + sin (i / 40.0));
    push_ping (stage, &ping, sonar_equation, &patch);
  }
  stage_finish (stage);
  return capture_select (capture, SUBSEA_KIND_PING);
}

/* The rms of the logarithm of the echoes beyond @nearest. */
static double
unevenness (const GPtrArray *pings, double nearest)
{
  double sum = 0, count = 0;

  for (guint k = 0; k < pings->len; k++) {
    const SubseaPing *ping = pings->pdata[k];
    FOR_EACH_SIDE (side)
      for (guint i = MAX (nearest, ping->altitude + 0.1) / 0.1; i < ping->swath[side].count; i++, count++)
        sum += square (log (subsea_ping_samples (ping, side)[i]));
  }
  return sqrt (sum / count);
}

static void
test_learnt_gain_is_even (void)
{
  /* Left in, a roll of 8 degrees would change the far echoes by 25 %, and the climb all of them by 35 %. */
  const double cases[][3] = { { 0, 0, 0.02 }, { 8, 0, 0.03 }, { 8, 2, 0.05 } };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Capture) capture = capture_new ();
    g_autoptr (GPtrArray) pings = normalize (capture, GAIN_LEARNT, cases[i][0], cases[i][1], 1);
    assert_near (unevenness (pings, 0), 0, cases[i][2]);
  }
}

static void
test_only_the_spline_erases_a_patch (void)
{
  const double expected[] = { [GAIN_LEARNT] = 0.5, [GAIN_SPLINE] = 1, [GAIN_BEAM] = 0.5 };

  for (GainMethod method = GAIN_LEARNT; method <= GAIN_BEAM; method++) {
    g_autoptr (Capture) capture = capture_new ();
    g_autoptr (GPtrArray) pings = normalize (capture, method, 0, 0, 0.5);
    const float *plain = subsea_ping_samples (pings->pdata[300], SUBSEA_PORT);

    assert_near (subsea_ping_samples (pings->pdata[430], SUBSEA_PORT)[150] / plain[150], expected[method], 0.05);
    assert_near (plain[100], 1, 0.2);
    assert_near (plain[250], 1, 0.2);
    assert_near (plain[49], 0, 0);
  }
}

static double
with_stripes (const SubseaPing *ping, SubseaSide side, double range, gpointer data)
{
  return sonar_equation (ping, side, range, NULL) * (fabs (range - 15.05) < 0.01   ? 1.25
                                                     : fabs (range - 20.05) < 0.01 ? 5
                                                                                   : 1);
}

static void
test_stripe_goes_but_pipeline_stays (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (Stage) stage = capture_attach (capture, normalize_new (&normalize_defaults, capture->notes));
  for (guint i = 0; i < 1500; i++) {
    SubseaPing ping = ping_model (i);
    push_ping (stage, &ping, with_stripes, NULL);
  }
  stage_finish (stage);

  const float *samples = subsea_ping_samples (capture->records->pdata[700], SUBSEA_STARBOARD);
  assert_near (samples[150] / samples[152], 1, 0.05);
  g_assert_cmpfloat (samples[200] / samples[202], >, 3);
}

static void
test_blind_zone_follows_roll (void)
{
  g_autoptr (Capture) capture = capture_new ();
  NormalizeOptions options = normalize_defaults;
  options.blind_zone = BLIND_BEAM;
  g_autoptr (Stage) stage = capture_attach (capture, normalize_new (&options, capture->notes));

  SubseaPing ping = ping_model (0);
  ping.pose.roll = radians (10);
  push_ping (stage, &ping, NULL, NULL);
  stage_finish (stage);

  const SubseaPing *out = capture->records->pdata[0];
  assert_near (out->swath[SUBSEA_STARBOARD].blind_range, 5 / sin (radians (65)), 1e-9);
  assert_near (out->swath[SUBSEA_PORT].blind_range, 5 / sin (radians (45)), 1e-9);
  assert_near (subsea_ping_samples (out, SUBSEA_PORT)[69], 0, 0);
  assert_near (subsea_ping_samples (out, SUBSEA_PORT)[71], 1, 0.05);
}

/* The spline keeps a straight line, and of a slow wave the share 1 / (1 + omega^4 (1 - p) / p). */
static void
test_spline_response (void)
{
  enum {
    COUNT = 4000
  };
  float in[COUNT], out[COUNT];
  const double omegas[] = { 0.01, 0.0316, 0.1 }, p = 1e-6;

  for (guint k = 0; k < G_N_ELEMENTS (omegas); k++) {
    for (int i = 0; i < COUNT; i++)
      in[i] = 3 + 0.002 * i + sin (omegas[k] * i);
    smoothing_spline (in, out, COUNT, p);
    for (int i = 1500; i < 2500; i++)
      assert_near (out[i], 3 + 0.002 * i + sin (omegas[k] * i) / (1 + pow (omegas[k], 4) * (1 - p) / p), 2e-3);
  }

  /* By hand for three points: the curvature is -2 / (2/3 + 6), which moves the ends by 0.3 and the middle by 0.6.
   */
  smoothing_spline ((const float[]){ 0, 1, 0 }, out, 3, 0.5);
  assert_near (out[0], 0.3, 1e-6);
  assert_near (out[1], 0.4, 1e-6);
}

static double
range_itself (const SubseaPing *ping, SubseaSide side, double range, gpointer data)
{
  return range;
}

/* Wherever a ground-range sample is put, it must lie on the seabed, in the fan, and at its own slant range. */
static void
test_samples_land_where_they_were_heard (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int round = 0; round < 100; round++) {
    g_autoptr (Capture) capture = capture_new ();
    g_autoptr (Stage) stage = capture_attach (capture, slant_range_new (capture->notes));
    SubseaPing ping = ping_model (0);
    ping.pose.roll = g_rand_double_range (random, -0.3, 0.3);
    ping.pose.pitch = g_rand_double_range (random, -0.4, 0.4);
    ping.pose.heading = g_rand_double_range (random, -3, 3);
    Euler mount = { 0, g_rand_double_range (random, -0.1, 0.1), g_rand_double_range (random, -0.1, 0.1) };
    FOR_EACH_SIDE (side) {
      vec3_store (vec3 (0.8, side ? 0.5 : -0.5, 0.3), ping.swath[side].position);
      vec3_store (vec3 (0, mount.pitch, mount.yaw), ping.swath[side].rotation);
      ping.swath[side].start = round % 2 * 1.5;
    }
    push_ping (stage, &ping, range_itself, NULL);

    const SubseaPing *out = capture->records->pdata[0];
    Quat world_from_body = pose_world_from_body (&ping.pose);
    double seabed = quat_rotate (world_from_body, vec3 (0.8, 0, 0.3)).z + ping.altitude;
    FOR_EACH_SIDE (side) {
      guint index = g_rand_int_range (random, 20, out->swath[side].count - 1);
      SwathLine line = ping_swath_line (out, side);
      Vec2 place = vec2_add (line.origin, vec2_scale (line.direction, (index + 0.5) * 0.1));
      Vec3 ray = vec3_sub (quat_unrotate (world_from_body, vec3 (place.x, place.y, seabed)),
                           vec3_load (ping.swath[side].position));

      assert_near (vec3_norm (ray), subsea_ping_samples (out, side)[index], 1e-3);
      assert_near (quat_unrotate (quat_from_euler (mount), ray).x, 0, 1e-6);
      g_assert_true ((ray.y > 0) == (side == SUBSEA_STARBOARD));
    }
  }
}

static void
test_second_line_shows_the_slope (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (Stage) stage = capture_attach (capture, seabed_slope_new (capture->notes));

  /* North, and then back south 30 m to the east, over a seabed that falls 1 in 10 to the east. */
  for (guint i = 0; i < 1200; i++) {
    SubseaPing ping = ping_model (i);
    Vec2 place = i < 600 ? vec2 (0.15 * i, 0) : vec2 (0.15 * (1200 - i), 30);
    ping_move (&ping, place);
    ping.flags = SUBSEA_PING_GEOREFERENCED;
    ping.pose.heading = i < 600 ? 0 : G_PI;
    ping.pose.depth = 20 + 0.1 * place.y + 0.05 * place.x;
    push_ping (stage, &ping, NULL, NULL);
  }

  const SubseaPing *first_line = capture->records->pdata[500], *second_line = capture->records->pdata[1000];
  assert_near (first_line->cross_slope, 0, 1e-6);
  assert_near (second_line->cross_slope, -0.1, 0.01);
  assert_near (ping_swath_line (second_line, SUBSEA_PORT).origin.y, -0.5, 0.05);
}

static double
seabed_that_brightens (const SubseaPing *ping, SubseaSide side, double range, gpointer data)
{
  return sonar_equation (ping, side, range, NULL) * (ping->number < PINGS ? 1 : 2);
}

static void
keep_one_echo (SubseaRecord *record, gpointer echoes)
{
  if (record_as_ping (record))
    g_array_append_val (echoes, subsea_ping_samples (record_as_ping (record), SUBSEA_PORT)[10]);
}

/* The new section's seabed is twice as bright. It shows so at first, and ends as the ordinary one. */
static void
test_section_takes_over_without_a_seam (void)
{
  NormalizeOptions options = normalize_defaults;
  options.warm_up = PINGS / 2;
  options.evens_gain = FALSE;
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (GArray) echoes = g_array_new (FALSE, FALSE, sizeof (float));
  g_autoptr (Stage) stage =
      stage_chain (normalize_new (&options, notes), stage_new_callback (keep_one_echo, echoes, notes), NULL);
  g_autofree SubseaText *boundary = text_record_new (SUBSEA_KIND_BOUNDARY, PING_EPOCH, "next.xtf");
  boundary->header.flags = SUBSEA_RECORD_NEW_SECTION;

  for (guint i = 0; i < PINGS + 12100; i++) {
    SubseaPing ping = ping_model (i);
    FOR_EACH_SIDE (side) {
      ping.swath[side].count = 15;
      ping.swath[side].spacing = 2;
    }
    if (i == PINGS)
      stage_push (stage, &boundary->header);
    push_ping (stage, &ping, seabed_that_brightens, NULL);
  }

  const float *echo = (const float *) echoes->data;
  assert_near (echo[PINGS] / echo[PINGS - 1], 2, 0.01);
  /* The old gain is still following the change, by 2 % at each solution. */
  for (guint i = PINGS + 1900; i < echoes->len; i++)
    assert_near (echo[i] / echo[i - 1], 1, 0.03);
  assert_near (echo[echoes->len - 1] / echo[PINGS - 1], 1, 0.005);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/normalize/is-even-through-roll-and-climb", test_learnt_gain_is_even);
  g_test_add_func ("/normalize/only-the-spline-erases-a-patch", test_only_the_spline_erases_a_patch);
  g_test_add_func ("/normalize/a-stripe-goes-but-a-pipeline-stays", test_stripe_goes_but_pipeline_stays);
  g_test_add_func ("/normalize/blind-zone-follows-roll", test_blind_zone_follows_roll);
  g_test_add_func ("/normalize/a-section-takes-over-without-a-seam", test_section_takes_over_without_a_seam);
  g_test_add_func ("/spline/has-the-textbook-response", test_spline_response);
  g_test_add_func ("/slant-range/samples-land-where-they-were-heard", test_samples_land_where_they_were_heard);
  g_test_add_func ("/seabed-slope/a-second-line-shows-it", test_second_line_shows_the_slope);
  return g_test_run ();
}
