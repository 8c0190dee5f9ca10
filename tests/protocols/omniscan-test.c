/* The Omniscan's messages, against the Ping protocol's document, and the pairing of two devices' pings. */
#include "packet.h"
#include "ping-pairer.h"
#include "ping.h"
#include "wire.h"

#define PERIOD (SUBSEA_SECOND / 10)

/* Three samples from 1 m to 31 m, at the least, middle and greatest of 0 to 40 dB. */
static void
append_profile (GByteArray *out, guint32 milliseconds, guint8 channel, float heading_deg)
{
  guint8 bytes[8 + 52 + 6] = { 'B', 'R', 58, 0, 0x96, 0x08 }, *payload = bytes + 8;
  packet_put (payload + 4, 4, 1000);
  packet_put (payload + 8, 4, 30000);
  packet_put (payload + 12, 4, milliseconds);
  packet_put (payload + 16, 4, 450000);
  packet_put (payload + 22, 2, 3);
  packet_put (payload + 24, 2, 14850);
  payload[26] = channel;
  packet_put_float (payload + 36, 40);
  packet_put_float (payload + 44, heading_deg);
  packet_put (payload + 54, 4, 0xffff8000);

  g_byte_array_append (out, bytes, sizeof bytes);
  packet_append_sum (out, out->len - sizeof bytes);
}

static void
test_profile (void)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  wire_append_hex (bytes, "425204000500000001020300a300"); /* the document's protocol_version */
  append_profile (bytes, 1234, 0, 90);
  append_profile (bytes, 1234, 1, 270);
  append_profile (bytes, 1334, 1, 0);
  g_autoptr (Capture) capture = wire_read (&omniscan_format, (Wire){ .is_live = TRUE }, bytes->data, bytes->len);
  const SubseaPing *ping = capture_record (capture, 0);

  g_assert_cmpfloat (summary_figure (capture->notes, "sonar_messages"), ==, 4);
  g_assert_cmpint (ping->header.time, ==, 1234000000);
  assert_near (ping->sound_speed, 1485, 1e-9);
  assert_near (ping->swath[SUBSEA_STARBOARD].start, 1, 0);
  assert_near (ping_range (ping), 31, 1e-9);
  for (int i = 0; i < 3; i++) {
    assert_near (subsea_ping_samples (ping, SUBSEA_STARBOARD)[i], pow (10, i), 1e-3);
    g_assert_cmpuint (((SubseaPing *) capture_record (capture, i))->swath[SUBSEA_PORT].count, ==, i == 1 ? 3 : 0);
  }
}

static void
test_commands (void)
{
  g_autoptr (GByteArray) sent = g_byte_array_new (), wanted = g_byte_array_new ();
  omniscan_protocol.start (&(DeviceSettings){ .range = 50, .sound_speed = 1480 }, sent);
  wire_append_hex (wanted, "425204007400000040951600f701");
  wire_append_hex (wanted, "42520400ea030000409516007002");
  wire_append_hex (wanted,
                   "42522400950800000000000050c300000000000000000000000000006f12033ba69bc43affffb004010000001908");
  g_assert_cmpmem (sent->data, sent->len, wanted->data, wanted->len);

  g_byte_array_set_size (sent, 0);
  omniscan_protocol.stop (&(DeviceSettings){ 0 }, sent);
  g_assert_cmpuint (sent->data[8 + 32], ==, 0);
}

static guint
count_pairs (const Capture *capture)
{
  guint pairs = 0;
  for (guint i = 0; i < capture->records->len; i++) {
    const SubseaPing *ping = capture_record (capture, i);
    pairs += ping->swath[SUBSEA_PORT].count > 0 && ping->swath[SUBSEA_STARBOARD].count > 0;
    if (i > 0)
      g_assert_cmpint (ping->header.time, >, ((SubseaRecord *) capture_record (capture, i - 1))->time);
  }
  return pairs;
}

static void
test_file_with_two_clocks (void)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  for (guint i = 0; i < 20; i++) {
    append_profile (bytes, 600000 + i * 50, 0, -90);
    append_profile (bytes, 7000 + i * 50, 1, 90);
  }
  g_autoptr (Capture) capture = wire_read (&omniscan_format, (Wire){ 0 }, bytes->data, bytes->len);

  g_assert_cmpuint (capture->records->len, ==, 20);
  g_assert_cmpuint (count_pairs (capture), ==, 20);
}

/* Its one sample is its number. */
static void
push_half (Stage *pairer, SubseaSide side, guint number, gint64 lag)
{
  g_auto (RecordSlot) slot = { 0 };
  SubseaPing model = { .header.time = number * PERIOD + lag, .sound_speed = 1500 };
  model.swath[side] = (SubseaSwath){ .count = 1, .spacing = 60 };

  SubseaPing *ping = ping_build (&slot, &model);
  *subsea_ping_samples (ping, side) = number;
  stage_push (pairer, &ping->header);
}

static void
test_bursts_and_losses (void)
{
  for (guint seed = 0; seed < 20; seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    g_autoptr (Capture) capture = capture_new ();
    g_autoptr (Stage) pairer = capture_attach (capture, ping_pairer_new (capture->notes));

    for (guint next[2] = { 0, 0 }; next[0] < 100 || next[1] < 100;) {
      SubseaSide side = g_rand_boolean (random);
      side = next[side] == 100 || next[side] > next[!side] + 6 ? !side : side;
      guint number = next[side]++;
      if (number % 20 != 5 + 10 * side)
        push_half (pairer, side, number, side * PERIOD / 4);
    }
    stage_finish (pairer);

    g_assert_cmpuint (capture->records->len, ==, 100);
    g_assert_cmpuint (count_pairs (capture), ==, 90);
    for (guint i = 0; i < 100; i++)
      FOR_EACH_SIDE (side)
        if (i % 20 != 5 + 10 * side)
          assert_near (*subsea_ping_samples (capture_record (capture, i), side), i, 0);
  }
}

static void
test_silent_side (void)
{
  g_autoptr (Capture) capture = capture_new ();
  g_autoptr (Stage) pairer = capture_attach (capture, ping_pairer_new (capture->notes));

  for (guint i = 0; i < 15; i++)
    push_half (pairer, SUBSEA_PORT, i, 0);
  g_assert_cmpuint (capture->records->len, ==, 15);

  for (guint i = 15; i < 20; i++)
    FOR_EACH_SIDE (side)
      push_half (pairer, side, i, side * PERIOD / 4);
  g_assert_cmpuint (count_pairs (capture), ==, 4);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/omniscan/a-profile-is-one-side-in-amplitudes", test_profile);
  g_test_add_func ("/omniscan/starts-and-stops-with-the-makers-values", test_commands);
  g_test_add_func ("/omniscan/pairs-a-file-whose-sides-have-their-own-clocks", test_file_with_two_clocks);
  g_test_add_func ("/ping-pairer/pairs-through-bursts-and-losses", test_bursts_and_losses);
  g_test_add_func ("/ping-pairer/does-not-wait-for-a-silent-side", test_silent_side);
  return g_test_run ();
}
