/* Sensors with made-up clocks and delays, whose true times are known, against the time base. */
#include "order.h"
#include "pacer.h"
#include "support.h"
#include "timebase.h"
#include "utc.h"

#define DATE 1718532000.0 /* of the dive */
#define COMPUTER 1.9e9    /* what the computer takes the date to be */
#define BOOT 5000.0       /* its monotonic clock at the start */
#define STEP 0.01         /* s of the dive */

typedef struct {
  ParserClock kind;
  double origin;             /* what its clock shows at the start */
  gint64 period;             /* steps */
  double drift;              /* of its clock, as a share */
  double jump_at, jump;      /* its clock is set */
  double held_from, held_to; /* its messages are held up, and then all come at once */

  SensorClock clock;
  guint64 late;
  double last_arrival;
  double error, worst_error; /* against the first sensor's, once it has settled */
} Sensor;

typedef struct {
  double pace, duration, jitter, settled;
} Dive;

typedef struct {
  double arrival; /* first, since they are sorted by it */
  double time;
  Sensor *sensor;
} Message;

static GArray *
send_messages (Dive dive, Sensor *sensors, guint count)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  GArray *messages = g_array_new (FALSE, FALSE, sizeof (Message));

  for (int step = 0; step * STEP < dive.duration; step++) {
    for (Sensor *sensor = sensors; sensor < sensors + count; sensor++) {
      double time = step * STEP;
      if (step % sensor->period != 0)
        continue;

      double sent = time > sensor->held_from && time < sensor->held_to ? sensor->held_to : time;
      double delay = step == 0 && sensor == sensors ? 0 : g_rand_double (random) * dive.jitter;
      sensor->last_arrival = fmax (sensor->last_arrival, sent / dive.pace + delay);
      g_array_append_val (messages, ((Message){ sensor->last_arrival, time, sensor }));
    }
  }
  g_array_sort (messages, compare_doubles);
  return messages;
}

/* Leaves in each sensor's error the date on the base at which, by its last message, the dive began. */
static void
play (Dive dive, Sensor *sensors, guint count)
{
  g_autoptr (Timebase) base = timebase_new (utc_from_seconds (COMPUTER), utc_from_seconds (BOOT));
  g_autoptr (GArray) messages = send_messages (dive, sensors, count);
  gint64 promise = G_MININT64;

  for (guint i = 0; i < messages->len; i++) {
    Message message = g_array_index (messages, Message, i);
    Sensor *sensor = message.sensor;
    gint64 arrival = utc_from_seconds (BOOT + message.arrival), earlier = promise;
    double shown = message.time * (1 + sensor->drift) + (message.time >= sensor->jump_at ? sensor->jump : 0);

    timebase_promise (base, arrival, &promise);
    g_assert_cmpint (promise, >=, earlier);
    gint64 time = timebase_map (base, &sensor->clock, sensor->kind,
                                utc_from_seconds (sensor->origin) + utc_from_seconds (shown), arrival);

    sensor->late += time < promise;
    sensor->error = utc_to_seconds (time - utc_from_seconds (message.time));
    if (message.time > dive.settled)
      sensor->worst_error = fmax (sensor->worst_error, fabs (sensor->error - sensors[0].error));
  }
}

static void
keeps_clocks_that_agree_as_they_are (void)
{
  for (int pace = 1; pace <= 100; pace *= 10) {
    Sensor sensors[] = { { PARSER_CLOCK_UTC, DATE, 7 },
                         { PARSER_CLOCK_UTC, DATE, 1 },
                         { PARSER_CLOCK_UTC, DATE, 100 } };
    play ((Dive){ pace, 20 * pace, pace == 100 ? 0.002 : 0.05 }, sensors, 3);

    for (int i = 0; i < 3; i++) {
      g_assert_cmpint (sensors[i].clock.offset, ==, 0);
      g_assert_cmpuint (sensors[i].late, ==, 0);
    }
  }
}

static void
brings_wrong_and_drifting_clocks_into_step (void)
{
  Sensor sensors[] = {
    { PARSER_CLOCK_UTC, DATE, 7 },
    { PARSER_CLOCK_DEVICE, 81, 1, .drift = 200e-6 },
    { PARSER_CLOCK_UTC, DATE - 3600, 10, .drift = -200e-6 },
    { PARSER_CLOCK_UTC, DATE + 0.9, 10 },
    { PARSER_CLOCK_NONE, 0, 10 },
  };
  play ((Dive){ 1, 3600, 0.02, 10 }, sensors, 5);

  assert_near (sensors[0].error, DATE, 1e-6);
  g_assert_cmpfloat (sensors[1].worst_error, <, 0.01);
  g_assert_cmpfloat (sensors[2].worst_error, <, 0.01);
  g_assert_cmpfloat (sensors[3].worst_error, <, 0.3);
  g_assert_cmpfloat (sensors[4].worst_error, <, 0.025);
  for (int i = 0; i < 5; i++)
    g_assert_cmpuint (sensors[i].late, ==, 0);
}

static void
follows_devices_at_ten_times_their_speed (void)
{
  Sensor sensors[] = { { PARSER_CLOCK_UTC, DATE, 7 },
                       { PARSER_CLOCK_DEVICE, 81, 1 },
                       { PARSER_CLOCK_DEVICE, 9e4, 20 } };
  play ((Dive){ 10, 600, 0.005, 60 }, sensors, 3);

  for (int i = 0; i < 3; i++) {
    g_assert_cmpfloat (sensors[i].worst_error, <, 0.05);
    g_assert_cmpuint (sensors[i].late + sensors[i].clock.steps, ==, 0);
  }
}

static void
takes_the_date_from_the_computer_if_no_sensor_knows_it (void)
{
  Sensor sensors[] = { { PARSER_CLOCK_UTC, 3000, 10 } };
  play ((Dive){ 1, 10 }, sensors, 1);
  assert_near (sensors[0].error, COMPUTER, 1e-6);
}

static void
rides_out_a_clock_that_is_set (void)
{
  const double jumps[] = { 3600, -3600, 5, -5 };

  for (int i = 0; i < 8; i++) {
    Sensor sensors[] = { { PARSER_CLOCK_UTC, DATE, 7 }, { PARSER_CLOCK_UTC, DATE, 2 } };
    sensors[i % 2].jump_at = 10;
    sensors[i % 2].jump = jumps[i / 2];
    play ((Dive){ 1, 30, 0.02, 1 }, sensors, 2);

    assert_near (sensors[0].error, DATE, 0.03);
    g_assert_cmpfloat (sensors[1].worst_error, <, 0.03);
    g_assert_cmpuint (sensors[i % 2].clock.steps, ==, 1);
    g_assert_cmpuint (sensors[0].late + sensors[1].late, ==, 0);
  }
}

/* Bit n of the case says whether sensor n is held up. */
static void
does_not_take_a_backlog_for_a_wrong_clock (void)
{
  for (int held = 1; held <= 3; held++) {
    Sensor sensors[] = { { PARSER_CLOCK_UTC, DATE, 7 }, { PARSER_CLOCK_DEVICE, 81, 2 } };
    for (int i = 0; i < 2; i++) {
      sensors[i].held_from = 10;
      sensors[i].held_to = held >> i & 1 ? 13 : 0;
    }
    play ((Dive){ 1, 30, 0.005, 1 }, sensors, 2);

    assert_near (sensors[0].error, DATE, 1e-6);
    g_assert_cmpfloat (sensors[1].worst_error, <, 0.01);
    for (int i = 0; i < 2; i++)
      g_assert_true ((sensors[i].late > 0) == (held == 1 << i));
  }
}

/* The merge holds each record until a promise reaches it. */
static void
promises_all_of_a_burst_before_a_silence (void)
{
  gint64 now = utc_from_seconds (BOOT), last = 0, promise;
  g_autoptr (Timebase) base = timebase_new (utc_from_seconds (COMPUTER), now);
  SensorClock clock = { 0 };

  for (int i = 0; i < 4; i++)
    last = timebase_map (base, &clock, PARSER_CLOCK_NONE, 0, now);
  g_assert_true (timebase_promise (base, now + SUBSEA_SECOND, &promise));
  g_assert_cmpint (promise, ==, last);
}

static void
paces_records_but_skips_a_long_pause (void)
{
  g_assert_cmpfloat (pace_between (0, 8 * SUBSEA_SECOND, 4), ==, 2 * SUBSEA_SECOND);
  g_assert_cmpfloat (pace_between (0, 3600 * SUBSEA_SECOND, 4), ==, 0);
  g_assert_cmpfloat (pace_between (SUBSEA_SECOND, 0, 4), ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/timebase/keeps-clocks-that-agree-as-they-are", keeps_clocks_that_agree_as_they_are);
  g_test_add_func ("/timebase/brings-wrong-and-drifting-clocks-into-step",
                   brings_wrong_and_drifting_clocks_into_step);
  g_test_add_func ("/timebase/follows-devices-at-ten-times-their-speed", follows_devices_at_ten_times_their_speed);
  g_test_add_func ("/timebase/takes-the-date-from-the-computer-if-no-sensor-knows-it",
                   takes_the_date_from_the_computer_if_no_sensor_knows_it);
  g_test_add_func ("/timebase/rides-out-a-clock-that-is-set", rides_out_a_clock_that_is_set);
  g_test_add_func ("/timebase/does-not-take-a-backlog-for-a-wrong-clock",
                   does_not_take_a_backlog_for_a_wrong_clock);
  g_test_add_func ("/timebase/promises-all-of-a-burst-before-a-silence", promises_all_of_a_burst_before_a_silence);
  g_test_add_func ("/timebase/paces-records-but-skips-a-long-pause", paces_records_but_skips_a_long_pause);
  return g_test_run ();
}
