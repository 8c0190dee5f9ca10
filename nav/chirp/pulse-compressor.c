/* Turns pings of raw chirp data into pings of echo strength. */
#include "pulse-compressor.h"

#include "ping.h"
#include "scalar.h"
#include "text.h"
#include "units.h"

#define HIGHEST_FREQUENCY 1e8 /* Hz */

typedef struct {
  Stage stage;
  CompressOptions options;
  MatchedFilter *filters[2]; /* by side */
  RecordSlot slot;
  guint64 count;
} Compressor;

static double
given_or (double given, double own)
{
  return given != 0 ? given : known_or (own, 0);
}

static Chirp
find_chirp (const Compressor *self, const SubseaPing *ping, double spacing)
{
  gboolean is_complex = (ping->flags & SUBSEA_PING_QUADRATURE) != 0;
  return (Chirp){
    .frequency = is_complex ? 0 : given_or (self->options.frequency_khz * 1e3, ping->frequency),
    .bandwidth = given_or (self->options.bandwidth_khz * 1e3, ping->bandwidth),
    .duration = given_or (self->options.duration_ms / 1e3, ping->pulse_duration),
    .rate = (ping->sound_speed > 0 ? ping->sound_speed : USUAL_SOUND_SPEED) / (2 * spacing),
    .window = self->options.window,
    .is_complex = is_complex,
  };
}

/* NULL, or else what to do about @chirp. Real samples may be slower than the chirp, so long as its band fits. */
static const char *
find_fault (const Chirp *chirp)
{
  if (chirp->bandwidth == 0 || !(chirp->duration > 0))
    return "does not tell its chirp. Set bandwidth-khz and duration-ms of pulse-compress";
  if (!chirp->is_complex && !(chirp->frequency > 0 && chirp->frequency < HIGHEST_FREQUENCY))
    return "does not tell its frequency. Set frequency-khz of pulse-compress";
  if (!(chirp->duration * chirp->rate >= 1 && chirp->duration * chirp->rate <= CHIRP_LONGEST))
    return "has a pulse of less than one sample, or of more than the limit of 1,048,576. Check duration-ms";
  if (!(fabs (chirp->bandwidth) <= chirp->rate * (chirp->is_complex ? 1.001 : 0.5005)))
    return "has too few samples a second for its chirp's bandwidth. Check bandwidth-khz";
  return NULL;
}

static const char *
compress_side (Compressor *self, const SubseaPing *raw, SubseaPing *ping, SubseaSide side)
{
  const SubseaSwath *swath = &ping->swath[side];
  if (swath->count == 0)
    return NULL;

  Chirp chirp = find_chirp (self, raw, swath->spacing);
  const char *fault = find_fault (&chirp);
  if (fault)
    return fault;

  MatchedFilter **filter = &self->filters[side];
  if (*filter && !matched_filter_suits (*filter, &chirp, swath->count))
    g_clear_pointer (filter, matched_filter_free);
  if (!*filter)
    *filter = matched_filter_new (&chirp, swath->count);
  matched_filter_apply (*filter, subsea_ping_samples (raw, side), swath->count, subsea_ping_samples (ping, side));
  return NULL;
}

static void
compress (Compressor *self, const SubseaPing *raw)
{
  guint floats_in_sample = raw->flags & SUBSEA_PING_QUADRATURE ? 2 : 1;
  SubseaPing model = *raw;

  model.flags &= ~(SUBSEA_PING_RAW_CHIRP | SUBSEA_PING_QUADRATURE);
  FOR_EACH_SIDE (side) {
    model.swath[side].count /= floats_in_sample;
    model.swath[side].spacing *= floats_in_sample;
  }

  SubseaPing *ping = ping_build (&self->slot, &model);
  FOR_EACH_SIDE (side) {
    const char *fault = compress_side (self, raw, ping, side);
    if (fault && self->count == 0)
      notes_fail (self->stage.notes, NAV_ERROR_INPUT, "Raw ping %s %s.", text_count (raw->number).text, fault);
    else if (fault)
      notes_count (self->stage.notes, "Raw ping %s %s. Left it out.", text_count (raw->number).text, fault);
    if (fault)
      return;
  }
  self->count++;
  stage_emit (&self->stage, &ping->header);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  const SubseaPing *ping = record_as_ping (record);

  if (ping && ping->flags & SUBSEA_PING_RAW_CHIRP)
    compress ((Compressor *) stage, ping);
  else
    stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Compressor *self = (Compressor *) stage;

  if (self->count > 0)
    notes_figure (stage->notes, "compressed_pings", g_variant_new_uint64 (self->count));
}

static void
clear (Stage *stage)
{
  Compressor *self = (Compressor *) stage;

  FOR_EACH_SIDE (side)
    g_clear_pointer (&self->filters[side], matched_filter_free);
  record_slot_clear (&self->slot);
}

Stage *
pulse_compressor_new (const CompressOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Compressor *self = stage_new (&klass, sizeof *self, notes);

  if (options)
    self->options = *options;
  return &self->stage;
}
