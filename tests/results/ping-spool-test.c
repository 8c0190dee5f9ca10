/* Pings come back from the disk as they went, or along another track. */
#include "ping-spool.h"
#include "ping.h"
#include "support.h"

#define PINGS 60

/* One a second. The counts of its samples vary, down to none, and its echoes span twelve decades. */
static SubseaPing *
make_ping (RecordSlot *slot, guint number)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (number);
  SubseaPing model = { RECORD_HEADER (SubseaPing, SUBSEA_KIND_PING, number * SUBSEA_SECOND),
                       .pose = { .latitude = 1, .longitude = 0.1, .roll = 0.02, .heading = 3 }, .number = number };
  model.swath[SUBSEA_PORT].spacing = model.swath[SUBSEA_STARBOARD].spacing = 0.1;
  model.swath[SUBSEA_PORT].count = number % 3 * 501;
  model.swath[SUBSEA_STARBOARD].count = g_rand_int_range (random, 0, 4000);

  SubseaPing *ping = ping_build (slot, &model);
  FOR_EACH_SIDE (side)
    for (guint i = 0; i < ping->swath[side].count; i++)
      subsea_ping_samples (ping, side)[i] = i % 100 ? pow (10, g_rand_double_range (random, -6, 6)) : 0;
  return ping;
}

static PingSpool *
fill_spool (Notes *notes)
{
  g_autofree char *near = scratch_path ("mosaic.tif");
  PingSpool *spool = ping_spool_new (near, notes);
  g_auto (RecordSlot) slot = { NULL };

  g_autofree SubseaText *boundary = text_record_new (SUBSEA_KIND_BOUNDARY, 0, "line.xtf");
  boundary->about = SUBSEA_KIND_PING;
  ping_spool_add (spool, &boundary->header);
  for (guint i = 0; i < PINGS; i++) {
    ping_spool_add (spool, &make_ping (&slot, i)->header);
    ping_spool_add (spool, &RECORD_HEADER (SubseaRecord, SUBSEA_KIND_HEARTBEAT, 0));
  }
  return spool;
}

static GPtrArray *
play (PingSpool *spool, const Track *track, Notes *notes, guint64 uncovered)
{
  GPtrArray *records = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (Stage) chain = stage_new_callback (keep_copy, records, notes);

  g_assert_cmpuint (ping_spool_play (spool, track, chain), ==, uncovered);
  g_assert_null (notes_error (notes));
  g_assert_cmpuint (records->len, ==, 1 + PINGS);
  g_assert_cmpstr (record_starts_file (records->pdata[0], SUBSEA_KIND_PING), ==, "line.xtf");
  return records;
}

static void
test_gives_pings_back_to_a_fifth_of_a_percent (void)
{
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (PingSpool) spool = fill_spool (notes);
  g_auto (RecordSlot) slot = { NULL };
  g_ptr_array_unref (play (spool, NULL, notes, 0));
  g_autoptr (GPtrArray) again = play (spool, NULL, notes, 0);

  for (guint number = 0; number < PINGS; number++) {
    const SubseaPing *got = again->pdata[1 + number], *wanted = make_ping (&slot, number);
    g_assert_cmpuint (got->number, ==, number);
    g_assert_cmpfloat (got->pose.heading, ==, 3);

    FOR_EACH_SIDE (side) {
      const float *echoes = subsea_ping_samples (wanted, side);
      g_assert_cmpuint (got->swath[side].count, ==, wanted->swath[side].count);
      for (guint i = 0; i < got->swath[side].count; i++)
        assert_near (subsea_ping_samples (got, side)[i], echoes[i], 0.002 * echoes[i]);
    }
  }
}

static void
test_moves_the_pings_that_a_track_covers (void)
{
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (PingSpool) spool = fill_spool (notes);
  g_autoptr (Track) track = track_new ("track");
  track_append (track, 0, &(SubseaPose){ .latitude = 0.5, .roll = 1, .heading = 0 });
  track_append (track, 8 * SUBSEA_SECOND, &(SubseaPose){ .latitude = 0.50008, .roll = 1, .heading = 0.8 });

  /* A track reaches a second past its end. */
  g_autoptr (GPtrArray) records = play (spool, track, notes, PINGS - 10);
  const SubseaPing *inside = records->pdata[1 + 3], *outside = records->pdata[1 + 20];
  assert_near (inside->pose.latitude, 0.50003, 1e-12);
  assert_near (inside->pose.heading, 0.3, 1e-12);
  g_assert_cmpfloat (inside->pose.roll, ==, 0.02);
  g_assert_cmpfloat (outside->pose.latitude, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/ping-spool/gives-pings-back-to-a-fifth-of-a-percent",
                   test_gives_pings_back_to_a_fifth_of_a_percent);
  g_test_add_func ("/ping-spool/moves-the-pings-that-a-track-covers", test_moves_the_pings_that_a_track_covers);
  return g_test_run ();
}
