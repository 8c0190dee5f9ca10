/* Two closures agree if the ring that they make with the trail between their ends is closed (Mangelson and
 * others). Both of those stretches are short, so the test is sharp however far the track has drifted. */
#include "loops.h"

#include "utc.h"

#define NEIGHBOURLY (8 * SUBSEA_SECOND)   /* between the ends of closures that can check each other */
#define REVIEW_AFTER (10 * SUBSEA_SECOND) /* longer than that, so that all of a closure's neighbours have come */
#define SHIFT_TOLERANCE 0.15              /* m: the error of two closures */
#define SHIFT_DRIFT 0.03                  /* m/s: that of the trail */
#define TURN_TOLERANCE (4 * DEGREE)

Loops *
loops_new (const Trail *trail, Chain *chain)
{
  Loops *self = g_new (Loops, 1);
  *self = (Loops){ trail, chain, g_ptr_array_new_with_free_func (g_free) };
  return self;
}

void
loops_free (Loops *loops)
{
  g_ptr_array_unref (loops->all);
  g_free (loops);
}

static Pose3
camera_at (const Loops *self, gint64 stamp)
{
  return chain_camera (self->chain, trail_plain_pose3 (self->trail, chain_time_of (self->chain, stamp)));
}

/* Two closures of one new picture could share its fault, so they are no check on each other. */
static gboolean
agree (const Loops *self, const Tie *first, const Tie *second)
{
  gint64 apart[2];
  Pose3 steps[2];

  for (guint end = 0; end < 2; end++) {
    apart[end] = ABS (second->stamps[end] - first->stamps[end]);
    if (apart[end] > NEIGHBOURLY)
      return FALSE;
    steps[end] = pose3_between (camera_at (self, first->stamps[end]), camera_at (self, second->stamps[end]));
  }

  Pose3 gap =
      pose3_between (pose3_compose (first->view.motion, steps[1]), pose3_compose (steps[0], second->view.motion));
  return apart[1] > 0 && vec3_norm (quat_log (gap.rotation)) < TURN_TOLERANCE &&
         vec3_norm (gap.position) < SHIFT_TOLERANCE + SHIFT_DRIFT * utc_to_seconds (apart[0] + apart[1]);
}

static void
admit (Loops *self, Loop *loop)
{
  if (!loop->tie.is_in_graph)
    chain_try_tie (self->chain, &loop->tie);
}

void
loops_propose (Loops *loops, const Tie *tie, double distance)
{
  g_autoptr (GPtrArray) agreeing = g_ptr_array_new ();
  Loop *loop = g_memdup2 (&(Loop){ *tie, distance }, sizeof (Loop));

  for (guint i = loops->recent; i < loops->all->len; i++)
    if (agree (loops, &((Loop *) loops->all->pdata[i])->tie, tie))
      g_ptr_array_add (agreeing, loops->all->pdata[i]);
  g_ptr_array_add (loops->all, loop);

  for (guint i = 0; i < agreeing->len; i++) {
    for (guint k = 0; k < i; k++) {
      Loop *first = agreeing->pdata[k], *second = agreeing->pdata[i];
      if (agree (loops, &first->tie, &second->tie)) {
        admit (loops, first);
        admit (loops, second);
        admit (loops, loop);
      }
    }
  }
}

void
loops_review (Loops *loops, gint64 stamp)
{
  for (; loops->recent < loops->all->len; loops->recent++) {
    Tie *tie = &((Loop *) loops->all->pdata[loops->recent])->tie;
    if (stamp - tie->stamps[1] < REVIEW_AFTER)
      return;
    if (tie->is_in_graph)
      chain_try_tie (loops->chain, tie);
  }
}

guint
loops_count_kept (const Loops *loops)
{
  guint count = 0;

  for (guint i = 0; i < loops->all->len; i++)
    count += ((const Loop *) loops->all->pdata[i])->tie.is_kept;
  return count;
}
