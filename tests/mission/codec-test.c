/* Records as messages, and back. */
#include "codec.h"
#include "protobuf.h"
#include "samples.h"
#include "stream.h"

/* Returns the schema that was chosen. */
static const Schema *
assert_comes_back (const SubseaRecord *record)
{
  g_auto (Packer) message = { NULL };
  g_auto (Packer) room = { NULL };
  const Schema *schema = record_encode (record, &message, &room);
  const SubseaRecord *back = record_decode (schema, packer_view (&message), record->time, &room);

  g_assert_nonnull (back);
  g_assert_cmpmem (back, back->size, record, record->size);
  return schema;
}

static void
test_every_kind_has_a_schema (void)
{
  g_autoptr (GPtrArray) records = stream_of_every_kind ();

  for (guint i = 0; i < records->len; i++) {
    const SubseaRecord *record = records->pdata[i];
    g_assert_cmpuint (assert_comes_back (record)->kind, ==, record->kind < SUBSEA_KIND_USER ? record->kind : 0);
  }

  g_autofree SubseaText *change = text_record_new (SUBSEA_KIND_CONTROL, 1, "bottom-track min-altitude=2");
  g_assert_cmpuint (assert_comes_back (&change->header)->kind, ==, SUBSEA_KIND_CONTROL);
}

/* Only a reserved word may lie between two fields, so a member that is added to a layout is noticed here. */
static void
assert_covers_layout (const Schema *schema, gsize start)
{
  gsize covered = start;

  for (const Field *field = schema->fields; field < schema->fields + schema->field_count; field++) {
    covered += field->offset >= start ? field->size : 0;
    if (field->type == FIELD_MESSAGE || field->type == FIELD_POINTS)
      assert_covers_layout (field->nested, 0);
  }

  gsize derived = schema->kind == SUBSEA_KIND_REVISION ? 2 * sizeof (guint32) : 0; /* its count and stride */
  g_assert_cmpuint (schema->size - covered - derived, <=, sizeof (guint32));
}

static void
test_schemas_cover_their_layouts (void)
{
  for (guint kind = 0; kind < 256; kind++)
    if (schema_for_kind (kind))
      assert_covers_layout (schema_for_kind (kind), sizeof (SubseaRecord));
}

static void
test_keeps_what_no_schema_holds (void)
{
  SubseaFix fix = { RECORD_HEADER (SubseaFix, SUBSEA_KIND_FIX, 1), .reserved = 7 };
  SubseaImu grown = { RECORD_HEADER (SubseaImu, SUBSEA_KIND_DEPTH, 2), .rate = { 1, 2, 3 } };
  g_autofree SubseaText *latin = text_record_new (SUBSEA_KIND_BOUNDARY, 3, "bl\xe5.xtf");

  g_assert_true (assert_comes_back (&fix.header) == &opaque_schema);
  g_assert_true (assert_comes_back (&grown.header) == &opaque_schema);
  g_assert_true (assert_comes_back (&latin->header) == &opaque_schema);
}

/* Returns the bytes for each sample. */
static double
assert_samples_come_back (const float *samples, guint count)
{
  g_auto (Packer) message = { NULL };
  g_auto (Packer) back = { NULL };

  samples_encode (samples, count, &message);
  g_assert_true (samples_decode (packer_view (&message), &back));
  g_assert_cmpmem (back.data, back.size, samples, count * sizeof (float));
  return (double) message.size / MAX (count, 1);
}

static void
test_whole_samples_are_small (void)
{
  float samples[1000];

  for (guint bits = 1; bits <= 24; bits++) {
    for (int weight = -40; weight <= 40; weight += 10) {
      for (guint i = 0; i < G_N_ELEMENTS (samples); i++)
        samples[i] = ldexpf (g_test_rand_int_range (0, 1 << bits), weight);

      double most = bits <= 8 ? 1 : bits <= 14 ? 2 : bits <= 21 ? 3 : 4;
      g_assert_cmpfloat (assert_samples_come_back (samples, G_N_ELEMENTS (samples)), <, most + 0.02);
    }
  }
}

static void
test_odd_samples_are_exact (void)
{
  const float odd[] = { 0, -0.0F, 1, -1, 0.1F, 255, 256, 1e-45F, 1e-30F, 1e30F, G_MAXFLOAT, INFINITY, NAN, -NAN };

  assert_samples_come_back (odd, 0);
  for (guint i = 0; i < G_N_ELEMENTS (odd); i++)
    for (guint k = 0; k < G_N_ELEMENTS (odd); k++)
      assert_samples_come_back ((float[]){ odd[i], odd[k] }, 2);
}

static void
test_reads_other_spellings (void)
{
  g_auto (Packer) message = { NULL };
  g_auto (Packer) room = { NULL };

  wire_put_string (&message, 900, "a field of a later version");
  wire_put_double (&message, 4, &(double){ 1 });
  wire_put_double (&message, 4, &(double){ 2 });
  wire_put_integer (&message, 1, 3);

  const SubseaImu *imu =
      (gpointer) record_decode (schema_for_kind (SUBSEA_KIND_IMU), packer_view (&message), 5, &room);
  g_assert_cmpuint (imu->header.sensor, ==, 3);
  g_assert_cmpfloat (imu->rate[0], ==, 1);
  g_assert_cmpfloat (imu->rate[1], ==, 2);
  g_assert_true (isnan (imu->rate[2]) && isnan (imu->specific_force[0]));
}

/* The sanitizers judge most of this. */
static void
test_garbled_messages_give_sound_records_or_none (void)
{
  g_autoptr (GPtrArray) records = stream_of_every_kind ();
  g_auto (Packer) message = { NULL };
  g_auto (Packer) room = { NULL };
  guint refused = 0;

  for (guint round = 0; round < 20000; round++) {
    const Schema *schema = record_encode (records->pdata[round % records->len], &message, &room);
    for (guint i = 0; i < 3 && message.size > 0; i++)
      message.data[g_test_rand_int_range (0, message.size)] = g_test_rand_int ();

    g_autofree guint8 *exact = g_memdup2 (message.data, message.size + (message.size == 0));
    const SubseaRecord *record = record_decode (schema, cursor_new (exact, message.size), 0, &room);
    refused += !record;
    if (record)
      assert_comes_back (record);
  }
  g_assert_cmpuint (refused, >, 1000);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/codec/every-kind-has-a-schema", test_every_kind_has_a_schema);
  g_test_add_func ("/codec/schemas-cover-their-layouts", test_schemas_cover_their_layouts);
  g_test_add_func ("/codec/keeps-what-no-schema-holds", test_keeps_what_no_schema_holds);
  g_test_add_func ("/codec/whole-samples-are-small", test_whole_samples_are_small);
  g_test_add_func ("/codec/odd-samples-are-exact", test_odd_samples_are_exact);
  g_test_add_func ("/codec/reads-other-spellings", test_reads_other_spellings);
  g_test_add_func ("/codec/garbled-messages-give-sound-records-or-none",
                   test_garbled_messages_give_sound_records_or_none);
  return g_test_run ();
}
