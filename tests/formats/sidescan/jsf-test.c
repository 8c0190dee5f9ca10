/* What JSF pings carry beyond their echoes, and finding frames however the bytes are cut or harmed. */
#include "angle.h"
#include "packet.h"
#include "parser.h"
#include "ping.h"
#include "sonar-options.h"
#include "support.h"

#define SAMPLES 1000
#define PING_SIZE (16 + 240 + 4 * SAMPLES)

extern const Format jsf_format;

/* Returns the body, which is valid until the next message. */
static guint8 *
add_message (GByteArray *file, guint type, gsize size)
{
  g_byte_array_set_size (file, file->len + 16 + size);
  guint8 *message = memset (file->data + file->len - 16 - size, 0, 16 + size);

  packet_put (message, 2, 0x1601);
  packet_put (message + 4, 2, type);
  message[7] = 20;
  packet_put (message + 12, 4, size);
  return message + 16;
}

/* Port only, with samples 15 mm apart, and room for complex ones. */
static guint8 *
add_ping (GByteArray *file, guint number)
{
  guint8 *body = add_message (file, 80, PING_SIZE - 16);
  packet_put (body, 4, 1718532000 + number);
  packet_put (body + 8, 4, number);
  packet_put (body + 114, 2, SAMPLES);
  packet_put (body + 116, 4, 20000);
  return body;
}

static Capture *
parse (const GByteArray *file, gsize piece, SonarOptions options)
{
  Capture *capture = capture_new ();
  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, NULL, NULL);
  ParserSetup setup = { "a.jsf", &options, vehicle, capture->notes, keep_copy, capture->records };
  g_autoptr (Parser) parser = parser_new (&jsf_format, &setup);

  for (gsize done = 0; done < file->len; done += piece)
    parser_feed (parser, file->data + done, MIN (piece, file->len - done));
  parser_finish (parser);
  notes_flush (capture->notes);
  return capture;
}

static void
test_tow (void)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();
  guint8 *body = add_message (file, 2100, 32);
  packet_put_float (body + 12, 55);
  packet_put (body + 20, 2, 1);

  const guint flags[] = { 1, 1 | 1 << 11, 1 | 1 << 13 };
  for (guint i = 0; i < G_N_ELEMENTS (flags); i++) {
    body = add_ping (file, i);
    packet_put (body + 30, 2, flags[i]);
    packet_put (body + 36, 2, 350);
    packet_put (body + 38, 2, -120);
    packet_put_float (body + 228, 42.5f);
    packet_put (body + 236, 2, 615);
  }

  g_autoptr (Capture) capture = parse (file, file->len, (SonarOptions){ 0 });
  const SubseaPing **pings = (const SubseaPing **) capture->records->pdata;
  assert_near (pings[0]->layback, 42.5, 0);
  assert_near (pings[0]->cable_out, 55, 0);
  assert_near (pings[0]->antenna_forward, 3.5, 0);
  assert_near (pings[0]->antenna_starboard, 1.2, 0);
  assert_near (pings[1]->cable_out, 61.5, 0);
  assert_near (pings[2]->layback, 0, 0);
  g_assert_cmpint (pings[2]->flags, ==, SUBSEA_PING_AT_FISH);
}

static void
test_raw_chirp (void)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();
  for (guint i = 0; i < 2; i++) {
    guint8 *body = add_ping (file, i);
    packet_put (body + 4, 4, 100);
    packet_put (body + 16, 2, 0x0011);
    packet_put (body + 20, 2, 500 << 4);
    packet_put (body + 34, 2, i == 0 ? 2 : 9);
    packet_put (body + 126, 2, 87000 - 65536);
    packet_put (body + 128, 2, 83000 - 65536);
    packet_put (body + 130, 2, 1);
    packet_put (body + 168, 2, -2);
    packet_put (body + 242, 2, -7);
  }

  g_autoptr (Capture) capture = parse (file, file->len, (SonarOptions){ 0 });
  for (guint i = 0; i < 2; i++) {
    const SubseaPing *ping = capture->records->pdata[i];
    g_assert_cmpint (ping->flags, ==, SUBSEA_PING_RAW_CHIRP | (i == 0 ? 0 : SUBSEA_PING_QUADRATURE));
    g_assert_cmpint (ping->swath[SUBSEA_PORT].count, ==, (i + 1) * SAMPLES);
    assert_near (subsea_ping_samples (ping, SUBSEA_PORT)[1], -28, 0);
    assert_near (ping->swath[SUBSEA_PORT].start, 1.5, 1e-9);
    assert_near (ping_range (ping), 16.5, 1e-9);
    assert_near (ping->frequency, 850e3, 0);
    assert_near (ping->bandwidth, -40e3, 0);
    assert_near (ping->pulse_duration, 1.5e-3, 1e-12);
  }
}

static void
test_projected (void)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();
  guint8 *body = add_ping (file, 0);
  packet_put (body + 30, 2, 1);
  packet_put (body + 80, 4, 5000000);
  packet_put (body + 88, 2, 3);

  g_autoptr (Capture) unnamed = parse (file, file->len, (SonarOptions){ 0 });
  g_assert_cmpint (((SubseaPing *) unnamed->records->pdata[0])->flags, ==, SUBSEA_PING_UNKNOWN_CRS);

  char crs[] = "UTM32N";
  g_autoptr (Capture) named = parse (file, file->len, (SonarOptions){ .input_crs = crs });
  assert_near (((SubseaPing *) named->records->pdata[0])->pose.longitude, 9 * DEGREE, 1e-12);
}

/* The file is longer than the part that is previewed. */
static void
test_gaps (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GByteArray) file = g_byte_array_new ();
  g_autoptr (GArray) whole = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < 400; i++) {
    add_ping (file, i);
    if (i % 7 == 3)
      g_byte_array_set_size (file, file->len - g_rand_int_range (random, 1, PING_SIZE - 16));
    else
      g_array_append_val (whole, i);
  }

  for (gsize piece = 13; piece < file->len; piece *= 40) {
    g_autoptr (Capture) capture = parse (file, piece, (SonarOptions){ 0 });
    g_assert_cmpint (capture->records->len, ==, whole->len);
    for (guint i = 0; i < whole->len; i++)
      g_assert_cmpint (((SubseaPing *) capture->records->pdata[i])->number, ==, g_array_index (whole, guint, i));
    assert_holds (capture->warnings->str, "a.jsf: message 4 at byte 12,768 is damaged");
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/jsf/carries-the-tow-unless-the-position-is-the-sonars", test_tow);
  g_test_add_func ("/jsf/flags-raw-chirps-and-keeps-their-sign", test_raw_chirp);
  g_test_add_func ("/jsf/needs-a-crs-for-projected-positions", test_projected);
  g_test_add_func ("/jsf/loses-only-the-cut-messages-in-pieces-of-any-size", test_gaps);
  return g_test_run ();
}
