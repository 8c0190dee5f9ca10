/* Made-up streams, and their way into a recording and back. */
#include "stream.h"

#include "ping.h"
#include "recorder.h"
#include "records.h"

#include <string.h>

#define POSE                                                                                                       \
  {                                                                                                                \
    1.1, 0.18, 35.5, 0.01, -0.02, 2.5, 0.3, 0.4, -0.05, NAN, SUBSEA_POSE_SMOOTHED                                  \
  }

SubseaPing *
stream_ping_new (gint64 time, const float *samples, guint count)
{
  SubseaSwath port = { 0, count, 0.5, 0.03, 1.5, { 0.1, -0.2, 0.3 }, { 0.01, 0.02, 0.03 }, 0.4, 0.9, 0.008 };
  SubseaSwath starboard = { 0, count, 0.6, 0.04, NAN, { 0.4, 0.2, 0.6 }, { 0.04, 0.05, 0.06 }, 0.5, 0.8, 0.009 };
  SubseaPing model = { { .time = time },
                       POSE,
                       SUBSEA_PING_BOTTOM_TRACKED,
                       77,
                       5.25,
                       640e3,
                       1482,
                       { port, starboard },
                       0.07,
                       NAN,
                       NAN,
                       NAN,
                       NAN,
                       NAN,
                       NAN,
                       NAN };

  RecordSlot slot = { NULL };
  SubseaPing *ping = ping_build (&slot, &model);
  FOR_EACH_SIDE (side)
    memcpy (subsea_ping_samples (ping, side), samples, count * sizeof (float));
  return ping;
}

static SubseaRecord *
add (GPtrArray *records, guint kind, gconstpointer body, gsize size)
{
  SubseaRecord *record = g_memdup2 (body, size);
  record->size = size;
  record->kind = kind;
  record->time = STREAM_START + records->len * STREAM_STEP;
  g_ptr_array_add (records, record);
  return record;
}

#define ADD(kind, Type, ...) add (records, kind, &(Type){ { 0 }, __VA_ARGS__ }, sizeof (Type))

static void
add_sensors (GPtrArray *records)
{
  ADD (SUBSEA_KIND_IMU, SubseaImu, { 0.1, -0.0, -9.81 }, { 1e-3, 5e-324, INFINITY });
  ADD (SUBSEA_KIND_DVL, SubseaDvl, { NAN, -NAN, 0 }, { 1, 2, 3, 4, 5, 6 }, 7.5, { 8, 9, NAN, 11 })->sensor = 2;
  ADD (SUBSEA_KIND_ATTITUDE, SubseaAttitude, 0.1, 0.2, -3);
  ADD (SUBSEA_KIND_FIX, SubseaFix, 1.1, -0.2, 30, 2.5, SUBSEA_FIX_USBL);
  ADD (SUBSEA_KIND_HEALTH, SubseaHealth, SUBSEA_HEALTH_SILENT, SUBSEA_KIND_DVL, 1, 2, 3, 4, 5, 0, 6.5, 7.5, -8.5,
       "serial:///dev/ttyUSB0", "PD6", "Nothing has come for 7.5 s.");

  SubseaRecord *late = ADD (SUBSEA_KIND_DEPTH, SubseaDepth, 12.25, 0.02);
  late->flags = SUBSEA_RECORD_LATE;
  late->time -= SUBSEA_SECOND;

  const float samples[][3] = { { 0, 17, 255 }, { 0.25F, 100, 16383.75F }, { 0.1F, NAN, -2 } };
  for (guint i = 0; i < G_N_ELEMENTS (samples); i++)
    g_ptr_array_add (records, stream_ping_new (STREAM_START + records->len * STREAM_STEP, samples[i], 3));
}

static void
add_results (GPtrArray *records)
{
  ADD (SUBSEA_KIND_POSE, SubseaTrackPoint, STREAM_START - 1, POSE, { 1, 2, 3 });
  ADD (SUBSEA_KIND_INNOVATION, SubseaInnovation, STREAM_START - 2, SUBSEA_KIND_DVL, 3, 1, 0, 4.5, { 1, 2, 3 },
       { 4, 5, 6 });
  ADD (SUBSEA_KIND_CLOSURE, SubseaClosure, 9, 1, 2, 3, { STREAM_START - 4, STREAM_START - 3 }, 1.1, 0.2, 3, 4, 0.9);

  struct {
    SubseaRevision revision;
    SubseaRevisedPoint points[2];
  } revision = { { { 0 }, sizeof (SubseaRevision), 2, sizeof (SubseaRevisedPoint), SUBSEA_REVISION_FINAL },
                 { { STREAM_START, POSE, 1, 2, 3 }, { STREAM_START + 1, POSE, 4, 5, 6 } } };
  add (records, SUBSEA_KIND_REVISION, &revision, sizeof revision);

  struct {
    SubseaLandmark landmark;
    guint8 pixels[8];
  } landmark = { { { 0 },
                   STREAM_START,
                   1,
                   4,
                   1.1,
                   0.2,
                   { 1, 2, 3 },
                   { 4, 5 },
                   { 6, 7, 8 },
                   9,
                   10,
                   11,
                   1,
                   2,
                   12,
                   13,
                   14,
                   15,
                   16,
                   0.5,
                   3,
                   0,
                   { sizeof (SubseaLandmark), 3, 2, 0.1 } },
                 { 1, 2, 3, 4, 5, 6 } };
  add (records, SUBSEA_KIND_LANDMARK, &landmark, sizeof landmark);

  struct {
    SubseaPatch patch;
    float layers[6];
  } patch = { { { 0 }, { 0.1, 0.2, 32632, 1 }, -5, 6, 2, 1, sizeof (SubseaPatch), 1, 1, STREAM_START },
              { 0.1F, 0.2F, 0.3F, 0.4F, 0.5F, 0.6F } };
  add (records, SUBSEA_KIND_PATCH, &patch, sizeof patch);
}

GPtrArray *
stream_of_every_kind (void)
{
  GPtrArray *records = g_ptr_array_new_with_free_func (g_free);
  SubseaText *boundary = text_record_new (SUBSEA_KIND_BOUNDARY, STREAM_START, "line 1.xtf");
  boundary->about = SUBSEA_KIND_PING;

  g_ptr_array_add (records, text_record_new (SUBSEA_KIND_VEHICLE, STREAM_START, STREAM_VEHICLE));
  g_ptr_array_add (records, boundary);
  add (records, SUBSEA_KIND_HEARTBEAT, &(SubseaRecord){ 0 }, sizeof (SubseaRecord));
  add_sensors (records);
  add_results (records);
  ADD (SUBSEA_KIND_USER + 5, SubseaDepth, 1, 2)->flags = 0x80;
  return records;
}

GPtrArray *
stream_of_a_dive (guint count)
{
  GPtrArray *records = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GRand) random = g_rand_new_with_seed (count);
  float samples[2000];

  g_ptr_array_add (records, text_record_new (SUBSEA_KIND_VEHICLE, STREAM_START, STREAM_VEHICLE));
  while (records->len <= count) {
    if (records->len % 10 == 5) {
      for (guint i = 0; i < G_N_ELEMENTS (samples); i++)
        samples[i] = g_rand_int_range (random, 0, 1 << 16);
      g_ptr_array_add (
          records, stream_ping_new (STREAM_START + records->len * STREAM_STEP, samples, G_N_ELEMENTS (samples)));
      continue;
    }

    SubseaRecord *record = ADD (SUBSEA_KIND_IMU, SubseaImu, { g_rand_double (random) }, { records->len });
    if (records->len % 100 == 8) {
      record->flags = SUBSEA_RECORD_LATE;
      record->time -= SUBSEA_SECOND;
    }
  }
  return records;
}

char *
stream_save (const GPtrArray *records, const char *name)
{
  RecorderOptions options = { scratch_path (name), .overwrite = TRUE, .atomic = TRUE };
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (Stage) recorder = recorder_new (&options, notes);

  for (guint i = 0; i < records->len; i++)
    stage_push (recorder, records->pdata[i]);
  stage_finish (recorder);
  g_assert_no_error (notes_error (notes));
  return options.location;
}

Capture *
stream_load (const char *path, PlaybackOptions options)
{
  Capture *capture = capture_new ();
  g_autoptr (Playlist) playlist = playlist_new (&(Locations){ (char *) path });
  g_autoptr (Stage) playback = capture_attach (capture, playback_new (playlist, options, capture->notes));

  stage_run (playback);
  return capture;
}

void
assert_same_records (const GPtrArray *got, const GPtrArray *wanted, guint first, guint count)
{
  g_assert_cmpuint (got->len, ==, count);
  for (guint i = 0; i < count; i++) {
    const SubseaRecord *one = got->pdata[i], *other = wanted->pdata[first + i];
    g_assert_cmpuint (one->kind, ==, other->kind);
    g_assert_cmpmem (one, one->size, other, other->size);
  }
}
