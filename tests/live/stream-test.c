/* From a link's bytes to records in order: the decoder and the sorter. */
#include "decoder.h"
#include "sim-source.h"
#include "sonar-options.h"
#include "sorter.h"
#include "support.h"
#include "xtf-protocol.h"

typedef struct {
  Capture *survey;
  Vehicle *vehicle;
  SonarOptions options;
  Address *address;
  Decoder *decoder;
  guint piece_size;
  gint64 last_time, greatest_step_back;
  guint counts[SUBSEA_KIND_PING + 1];
} Fixture;

static void
count_record (SubseaRecord *record, const Parser *parser, gpointer data)
{
  Fixture *self = data;

  self->counts[record->kind]++;
  self->greatest_step_back = MAX (self->greatest_step_back, self->last_time - record->time);
  self->last_time = record->time;
}

static void
set_up (Fixture *self, gconstpointer sources)
{
  SimOptions options = sim_options_default;
  options.lines = 0;
  options.rest = 3;
  options.samples = 64;

  self->piece_size = 7;
  self->survey = capture_new ();
  self->address = address_new ("tcp://device:1", NULL);
  self->vehicle = vehicle_new (NULL, "", NULL);
  g_autoptr (Stage) source = capture_attach (self->survey, sim_source_new (&options, NULL, self->survey->notes));
  stage_run (source);

  DecoderSetup setup = { "sss-src", &self->options, self->vehicle, self->survey->notes };
  self->decoder = decoder_new (&setup, g_strsplit (sources, " ", -1), self->address, count_record, self);
}

static void
tear_down (Fixture *self, gconstpointer data)
{
  decoder_free (self->decoder);
  address_free (self->address);
  vehicle_free (self->vehicle);
  capture_free (self->survey);
}

static guint
count_sent (const Fixture *self, SubseaKind kind)
{
  g_autoptr (GPtrArray) sent = capture_select (self->survey, kind);
  g_assert_cmpuint (sent->len, >, 10);
  return sent->len;
}

static void
send_survey (Fixture *self, const Protocol *protocol)
{
  DeviceWriter writer = { .vehicle = self->vehicle };
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  for (guint i = 0; i < self->survey->records->len; i++)
    protocol->write (&writer, self->survey->records->pdata[i], bytes);
  for (guint i = 0; i < bytes->len; i += self->piece_size)
    decoder_feed (self->decoder, bytes->data + i, MIN (self->piece_size, bytes->len - i));
  decoder_restart (self->decoder);
}

static void
hands_on_each_ping_with_its_last_byte (Fixture *self, gconstpointer data)
{
  g_autoptr (GPtrArray) pings = capture_select (self->survey, SUBSEA_KIND_PING);
  DeviceWriter writer = { 0 };

  for (guint i = 0; i < count_sent (self, SUBSEA_KIND_PING); i++) {
    g_autoptr (GByteArray) bytes = g_byte_array_new ();
    xtf_protocol.write (&writer, pings->pdata[i], bytes);

    decoder_feed (self->decoder, bytes->data, bytes->len - 1);
    g_assert_cmpuint (self->counts[SUBSEA_KIND_PING], ==, i);
    decoder_feed (self->decoder, bytes->data + bytes->len - 1, 1);
    g_assert_cmpuint (self->counts[SUBSEA_KIND_PING], ==, i + 1);
  }
}

static void
knows_each_protocol_by_its_content (Fixture *self, gconstpointer data)
{
  for (const Protocol *const *protocol = all_protocols; *protocol; protocol++) {
    SubseaKind kind = (*protocol)->formats[0]->kind;
    if (kind == SUBSEA_KIND_FIX || kind == SUBSEA_KIND_SCAN_BEAM || !(*protocol)->write)
      continue;

    self->counts[kind] = 0;
    send_survey (self, *protocol);
    g_assert_cmpstr (decoder_protocol (self->decoder)->name, ==, (*protocol)->name);
    g_assert_cmpuint (self->counts[kind], ==, count_sent (self, kind));
  }
  g_assert_cmpuint (decoder_count (self->decoder).garbage_bytes, ==, 0);
}

static void
reads_only_what_its_sources_want (Fixture *self, gconstpointer data)
{
  send_survey (self, protocol_find ("mavlink"));
  g_assert_cmpuint (self->counts[SUBSEA_KIND_DEPTH], ==, count_sent (self, SUBSEA_KIND_DEPTH));
  g_assert_cmpuint (self->counts[SUBSEA_KIND_ATTITUDE], ==, count_sent (self, SUBSEA_KIND_ATTITUDE));
  g_assert_cmpuint (self->counts[SUBSEA_KIND_IMU], ==, 0);
}

static void
keeps_the_kinds_of_one_link_in_order (Fixture *self, gconstpointer data)
{
  self->piece_size = G_MAXUINT16;
  send_survey (self, protocol_find ("mavlink"));
  g_assert_cmpint (self->greatest_step_back, <, SUBSEA_SECOND / 100);
  g_assert_cmpuint (self->counts[SUBSEA_KIND_DEPTH], ==, count_sent (self, SUBSEA_KIND_DEPTH));
}

static void
counts_garbage_and_finds_the_protocol_behind_it (Fixture *self, gconstpointer data)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint8 noise[1000];

  for (int i = 0; i < 200; i++) {
    for (guint k = 0; k < sizeof noise; k++)
      noise[k] = g_rand_int (random);
    decoder_feed (self->decoder, noise, sizeof noise);
  }
  g_assert_null (decoder_format (self->decoder));

  send_survey (self, protocol_find ("mavlink"));
  g_assert_cmpuint (self->counts[SUBSEA_KIND_IMU], ==, count_sent (self, SUBSEA_KIND_IMU));
  assert_near (decoder_count (self->decoder).garbage_bytes, 200000, 1000);
}

static void
sorts_up_to_each_heartbeat (void)
{
  static const gint64 times[] = { 5, 3, 5, 9, 5, 4, 7 }; /* the fifth is a heartbeat */
  static const guint8 order[] = { 1, 0, 2, 4, 5, 6, 3 };
  g_autoptr (GByteArray) out = g_byte_array_new ();
  Sorter *sorter = sorter_new ();

  for (guint i = 0; i < G_N_ELEMENTS (times); i++) {
    SubseaKind kind = i == 4 ? SUBSEA_KIND_HEARTBEAT : SUBSEA_KIND_USER;
    sorter_push (sorter, &(SubseaRecord){ sizeof (SubseaRecord), kind, i, 0, times[i] }, out);
    g_assert_cmpuint (out->len / sizeof (SubseaRecord), ==, i < 4 ? 0 : 4);
  }
  sorter_drain (sorter, out);
  sorter_free (sorter);

  for (guint i = 0; i < G_N_ELEMENTS (order); i++)
    g_assert_cmpuint (((SubseaRecord *) (gpointer) out->data)[i].sensor, ==, order[i]);
}

static void
add (const char *name, const char *sources, void (*test) (Fixture *, gconstpointer))
{
  g_test_add (name, Fixture, sources, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add ("/decoder/hands-on-each-ping-with-its-last-byte", "sss-src", hands_on_each_ping_with_its_last_byte);
  add ("/decoder/knows-each-protocol-by-its-content", "sss-src", knows_each_protocol_by_its_content);
  add ("/decoder/reads-only-what-its-sources-want", "depth-src attitude-src", reads_only_what_its_sources_want);
  add ("/decoder/counts-garbage-and-finds-the-protocol-behind-it", "sss-src",
       counts_garbage_and_finds_the_protocol_behind_it);
  add ("/decoder/keeps-the-kinds-of-one-link-in-order", "sss-src", keeps_the_kinds_of_one_link_in_order);
  g_test_add_func ("/sorter/sorts-up-to-each-heartbeat", sorts_up_to_each_heartbeat);
  return g_test_run ();
}
