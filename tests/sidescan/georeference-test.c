/* Cleaning the poses that come with pings, against the true track. */
#include "georeference.h"
#include "pings.h"

#define PINGS 600

typedef void (*Spoiler) (SubseaPing *ping);

typedef struct {
  Capture *capture;
  double worst_position, worst_heading_deg;
  guint placed;
} Outcome;

static void
outcome_clear (Outcome *outcome)
{
  capture_free (outcome->capture);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Outcome, outcome_clear)

/* A circle of 100 m at 1.5 m/s, across north. */
static SubseaPing
true_ping (double number)
{
  SubseaPing ping = ping_model (number);
  double heading = (0.15 * number - 40) / 100;

  ping.pose.heading = heading;
  ping_move (&ping, vec2 (100 * sin (heading), 100 * (1 - cos (heading))));
  return ping;
}

static Outcome
clean (Spoiler spoil, HeadingSource heading)
{
  Outcome outcome = { capture_new () };
  GeoreferenceOptions options = georeference_defaults;
  options.heading = heading;
  g_autoptr (Stage) stage = capture_attach (outcome.capture, georeference_new (&options, outcome.capture->notes));

  push_boundary (stage, "line.xtf");
  for (guint i = 0; i < PINGS; i++) {
    SubseaPing ping = true_ping (i);
    spoil (&ping);
    push_ping (stage, &ping, NULL, NULL);
  }
  stage_finish (stage);

  g_autoptr (GPtrArray) pings = capture_select (outcome.capture, SUBSEA_KIND_PING);
  g_assert_cmpint (pings->len, ==, PINGS);
  for (guint i = 0; i < PINGS; i++) {
    SubseaPing *ping = pings->pdata[i], truth = true_ping (i);
    g_assert_cmpint (ping->number, ==, i);
    if (!pose_has_position (&ping->pose))
      continue;

    g_assert_true (isfinite (ping->pose.heading));
    outcome.placed++;
    outcome.worst_position = MAX (outcome.worst_position, vec2_distance (ping_place (ping), ping_place (&truth)));
    outcome.worst_heading_deg =
        MAX (outcome.worst_heading_deg, fabs (degrees (angle_wrap (ping->pose.heading - truth.pose.heading))));
  }
  return outcome;
}

static void
leave_alone (SubseaPing *ping)
{
}

static void
test_clean_track_stays (void)
{
  g_auto (Outcome) outcome = clean (leave_alone, HEADING_AUTO);
  g_assert_cmpint (outcome.placed, ==, PINGS);
  assert_near (outcome.worst_position, 0, 0.05);
  assert_near (outcome.worst_heading_deg, 0, 0.01);
  g_assert_cmpstr (outcome.capture->warnings->str, ==, "");
}

static void
repeat_for_two_seconds (SubseaPing *ping)
{
  SubseaPing fixed = true_ping (ping->number - ping->number % 20);
  pose_set_position (&ping->pose, pose_position (&fixed.pose));
}

static void
test_repeated_positions (void)
{
  g_auto (Outcome) outcome = clean (repeat_for_two_seconds, HEADING_AUTO);
  g_assert_cmpint (outcome.placed, ==, PINGS);
  assert_near (outcome.worst_position, 0, 0.3);
}

static void
lose_some_fixes (SubseaPing *ping)
{
  if (ping->number < 10 || (ping->number >= 200 && ping->number < 300))
    ping->pose.latitude = ping->pose.longitude = NAN;
}

static void
test_missing_fixes_are_bridged (void)
{
  g_auto (Outcome) outcome = clean (lose_some_fixes, HEADING_AUTO);
  g_assert_cmpint (outcome.placed, ==, PINGS);
  assert_near (outcome.worst_position, 0, 0.15);
}

static void
lose_half_a_minute (SubseaPing *ping)
{
  if (ping->number >= 150 && ping->number < 450)
    ping->pose.latitude = ping->pose.longitude = NAN;
}

static void
freeze_for_half_a_minute (SubseaPing *ping)
{
  SubseaPing frozen = true_ping (150);
  if (ping->number >= 150 && ping->number < 450)
    pose_set_position (&ping->pose, pose_position (&frozen.pose));
}

static void
test_long_outage (gconstpointer spoiler)
{
  g_auto (Outcome) outcome = clean (*(const Spoiler *) spoiler, HEADING_AUTO);
  assert_near (outcome.placed, 360, 3);
  assert_near (outcome.worst_position, 0, 0.4);
  assert_holds (outcome.capture->warnings->str, "line.xtf: no position for 2");
}

static void
jump (SubseaPing *ping)
{
  if (ping->number < 8 || ping->number == 100 || ping->number == PINGS - 1)
    pose_set_position (&ping->pose, (GeoPoint){ radians (12), radians (-70 + 1e-5 * ping->number) });
  if (ping->number >= 300 && ping->number < 350)
    ping_move (ping, vec2_add (ping_place (ping), vec2 (30, -20)));
  if (ping->number == 450)
    ping_move (ping, vec2_add (ping_place (ping), vec2 (0, 4)));
}

static void
test_jumps_are_left_out (void)
{
  g_auto (Outcome) outcome = clean (jump, HEADING_AUTO);
  g_assert_cmpint (outcome.placed, ==, PINGS);
  assert_near (outcome.worst_position, 0, 0.15);
  assert_holds (outcome.capture->warnings->str, "that jumped by up to");
}

static void
reset_navigation (SubseaPing *ping)
{
  if (ping->number >= 300)
    ping_move (ping, vec2_add (ping_place (ping), vec2 (0, 40)));
}

static void
test_lasting_jump_is_kept_sharp (void)
{
  g_auto (Outcome) outcome = clean (reset_navigation, HEADING_AUTO);
  g_autoptr (GPtrArray) pings = capture_select (outcome.capture, SUBSEA_KIND_PING);

  for (guint i = 0; i < PINGS; i++) {
    SubseaPing truth = true_ping (i);
    reset_navigation (&truth);
    assert_near (vec2_distance (ping_place (pings->pdata[i]), ping_place (&truth)), 0, 0.05);
  }
}

static void
lose_heading (SubseaPing *ping)
{
  repeat_for_two_seconds (ping);
  ping->pose.heading = NAN;
}

static void
test_course_stands_in (void)
{
  g_auto (Outcome) outcome = clean (lose_heading, HEADING_AUTO);
  assert_near (outcome.worst_heading_deg, 0, 4);
  assert_holds (outcome.capture->warnings->str, "Used the course");
}

static void
turn_compass (SubseaPing *ping)
{
  ping->pose.heading += radians (20);
}

static void
test_wrong_compass (void)
{
  g_auto (Outcome) trusting = clean (turn_compass, HEADING_AUTO);
  assert_holds (trusting.capture->warnings->str, "differs from the course by 20 degrees");

  g_auto (Outcome) by_course = clean (turn_compass, HEADING_COURSE);
  assert_near (by_course.worst_heading_deg, 0, 3);
  g_assert_cmpstr (by_course.capture->warnings->str, ==, "");
}

static void
test_track_from_another_day (void)
{
  g_autoptr (Capture) capture = capture_new ();
  SubseaPing ping = ping_model (0);
  Track *track = track_new ("track.csv");
  track_append (track, PING_EPOCH - 86400 * SUBSEA_SECOND, &ping.pose);
  track_append (track, PING_EPOCH - 86399 * SUBSEA_SECOND, &ping.pose);

  g_autoptr (Stage) stage = georeference_new_from_track (track, &georeference_defaults, capture->notes);
  push_ping (stage, &ping, NULL, NULL);
  stage_finish (stage);
  assert_holds (notes_error (capture->notes)->message, "track.csv: runs from 2024-06-15T10:00:00.000Z");
  assert_holds (notes_error (capture->notes)->message, "run from 2024-06-16T10:00:00.000Z");
}

static void
spike (SubseaPing *ping)
{
  if (ping->number % 50 == 21)
    ping->pose.heading += 120 * DEGREE;
  if (ping->number % 50 == 30)
    ping_move (ping, vec2_add (ping_place (ping), vec2 (0, 6.8)));
}

static void
test_spikes (void)
{
  g_auto (Outcome) outcome = clean (spike, HEADING_AUTO);
  g_assert_cmpint (outcome.placed, ==, PINGS);
  assert_near (outcome.worst_position, 0, 0.05);
  assert_near (outcome.worst_heading_deg, 0, 0.01);
}

int
main (int argc, char **argv)
{
  static const Spoiler outages[] = { lose_half_a_minute, freeze_for_half_a_minute };

  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/georeference/leaves-a-clean-track-alone", test_clean_track_stays);
  g_test_add_func ("/georeference/spreads-repeated-positions", test_repeated_positions);
  g_test_add_func ("/georeference/bridges-missing-fixes", test_missing_fixes_are_bridged);
  g_test_add_data_func ("/georeference/does-not-bridge-a-long-outage", &outages[0], test_long_outage);
  g_test_add_data_func ("/georeference/does-not-believe-a-frozen-receiver", &outages[1], test_long_outage);
  g_test_add_func ("/georeference/leaves-out-jumps", test_jumps_are_left_out);
  g_test_add_func ("/georeference/leaves-out-spikes", test_spikes);
  g_test_add_func ("/georeference/keeps-a-lasting-jump-sharp", test_lasting_jump_is_kept_sharp);
  g_test_add_func ("/georeference/takes-the-course-without-a-heading", test_course_stands_in);
  g_test_add_func ("/georeference/warns-of-a-wrong-compass", test_wrong_compass);
  g_test_add_func ("/georeference/refuses-a-track-from-another-day", test_track_from_another_day);
  return g_test_run ();
}
