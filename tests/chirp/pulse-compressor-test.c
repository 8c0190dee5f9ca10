/* The matched filter against the closed forms of a linear chirp. */
#include "ping.h"
#include "pulse-compressor.h"
#include "support.h"

#define SOUND_SPEED 1500.0
#define CENTRE 100e3
#define BANDWIDTH 20e3
#define DURATION 20e-3
#define RATE 400e3
#define COUNT 20000
#define ECHO_SAMPLE 9000
#define RESOLUTION (SOUND_SPEED / (2 * BANDWIDTH))

/* The ends of the pulse leave sidelobes of about this level, which no window removes. */
#define RIPPLE_DB (-20 * log10 (BANDWIDTH * DURATION) - 3)

typedef struct {
  gboolean is_complex;
  double bandwidth;
  double amplitude, noise;
  CompressOptions options;
  gboolean is_untold; /* the ping does not describe its chirp */
} Trial;

static double
draw_normal (GRand *random)
{
  return sqrt (-2 * log (1 - g_rand_double (random))) * cos (2 * G_PI * g_rand_double (random));
}

static void
fill (const Trial *trial, float *samples)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  double lowest = (trial->is_complex ? 0 : CENTRE) - trial->bandwidth / 2;

  for (int i = 0; i < COUNT; i++) {
    double time = (i - ECHO_SAMPLE) / RATE, amplitude = time >= 0 && time < DURATION ? trial->amplitude : 0;
    double phase = 1 + 2 * G_PI * lowest * time + G_PI * trial->bandwidth / DURATION * time * time;
    *samples++ = amplitude * cos (phase) + trial->noise * draw_normal (random);
    if (trial->is_complex)
      *samples++ = amplitude * sin (phase) + trial->noise * draw_normal (random);
  }
}

static Capture *
run (const Trial *trial)
{
  guint floats = trial->is_complex ? 2 : 1;
  SubseaPing model = {
    .flags = SUBSEA_PING_RAW_CHIRP | (trial->is_complex ? SUBSEA_PING_QUADRATURE : 0),
    .frequency = CENTRE,
    .sound_speed = SOUND_SPEED,
    .swath[SUBSEA_STARBOARD] = { .count = COUNT * floats, .spacing = SOUND_SPEED / 2 / RATE / floats },
    .bandwidth = trial->is_untold ? NAN : trial->bandwidth,
    .pulse_duration = trial->is_untold ? 0 : DURATION,
  };
  g_auto (RecordSlot) slot = { NULL };
  SubseaPing *ping = ping_build (&slot, &model);
  fill (trial, subsea_ping_samples (ping, SUBSEA_STARBOARD));

  Capture *capture = capture_new ();
  g_autoptr (Stage) stage = capture_attach (capture, pulse_compressor_new (&trial->options, capture->notes));
  stage_push (stage, &ping->header);
  stage_finish (stage);
  return capture;
}

/* Checks the echo's place and strength, its width at half power in units of c/2B, and its highest sidelobe. */
static void
check_echo (Trial trial, double width, double sidelobe_db)
{
  g_autoptr (Capture) capture = run (&trial);
  const SubseaPing *ping = capture->records->pdata[0];
  const SubseaSwath *swath = &ping->swath[SUBSEA_STARBOARD];
  const float *echo = subsea_ping_samples (ping, SUBSEA_STARBOARD) + ECHO_SAMPLE;

  g_assert_cmpuint (ping->flags, ==, 0);
  g_assert_cmpuint (swath->count, ==, COUNT);
  assert_near (swath_end (swath), COUNT / RATE * SOUND_SPEED / 2, 1e-9);
  assert_near (echo[0], trial.amplitude, 0.002 * trial.amplitude);
  assert_near (echo[-5], echo[5], 0.002 * trial.amplitude);

  int i = 0;
  double half_power = echo[0] / G_SQRT2, highest = 0;
  while (echo[i + 1] > half_power)
    i++;
  double half_width = (i + (echo[i] - half_power) / (echo[i] - echo[i + 1])) * swath->spacing;
  assert_near (2 * half_width / RESOLUTION, width, 0.02);

  while (echo[i + 1] < echo[i])
    i++;
  for (; i < COUNT - ECHO_SAMPLE; i++)
    highest = MAX (highest, echo[i]);
  assert_near (20 * log10 (highest / echo[0]), sidelobe_db, 1.5);
}

static void
test_gives_the_closed_form (void)
{
  for (gboolean is_complex = FALSE; is_complex <= TRUE; is_complex++) {
    check_echo ((Trial){ is_complex, BANDWIDTH, 3, .options.window = CHIRP_WINDOW_NONE }, 0.886, -13.3);
    check_echo ((Trial){ is_complex, -BANDWIDTH, 3, .options.window = CHIRP_WINDOW_HANN }, 1.44, -31.5);
    check_echo ((Trial){ is_complex, BANDWIDTH, 3, .options.window = CHIRP_WINDOW_HAMMING }, 1.30, -42.7);
    check_echo ((Trial){ is_complex, BANDWIDTH, 3, .options.window = CHIRP_WINDOW_BLACKMAN }, 1.64, RIPPLE_DB);
  }
}

/* The noise in the chirp's band has the share B / rate of the power, and compression gains B T on that. */
static void
test_gains_the_time_bandwidth_product (void)
{
  g_autoptr (Capture) capture = run (&(Trial){ TRUE, BANDWIDTH, 0, 1, .options.window = CHIRP_WINDOW_NONE });
  const float *echoes = subsea_ping_samples (capture->records->pdata[0], SUBSEA_STARBOARD);
  guint count = COUNT - (guint) (DURATION * RATE);
  double power = 0;

  for (guint i = 0; i < count; i++)
    power += echoes[i] * echoes[i] / count;
  assert_near (10 * log10 (2 * BANDWIDTH / RATE / power), 10 * log10 (BANDWIDTH * DURATION), 0.5);
}

static void
test_needs_to_be_told_the_chirp (void)
{
  Trial trial = { FALSE, BANDWIDTH, 1, .is_untold = TRUE };
  g_autoptr (Capture) capture = run (&trial);
  assert_holds (notes_error (capture->notes)->message, "Set bandwidth-khz and duration-ms");

  trial.options = (CompressOptions){ .bandwidth_khz = 20, .duration_ms = 20 };
  check_echo (trial, 1.30, -42.7);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pulse-compress/gives-the-closed-form", test_gives_the_closed_form);
  g_test_add_func ("/pulse-compress/gains-the-time-bandwidth-product", test_gains_the_time_bandwidth_product);
  g_test_add_func ("/pulse-compress/needs-to-be-told-the-chirp", test_needs_to_be_told_the_chirp);
  return g_test_run ();
}
