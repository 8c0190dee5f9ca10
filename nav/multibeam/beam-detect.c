/* Finds the seabed in each beam's amplitudes. */
#include "beam-detect.h"

#include "floats.h"
#include "soundings.h"

#define SMOOTHING 2          /* samples on either side, which even out the speckle before the peak is sought */
#define LEAST_WINDOW 6       /* samples on either side of the peak */
#define WINDOW_SHARE 0.04    /* of the range on either side: holds the echo of a beam of 1.5 degrees out to 70 */
#define LEAST_CONTRAST 3.0   /* of the peak to the beam's mean; smoothed noise alone stays below 2.3 */
#define MOST_WEAK_SHARE 0.25 /* of the beams with an echo; if more are under the threshold, it is halved */
#define MOST_HALVINGS 6

const BeamDetectOptions beam_detect_defaults = { .min_range = 0.5, .threshold = 0.22 };

typedef struct {
  double strength; /* 0 if the beam has no echo */
  double range, length;
} Echo;

typedef struct {
  Stage stage;
  BeamDetectOptions options;
  RecordSlot slot;
  GArray *echoes;
  Floats smoothed;
} BeamDetect;

typedef struct {
  double centre, deviation; /* in samples */
} Moments;

/* Roman's 2.4, with the power in both sums, so that the gain does not matter. */
static Moments
find_moments (const float *samples, guint count, double centre, double reach)
{
  double power = 0, first = 0, second = 0;

  for (guint i = fmax (ceil (centre - reach), 0); i < count && i <= centre + reach; i++) {
    double weight = square (samples[i]);
    power += weight;
    first += weight * (i - centre);
    second += weight * square (i - centre);
  }
  return (Moments){ centre + first / power, sqrt (fmax (second / power - square (first / power), 0)) };
}

static Echo
find_echo (BeamDetect *self, const SubseaBeamEchoes *ping, guint index)
{
  const SubseaBeam *beam = subsea_echoes_beam (ping, index);
  const float *samples = subsea_echoes_samples (ping, index);
  guint length = ping->length;
  while (length > 0 && samples[length - 1] == 0)
    length--;

  double blind = fmax (ceil ((self->options.min_range - beam->start) / ping->spacing), 0);
  if (!(ping->spacing > 0 && blind + 2 * SMOOTHING < length))
    return (Echo){ 0 };

  samples += (guint) blind;
  guint count = length - (guint) blind, spans = count - 2 * SMOOTHING;
  float *smoothed = floats_reserve (&self->smoothed, spans);
  for (guint i = 0; i < spans; i++) {
    float sum = 0;
    for (guint j = 0; j <= 2 * SMOOTHING; j++)
      sum += samples[i + j];
    smoothed[i] = sum / (2 * SMOOTHING + 1);
  }

  guint peak = floats_find_highest (smoothed, spans);
  if (!(smoothed[peak] > LEAST_CONTRAST * floats_mean (samples, count) && smoothed[peak] > 0))
    return (Echo){ 0 };

  /* The peak of a long echo is anywhere in it, so the window is centred anew. */
  double start = beam->start + blind * ping->spacing;
  double reach = fmax (LEAST_WINDOW, WINDOW_SHARE * (start / ping->spacing + peak));
  Moments moments = find_moments (samples, count, peak + SMOOTHING, reach);
  moments = find_moments (samples, count, moments.centre, reach);

  /* The length is that of an even echo with the same deviation. */
  return (Echo){ smoothed[peak], start + moments.centre * ping->spacing,
                 sqrt (12) * moments.deviation * ping->spacing };
}

static double
find_threshold (const Echo *echoes, guint count, double share)
{
  double threshold = 0;
  for (guint i = 0; i < count; i++)
    threshold = fmax (threshold, share * echoes[i].strength);

  for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    guint heard = 0, weak = 0;
    for (guint i = 0; i < count; i++) {
      heard += echoes[i].strength > 0;
      weak += echoes[i].strength > 0 && echoes[i].strength < threshold;
    }
    if (weak <= MOST_WEAK_SHARE * heard)
      break;
    threshold /= 2;
  }
  return threshold;
}

static SubseaSoundings *
detect (BeamDetect *self, const SubseaBeamEchoes *ping)
{
  SubseaSoundings *soundings = soundings_start (&self->slot, ping->header.time, ping->count);
  soundings->header.sensor = ping->header.sensor;
  soundings->header.flags = ping->header.flags;
  soundings->pose = ping->pose;
  soundings->flags = ping->flags;
  soundings->number = ping->number;
  soundings->motion = ping->motion;
  vec3_store (vec3_load (ping->position), soundings->position);

  Echo *echoes = (Echo *) (gpointer) g_array_set_size (self->echoes, ping->count)->data;
  for (guint i = 0; i < ping->count; i++)
    echoes[i] = find_echo (self, ping, i);

  double threshold = find_threshold (echoes, ping->count, self->options.threshold);
  for (guint i = 0; i < ping->count; i++) {
    const float *direction = subsea_echoes_beam (ping, i)->direction;
    if (echoes[i].strength > 0 && echoes[i].strength >= threshold) {
      soundings_set (soundings, i, vec3_scale (vec3 (direction[0], direction[1], direction[2]), echoes[i].range));
      soundings_set_echo_length (soundings, i, echoes[i].length);
    }
  }
  return soundings;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  const SubseaBeamEchoes *ping = record_as_beam_echoes (record);
  stage_emit (stage, ping ? &detect ((BeamDetect *) stage, ping)->header : record);
}

static void
clear (Stage *stage)
{
  BeamDetect *self = (BeamDetect *) stage;

  record_slot_clear (&self->slot);
  g_array_unref (self->echoes);
  floats_clear (&self->smoothed);
}

Stage *
beam_detect_new (const BeamDetectOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .clear = clear };
  BeamDetect *self = stage_new (&klass, sizeof *self, notes);

  self->options = *options;
  self->echoes = g_array_new (FALSE, FALSE, sizeof (Echo));
  return &self->stage;
}
