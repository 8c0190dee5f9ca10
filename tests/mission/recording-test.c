/* Recordings: written, read, cut and damaged. */
#include "angle.h"
#include "mcap.h"
#include "recorder.h"
#include "stream.h"
#include "vehicle-change.h"

#include <glib/gstdio.h>

#define DIVE_LENGTH 3000 /* records: seven chunks */

typedef struct {
  GPtrArray *records;
  char *path, *bytes;
  gsize size;
} Saved;

static Saved
saved_new (GPtrArray *records)
{
  Saved saved = { records, stream_save (records, "saved.mcap") };
  g_assert_true (g_file_get_contents (saved.path, &saved.bytes, &saved.size, NULL));
  return saved;
}

static void
saved_clear (Saved *saved)
{
  g_ptr_array_unref (saved->records);
  g_free (saved->path);
  g_free (saved->bytes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Saved, saved_clear)

/* Plays the first @size bytes as they are now. */
static Capture *
load_bytes (const Saved *saved, gsize size, PlaybackOptions options)
{
  g_unlink (saved->path);
  g_assert_true (g_file_set_contents (saved->path, saved->bytes, size, NULL));
  return stream_load (saved->path, options);
}

/* The offset of the entry with @opcode that has @earlier such entries before it. */
static gsize
find_entry (const Saved *saved, McapOpcode wanted, guint earlier)
{
  Cursor entries = cursor_new ((const guint8 *) saved->bytes, saved->size), content;
  guint8 opcode;

  for (gsize offset = MCAP_MAGIC_SIZE; mcap_next_entry (cursor_at (&entries, offset), &opcode, &content);
       offset = entries.position)
    if (opcode == wanted && earlier-- == 0)
      return offset;
  g_assert_not_reached ();
}

static void
assert_plays (const char *path, const GPtrArray *records)
{
  g_autoptr (Capture) capture = stream_load (path, PLAYBACK_DEFAULTS);
  g_assert_no_error (notes_error (capture->notes));
  g_assert_cmpstr (capture->warnings->str, ==, "");
  assert_same_records (capture->records, records, 0, records->len);
}

static void
test_gives_back_the_same_records (void)
{
  g_auto (Saved) kinds = saved_new (stream_of_every_kind ());
  assert_plays (kinds.path, kinds.records);

  g_auto (Saved) dive = saved_new (stream_of_a_dive (DIVE_LENGTH));
  assert_plays (dive.path, dive.records);
}

static void
test_opens_format_version_1 (void)
{
  g_autoptr (GPtrArray) records = stream_of_every_kind ();
  assert_plays (g_test_get_filename (G_TEST_DIST, "mission/data/version-1.mcap", NULL), records);
}

static void
test_cut_file_gives_its_whole_chunks (void)
{
  g_auto (Saved) dive = saved_new (stream_of_a_dive (DIVE_LENGTH));
  guint before = 0;

  for (guint chunk = 1; chunk < 5; chunk++) {
    gsize start = find_entry (&dive, MCAP_CHUNK, chunk);
    g_autoptr (Capture) at_start = load_bytes (&dive, start, PLAYBACK_DEFAULTS);
    g_autoptr (Capture) inside = load_bytes (&dive, start + g_test_rand_int_range (1, 100000), PLAYBACK_DEFAULTS);

    g_assert_cmpuint (at_start->records->len, >, before);
    before = at_start->records->len;
    assert_same_records (inside->records, dive.records, 0, before);
    assert_holds (at_start->warnings->str, "cut short");
    assert_holds (inside->warnings->str, "cut short");
  }

  g_autoptr (Capture) no_index = load_bytes (&dive, dive.size - 100, PLAYBACK_DEFAULTS);
  assert_same_records (no_index->records, dive.records, 0, dive.records->len);
  assert_holds (no_index->warnings->str, "the index is cut short");
}

/* Fails unless @got is @wanted less one stretch of at most @most records. */
static void
assert_one_gap (const GPtrArray *got, const GPtrArray *wanted, guint most)
{
  guint missing = wanted->len - got->len, skipped = 0;
  g_assert_cmpuint (missing, <=, most);

  for (guint i = 0; i < got->len; i++) {
    const SubseaRecord *record = got->pdata[i];
    if (record->time != ((const SubseaRecord *) wanted->pdata[i])->time ||
        record->kind != ((const SubseaRecord *) wanted->pdata[i])->kind)
      skipped = missing;
    g_assert_cmpmem (record, record->size, wanted->pdata[i + skipped],
                     ((const SubseaRecord *) wanted->pdata[i + skipped])->size);
  }
}

static void
test_damage_costs_one_chunk (void)
{
  g_auto (Saved) dive = saved_new (stream_of_a_dive (DIVE_LENGTH));
  const gsize places[] = { 0, 1, 3, 8, 25, 33, 37, 41, 45, 53, 5000 }; /* each field of a chunk */

  for (guint i = 0; i < 2 * G_N_ELEMENTS (places); i++) {
    gsize offset = find_entry (&dive, MCAP_CHUNK, i % 2 * 3) + places[i / 2];
    dive.bytes[offset] ^= 0x11;
    g_autoptr (Capture) capture = load_bytes (&dive, dive.size, PLAYBACK_DEFAULTS);
    dive.bytes[offset] ^= 0x11;

    assert_one_gap (capture->records, dive.records, DIVE_LENGTH / 6);
    g_assert_true (g_regex_match_simple ("damaged at|Skipped it|fails its checksum", capture->warnings->str, 0, 0));
  }
}

static void
test_later_chunks_define_the_channels_again (void)
{
  g_auto (Saved) dive = saved_new (stream_of_a_dive (DIVE_LENGTH));
  dive.bytes[find_entry (&dive, MCAP_CHUNK, 0) + 1000] ^= 1;

  g_autoptr (Capture) without_summary = load_bytes (&dive, dive.size - 1, PLAYBACK_DEFAULTS);
  assert_one_gap (without_summary->records, dive.records, DIVE_LENGTH / 4);
}

static void
test_no_changed_byte_gives_a_wrong_record (void)
{
  g_auto (Saved) saved = saved_new (stream_of_every_kind ());
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (gsize offset = 0; offset < saved.size; offset += offset < 120 ? 1 : 7) {
    char change = 1 << g_rand_int_range (random, 0, 8);
    saved.bytes[offset] ^= change;
    g_autoptr (Capture) capture = load_bytes (&saved, saved.size, PLAYBACK_DEFAULTS);
    saved.bytes[offset] ^= change;

    if (capture->records->len > 0 || !notes_error (capture->notes))
      assert_same_records (capture->records, saved.records, 0, saved.records->len);
  }
}

static void
test_a_damaged_index_is_no_record (void)
{
  g_auto (Saved) saved = saved_new (stream_of_every_kind ());

  for (guint index = 0; index < 12; index++) {
    gsize offset = find_entry (&saved, MCAP_MESSAGE_INDEX, index);
    saved.bytes[offset] = MCAP_MESSAGE;
    g_autoptr (Capture) capture = load_bytes (&saved, saved.size, PLAYBACK_DEFAULTS);
    saved.bytes[offset] = MCAP_MESSAGE_INDEX;

    assert_same_records (capture->records, saved.records, 0, saved.records->len);
    assert_holds (capture->warnings->str, "is damaged. Skipped it");
  }
}

static void
test_refuses_a_chunk_over_the_limit (void)
{
  g_auto (Saved) saved = saved_new (stream_of_every_kind ());
  saved.bytes[find_entry (&saved, MCAP_CHUNK, 0) + 25 + 4] = 1; /* 4 GiB more */

  g_autoptr (Capture) capture = load_bytes (&saved, saved.size, PLAYBACK_DEFAULTS);
  assert_holds (notes_error (capture->notes)->message, "more than the limit of 256 MiB");
}

static void
test_seeks_with_and_without_an_index (void)
{
  g_auto (Saved) dive = saved_new (stream_of_a_dive (DIVE_LENGTH));

  for (guint round = 0; round < 8; round++) {
    guint first = 10 * g_test_rand_int_range (1, 250) + 1, count = 10 * g_test_rand_int_range (1, 40);
    PlaybackOptions options = PLAYBACK_DEFAULTS;
    options.from = STREAM_START + first * STREAM_STEP;
    options.until = options.from + count * STREAM_STEP;

    g_autoptr (Capture) capture = load_bytes (&dive, dive.size - round % 2, options);
    assert_same_records (capture->records, dive.records, first, count);
  }
}

static void
test_seek_reads_no_earlier_chunk (void)
{
  g_auto (Saved) dive = saved_new (stream_of_a_dive (DIVE_LENGTH));
  dive.bytes[find_entry (&dive, MCAP_CHUNK, 2) + 1000] ^= 1;

  PlaybackOptions options = PLAYBACK_DEFAULTS;
  options.from = STREAM_START + 2901 * STREAM_STEP;
  g_autoptr (Capture) capture = load_bytes (&dive, dive.size, options);

  assert_same_records (capture->records, dive.records, 2901, 100);
  g_assert_cmpstr (capture->warnings->str, ==, "");
}

/* The file may be read in the middle of a write, and is then read again. */
static Capture *
load_when_saved (const char *path, guint count)
{
  gint64 deadline = g_get_monotonic_time () + 2 * G_TIME_SPAN_MINUTE;

  for (;;) {
    g_autoptr (Capture) capture = stream_load (path, PLAYBACK_DEFAULTS);
    if ((capture->records->len == count && strstr (capture->warnings->str, "was not closed")) ||
        g_get_monotonic_time () > deadline)
      return g_steal_pointer (&capture);
    g_usleep (50 * G_TIME_SPAN_MILLISECOND);
  }
}

static void
test_saves_a_stream_that_has_gone_quiet (void)
{
  g_autoptr (GPtrArray) records = stream_of_every_kind ();
  g_autofree char *path = scratch_path ("quiet.mcap");
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  RecorderOptions options = { path };
  Stage *recorder = recorder_new (&options, notes);

  for (guint i = 0; i < records->len; i++)
    stage_push (recorder, records->pdata[i]);

  g_autoptr (Capture) capture = load_when_saved (path, records->len);
  assert_same_records (capture->records, records, 0, records->len);
  assert_holds (capture->warnings->str, "was not closed");

  /* As when another element has failed. */
  stage_free (recorder);
  assert_plays (path, records);
}

static void
test_overwrites_only_for_a_record (void)
{
  g_auto (Saved) old = saved_new (stream_of_a_dive (100));
  g_autoptr (GPtrArray) records = stream_of_every_kind ();
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  RecorderOptions options = { old.path, .overwrite = TRUE };

  stage_free (recorder_new (&options, notes));
  assert_plays (old.path, old.records);

  g_autoptr (Stage) recorder = recorder_new (&options, notes);
  for (guint i = 0; i < records->len; i++)
    stage_push (recorder, records->pdata[i]);
  stage_finish (recorder);
  assert_plays (old.path, records);
}

static void
test_another_vehicle_file_changes_the_readings (void)
{
  g_auto (Saved) saved = saved_new (stream_of_every_kind ());
  PlaybackOptions options = PLAYBACK_DEFAULTS;
  options.vehicle_text =
      "[attitude]\ndeclination-deg=10\n[dvl]\nsound-speed=1500\n[water]\nsound-speed=1440\ndensity=1001\n";
  g_autoptr (Vehicle) vehicle = vehicle_new (options.vehicle_text, "", NULL);
  options.vehicle = vehicle;

  g_autoptr (Capture) capture = stream_load (saved.path, options);
  g_autoptr (GPtrArray) attitudes = capture_select (capture, SUBSEA_KIND_ATTITUDE);
  g_autoptr (GPtrArray) dvls = capture_select (capture, SUBSEA_KIND_DVL);
  g_autoptr (GPtrArray) pings = capture_select (capture, SUBSEA_KIND_PING);

  g_assert_cmpstr (subsea_text_get (capture->records->pdata[0]), ==, options.vehicle_text);
  assert_near (((SubseaAttitude *) attitudes->pdata[0])->heading, -3 + 6 * DEGREE, 1e-12);
  assert_near (((SubseaDvl *) dvls->pdata[0])->altitude, 7.5 * 0.96, 1e-12);
  assert_near (((SubseaPing *) pings->pdata[0])->swath[SUBSEA_PORT].spacing, 0.03 * 1440 / 1482, 1e-12);
  assert_holds (capture->warnings->str, "density and the surface pressure were applied when it was recorded");
}

static void
test_drops_the_start_however_it_is_spelt (void)
{
  g_autofree char *text = vehicle_text_without_start (
      " [ Start ] ; quay\r\nLatitude: 60\r\n# [dvl]\r\n  time = 5\r\nlongitude=5\r\n[depth]\r\nsigma=1");
  g_assert_cmpstr (text, ==, " [ Start ] ; quay\r\n  time = 5\r\n[depth]\r\nsigma=1");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/recording/gives-back-the-same-records", test_gives_back_the_same_records);
  g_test_add_func ("/recording/opens-format-version-1", test_opens_format_version_1);
  g_test_add_func ("/recording/cut-file-gives-its-whole-chunks", test_cut_file_gives_its_whole_chunks);
  g_test_add_func ("/recording/damage-costs-one-chunk", test_damage_costs_one_chunk);
  g_test_add_func ("/recording/later-chunks-define-the-channels-again",
                   test_later_chunks_define_the_channels_again);
  g_test_add_func ("/recording/no-changed-byte-gives-a-wrong-record", test_no_changed_byte_gives_a_wrong_record);
  g_test_add_func ("/recording/a-damaged-index-is-no-record", test_a_damaged_index_is_no_record);
  g_test_add_func ("/recording/refuses-a-chunk-over-the-limit", test_refuses_a_chunk_over_the_limit);
  g_test_add_func ("/recording/seeks-with-and-without-an-index", test_seeks_with_and_without_an_index);
  g_test_add_func ("/recording/seek-reads-no-earlier-chunk", test_seek_reads_no_earlier_chunk);
  g_test_add_func ("/recording/saves-a-stream-that-has-gone-quiet", test_saves_a_stream_that_has_gone_quiet);
  g_test_add_func ("/recording/overwrites-only-for-a-record", test_overwrites_only_for_a_record);
  g_test_add_func ("/recording/another-vehicle-file-changes-the-readings",
                   test_another_vehicle_file_changes_the_readings);
  g_test_add_func ("/recording/drops-the-start-however-it-is-spelt", test_drops_the_start_however_it_is_spelt);
  return g_test_run ();
}
