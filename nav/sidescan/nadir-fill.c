/* Fills the strip under the sonar. Its brightness runs from that of one edge to the other's. Its grain is that of
 * the seabed beside it, shifted anew for each ping, so that no object there gets a ghost. */
#include "nadir-fill.h"

#include "floats.h"
#include "ping.h"
#include "scalar.h"
#include "share.h"

#define GOLDEN_STEP 0.618034 /* shifts that grow by this never fall into a pattern */
#define STRONGEST_GRAIN 2.5f /* brighter is an object, not speckle */
#define STRONGEST_EDGE 2.0   /* times ordinary seabed, brighter or darker */
#define SETTLING 0.08        /* of the way to its edge's brightness that each ping goes, against streaks */

typedef struct {
  Stage stage;
  double angle;
  double shift;
  gint64 last_time;
  double edges[2]; /* the brightness beside the strip, lately */
} NadirFill;

/* How many samples are to be made up. There are twice as many beyond them. */
static guint
count_filled (const NadirFill *self, const SubseaPing *ping, SubseaSide side)
{
  SubseaSwath strip = ping->swath[side];
  strip.blind_range = MAX (known_or (strip.blind_range, 0), known_or (ping->altitude, 0) * tan (self->angle));

  guint count = strip.count > 0 && strip.start == 0 ? swath_first_seabed (&strip) : 0;
  return count <= strip.count / 3 ? count : 0;
}

/* @shift is from 0 to 1, and says which of the samples beside the strip give the grain. */
static void
fill (float *samples, guint count, double shift, double own_edge, double other_edge)
{
  const float *beside = samples + count + lround (shift * count);
  float mean = count > 0 ? floats_mean (beside, count) : 0;

  for (guint i = 0; i < count; i++) {
    float grain = mean > 0 ? MIN (beside[i] / mean, STRONGEST_GRAIN) : 0;
    samples[i] = grain * lerp ((own_edge + other_edge) / 2, own_edge, (i + 0.5) / count);
  }
}

static void
fill_ping (NadirFill *self, SubseaPing *ping)
{
  guint counts[2];

  if (starts_minute (self->last_time, ping->header.time))
    self->shift = 0;
  self->last_time = ping->header.time;

  FOR_EACH_SIDE (side) {
    counts[side] = count_filled (self, ping, side);
    double edge = counts[side] ? floats_mean (subsea_ping_samples (ping, side) + counts[side], counts[side]) : 0;
    if (edge > 0)
      self->edges[side] = lerp (self->edges[side], CLAMP (edge, 1 / STRONGEST_EDGE, STRONGEST_EDGE), SETTLING);
  }

  /* The flag speaks for both sides, so a blind zone that cannot be filled leaves the ping as it is. */
  FOR_EACH_SIDE (side)
    if (counts[side] == 0 && ping->swath[side].count > 0)
      return;

  FOR_EACH_SIDE (side) {
    fill (subsea_ping_samples (ping, side), counts[side], self->shift, self->edges[side],
          self->edges[counts[!side] ? !side : side]);
    ping->swath[side].blind_range = counts[side] * ping->swath[side].spacing;
  }
  ping->flags |= SUBSEA_PING_NADIR_FILLED;
  self->shift = fmod (self->shift + GOLDEN_STEP, 1);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  SubseaPing *ping = record_as_sidescan_ping (record);

  if (ping && !(ping->flags & SUBSEA_PING_NADIR_FILLED))
    fill_ping ((NadirFill *) stage, ping);
  stage_emit (stage, record);
}

Stage *
nadir_fill_new (double angle, Notes *notes)
{
  static const StageClass klass = { .push = push };
  NadirFill *self = stage_new (&klass, sizeof *self, notes);

  self->angle = angle;
  self->edges[SUBSEA_PORT] = self->edges[SUBSEA_STARBOARD] = 1;
  return &self->stage;
}
