/* Keeps the good parts of the swaths, and notes where the seabed between two of them was not seen. */
#include "looks.h"

#include "angle.h"
#include "noise-range.h"
#include "order.h"
#include "ping-rhythm.h"
#include "scalar.h"

#define FIRST_SPACING 0.005 /* of the range; a look whose ends have moved less gives way to the next */
#define WIDEST_SPACING 0.15 /* that it doubles to as the looks are thinned; wider ones would cut corners */
#define JUDGED_LOOKS 2000   /* about, from which the usual one is found */
#define SHORT_SHARE 0.2     /* of the good looks, that may fall short of each end of the usual one */

typedef struct {
  Stage stage;
  Looks *looks;
  guint most_looks;
  double spacing;
  gboolean starts_file;
  double periods[2];
  Look last_good[2]; /* by side */
} LookKeeper;

Looks *
looks_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (Look));
}

static Reach
reach_along (SwathLine line, double range, double heading)
{
  Vec2 body = vec2_rotate (vec2_add (line.origin, vec2_scale (line.direction, range)), -heading);
  return (Reach){ body.x, body.y };
}

static gboolean
is_one_step (const Look *from, const Look *to)
{
  return geo_distance (from->position, to->position) <= longest_ping_step (from->time, to->time) &&
         fabs (angle_wrap (to->heading - from->heading)) <= GREATEST_TURN;
}

static void
find_side (LookKeeper *self, const SubseaPing *ping, SubseaSide side, Look *look)
{
  const SubseaSwath *swath = &ping->swath[side];
  Look *last = &self->last_good[side];

  if (ping->flags & SUBSEA_PING_TURNING || !(swath_end (swath) > swath->blind_range))
    return;

  SwathLine line = ping_swath_line (ping, side);
  look->sides[side] = (LookSide){
    .near = reach_along (line, swath->blind_range, look->heading),
    .far = reach_along (line, swath_end (swath), look->heading),
    .is_good = TRUE,
    .follows = last->sides[side].is_good && ping_follows (ping, last->time, &self->periods[side]) &&
               is_one_step (last, look),
  };
  *last = *look;
}

/* Whether each side runs on unbroken from the look before @middle to the one after it, or is missing there. */
static gboolean
is_inside_run (const Look *middle, const Look *after)
{
  gboolean is_inside = !middle->starts_file;

  FOR_EACH_SIDE (side)
    is_inside &= !middle->sides[side].is_good || (middle->sides[side].follows && after->sides[side].follows);
  return is_inside;
}

static gboolean
is_close (const Look *one, const Look *other, double spacing)
{
  double range = MAX (one->range, 1);
  double moved =
      geo_distance (one->position, other->position) + range * fabs (angle_wrap (other->heading - one->heading));

  FOR_EACH_SIDE (side)
    moved += fabsf (one->sides[side].far.right - other->sides[side].far.right) / 4;
  return moved < spacing * range;
}

/* Looks beside a pause stay, so the limit is passed rather than a gap hidden. */
static void
thin (LookKeeper *self)
{
  Look *all = looks_at (self->looks, 0);
  guint kept = 1, count = self->looks->len;

  self->spacing *= 2;
  for (guint i = 1; i < count; i++)
    if (i + 1 == count || !is_inside_run (&all[i], &all[i + 1]) ||
        !is_close (&all[kept - 1], &all[i], self->spacing))
      all[kept++] = all[i];
  g_array_set_size (self->looks, kept);
}

static void
keep (LookKeeper *self, const Look *look)
{
  Looks *looks = self->looks;
  Look *last = looks->len >= 2 ? looks_at (looks, looks->len - 1) : NULL;

  if (last && is_inside_run (last, look) && is_close (last - 1, last, self->spacing)) {
    *last = *look;
    return;
  }

  g_array_append_vals (looks, look, 1);
  if (looks->len >= self->most_looks && self->spacing < WIDEST_SPACING)
    thin (self);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  LookKeeper *self = (LookKeeper *) stage;
  const SubseaPing *ping = record_as_ping (record);
  self->starts_file |= !ping;
  if (!ping)
    return;

  Look look = { record->time, pose_position (&ping->pose), ping->pose.heading, ping->altitude,
                .starts_file = self->starts_file };
  FOR_EACH_SIDE (side)
    look.range = MAX (look.range, known_or (NOISE_BLOCKS * ping->swath[side].spacing, 0));
  FOR_EACH_SIDE (side)
    find_side (self, ping, side, &look);

  self->starts_file = FALSE;
  keep (self, &look);
}

Stage *
look_keeper_new (Looks *looks, guint most_looks, Notes *notes)
{
  static const StageClass klass = { .push = push };
  LookKeeper *self = stage_new (&klass, sizeof *self, notes);

  self->looks = looks;
  self->most_looks = most_looks;
  self->spacing = FIRST_SPACING;
  return &self->stage;
}

static double
quantile (GArray *values, double share)
{
  g_array_sort (values, compare_floats);
  return values->len > 0 ? g_array_index (values, float, (guint) (share * (values->len - 1))) : NAN;
}

UsualLook
looks_find_usual (const Looks *looks)
{
  enum {
    RANGE,
    NEAR,
    FAR,
    ALTITUDE,
    MEASURES
  };
  GArray *values[MEASURES];
  guint stride = looks->len / JUDGED_LOOKS + 1;

  for (int i = 0; i < MEASURES; i++)
    values[i] = g_array_new (FALSE, FALSE, sizeof (float));

  for (guint i = 0; i < looks->len; i += stride) {
    const Look *look = looks_at (looks, i);
    FOR_EACH_SIDE (side) {
      const LookSide *seen = &look->sides[side];
      float measures[] = { look->range, fabsf (seen->near.right), fabsf (seen->far.right), look->altitude };
      for (int measure = 0; measure < (seen->is_good ? MEASURES : NEAR); measure++)
        if (measures[measure] > 0)
          g_array_append_val (values[measure], measures[measure]);
    }
  }

  UsualLook usual = { quantile (values[RANGE], 0.5), quantile (values[NEAR], 1 - SHORT_SHARE),
                      quantile (values[FAR], SHORT_SHARE), quantile (values[ALTITUDE], 0.5) };
  for (int i = 0; i < MEASURES; i++)
    g_array_unref (values[i]);
  return usual;
}
