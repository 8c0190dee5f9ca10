/* Properties of the XTF parser under any cuts and any damage. tests/tools/test_xtf.py has the format's variants,
 * from a writer that shares no code with it. */
#include "mapper.h"
#include "pings.h"
#include "prepare.h"
#include "sonar-options.h"
#include "xtf-writer.h"
#include "xtf.h"

#define PINGS 30
#define HEADER_SIZE 1024

static double
echo (const SubseaPing *ping, SubseaSide side, double range, gpointer data)
{
  return range < 5 ? 0.01 : (1 + side + ping->number) / range;
}

static GByteArray *
write_file (void)
{
  GByteArray *bytes = g_byte_array_new ();

  for (guint i = 0; i < PINGS; i++) {
    SubseaPing model = ping_model (i);
    FOR_EACH_SIDE (side)
      model.swath[side] = (SubseaSwath){ .count = 60, .spacing = 0.5 };

    g_autofree SubseaPing *ping = ping_new (&model, echo, NULL);
    if (i == 0)
      xtf_write_header (bytes, ping);
    xtf_write_ping (bytes, ping);
  }
  return bytes;
}

static void
forward (SubseaRecord *record, gpointer stage)
{
  stage_push (stage, record);
}

static void
parse_into (Stage *stage, const GByteArray *bytes, guint piece)
{
  SonarOptions options = { NULL };
  g_autoptr (Parser) parser =
      parser_new (&xtf_format, &(ParserSetup){ "a.xtf", &options, NULL, stage->notes, forward, stage });

  for (guint offset = 0; offset < bytes->len; offset += piece)
    parser_feed (parser, bytes->data + offset, MIN (piece, bytes->len - offset));
  parser_finish (parser);
  stage_finish (stage);
}

static Capture *
parse (const GByteArray *bytes, guint piece)
{
  static const StageClass klass = { .push = stage_emit };
  Capture *capture = capture_new ();
  g_autoptr (Stage) stage = capture_attach (capture, stage_new (&klass, sizeof (Stage), capture->notes));

  parse_into (stage, bytes, piece);
  return capture;
}

static void
test_round_trip (void)
{
  g_autoptr (GByteArray) bytes = write_file ();
  g_autoptr (Capture) capture = parse (bytes, bytes->len);

  g_assert_cmpint (capture->records->len, ==, PINGS);
  g_assert_cmpstr (capture->warnings->str, ==, "");
  for (guint i = 0; i < PINGS; i++) {
    SubseaPing *ping = capture->records->pdata[i], model = ping_model (i);
    g_assert_cmpint (ping->header.time, ==, model.header.time);
    assert_near (vec2_distance (ping_place (ping), ping_place (&model)), 0, 1e-6);
    assert_near (ping->pose.heading, 0, 1e-9);
    FOR_EACH_SIDE (side)
      assert_near (subsea_ping_samples (ping, side)[20] / echo (ping, side, 10.25, NULL), 1, 1e-4);
  }
}

/* Overwrites, removes or inserts a run of bytes after the header. Returns how many pings it touched. */
static guint
damage (GByteArray *bytes, GRand *random)
{
  guint packet_size = (bytes->len - HEADER_SIZE) / PINGS, length = g_rand_int_range (random, 1, 1500);
  guint start = g_rand_int_range (random, HEADER_SIZE, bytes->len - length), kind = g_rand_int_range (random, 0, 3);
  g_autofree guint8 *noise = g_malloc (length);
  for (guint i = 0; i < length; i++)
    noise[i] = length % 2 ? g_rand_int (random) : 0;

  if (kind != 0)
    g_byte_array_remove_range (bytes, start, length);
  if (kind != 1)
    g_array_insert_vals ((GArray *) bytes, start, noise, length);
  return kind == 0 ? 1 : (start + length - 1 - HEADER_SIZE) / packet_size - (start - HEADER_SIZE) / packet_size + 1;
}

static gboolean
are_equal (gconstpointer a, gconstpointer b)
{
  const SubseaRecord *first = a, *second = b;
  return first->size == second->size && memcmp (a, b, first->size) == 0;
}

static void
test_damage_loses_only_what_it_touches (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GByteArray) whole = write_file ();
  g_autoptr (Capture) wanted = parse (whole, whole->len);

  for (int round = 0; round < 400; round++) {
    g_autoptr (GByteArray) bytes = write_file ();
    guint touched = damage (bytes, random), found = 0;
    g_autoptr (Capture) at_once = parse (bytes, bytes->len);
    g_autoptr (Capture) in_pieces = parse (bytes, g_rand_int_range (random, 1, 700));

    for (guint i = 0; i < PINGS; i++)
      found += g_ptr_array_find_with_equal_func (at_once->records, wanted->records->pdata[i], are_equal, NULL);
    g_assert_cmpint (found, >=, PINGS - touched);

    g_assert_cmpint (in_pieces->records->len, ==, at_once->records->len);
    for (guint i = 0; i < at_once->records->len; i++)
      g_assert_true (are_equal (in_pieces->records->pdata[i], at_once->records->pdata[i]));
  }
}

/* The sanitizers are the judge here, and the capture checks that every record is sound. */
static void
test_wild_fields_cannot_harm_the_mapper (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  guint mapped = 0;

  for (int round = 0; round < 150; round++) {
    g_autoptr (GByteArray) bytes = write_file ();
    for (int i = 0; i < 150; i++)
      bytes->data[g_rand_int_range (random, round % 3 ? HEADER_SIZE : 0, bytes->len)] = g_rand_int (random);

    MapperOptions options = mapper_defaults;
    options.method = round % 3;
    options.resolution = 1;
    g_autoptr (Capture) capture = capture_new ();
    g_autoptr (Stage) stage = capture_attach (capture, stage_chain (prepare_pings (PING_READY, capture->notes),
                                                                    mapper_new (&options, capture->notes), NULL));
    parse_into (stage, bytes, 4096);
    mapped += !notes_error (capture->notes);
  }
  g_assert_cmpint (mapped, >, 120);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/xtf/reads-what-we-write", test_round_trip);
  g_test_add_func ("/xtf/damage-loses-only-what-it-touches", test_damage_loses_only_what_it_touches);
  g_test_add_func ("/xtf/wild-fields-cannot-harm-the-mapper", test_wild_fields_cannot_harm_the_mapper);
  return g_test_run ();
}
