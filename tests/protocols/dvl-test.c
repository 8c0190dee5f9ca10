/* The DVLs' protocols, against the examples and the sign rules in their makers' documents. */
#include "angle.h"
#include "packet.h"
#include "wire.h"

#define LIVE ((Wire){ .is_live = TRUE })

static void
assert_velocity (const SubseaDvl *dvl, double forward, double right, double down)
{
  assert_near (dvl->velocity[0], forward, 2e-3);
  assert_near (dvl->velocity[1], right, 2e-3);
  assert_near (dvl->velocity[2], down, 2e-3);
}

static void
test_json_example (void)
{
  g_autoptr (Capture) capture = wire_read_text (
      &waterlinked_json_format, LIVE,
      "{\n \"time\": 106.3935775756836, \"vx\": -3.713480691658333e-05, \"vy\": 5.703703573090024e-05,\n"
      " \"vz\": 2.4990416932269e-05, \"fom\": 0.00016016385052353144, \"covariance\": [\n"
      "  [2.4471841442164077e-08, -3.3937477272871774e-09, -1.6659699175747278e-09],\n"
      "  [-3.3937477272871774e-09, 1.4654466085062268e-08, 4.0409570134514183e-10],\n"
      "  [-1.6659699175747278e-09, 4.0409570134514183e-10, 1.5971971523143225e-09]],\n"
      " \"altitude\": 0.4949815273284912, \"transducers\": [\n"
      "  {\"id\": 1, \"distance\": 0.5663999915122986, \"beam_valid\": true}],\n"
      " \"velocity_valid\": true, \"status\": 0, \"tracking_mode\": \"bottom\", \"format\": \"json_v3.3\",\n"
      " \"type\": \"velocity\", \"time_of_validity\": 1638191471563017, \"time_of_transmission\": "
      "1638191471752336\n}");
  const SubseaDvl *dvl = capture_record (capture, 0);

  g_assert_cmpint (dvl->header.time, ==, 1638191471563017000);
  g_assert_cmpint (dvl->header.sensor, ==, PARSER_CLOCK_UTC);
  assert_near (dvl->velocity[0], -3.713480691658333e-05, 1e-18);
  assert_near (dvl->covariance[2], -1.6659699175747278e-09, 1e-20);
  assert_near (dvl->covariance[3], 1.4654466085062268e-08, 1e-20);
  assert_near (dvl->covariance[4], 4.0409570134514183e-10, 1e-20);
  assert_near (dvl->altitude, 0.49498, 1e-5);
  assert_near (dvl->beam_range[1], 0.5664, 1e-5);
}

static void
test_json_misfits (void)
{
  g_autoptr (Capture) capture =
      wire_read_text (&waterlinked_json_format, LIVE,
                      "{\"vx\":1,\"vy\":0,\"vz\":0,\"velocity_valid\":true,\"type\":\"velocity_water\"}\n"
                      "{\"vx\":\"1\",\"vy\":null,\"vz\":[],\"velocity_valid\":true,\"covariance\":[1,{}],"
                      "\"transducers\":[{\"id\":9e99},3],"
                      "\"type\":4,\"time_of_validity\":1e300}\n");

  g_assert_cmpuint (capture->records->len, ==, 1);
  g_assert_true (isnan (((SubseaDvl *) capture_record (capture, 0))->velocity[0]));
  g_assert_cmpfloat (summary_figure (capture->notes, "dvl_invalid"), ==, 2);
  assert_holds (capture->warnings->str, "track the water");
}

static void
test_stray_time (void)
{
  g_autoptr (GString) text = g_string_new ("\xef\xbb\xbf");
  for (int i = 0; i < 6; i++)
    g_string_append_printf (
        text, "{\"vx\":1,\"vy\":0,\"vz\":0,\"velocity_valid\":true,\"time_of_validity\":1%d0000000%d000000}\n",
        i == 2 ? 9 : 7, i);
  g_autoptr (Capture) capture =
      wire_read_text (&waterlinked_json_format, (Wire){ "[dvl]\nclock-offset=0.5" }, text->str);

  g_assert_cmpuint (capture->records->len, ==, 5);
  g_assert_cmpint (((SubseaRecord *) capture_record (capture, 4))->time, ==, 1700000005500000000);
  g_assert_cmpfloat (summary_figure (capture->notes, "dvl_damaged"), ==, 0);
}

static void
test_serial_examples (void)
{
  g_autoptr (Capture) capture =
      wire_read_text (&waterlinked_serial_format, LIVE,
                      "wrz,0.120,-0.400,2.000,y,1.30,1.855,1e-07;0;1.4;0;1.2;0;0.2;0;1e+09,7,14,123.00,1*50\r"
                      "wru,1,-0.500,1.25,-62,-104*f0\nwrx,112.83,0.007,0.017,0.006,0.000,0.93,y,0*d2\r\n"
                      "wrp,49056.809,0.41,0.15,1.23,0.4,53.9,13.0,19.3,0*de\n");
  const SubseaDvl *dvl = capture_record (capture, 0);

  g_assert_cmpuint (capture->records->len, ==, 1);
  g_assert_cmpfloat (summary_figure (capture->notes, "dvl_messages"), ==, 4);
  assert_velocity (dvl, 0.12, -0.4, 2);
  assert_near (dvl->altitude, 1.3, 0);
  assert_near (dvl->covariance[3], 1.2, 0);
  g_assert_cmpint (dvl->header.time, ==, 7000);
  g_assert_cmpint (dvl->header.sensor, ==, PARSER_CLOCK_DEVICE);
  assert_holds (capture->warnings->str, "too hot");
}

static void
test_old_serial_examples (void)
{
  g_autoptr (Capture) capture = wire_read_text (
      &waterlinked_serial_format, (Wire){ "[start]\ntime=2024-01-01T00:00:00Z" },
      "wrx,112.83,0.007,0.017,0.006,0.000,0.93,y,0*d2\nwrx,1075.51,0.000,0.000,0.000,2.707,-1.00,n,1*04\n");
  const SubseaDvl *lost = capture_record (capture, 1);

  assert_velocity (capture_record (capture, 0), 0.007, 0.017, 0.006);
  g_assert_true (isnan (lost->velocity[0]) && isnan (lost->altitude));
  g_assert_cmpint (lost->header.time, ==, wire_time ("2024-01-01T00:00:00Z") + 1188340000);
}

static void
test_pd6_makers (void)
{
  g_autoptr (Capture) capture = wire_read_text (
      &pd6_format, LIVE,
      ":SA, +0.00, +0.00,  0.00\r\n:TS,22020812061800, 0.0, +0.0,   0.0,1475.0,  0\r\n"
      ":WI,    +0,    +0,    +0,    +0,V\r\n:BI,  +123,  -420, +2000,    +0,A\r\n:BS,  -420,  +123, +2000,A\r\n"
      ":BE,    +0,    +0,    +0,V\r\n:BD,       +0.00,       +0.00,       +0.00,   5.32,  0.00\r\n"
      ":TS,22020812061925,35.0,+11.0,  12.0,1490.0,  0\r\n:BI,  +123,  -420, +2000,    +0,A\r\n");
  const SubseaDvl *waterlinked = capture_record (capture, 0), *teledyne = capture_record (capture, 1);

  assert_velocity (waterlinked, 0.123, -0.42, 2);
  assert_near (waterlinked->altitude, 5.32, 0);
  g_assert_cmpint (waterlinked->header.time, ==, wire_time ("2022-02-08T12:06:18Z"));
  assert_velocity (teledyne, -0.42, 0.123, -2);
  g_assert_cmpint (teledyne->header.time, ==, wire_time ("2022-02-08T12:06:19.25Z"));
}

typedef struct {
  guint8 transform; /* as the EX command has it */
  gboolean faces_up;
  int alignment_deg, heading_deg, pitch_deg, roll_deg;
  gint16 velocity[4];
  Vec3 wanted;
} Ensemble;

/* With convex beams at 30 degrees. Bytes are counted from 1, as in the guide. */
static GByteArray *
build_ensemble (const Ensemble *ensemble)
{
  guint8 bytes[12 + 58 + 60 + 81] = { 0x7f, 0x7f, sizeof bytes, 0, 0, 3, 12, 0, 70, 0, 130 };
  guint8 *fixed = bytes + 11, *variable = bytes + 69, *bottom = bytes + 129;

  packet_put (fixed + 5, 2, 0x424b | ensemble->faces_up << 7);
  fixed[26] = ensemble->transform;
  packet_put (fixed + 27, 2, 100L * ensemble->alignment_deg);
  memcpy (variable + 1, (guint8[]){ 0x80, 0, 1, 0, 24, 6, 16, 10 }, 8);
  packet_put (variable + 19, 2, 100L * ensemble->heading_deg);
  packet_put (variable + 21, 2, 100L * ensemble->pitch_deg);
  packet_put (variable + 23, 2, 100L * ensemble->roll_deg);
  packet_put (bottom + 1, 2, 0x0600);
  packet_put (bottom + 17, 2, 866);
  bottom[79] = 1;
  for (gsize i = 0; i < 4; i++)
    packet_put (bottom + 25 + 2 * i, 2, ensemble->velocity[i]);

  GByteArray *out = g_byte_array_append (g_byte_array_new (), bytes, sizeof bytes);
  packet_append_sum (out, 0);
  return out;
}

static void
test_pd0_axes (void)
{
  static const Ensemble ensembles[] = {
    /* The guide's three rules: toward beam 3, toward beam 2, and toward the bottom. */
    { 0x08, .velocity = { 0, -1000, 0 }, .wanted = { 1, 0, 0 } },
    { 0x08, .heading_deg = 70, .velocity = { -1000, 0, 0 }, .wanted = { 0, 1, 0 } },
    { 0x08, .velocity = { 0, 0, 1000 }, .wanted = { 0, 0, 1 } },
    /* The bottom comes toward a beam that leads. */
    { 0x00, .velocity = { 0, 0, 500, -500 }, .wanted = { 1, 0, 0 } },
    { 0x00, .velocity = { -500, 500, 0, 0 }, .wanted = { 0, 1, 0 } },
    { 0x00, .velocity = { 866, 866, G_MININT16, 366 }, .wanted = { 1, 0, 1 } },
    /* A ship that goes ahead, with beam 3 on its starboard bow, and then with the DVL facing up as it rises. */
    { 0x10, .alignment_deg = 45, .heading_deg = 70, .roll_deg = 9, .velocity = { 0, -1414, 0 },
      .wanted = { 1, -1, 0 } },
    { 0x10, .faces_up = TRUE, .velocity = { -500, 0, -1000 }, .wanted = { 0, -0.5, 1 } },
    /* Ahead and to the east with the nose up; and to the south, rolled to starboard. */
    { 0x1c, .heading_deg = 90, .pitch_deg = 30, .velocity = { -866, 0, -500 }, .wanted = { 1, 0, 0 } },
    { 0x1c, .heading_deg = 90, .roll_deg = 30, .velocity = { 0, 866, 500 }, .wanted = { 0, 1, 0 } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (ensembles); i++) {
    g_autoptr (GByteArray) bytes = build_ensemble (&ensembles[i]);
    g_autoptr (Capture) capture = wire_read (&pd0_format, LIVE, bytes->data, bytes->len);
    const SubseaDvl *dvl = capture_record (capture, 0);

    assert_velocity (dvl, ensembles[i].wanted.x, ensembles[i].wanted.y, ensembles[i].wanted.z);
    assert_near (dvl->beam_range[0], 10, 1e-3);
    assert_near (dvl->altitude, (8.66 + 655.36) / 2, 1e-9);
    g_assert_true (isnan (dvl->beam_range[2]));
  }
}

/* A checksum says only that the bytes are those that were sent. */
static void
test_pd0_nonsense (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int round = 0; round < 400; round++) {
    g_autoptr (GByteArray) bytes = build_ensemble (&(Ensemble){ 0 });
    g_byte_array_set_size (bytes, bytes->len - 2);
    for (int i = 0; i < 20; i++)
      bytes->data[g_rand_int_range (random, 8, bytes->len)] = g_rand_int (random);
    packet_append_sum (bytes, 0);

    g_autoptr (Capture) capture = wire_read (&pd0_format, LIVE, bytes->data, bytes->len);
    g_assert_cmpfloat (summary_figure (capture->notes, "dvl_readings"), ==, 1);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/waterlinked/json-example-gives-its-values", test_json_example);
  g_test_add_func ("/waterlinked/water-tracking-and-wrong-types-give-no-velocity", test_json_misfits);
  g_test_add_func ("/waterlinked/a-stray-time-loses-one-report", test_stray_time);
  g_test_add_func ("/waterlinked/serial-examples-give-their-values", test_serial_examples);
  g_test_add_func ("/waterlinked/old-reports-count-from-the-start-time", test_old_serial_examples);
  g_test_add_func ("/pd6/each-maker-has-its-own-axes", test_pd6_makers);
  g_test_add_func ("/pd0/all-axes-come-back-to-the-instrument", test_pd0_axes);
  g_test_add_func ("/pd0/sound-ensembles-of-nonsense-do-no-harm", test_pd0_nonsense);
  return g_test_run ();
}
