/* What holds for every protocol: records come back from its messages, whatever the cuts and the damage. */
#include "angle.h"
#include "ping.h"
#include "scan-beam.h"
#include "sensor-settings.h"
#include "wire.h"

#define COUNT 40
#define START (1718582398 * SUBSEA_SECOND) /* two seconds before midnight */
#define STEP (SUBSEA_SECOND / 10)
#define SAMPLES 60

/* Nothing in it is as the defaults have it. */
#define VEHICLE                                                                                                    \
  "[water]\nsound-speed=1470\ndensity=1000\n[imu]\naxes=right,down,forward\n[attitude]\ndeclination-deg=7\n"       \
  "[dvl]\naxes=right,forward,up\nsound-speed=1500\n[depth]\nsurface-pressure-bar=0.98\n"

typedef struct {
  const Protocol *protocol;
  const Format *format;
} Case;

typedef union {
  SubseaRecord header;
  SubseaImu imu;
  SubseaDvl dvl;
  SubseaDepth depth;
  SubseaAttitude attitude;
  SubseaFix fix;
} AnyRecord;

static SubseaRecord *
make_ping (RecordSlot *slot, guint index)
{
  SubseaPing model = { .header.time = START + index * STEP, .sound_speed = 1480 };
  model.swath[SUBSEA_PORT] = (SubseaSwath){ .count = SAMPLES, .spacing = 0.5 + index * 0.01 };

  SubseaPing *ping = ping_build (slot, &model);
  for (guint i = 0; i < SAMPLES; i++)
    subsea_ping_samples (ping, SUBSEA_PORT)[i] = 1 + (i * 37 + index) % 500;
  return &ping->header;
}

static SubseaRecord *
make_beam (RecordSlot *slot, guint index)
{
  SubseaScanBeam *beam = scan_beam_build (slot, START + index * STEP, radians (9.0 * index - 171), 0.05, SAMPLES);
  for (guint i = 0; i < SAMPLES; i++)
    subsea_scan_beam_samples (beam)[i] = (i * 37 + index) % 256 / 256.0f;
  return &beam->header;
}

static double
compare_beams (const SubseaScanBeam *got, const SubseaScanBeam *sent)
{
  g_assert_cmpuint (got->count, ==, SAMPLES);
  for (guint i = 0; i < SAMPLES; i++)
    if (subsea_scan_beam_samples (got)[i] != subsea_scan_beam_samples (sent)[i])
      return INFINITY;
  return MAX (fabs (angle_wrap (got->bearing - sent->bearing)),
              fabs (scan_beam_range (got) - scan_beam_range (sent))) /
         6e-4;
}

static SubseaRecord *
make_record (RecordSlot *slot, SubseaKind kind, guint index)
{
  gint64 time = START + index * STEP;
  double x = index * 0.05;
  AnyRecord any;

  if (kind == SUBSEA_KIND_PING)
    return make_ping (slot, index);
  if (kind == SUBSEA_KIND_SCAN_BEAM)
    return make_beam (slot, index);
  if (kind == SUBSEA_KIND_IMU)
    any.imu = (SubseaImu){ RECORD_HEADER (SubseaImu, kind, time), { x, -1, -9.8 }, { 0.1, x, -0.3 } };
  else if (kind == SUBSEA_KIND_DVL)
    any.dvl = (SubseaDvl){
      RECORD_HEADER (SubseaDvl, kind, time), { x, -0.4, 0.2 }, { 4, 1, 2, 5, 3, 6 }, 7, { NAN, NAN, NAN, NAN }
    };
  else if (kind == SUBSEA_KIND_DEPTH)
    any.depth = (SubseaDepth){ RECORD_HEADER (SubseaDepth, kind, time), x * 100, NAN };
  else if (kind == SUBSEA_KIND_ATTITUDE)
    any.attitude = (SubseaAttitude){ RECORD_HEADER (SubseaAttitude, kind, time), 0.1, -0.2, x - 3 };
  else
    any.fix = (SubseaFix){ RECORD_HEADER (SubseaFix, kind, time), x / 2 - 0.51, 1 - x, NAN, 2 };
  return record_slot_copy (slot, &any.header);
}

/* The greatest difference between what two records measured, in units of what every protocol can carry. */
static double
compare (const SubseaRecord *got, const SubseaRecord *sent)
{
  const double *a = (const double *) (got + 1), *b = (const double *) (sent + 1);
  guint count = sent->kind == SUBSEA_KIND_IMU     ? 6
                : sent->kind == SUBSEA_KIND_DEPTH ? 1
                : sent->kind == SUBSEA_KIND_FIX   ? 2
                                                  : 3;
  double unit = sent->kind == SUBSEA_KIND_FIX ? 1e-9 : 6e-4, worst = 0;

  if (sent->kind == SUBSEA_KIND_SCAN_BEAM)
    return compare_beams (record_as_scan_beam (got), record_as_scan_beam (sent));
  if (sent->kind != SUBSEA_KIND_PING) {
    for (guint i = 0; i < count; i++)
      worst = isnan (a[i]) ? INFINITY : MAX (worst, fabs (a[i] - b[i]) / unit);
    return worst;
  }

  const SubseaPing *first = record_as_ping (got), *second = record_as_ping (sent);
  g_assert_cmpuint (first->swath[SUBSEA_PORT].count, ==, SAMPLES);
  for (guint i = 0; i < SAMPLES; i++)
    worst =
        MAX (worst,
             fabs (subsea_ping_samples (first, SUBSEA_PORT)[i] / subsea_ping_samples (second, SUBSEA_PORT)[i] - 1) /
                 2e-4);
  return MAX (worst, fabs (ping_range (first) - ping_range (second)) / unit);
}

/* The bytes of each record by themselves. */
static GPtrArray *
write_messages (const Case *test)
{
  g_autoptr (Vehicle) vehicle = vehicle_new (VEHICLE, "", NULL);
  GPtrArray *messages = g_ptr_array_new_with_free_func ((GDestroyNotify) g_byte_array_unref);
  DeviceWriter writer = { .vehicle = vehicle };
  g_auto (RecordSlot) slot = { 0 };

  for (guint i = 0; i < COUNT; i++) {
    g_ptr_array_add (messages, g_byte_array_new ());
    test->protocol->write (&writer, make_record (&slot, test->format->kind, i), messages->pdata[i]);
  }
  return messages;
}

static GByteArray *
write_stream (const Case *test)
{
  g_autoptr (GPtrArray) messages = write_messages (test);
  GByteArray *stream = g_byte_array_new ();
  for (guint i = 0; i < COUNT; i++)
    g_byte_array_append (stream, ((GByteArray *) messages->pdata[i])->data,
                         ((GByteArray *) messages->pdata[i])->len);
  return stream;
}

static void
test_round_trip (gconstpointer data)
{
  const Case *test = data;
  g_autoptr (GByteArray) stream = write_stream (test);
  g_autoptr (GRand) cuts = g_rand_new_with_seed (1);
  gboolean has_times = test->protocol != &ping360_protocol;
  g_autoptr (Capture) capture =
      wire_read (test->format, (Wire){ VEHICLE, !has_times, cuts }, stream->data, stream->len);
  g_auto (RecordSlot) slot = { 0 };

  g_assert_cmpstr (capture->warnings->str, ==, "");
  g_assert_cmpuint (capture->records->len, ==, COUNT);
  gint64 start =
      test->protocol == &omniscan_protocol ? ((SubseaRecord *) capture_record (capture, 0))->time : START;

  for (guint i = 0; i < COUNT; i++) {
    const SubseaRecord *record = capture_record (capture, i);
    if (has_times)
      g_assert_cmpint (record->time, ==, start + i * STEP);
    g_assert_cmpfloat (compare (record, make_record (&slot, test->format->kind, i)), <, 1);
  }
}

static void
test_recognition (gconstpointer data)
{
  const Case *test = data;
  g_autoptr (GByteArray) stream = write_stream (test);
  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, "", NULL);

  for (gsize joined = 0; joined < 400; joined += 57) {
    g_assert_true (test->format->recognise (stream->data + joined, stream->len - joined, "link", vehicle));
    for (const Protocol *const *protocol = all_protocols; *protocol; protocol++)
      g_assert_cmpint (protocol_recognise (*protocol, stream->data + joined, stream->len / 3), ==,
                       *protocol == test->protocol ||
                           (*protocol == &omniscan_protocol && test->protocol == &ping360_protocol));
  }
}

static void
append_noise (GByteArray *stream, GRand *random, guint count)
{
  static const char likely[] = "{}[]\"$*:,wrzBR\x7f\x7f\xfd\xfe\0\0\r\n";
  for (guint i = 0; i < count; i++) {
    guint8 byte =
        g_rand_boolean (random) ? likely[g_rand_int (random) % sizeof likely] : (guint8) g_rand_int (random);
    g_byte_array_append (stream, &byte, 1);
  }
}

/* Sound messages of the same protocol that give no record of @test's kind. */
static void
append_other_types (GByteArray *stream, const Case *test)
{
  const Protocol *protocol = test->protocol;
  const char *text = protocol == &nmea_protocol                 ? "$GPVTG,220.86,T,,M,2.550,N,4.724,K,A*34\r\n"
                     : protocol == &waterlinked_serial_protocol ? "wru,0,0.070,1.10,-40,-95*9c\r\n"
                     : protocol == &waterlinked_json_protocol
                         ? "{\"type\":\"position_local\",\"format\":\"json_v3\"}\n"
                     : protocol == &pd6_protocol ? ":WS,    +0,    +0,    +0,V\r\n"
                                                 : "";
  g_byte_array_append (stream, (const guint8 *) text, strlen (text));
  if (protocol->keep_alive)
    protocol->keep_alive (0, stream);
  if (protocol->start)
    protocol->start (&(DeviceSettings){ 0 }, stream);
}

/* Sets a bit of @intact for each message that was left whole. */
static GByteArray *
damage (const Case *test, const GPtrArray *messages, GRand *random, guint64 *intact)
{
  gboolean is_text = test->protocol != &pd0_protocol && test->protocol != &mavlink_protocol &&
                     test->protocol != &omniscan_protocol && test->protocol != &ping360_protocol;
  GByteArray *stream = g_byte_array_new ();

  for (guint i = 0; i < COUNT; i++) {
    const GByteArray *message = messages->pdata[i];
    guint choice = i == 0 ? 9 : g_rand_int (random) % 10, place = 1 + g_rand_int (random) % (message->len - 1);

    /* With a byte of checksum or none, the start of one message and the end of the next can pass for a whole. */
    choice = choice == 0 && !(*intact >> (i - 1) & 1) && is_text ? 9 : choice;
    guint from = choice == 0 ? place : 0, to = choice == 1 ? place : message->len;

    if (choice == 2)
      append_noise (stream, random, place);
    if (choice == 3)
      append_other_types (stream, test);
    g_byte_array_append (stream, message->data + from, to - from);
    if (choice == 4)
      stream->data[stream->len - place] ^= 0x80;
    *intact |= (guint64) (choice != 0 && choice != 1 && choice != 4) << i;
  }
  return stream;
}

/* Every record that comes out is one that went in, in order, and none of the whole ones is missing. */
static void
check_survivors (const Case *test, const Capture *capture, guint64 intact)
{
  g_auto (RecordSlot) slot = { 0 };
  guint next = 0;

  for (guint i = 0; i < COUNT; i++) {
    const SubseaRecord *sent = make_record (&slot, test->format->kind, i);
    gboolean has_come = next < capture->records->len && compare (capture_record (capture, next), sent) < 1;
    g_assert_true (has_come || !(intact >> i & 1));
    next += has_come;
  }
  g_assert_cmpuint (next, ==, capture->records->len);
}

static void
test_damage (gconstpointer data)
{
  const Case *test = data;
  g_autoptr (GPtrArray) messages = write_messages (test);

  for (guint seed = 0; seed < (g_test_thorough () ? 1000 : 12); seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    guint64 intact = 0;
    g_autoptr (GByteArray) stream = damage (test, messages, random, &intact);
    g_autoptr (Capture) whole = wire_read (test->format, (Wire){ VEHICLE, TRUE }, stream->data, stream->len);
    g_autoptr (Capture) cut = wire_read (test->format, (Wire){ VEHICLE, TRUE, random }, stream->data, stream->len);

    check_survivors (test, whole, intact);
    check_survivors (test, cut, intact);
    assert_holds (whole->warnings->str, "damaged");
    g_assert_cmpstr (cut->warnings->str, ==, whole->warnings->str);
  }
}

static void
test_noise (gconstpointer data)
{
  const Case *test = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (GByteArray) stream = g_byte_array_new ();
  append_noise (stream, random, 100000);
  g_autoptr (Capture) capture = wire_read (test->format, (Wire){ .cuts = random }, stream->data, stream->len);

  g_assert_false (protocol_recognise (test->protocol, stream->data, stream->len));
  g_assert_cmpuint (capture->records->len, ==, 0);
  assert_holds (notes_error (capture->notes)->message, "none gives");
}

int
main (int argc, char **argv)
{
  static const struct {
    const char *name;
    GTestDataFunc run;
  } tests[] = {
    { "gives-back-what-was-written", test_round_trip },
    { "is-recognised-in-mid-stream", test_recognition },
    { "loses-only-damaged-messages", test_damage },
    { "finds-nothing-in-noise", test_noise },
  };

  Case cases[32];
  guint count = 0;

  g_test_init (&argc, &argv, NULL);
  for (const Protocol *const *protocol = all_protocols; *protocol; protocol++)
    for (const Format *const *format = (*protocol)->formats; *format && (*protocol)->write; format++, count++)
      for (guint i = 0; i < G_N_ELEMENTS (tests); i++) {
        g_assert_cmpuint (count, <, G_N_ELEMENTS (cases));
        cases[count] = (Case){ *protocol, *format };
        g_autofree char *path = g_strdup_printf ("/%s/%s/%s", (*protocol)->name, (*format)->source, tests[i].name);
        g_test_add_data_func (path, &cases[count], tests[i].run);
      }
  return g_test_run ();
}
