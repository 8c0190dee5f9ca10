/* MAVLink, against frames that node-mavlink made. */
#include "angle.h"
#include "mavlink-frame.h"
#include "packet.h"
#include "wire.h"

#define ATTITUDE "fd1000000001011e0000e80300000000803e000000bf000000407c33"
#define ATTITUDE_IN_VERSION_1 "fe1c0101011ed00700000000803e000000bf00000040000000000000000000000000d00e"
#define ATTITUDE_SIGNED "fd1001000201011e0000b80b00000000803e000000bf0000004025570100e06f9e75192730a920f052"
#define SCALED_IMU "fd0f00000001011a0000e8030000640038ff18fc0a00ecff1e0c87"
#define HIGHRES_IMU                                                                                                \
  "fd3d00000001016900005ae41600000000000000003f0000c0bf00001cc10000003e0000803e000000bf0000000000000000"           \
  "00000000000000000000000000000000000000003fb14e"
#define HULL_PRESSURE "fd0800000001011d00008403000000007a44e72c"
#define WATER_PRESSURE "fd080000000101890000e803000000a8fb44a267"
#define THERMOMETER "fd0e00000001018f00004c04000000000000000000008403026f"
#define GLOBAL_POSITION "fd0c0000000101210000e8030000404e08ec20eb265a8fb3"
#define GPS_INPUT                                                                                                  \
  "fd3e000000ffbee80000000000000000000000000000c054d925a0061c060000000000000000000000000000000000000000"           \
  "00000000000000000000c03f00000000000000000003aa96"
#define REQUEST_FOR_RAW_IMU                                                                                        \
  "fd20000001febf4c00000000d84100409c460000000000000000000000000000000000000000ff010001bf34"

static Capture *
read_hex (const Format *format, const char *hex)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  wire_append_hex (bytes, hex);
  return wire_read (format, (Wire){ .is_live = TRUE }, bytes->data, bytes->len);
}

static void
test_frames (void)
{
  g_autoptr (Capture) capture = read_hex (&mavlink_attitude_format, ATTITUDE ATTITUDE_IN_VERSION_1 ATTITUDE_SIGNED);

  g_assert_cmpstr (capture->warnings->str, ==, "");
  for (guint i = 0; i < 3; i++) {
    const SubseaAttitude *attitude = capture_record (capture, i);
    g_assert_cmpint (attitude->header.time, ==, (i + 1) * SUBSEA_SECOND);
    g_assert_cmpint (attitude->header.sensor, ==, PARSER_CLOCK_DEVICE);
    g_assert_true (attitude->roll == 0.25 && attitude->pitch == -0.5 && attitude->heading == 2);
  }
}

static void
test_cut_frames (void)
{
  const char *const frames[] = { ATTITUDE_SIGNED, HULL_PRESSURE };

  for (guint i = 0; i < G_N_ELEMENTS (frames); i++)
    for (gsize length = 2; length < strlen (frames[i]); length += 2) {
      g_autofree char *hex = g_strdup_printf ("%.*s" WATER_PRESSURE WATER_PRESSURE, (int) length, frames[i]);
      g_autoptr (Capture) capture = read_hex (&mavlink_depth_format, hex);
      g_assert_cmpuint (capture->records->len, ==, 2);
    }
}

static void
test_imu (void)
{
  g_autoptr (Capture) capture = read_hex (&mavlink_imu_format, SCALED_IMU HIGHRES_IMU SCALED_IMU);
  const SubseaImu *scaled = capture_record (capture, 0), *precise = capture_record (capture, 1);

  g_assert_cmpuint (capture->records->len, ==, 2);
  assert_near (scaled->specific_force[1], -0.2 * 9.80665, 1e-9);
  assert_near (scaled->rate[2], 0.03, 1e-9);
  g_assert_cmpint (precise->header.time, ==, 1500250000);
  g_assert_true (precise->specific_force[2] == -9.75 && precise->rate[0] == 0.125);
}

static void
test_pressure (void)
{
  g_autoptr (Capture) capture = read_hex (&mavlink_depth_format, HULL_PRESSURE THERMOMETER WATER_PRESSURE);

  g_assert_cmpuint (capture->records->len, ==, 1);
  assert_near (((SubseaDepth *) capture_record (capture, 0))->depth, 1e5 / (1025 * 9.806), 2e-3);
}

static void
test_positions (void)
{
  g_autoptr (Capture) capture = read_hex (&mavlink_fix_format, GLOBAL_POSITION GPS_INPUT GLOBAL_POSITION);
  const SubseaFix *estimate = capture_record (capture, 0), *measured = capture_record (capture, 1);

  g_assert_cmpuint (capture->records->len, ==, 2);
  assert_near (degrees (estimate->latitude), -33.5, 1e-9);
  assert_holds (capture->warnings->str, "own estimate");
  assert_near (degrees (measured->longitude), 10.25, 1e-9);
  assert_near (measured->sigma, 1.5, 0);
  g_assert_cmpint (measured->header.sensor, ==, PARSER_CLOCK_NONE);
}

static void
append_attitude (GByteArray *bytes, guint8 system, guint8 component, guint32 milliseconds)
{
  MavlinkMessage message = { MAVLINK_ATTITUDE, 0, system, component };
  packet_put (message.payload, 4, milliseconds);
  packet_put_float (message.payload + 4, system == 1 && component == 1 ? 1 : -1);
  mavlink_frame_append (&message, bytes);
}

static void
test_senders (void)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  for (guint i = 1; i <= 5; i++) {
    append_attitude (bytes, 1, 154, 70000 + i);
    append_attitude (bytes, 2, 1, 90000 + i);
    append_attitude (bytes, 1, 1, i);
  }
  g_autoptr (Capture) capture = wire_read (&mavlink_attitude_format, (Wire){ 0 }, bytes->data, bytes->len);

  g_assert_cmpuint (capture->records->len, ==, 5);
  for (guint i = 0; i < 5; i++)
    assert_near (((SubseaAttitude *) capture_record (capture, i))->roll, 1, 0);
  assert_holds (capture->warnings->str, "second vehicle");
}

/* An hour's log, whose autopilot runs 100 parts in a million slow and restarts half way. */
static void
test_log_times (void)
{
  const gint64 start_us = 1700000000000000;
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  for (gint64 i = 0; i < 7200; i++) {
    guint64 time_us = start_us + i * 500050 + g_rand_int_range (random, 0, 40000);
    guint64 stamp = GUINT64_TO_BE (time_us);
    g_byte_array_append (bytes, (const guint8 *) &stamp, sizeof stamp);
    append_attitude (bytes, 1, 1, 9000 + i % 3600 * 500);
  }
  g_autoptr (Capture) capture = wire_read (&mavlink_attitude_format, (Wire){ 0 }, bytes->data, bytes->len);

  g_assert_cmpuint (capture->records->len, ==, 7200);
  for (gint64 i = 0; i < 7200; i++)
    assert_near (((SubseaRecord *) capture_record (capture, i))->time * 1e-3 - start_us, i * 500050, 41000);
}

static void
test_requests (void)
{
  g_autoptr (GByteArray) sent = g_byte_array_new (), wanted = g_byte_array_new ();
  MavlinkMessage heartbeat;
  mavlink_protocol.keep_alive (0, sent);
  wire_append_hex (wanted, REQUEST_FOR_RAW_IMU);

  gssize length = mavlink_frame_read (sent->data, sent->len, TRUE, &heartbeat);
  g_assert_cmpint (heartbeat.type, ==, MAVLINK_HEARTBEAT);
  g_assert_cmpint (heartbeat.system, !=, 255);
  g_assert_cmpmem (sent->data + length, wanted->len, wanted->data, wanted->len);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mavlink/reads-truncated-old-and-signed-frames", test_frames);
  g_test_add_func ("/mavlink/a-cut-frame-does-not-swallow-the-next", test_cut_frames);
  g_test_add_func ("/mavlink/keeps-to-the-best-imu-message", test_imu);
  g_test_add_func ("/mavlink/takes-the-pressure-of-the-water", test_pressure);
  g_test_add_func ("/mavlink/prefers-a-measured-position-to-the-estimate", test_positions);
  g_test_add_func ("/mavlink/follows-one-autopilot", test_senders);
  g_test_add_func ("/mavlink/log-times-follow-drift-and-a-restart", test_log_times);
  g_test_add_func ("/mavlink/asks-for-rates-without-posing-as-the-pilot", test_requests);
  return g_test_run ();
}
