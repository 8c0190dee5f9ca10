/* A source that plays recordings. */
#include "playback.h"

#include "ping.h"
#include "progress.h"
#include "scalar.h"
#include "sonar-source.h"
#include "vehicle-change.h"

#define RECORDS_PER_STEP 64

typedef struct {
  Stage stage;
  const Playlist *playlist;
  PlaybackOptions options;
  guint started;
  Recording *recording;
  VehicleChange change;
  gboolean has_pings;
} Playback;

static const RecordingFacts *
facts_at (const Playback *self, guint index)
{
  return self->playlist->recordings->pdata[index];
}

static void
close_recording (Playback *self)
{
  g_clear_pointer (&self->recording, recording_free);
  notes_flush (self->stage.notes);
}

/* A recorded vehicle file that cannot be read, and so had to be replaced, counts as the same as the given one. */
static void
find_change (Playback *self, const RecordingFacts *facts)
{
  g_autoptr (Vehicle) recorded = vehicle_new (facts->vehicle, facts->name, NULL);
  const Vehicle *given = self->options.vehicle;
  self->change = vehicle_change_find (recorded ? recorded : given, given, facts->name, self->stage.notes);
}

static void
open_next (Playback *self)
{
  const RecordingFacts *facts = facts_at (self, self->started++);
  if (facts->last < self->options.from || facts->first >= self->options.until)
    return;

  if (self->options.vehicle_text)
    find_change (self, facts);

  GError *error = NULL;
  self->recording = recording_new (facts->path, self->stage.notes, &error);
  if (!self->recording)
    notes_take_error (self->stage.notes, error);
  else if (facts->first < self->options.from)
    recording_skip_to (self->recording, self->options.from);
}

/* The same figures as from a sonar's own file, as far as a ping tells them. */
static void
describe_sonar (Playback *self, const SubseaPing *ping)
{
  GVariantBuilder list = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("aa{sv}"));

  FOR_EACH_SIDE (side)
    if (ping->swath[side].count > 0)
      g_variant_builder_add_parsed (&list, "{'side': <%s>, 'frequency_khz': <%d>}",
                                    side == SUBSEA_PORT ? "port" : "starboard",
                                    known_or (ping->frequency / 1000, 0));

  notes_figure (self->stage.notes, "channels", g_variant_builder_end (&list));
  self->has_pings = TRUE;
}

static gboolean
is_from_sonar (const SubseaRecord *record)
{
  guint kind = record->kind == SUBSEA_KIND_BOUNDARY ? ((const SubseaText *) record)->about : record->kind;
  return kind_is_posed (kind) && kind != SUBSEA_KIND_KEYFRAME;
}

static void
emit (Playback *self, SubseaRecord *record)
{
  const char *vehicle_text = self->options.vehicle_text;
  g_autofree SubseaText *given = NULL;

  if (!self->options.pings && is_from_sonar (record))
    return;
  if (record_as_ping (record) && !self->has_pings)
    describe_sonar (self, record_as_ping (record));

  if (vehicle_text && record->kind == SUBSEA_KIND_VEHICLE)
    given = text_record_new (SUBSEA_KIND_VEHICLE, record->time, vehicle_text);
  else if (vehicle_text)
    vehicle_change_apply (self->change, record);
  stage_emit (&self->stage, given ? &given->header : record);
}

static double
produce (Stage *stage)
{
  Playback *self = (Playback *) stage;
  guint count = self->playlist->recordings->len;

  if (!self->recording && self->started == count)
    return 1;
  if (!self->recording)
    open_next (self);

  for (guint i = 0; self->recording && i < RECORDS_PER_STEP; i++) {
    SubseaRecord *record = recording_next (self->recording);
    if (record && record->time < self->options.until)
      emit (self, record);
    else
      close_recording (self);
  }

  double played = self->started - 1 + (self->recording ? recording_progress (self->recording) : 1);
  return progress_before_end (played / count);
}

static void
clear (Stage *stage)
{
  g_clear_pointer (&((Playback *) stage)->recording, recording_free);
}

/* One pipeline has one vehicle file. */
static void
report_other_vehicles (const Playlist *playlist, Notes *notes)
{
  const RecordingFacts *used = playlist_find_vehicle (playlist);
  g_autofree char *used_text = used ? vehicle_text_without_start (used->vehicle) : NULL;

  for (guint i = 0; i < playlist->recordings->len; i++) {
    const RecordingFacts *facts = playlist->recordings->pdata[i];
    g_autofree char *text = facts->vehicle ? vehicle_text_without_start (facts->vehicle) : NULL;
    if (used && text && g_strcmp0 (text, used_text) != 0)
      notes_count (notes, "%s: its vehicle file differs from that in %s, which is used for all.", facts->name,
                   used->name);
  }
}

static void
report_faults (const Playlist *playlist, Notes *notes)
{
  const GPtrArray *faults = playlist->faults;
  gboolean is_empty = playlist->recordings->len == 0;

  for (guint i = 0; i < faults->len && (faults->len > 1 || !is_empty); i++)
    notes_unused_input (notes, "%s", (const char *) faults->pdata[i]);

  if (is_empty && faults->len == 0)
    notes_fail (notes, NAV_ERROR_SETTING, "mission-src has nothing to read. Set its location.");
  else if (is_empty)
    notes_fail (notes, NAV_ERROR_INPUT, "%s",
                faults->len == 1 ? (const char *) faults->pdata[0] : "None of the recordings could be used.");
}

Stage *
playback_new (const Playlist *playlist, PlaybackOptions options, Notes *notes)
{
  static const StageClass klass = { .produce = produce, .clear = clear };
  Playback *self = stage_new (&klass, sizeof *self, notes);

  self->playlist = playlist;
  self->options = options;
  report_faults (playlist, notes);
  if (options.pings)
    notes_figure (notes, "format", g_variant_new_string ("MCAP"));
  if (!options.vehicle_text)
    report_other_vehicles (playlist, notes);
  else if (options.from > playlist->first && kind_set_has_navigation (playlist->kinds) &&
           !isnan (options.vehicle->start.latitude))
    notes_warn (notes, "Play starts in the middle of the recording, so [start] in the given vehicle file must say "
                       "where the vehicle was then.");

  static const double vehicles_sound_speed = 0;
  Stage *corrector =
      options.vehicle_text ? sonar_corrector_new (&vehicles_sound_speed, options.vehicle, notes) : NULL;
  return stage_chain (&self->stage, corrector, NULL);
}
