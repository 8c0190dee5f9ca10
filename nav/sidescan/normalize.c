/* Evens out a swath's brightness, and removes the blind zone. */
#include "normalize.h"

#include "angle.h"
#include "banding.h"
#include "gain-model.h"
#include "gain-steps.h"
#include "ping-gain.h"
#include "ping.h"
#include "scalar.h"
#include "share.h"
#include "utc.h"

#include <string.h>

#define LEARNING_STRIDE 5 /* neighbouring pings say much the same */
#define EAGER_LESSONS 200 /* after so many pings, the smooth curves need only every other one that the bands do */
#define SOLVING_STRIDE 192
#define WARM_UP_ROUNDS 2 /* the second knows the outliers */
#define ROUGH_PINGS 150  /* that the rounds before the last learn from */
#define STEADY_SPEED 0.5 /* m/s; slower pings count for less, since they see the same seabed again */
#define LEAST_WEIGHT 0.02
#define WATER_LEVEL 0.1 /* of ordinary seabed: black beside it, as the water column is */

/* In each section a new gain is learnt. Between these counts of pings it takes over, too slowly to leave a seam. */
#define HANDOVER_START 2000
#define HANDOVER_END 12000

/* The theses' sonar, for files that do not describe their own. */
#define USUAL_TILT (25 * DEGREE)
#define USUAL_VERTICAL_BEAM (60 * DEGREE)

const NormalizeOptions normalize_defaults = {
  .method = GAIN_LEARNT,
  .blind_zone = BLIND_WATER,
  .warm_up = 3000,
  .memory = 20000,
  .smoothing = 1e-6,
  .evens_gain = TRUE,
};

/* All that has been learnt since the start of one section. */
typedef struct {
  GainModel *models[2];
  Banding *bands[2];
  RangeTrend trends[2];
  guint64 pings;        /* that it has followed */
  guint64 learnt_ahead; /* the first so many were learnt from in the warm-up */
  guint64 lessons;      /* pings that it has learnt from */
  gint64 learnt_time;
  SubseaPose learnt_pose;
} Gain;

typedef struct {
  Stage stage;
  const NormalizeOptions *options; /* the caller's, whose controls may change between records */
  BlindZone blind_zone;            /* follows its control when that record has come through the look-ahead */
  Floats scratch, by_successor;

  Gain *gain, *successor; /* the second is NULL except in a handover */
  RecordQueue *warming;   /* NULL once the warm-up is over */
  guint64 warming_pings;
} Normalize;

static Gain *
gain_new (void)
{
  Gain *gain = g_new0 (Gain, 1);
  FOR_EACH_SIDE (side) {
    gain->models[side] = gain_model_new ();
    gain->bands[side] = banding_new ();
  }
  gain->learnt_pose = POSE_UNKNOWN;
  return gain;
}

static void
gain_free (Gain *gain)
{
  FOR_EACH_SIDE (side) {
    gain_model_free (gain->models[side]);
    banding_free (gain->bands[side]);
  }
  g_free (gain);
}

static SubseaPing *
as_raw_ping (const SubseaRecord *record)
{
  SubseaPing *ping = record_as_sidescan_ping (record);
  return ping && !(ping->flags & SUBSEA_PING_NORMALIZED) ? ping : NULL;
}

static Beam
beam_of (const SubseaSwath *swath)
{
  return (Beam){ known_or (swath->tilt, USUAL_TILT), known_or (swath->vertical_beam, USUAL_VERTICAL_BEAM) };
}

/* Also sets the swath's blind range. */
static Echoes
read_echoes (const Normalize *self, SubseaPing *ping, SubseaSide side)
{
  SubseaSwath *swath = &ping->swath[side];
  double roll = known_or (ping->pose.roll, 0) + known_or (swath->rotation[0], 0);
  Echoes echoes = {
    .samples = subsea_ping_samples (ping, side),
    .count = swath->count,
    .start = swath->start,
    .spacing = swath->spacing,
    .nadir = MAX (ping_nadir_range (ping, side), swath->spacing),
    .roll = side == SUBSEA_STARBOARD ? roll : -roll,
    .is_ground_range = (ping->flags & SUBSEA_PING_GROUND_RANGE) != 0,
  };

  Beam beam = beam_of (swath);
  double steepest = self->blind_zone == BLIND_BEAM
                        ? CLAMP (beam.tilt + beam.width / 2 + echoes.roll, DEGREE, G_PI / 2)
                        : G_PI / 2;
  double blind_range = echoes.nadir * (echoes.is_ground_range ? cos (steepest) : 1) / sin (steepest);

  swath->blind_range = MAX (known_or (swath->blind_range, 0), blind_range);
  echoes.first = swath_first_seabed (swath);
  return echoes;
}

static Echoes
copy_echoes (Echoes echoes, Floats *room)
{
  echoes.samples = memcpy (floats_reserve (room, echoes.count), echoes.samples, echoes.count * sizeof (float));
  return echoes;
}

/* From what the smooth curves leave. */
static void
learn_bands (Gain *gain, SubseaSide side, Echoes copy, double weight)
{
  gain_model_apply (gain->models[side], &copy);
  banding_learn (gain->bands[side], &copy, weight);
}

static void
learn (Normalize *self, Gain *gain, SubseaPing *ping)
{
  double distance = vec2_norm (geo_offset (pose_position (&gain->learnt_pose), pose_position (&ping->pose)));
  double speed = distance / fabs (utc_to_seconds (ping->header.time - gain->learnt_time));

  /* Positions that repeat from ping to ping say nothing of speed until they are cleaned. */
  gboolean knows_speed = (ping->flags & SUBSEA_PING_GEOREFERENCED) && isfinite (speed);
  double weight = knows_speed ? CLAMP (speed / STEADY_SPEED, LEAST_WEIGHT, 1) : 1;
  gain->learnt_pose = ping->pose;
  gain->learnt_time = ping->header.time;
  guint curve_stride = ++gain->lessons > EAGER_LESSONS ? 2 : 1;

  FOR_EACH_SIDE (side) {
    Echoes echoes = read_echoes (self, ping, side);
    if (echoes.first < echoes.count && gain->lessons % curve_stride == 0)
      gain_model_learn (gain->models[side], &echoes, weight * LEARNING_STRIDE * curve_stride);
    if (echoes.first < echoes.count && gain_model_is_solved (gain->models[side]))
      learn_bands (gain, side, copy_echoes (echoes, &self->scratch), weight);
  }
}

static void
solve (Gain *gain, double memory)
{
  FOR_EACH_SIDE (side) {
    gain_model_solve (gain->models[side], memory);
    banding_solve (gain->bands[side], memory);
  }
}

/* After a short warm-up, or none, the first solutions come sooner. */
static gboolean
is_time_to_solve (guint64 pings)
{
  return pings % SOLVING_STRIDE == 0 || (pings < SOLVING_STRIDE && (pings & (pings - 1)) == 0);
}

static void
follow (Normalize *self, Gain *gain, SubseaPing *ping)
{
  if (++gain->pings <= gain->learnt_ahead || self->options->method != GAIN_LEARNT)
    return;

  if (gain->pings % LEARNING_STRIDE == 0)
    learn (self, gain, ping);
  if (is_time_to_solve (gain->pings))
    solve (gain, exp (-(double) SOLVING_STRIDE / self->options->memory));
}

static void
divide (Normalize *self, Gain *gain, const SubseaPing *ping, SubseaSide side, const Echoes *echoes)
{
  if (self->options->method == GAIN_SPLINE) {
    divide_by_spline (echoes, self->options->smoothing, &self->scratch);
  } else if (self->options->method == GAIN_BEAM) {
    divide_by_beam (echoes, beam_of (&ping->swath[side]), &gain->trends[side]);
  } else {
    gain_model_apply (gain->models[side], echoes);
    banding_apply (gain->bands[side], echoes);
  }
}

static void
divide_by_both (Normalize *self, const SubseaPing *ping, SubseaSide side, const Echoes *echoes)
{
  float share = (float) (self->successor->pings - HANDOVER_START) / (HANDOVER_END - HANDOVER_START);
  Echoes other = copy_echoes (*echoes, &self->by_successor);

  divide (self, self->gain, ping, side, echoes);
  divide (self, self->successor, ping, side, &other);
  for (guint i = other.first; i < other.count; i++)
    echoes->samples[i] += share * (other.samples[i] - echoes->samples[i]);
}

/* A side that never reaches the seabed is dimmed and not blanked, so that a recording of only water still shows. */
static void
dim_water (const Echoes *echoes)
{
  double sum = 0;
  for (guint i = 0; i < echoes->count; i++)
    sum += echoes->samples[i];
  for (guint i = 0; sum > 0 && i < echoes->count; i++)
    echoes->samples[i] *= WATER_LEVEL * echoes->count / sum;
}

static void
correct (Normalize *self, SubseaPing *ping)
{
  FOR_EACH_SIDE (side) {
    Echoes echoes = read_echoes (self, ping, side);
    if (echoes.first == echoes.count) {
      dim_water (&echoes);
      continue;
    }

    memset (echoes.samples, 0, echoes.first * sizeof (float));
    if (self->successor && self->successor->pings > HANDOVER_START)
      divide_by_both (self, ping, side, &echoes);
    else
      divide (self, self->gain, ping, side, &echoes);
  }
  ping->flags |= SUBSEA_PING_NORMALIZED;
}

static void
release (Normalize *self, SubseaRecord *record)
{
  SubseaPing *ping = as_raw_ping (record);

  if (record->kind == SUBSEA_KIND_CONTROL)
    self->blind_zone = self->options->blind_zone;

  if (self->successor && (self->successor->pings == HANDOVER_END || record_starts_section (record))) {
    gain_free (self->gain);
    self->gain = g_steal_pointer (&self->successor);
  }
  if (record_starts_section (record) && self->options->method != GAIN_SPLINE)
    self->successor = gain_new ();

  if (ping) {
    follow (self, self->gain, ping);
    if (self->successor)
      follow (self, self->successor, ping);
    correct (self, ping);
  }
  stage_emit (&self->stage, record);
}

static void
end_warm_up (Stage *stage)
{
  Normalize *self = (Normalize *) stage;
  g_autoptr (RecordQueue) warming = g_steal_pointer (&self->warming);
  if (!warming)
    return;

  for (int round = 1; round <= WARM_UP_ROUNDS; round++) {
    guint stride = round == WARM_UP_ROUNDS ? LEARNING_STRIDE : MAX (self->warming_pings / ROUGH_PINGS, 1);
    self->gain->learnt_pose = POSE_UNKNOWN;
    for (guint i = 0, pings = 0; i < record_queue_length (warming); i++) {
      SubseaPing *ping = as_raw_ping (record_queue_peek (warming, i));
      if (ping && pings++ % stride == 0)
        learn (self, self->gain, ping);
    }
    solve (self->gain, round == WARM_UP_ROUNDS);
  }

  self->gain->learnt_ahead = self->warming_pings;
  for (SubseaRecord *record; (record = record_queue_pop (warming));)
    release (self, record);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Normalize *self = (Normalize *) stage;
  self->warming_pings += self->warming && as_raw_ping (record);

  if (!self->warming || self->warming_pings == 0) {
    release (self, record);
    return;
  }

  record_queue_push (self->warming, record);
  if (self->warming_pings >= self->options->warm_up || record_queue_is_full (self->warming))
    end_warm_up (stage);
}

static void
clear (Stage *stage)
{
  Normalize *self = (Normalize *) stage;

  gain_free (self->gain);
  g_clear_pointer (&self->successor, gain_free);
  g_clear_pointer (&self->warming, record_queue_free);
  floats_clear (&self->scratch);
  floats_clear (&self->by_successor);
}

Stage *
normalize_new (const NormalizeOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = end_warm_up, .clear = clear };
  Normalize *self = stage_new (&klass, sizeof *self, notes);

  self->options = options;
  self->blind_zone = options->blind_zone;
  self->warming = options->method == GAIN_LEARNT ? record_queue_new () : NULL;
  self->gain = gain_new ();

  /* A spline takes out each ping's level anyway. */
  if (!options->evens_gain || options->method == GAIN_SPLINE)
    return &self->stage;
  return stage_chain (gain_steps_new (notes), &self->stage, NULL);
}
