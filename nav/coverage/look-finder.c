/* Makes a small copy of each ping, and sends it down a chain of its own that cuts away all that is no good look. */
#include "coverage.h"

#include "floats.h"
#include "noise-range.h"
#include "ping.h"
#include "scalar.h"
#include "turns.h"

#define NEEDED (SUBSEA_PING_GEOREFERENCED | SUBSEA_PING_NORMALIZED | SUBSEA_PING_GROUND_RANGE)
#define USUAL_ALTITUDE 0.15   /* of the range, where the true one is not known */
#define LONGEST_TRANSIT 100e3 /* m from the first ping to the area */

typedef struct {
  Stage stage;
  Stage *chain;
  const Area *area; /* until it has been checked */
  double nadir_slope;
  RecordSlot slot;
  Floats halved;
} LookFinder;

gboolean
ping_can_give_looks (const SubseaPing *ping)
{
  return (ping->flags & (NEEDED | SUBSEA_PING_DOWNWARD)) == NEEDED && pose_has_position (&ping->pose) &&
         isfinite (ping->pose.heading);
}

static void
fill_blocks (LookFinder *self, const SubseaPing *ping, SubseaPing *small, SubseaSide side)
{
  guint count = ping->swath[side].count, times = floats_count_halvings (count, 8 * NOISE_BLOCKS);
  const float *halved = floats_halve (subsea_ping_samples (ping, side), count, times, &self->halved);
  float *blocks = subsea_ping_samples (small, side);

  floats_resample (halved, count >> times, 0, (double) (count >> times) / NOISE_BLOCKS, blocks, NOISE_BLOCKS);
  if (!(floats_mean (blocks, NOISE_BLOCKS) > 0))
    small->swath[side].count = 0;
}

static SubseaPing *
make_small (LookFinder *self, const SubseaPing *ping)
{
  SubseaPing model = *ping;
  double altitude = ping->altitude > 0 ? ping->altitude : USUAL_ALTITUDE * ping_range (ping);

  FOR_EACH_SIDE (side) {
    SubseaSwath *swath = &model.swath[side];
    swath->blind_range = MAX (MAX (known_or (swath->blind_range, 0), swath->start), altitude * self->nadir_slope);
    swath->spacing *= (double) swath->count / NOISE_BLOCKS;
    swath->count = swath->count > 0 ? NOISE_BLOCKS : 0;
  }

  SubseaPing *small = ping_build (&self->slot, &model);
  FOR_EACH_SIDE (side)
    if (small->swath[side].count > 0)
      fill_blocks (self, ping, small, side);
  return small;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  LookFinder *self = (LookFinder *) stage;
  const SubseaPing *ping = record_as_ping (record);
  GError *error = NULL;

  if (ping && ping_can_give_looks (ping)) {
    if (self->area &&
        !area_check_near (g_steal_pointer (&self->area), pose_position (&ping->pose), LONGEST_TRANSIT, &error))
      notes_take_error (stage->notes, error);
    stage_push (self->chain, &make_small (self, ping)->header);
  } else if (record_starts_file (record, SUBSEA_KIND_PING)) {
    stage_push (self->chain, record);
  }
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  stage_finish (((LookFinder *) stage)->chain);
}

static void
clear (Stage *stage)
{
  LookFinder *self = (LookFinder *) stage;

  stage_free (self->chain);
  record_slot_clear (&self->slot);
  floats_clear (&self->halved);
}

Stage *
look_finder_new (Looks *looks, const Area *area, const CoverageOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  LookFinder *self = stage_new (&klass, sizeof *self, notes);
  TurnOptions turns = { options->turn_rate, TRIM_NOTHING };

  self->area = area;
  self->nadir_slope = tan (options->nadir_angle);
  self->chain = stage_chain (turns_new (&turns, notes), noise_range_new (notes),
                             look_keeper_new (looks, options->most_looks, notes), NULL);
  return &self->stage;
}
