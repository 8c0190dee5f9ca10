/* Keeps the tallies of a hypothesis, and the slack of each direction. */
#include "hypothesis.h"

#include "free-motion.h"
#include "scalar.h"

#define MEMORY 0.7         /* turns over which a tally fades to 1/e */
#define UNKNOWN_WEIGHT 0.3 /* of a conflict: an echo beyond the map is a little suspect */
#define UNSAID_BEAMS 2.0   /* that count against any fit, so that a few echoes prove nothing */

#define SIDE_STEP 0.6       /* m to the poses beside the estimate: twice as far as an echo may lie off its wall */
#define HOLDING_BEAMS 4.0   /* more conflicts on both sides show that a wall holds that direction, */
#define HOLDING_SHARE 0.1   /* if they are also this share of those on the worst side */
#define RECKONING_SLIP 0.04 /* of the distance: a DVL's scale, and a heading that is two degrees out */

Hypothesis *
hypothesis_new (ParticleCloud *cloud, Pose2 pose, double slack)
{
  Hypothesis *hypothesis = g_new (Hypothesis, 1);

  *hypothesis = (Hypothesis){ cloud, { pose, covariance2_round (square (slack)) } };
  for (guint i = 0; i < HYPOTHESIS_SIDES / 2; i++)
    hypothesis->slack[i] = slack;
  return hypothesis;
}

void
hypothesis_free (Hypothesis *hypothesis)
{
  particle_cloud_free (hypothesis->cloud);
  g_free (hypothesis);
}

Tally
tally_rays (const WallField *field, const ScanRay *rays, guint count, Pose2 pose)
{
  Tally tally = { { 0 } };

  for (guint i = 0; i < count; i++) {
    ScanRay ray = scan_ray_move (rays[i], pose);
    tally.beams[wall_field_judge (field, &ray)]++;
  }
  return tally;
}

double
tally_fit (const Tally *tally)
{
  const double *beams = tally->beams;
  return beams[VERDICT_MATCH] /
         (beams[VERDICT_MATCH] + beams[VERDICT_CONFLICT] + UNKNOWN_WEIGHT * beams[VERDICT_UNKNOWN] + UNSAID_BEAMS);
}

static Vec2
side_direction (guint side)
{
  return vec2_from_angle (2 * G_PI * side / HYPOTHESIS_SIDES);
}

static void
judge (Hypothesis *hypothesis, const Sector *sector, const WallField *field)
{
  double keep = exp (-sector->turns / MEMORY);
  Vec2 steps[HYPOTHESIS_SIDES];

  for (guint i = 0; i < VERDICT_COUNT; i++)
    hypothesis->tally.beams[i] *= keep;
  for (guint side = 0; side < HYPOTHESIS_SIDES; side++) {
    hypothesis->side_conflicts[side] *= keep;
    steps[side] = vec2_scale (side_direction (side), SIDE_STEP);
  }

  for (guint i = 0; i < sector->ray_count; i++) {
    ScanRay ray = scan_ray_move (sector->rays[i], hypothesis->estimate.pose);
    Verdict verdict = wall_field_judge (field, &ray);
    hypothesis->tally.beams[verdict]++;

    for (guint side = 0; side < HYPOTHESIS_SIDES && verdict == VERDICT_MATCH; side++) {
      ScanRay beside = ray;
      beside.head = vec2_add (ray.head, steps[side]);
      hypothesis->side_conflicts[side] += wall_field_judge (field, &beside) == VERDICT_CONFLICT;
    }
  }
}

static void
update_slack (Hypothesis *hypothesis, const Sector *sector, const ScanAid *aid)
{
  const double *conflicts = hypothesis->side_conflicts;
  gboolean is_reckoned = aid->has_speed && !sector->is_coasting;
  double slide =
      is_reckoned ? RECKONING_SLIP * vec2_norm (sector->move.position) : FREE_SPEED_SIGMA * fabs (sector->duration);
  double most = 0;

  for (guint side = 0; side < HYPOTHESIS_SIDES; side++)
    most = fmax (most, conflicts[side]);

  for (guint side = 0; side < HYPOTHESIS_SIDES / 2; side++) {
    double holding = fmin (conflicts[side], conflicts[side + HYPOTHESIS_SIDES / 2]);
    double *slack = &hypothesis->slack[side];
    *slack = holding > fmax (HOLDING_BEAMS, HOLDING_SHARE * most) ? 0 : *slack + slide;
  }
}

/* The sides are few, so the direction of the slack is only roughly known. */
static Covariance2
slack_spread (const Hypothesis *hypothesis)
{
  Covariance2 spread = { 0 };

  for (guint side = 0; side < HYPOTHESIS_SIDES / 2; side++)
    spread =
        covariance2_add (spread, covariance2_outer (vec2_scale (side_direction (side), hypothesis->slack[side])));
  return spread;
}

void
hypothesis_advance (Hypothesis *hypothesis, const Sector *sector, const ScanAid *aid, const WallField *field)
{
  hypothesis->estimate = particle_cloud_advance (hypothesis->cloud, sector, field);
  hypothesis->age += sector->turns;
  if (!field)
    return;

  judge (hypothesis, sector, field);
  update_slack (hypothesis, sector, aid);

  /* Averaging does not remove the map's own error. */
  Covariance2 grain = covariance2_round (square (field->grain / 2));
  hypothesis->estimate.spread =
      covariance2_add (hypothesis->estimate.spread, covariance2_add (grain, slack_spread (hypothesis)));
}
