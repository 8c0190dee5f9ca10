/* Gathers rays into sectors, and joins the two runs over them. */
#include "sector-log.h"

#include "records.h"
#include "scalar.h"
#include "timed.h"
#include "utc.h"

#define SECTOR_TURNS (20.0 / 360)
#define SECTOR_TIME (SUBSEA_SECOND / 2) /* at most, since unmeasured motion is taken as steady within it */
#define MOST_RAYS 64

SectorLog
sector_log_make (void)
{
  return (SectorLog){ g_array_new (FALSE, FALSE, sizeof (LoggedSector)),
                      g_array_new (FALSE, FALSE, sizeof (ScanRay)) };
}

void
sector_log_clear (SectorLog *log)
{
  g_array_unref (log->sectors);
  g_array_unref (log->rays);
}

gboolean
sector_log_add (SectorLog *log, const ScanRay *ray, Pose2 plain, const SubseaPose *pose)
{
  const LoggedSector *last = log->sectors->len > 0 ? sector_log_at (log, log->sectors->len - 1) : NULL;
  ScanRay placed = scan_ray_move (*ray, plain);
  g_array_append_val (log->rays, placed);

  guint first = last ? last->first_ray + last->ray_count : 0, count = log->rays->len - first;
  if (last && (ray->time == last->time || (ray->turns - last->turns < SECTOR_TURNS &&
                                           ray->time - last->time < SECTOR_TIME && count < MOST_RAYS)))
    return FALSE;

  for (guint i = first; i < first + count; i++)
    g_array_index (log->rays, ScanRay, i) =
        scan_ray_move (g_array_index (log->rays, ScanRay, i), pose2_inverse (plain));

  LoggedSector sector = { ray->time,  plain, pose->depth, (pose->flags & SUBSEA_POSE_COASTING) != 0,
                          ray->turns, first, count };
  g_array_append_val (log->sectors, sector);
  return TRUE;
}

Sector
sector_log_get (const SectorLog *log, guint index, guint from)
{
  const LoggedSector *sector = sector_log_at (log, index), *before = sector_log_at (log, from);

  return (Sector){
    .time = sector->time,
    .duration = utc_to_seconds (sector->time - before->time),
    .move = pose2_between (before->plain, sector->plain),
    .is_coasting = sector->is_coasting,
    .turns = index > 0 ? sector->turns - sector[-1].turns : 0,
    .rays = &g_array_index (log->rays, ScanRay, sector->first_ray),
    .ray_count = sector->ray_count,
  };
}

static Estimate
carry (const LoggedSector *sector, Pose2 plain)
{
  Estimate estimate = sector->belief.estimate;
  estimate.pose = pose2_compose (estimate.pose, pose2_between (sector->plain, plain));
  return estimate;
}

static Estimate
blend (Estimate a, Estimate b, double share)
{
  return (Estimate){ pose2_lerp (a.pose, b.pose, share),
                     covariance2_add (covariance2_scale (a.spread, 1 - share), covariance2_scale (b.spread, share)),
                     lerp (a.heading_sigma, b.heading_sigma, share) };
}

Estimate
sector_log_estimate (const SectorLog *log, gint64 time, Pose2 plain)
{
  TimedStep step = timed_find_step (log->sectors, time);
  return blend (carry (sector_log_at (log, step.from), plain), carry (sector_log_at (log, step.to), plain),
                step.share);
}

/* It takes part of a turn to notice being lost. So a run vouches for a sector only as far as it goes on doing so.
 */
static double
hindsight (const GArray *sectors, guint index, int direction)
{
  const LoggedSector *all = (const LoggedSector *) (gconstpointer) sectors->data;
  double confidence = 1;

  for (guint i = index; i < sectors->len && fabs (all[i].turns - all[index].turns) < 1; i += direction)
    confidence = fmin (confidence, all[i].belief.confidence);
  return confidence;
}

static double
breadth (const Belief *belief)
{
  return covariance2_ellipse (belief->estimate.spread).major;
}

static Belief
join (Belief forward, Belief backward)
{
  double gap = vec2_distance (forward.estimate.pose.position, backward.estimate.pose.position);
  gboolean is_forward = forward.confidence != backward.confidence ? forward.confidence > backward.confidence
                                                                  : forward.fit >= backward.fit;
  Belief joined = is_forward ? forward : backward;

  if (gap < BELIEF_RADIUS) {
    double share = square (breadth (&forward)) / (square (breadth (&forward)) + square (breadth (&backward)));
    joined.estimate.pose = blend (forward.estimate, backward.estimate, share).pose;
  } else if (joined.confidence < SUBSEA_SCAN_CONFIDENT || fmin (forward.confidence, backward.confidence) > 0.5) {
    double variance = square (gap / 2);
    joined.estimate.spread = covariance2_add (joined.estimate.spread, covariance2_round (variance));
    joined.confidence /= 2;
  }
  return joined;
}

void
sector_log_smooth (SectorLog *log, const GArray *backward)
{
  for (guint i = 0; i < log->sectors->len; i++) {
    Belief forward = sector_log_at (log, i)->belief;
    forward.confidence = hindsight (log->sectors, i, 1);

    if (i < backward->len) {
      Belief other = g_array_index (backward, LoggedSector, i).belief;
      other.confidence = hindsight (backward, i, -1);
      forward = join (forward, other);
    }
    sector_log_at (log, i)->belief = forward;
  }
}
