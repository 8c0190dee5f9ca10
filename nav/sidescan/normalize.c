/* Evens out a swath's brightness, and removes the blind zone. */
#include "normalize.h"

#include "angle.h"
#include "banding.h"
#include "gain-model.h"
#include "gain-steps.h"
#include "ping-gain.h"
#include "ping.h"
#include "scalar.h"
#include "utc.h"

#include <string.h>

#define LEARNING_STRIDE 5 /* neighbouring pings say much the same */
#define SOLVING_STRIDE 192
#define WARM_UP_ROUNDS 2 /* the second knows the outliers */
#define ROUGH_PINGS 150  /* that the rounds before the last learn from */
#define STEADY_SPEED 0.5 /* m/s; slower pings count for less, since they see the same seabed again */
#define LEAST_WEIGHT 0.02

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

typedef struct {
  Stage stage;
  const NormalizeOptions *options; /* the caller's, whose controls may change between records */
  BlindZone blind_zone;            /* follows its control when that record has come through the look-ahead */
  Floats scratch;
  RangeTrend trends[2];

  GainModel *models[2];
  Banding *bands[2];
  RecordQueue *warming; /* NULL once the warm-up is over */
  guint64 pings;
  gint64 learnt_time;
  SubseaPose learnt_pose;
} Normalize;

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

/* From what the smooth curves leave. */
static void
learn_bands (Normalize *self, SubseaSide side, Echoes echoes, double weight)
{
  echoes.samples =
      memcpy (floats_reserve (&self->scratch, echoes.count), echoes.samples, echoes.count * sizeof (float));
  gain_model_apply (self->models[side], &echoes);
  banding_learn (self->bands[side], &echoes, weight);
}

static void
learn (Normalize *self, SubseaPing *ping, gboolean with_bands)
{
  double distance = vec2_norm (geo_offset (pose_position (&self->learnt_pose), pose_position (&ping->pose)));
  double speed = distance / fabs (utc_to_seconds (ping->header.time - self->learnt_time));

  /* Positions that repeat from ping to ping say nothing of speed until they are cleaned. */
  gboolean knows_speed = (ping->flags & SUBSEA_PING_GEOREFERENCED) && isfinite (speed);
  double weight = knows_speed ? CLAMP (speed / STEADY_SPEED, LEAST_WEIGHT, 1) : 1;
  self->learnt_pose = ping->pose;
  self->learnt_time = ping->header.time;

  FOR_EACH_SIDE (side) {
    Echoes echoes = read_echoes (self, ping, side);
    if (echoes.first < echoes.count)
      gain_model_learn (self->models[side], &echoes, weight * LEARNING_STRIDE);
    if (echoes.first < echoes.count && with_bands)
      learn_bands (self, side, echoes, weight);
  }
}

static void
solve (Normalize *self, double memory)
{
  FOR_EACH_SIDE (side) {
    gain_model_solve (self->models[side], memory);
    banding_solve (self->bands[side], memory);
  }
}

static void
correct (Normalize *self, SubseaPing *ping)
{
  FOR_EACH_SIDE (side) {
    Echoes echoes = read_echoes (self, ping, side);
    memset (echoes.samples, 0, echoes.first * sizeof (float));
    if (echoes.first == echoes.count)
      continue;

    if (self->options->method == GAIN_SPLINE) {
      divide_by_spline (&echoes, self->options->smoothing, &self->scratch);
    } else if (self->options->method == GAIN_BEAM) {
      divide_by_beam (&echoes, beam_of (&ping->swath[side]), &self->trends[side]);
    } else {
      gain_model_apply (self->models[side], &echoes);
      banding_apply (self->bands[side], &echoes);
    }
  }
  ping->flags |= SUBSEA_PING_NORMALIZED;
}

static void
release (Normalize *self, SubseaRecord *record)
{
  if (record->kind == SUBSEA_KIND_CONTROL)
    self->blind_zone = self->options->blind_zone;
  if (as_raw_ping (record))
    correct (self, as_raw_ping (record));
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
    guint stride = round == WARM_UP_ROUNDS ? LEARNING_STRIDE : MAX (self->pings / ROUGH_PINGS, 1);
    self->learnt_pose = POSE_UNKNOWN;
    for (guint i = 0, pings = 0; i < record_queue_length (warming); i++) {
      SubseaPing *ping = as_raw_ping (record_queue_peek (warming, i));
      if (ping && pings++ % stride == 0)
        learn (self, ping, round == WARM_UP_ROUNDS);
    }
    solve (self, round == WARM_UP_ROUNDS);
  }

  for (SubseaRecord *record; (record = record_queue_pop (warming));)
    release (self, record);
}

/* After a short warm-up, the first solutions come sooner. */
static gboolean
is_time_to_solve (guint64 pings)
{
  return pings % SOLVING_STRIDE == 0 || (pings < SOLVING_STRIDE && (pings & (pings - 1)) == 0);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Normalize *self = (Normalize *) stage;
  SubseaPing *ping = as_raw_ping (record);
  self->pings += ping != NULL;

  if (self->warming && self->pings > 0) {
    record_queue_push (self->warming, record);
    if (self->pings >= self->options->warm_up || record_queue_is_full (self->warming))
      end_warm_up (stage);
    return;
  }

  if (ping && self->options->method == GAIN_LEARNT) {
    if (self->pings % LEARNING_STRIDE == 0)
      learn (self, ping, TRUE);
    if (is_time_to_solve (self->pings))
      solve (self, exp (-(double) SOLVING_STRIDE / self->options->memory));
  }
  release (self, record);
}

static void
clear (Stage *stage)
{
  Normalize *self = (Normalize *) stage;

  FOR_EACH_SIDE (side) {
    gain_model_free (self->models[side]);
    banding_free (self->bands[side]);
  }
  g_clear_pointer (&self->warming, record_queue_free);
  floats_clear (&self->scratch);
}

Stage *
normalize_new (const NormalizeOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = end_warm_up, .clear = clear };
  Normalize *self = stage_new (&klass, sizeof *self, notes);

  self->options = options;
  self->blind_zone = options->blind_zone;
  self->warming = options->method == GAIN_LEARNT ? record_queue_new () : NULL;
  FOR_EACH_SIDE (side) {
    self->models[side] = gain_model_new ();
    self->bands[side] = banding_new ();
  }

  /* A spline takes out each ping's level anyway. */
  if (!options->evens_gain || options->method == GAIN_SPLINE)
    return &self->stage;
  return stage_chain (gain_steps_new (notes), &self->stage, NULL);
}
