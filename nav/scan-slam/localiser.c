/* While no hypothesis is trusted, each turn of the head is searched for in the whole map, and each pose that fits
 * gets particles of its own. Resampling therefore never decides between places: a rival falls only by fitting
 * clearly worse, and in a symmetric basin it never does. */
#include "localiser.h"

#include "pose-search.h"
#include "scalar.h"

#define POOR_FIT 0.70 /* at and below which a hypothesis has no credit; fish and a buoy cost a true one a tenth */
#define GOOD_FIT 0.84 /* from which it has all */
#define LOST_FIT 0.55 /* below which it loses its trust, */
#define TELLING_BEAMS 10 /* if at least this many conflict */

#define FIT_MARGIN 0.08  /* a difference of fit that the map's own faults may cause */
#define FATAL_DOUBT 0.15 /* fit beyond that margin, times turns */
#define PROBATION 1.5    /* turns that a hypothesis must follow after the one that it was chosen to fit */
#define COMPASS_TOLERANCE (40 * DEGREE) /* a compass near steel can be this wrong, but hardly more */
#define COMPASS_PENALTY 0.2             /* of fit, beyond that */
#define MOST_HYPOTHESES 8

#define FOUND_SIGMA 0.15 /* m: of a pose that a search gives, */
#define FOUND_HEADING_SIGMA (1.5 * DEGREE)
#define FREE_FOUND_FACTOR 3.0 /* and how much worse it is when motion has bent the turn */
#define FOUND_SLACK 5.0       /* m, until walls are seen to hold it */

struct _Localiser {
  const ParticleOptions *options;
  const ScanAid *aid;
  GRand *random;
  GPtrArray *hypotheses; /* the best first; never empty */
  gboolean is_crowded;   /* the last search found more poses than are followed, or there has been none */
  double compass;

  GArray *turn; /* of ScanRay: those since the last search was due, in the frame of the pose before them */
  Pose2 moved;  /* since that pose */
  double turns;
};

static Hypothesis *
hypothesis_at (const Localiser *localiser, guint index)
{
  return localiser->hypotheses->pdata[index];
}

static Hypothesis *
add_hypothesis (Localiser *localiser, Pose2 pose, double sigma, double heading_sigma, double slack)
{
  ParticleCloud *cloud =
      particle_cloud_new (localiser->options, localiser->aid, localiser->random, pose, sigma, heading_sigma);
  Hypothesis *hypothesis = hypothesis_new (cloud, pose, slack);

  g_ptr_array_add (localiser->hypotheses, hypothesis);
  return hypothesis;
}

Localiser *
localiser_new (const ParticleOptions *options, const ScanAid *aid, const Estimate *start, gboolean is_known)
{
  Localiser *localiser = g_new (Localiser, 1);
  *localiser = (Localiser){ options,
                            aid,
                            g_rand_new_with_seed (options->seed),
                            g_ptr_array_new_with_free_func ((GDestroyNotify) hypothesis_free),
                            !is_known,
                            .turn = g_array_new (FALSE, FALSE, sizeof (ScanRay)) };

  double sigma = covariance2_ellipse (start->spread).major;
  add_hypothesis (localiser, start->pose, sigma, start->heading_sigma, is_known ? sigma : FOUND_SLACK)->is_trusted =
      is_known;
  return localiser;
}

void
localiser_free (Localiser *localiser)
{
  g_array_unref (localiser->turn);
  g_ptr_array_unref (localiser->hypotheses);
  g_rand_free (localiser->random);
  g_free (localiser);
}

/* The fit, less what the compass has against the pose. */
static double
merit_of (const Localiser *localiser, const Tally *tally, Pose2 pose)
{
  gboolean is_astray =
      localiser->aid->has_north && fabs (angle_wrap (pose.angle - localiser->compass)) > COMPASS_TOLERANCE;
  return tally_fit (tally) - is_astray * COMPASS_PENALTY;
}

static double
merit (const Localiser *localiser, const Hypothesis *hypothesis)
{
  return merit_of (localiser, &hypothesis->tally, hypothesis->estimate.pose);
}

static double
standing (const Localiser *localiser, guint index)
{
  return merit (localiser, hypothesis_at (localiser, index)) - hypothesis_at (localiser, index)->doubt;
}

/* Whether the particles of a better one have come to the same pose. */
static gboolean
is_twin (const Localiser *localiser, guint index)
{
  Pose2 pose = hypothesis_at (localiser, index)->estimate.pose;

  for (guint i = 0; i < index; i++) {
    Pose2 other = hypothesis_at (localiser, i)->estimate.pose;
    if (vec2_distance (pose.position, other.position) < BELIEF_RADIUS && poses_are_near (pose, other))
      return TRUE;
  }
  return FALSE;
}

/* The margin keeps equal rivals from changing places. */
static void
weed (Localiser *localiser, double turns)
{
  GPtrArray *all = localiser->hypotheses;
  double best = -INFINITY;

  for (guint i = 0; i < all->len; i++)
    best = fmax (best, merit (localiser, all->pdata[i]));
  for (guint i = 0; i < all->len; i++)
    hypothesis_at (localiser, i)->doubt += turns * fmax (best - merit (localiser, all->pdata[i]) - FIT_MARGIN, 0);

  for (guint i = 1; i < all->len; i++)
    if (standing (localiser, i) > standing (localiser, 0) + FIT_MARGIN)
      g_ptr_array_insert (all, 0, g_ptr_array_steal_index (all, i));

  for (guint i = all->len - 1; i > 0; i--)
    if (is_twin (localiser, i) || hypothesis_at (localiser, i)->doubt > FATAL_DOUBT)
      g_ptr_array_remove_index (all, i);
}

static gboolean
is_followed (const Localiser *localiser, Pose2 pose, double worth)
{
  for (guint i = 0; i < localiser->hypotheses->len; i++)
    if (poses_are_near (hypothesis_at (localiser, i)->estimate.pose, pose) &&
        merit (localiser, hypothesis_at (localiser, i)) > worth - 2 * FIT_MARGIN)
      return TRUE;
  return FALSE;
}

/* Adds the poses that fit the last turn about as well as the best that it finds. Returns whether there were any. */
static gboolean
search (Localiser *localiser, const WallField *field)
{
  ScanRay *rays = (ScanRay *) (gpointer) localiser->turn->data;
  guint count = localiser->turn->len;
  for (guint i = 0; i < count; i++)
    rays[i] = scan_ray_move (rays[i], pose2_inverse (localiser->moved));

  Pose2 poses[SEARCH_MOST_POSES];
  Tally tallies[SEARCH_MOST_POSES];
  double merits[SEARCH_MOST_POSES], best = -INFINITY;
  guint found = pose_search (field, rays, count, hypothesis_at (localiser, 0)->estimate.pose.position, poses);
  for (guint i = 0; i < found; i++) {
    tallies[i] = tally_rays (field, rays, count, poses[i]);
    merits[i] = merit_of (localiser, &tallies[i], poses[i]);
    best = fmax (best, merits[i]);
  }

  double factor = localiser->aid->has_speed ? 1 : FREE_FOUND_FACTOR;
  localiser->is_crowded = found == SEARCH_MOST_POSES && merits[found - 1] > best - FIT_MARGIN;
  for (guint i = 0; i < found; i++) {
    if (merits[i] < best - FIT_MARGIN || is_followed (localiser, poses[i], merits[i]))
      continue;
    if (localiser->hypotheses->len < MOST_HYPOTHESES)
      add_hypothesis (localiser, poses[i], factor * FOUND_SIGMA, factor * FOUND_HEADING_SIGMA, FOUND_SLACK)->tally =
          tallies[i];
    else
      localiser->is_crowded = TRUE;
  }
  return found > 0;
}

static void
end_turn (Localiser *localiser, const WallField *field)
{
  Hypothesis *leader = hypothesis_at (localiser, 0);

  if (!leader->is_trusted && search (localiser, field))
    leader->is_trusted = localiser->hypotheses->len == 1 && !localiser->is_crowded && leader->age > PROBATION &&
                         tally_fit (&leader->tally) > GOOD_FIT;
  g_array_set_size (localiser->turn, 0);
  localiser->moved = (Pose2){ .angle = 0 };
  localiser->turns = 0;
}

static double
credit (const Hypothesis *hypothesis)
{
  return CLAMP ((tally_fit (&hypothesis->tally) - POOR_FIT) / (GOOD_FIT - POOR_FIT), 0, 1);
}

Belief
belief_in (const Hypothesis *hypothesis)
{
  double sigma = covariance2_ellipse (hypothesis->estimate.spread).major;
  double inside = 1 - exp (-square (BELIEF_RADIUS / sigma) / 2);

  return (Belief){ hypothesis->estimate, hypothesis->is_trusted * credit (hypothesis) * inside,
                   tally_fit (&hypothesis->tally), 1, particle_cloud_count (hypothesis->cloud) };
}

static Belief
believe (const Localiser *localiser, const WallField *field)
{
  const Hypothesis *leader = hypothesis_at (localiser, 0);
  Belief belief = belief_in (leader);

  belief.hypotheses = localiser->hypotheses->len;
  for (guint i = 1; i < belief.hypotheses; i++)
    belief.particles += particle_cloud_count (hypothesis_at (localiser, i)->cloud);

  /* Without trust it may be anywhere in the map. With it, a poor fit still says that something is amiss. */
  double sigma = leader->is_trusted ? (1 - credit (leader)) * 2 * BELIEF_RADIUS
                                    : vec2_distance (field->low, wall_field_high (field)) / 3;
  belief.estimate.spread = covariance2_add (belief.estimate.spread, covariance2_round (square (sigma)));
  if (!leader->is_trusted)
    belief.estimate.heading_sigma = G_PI / 2;
  return belief;
}

Belief
localiser_advance (Localiser *localiser, const Sector *sector, double compass, const WallField *field)
{
  localiser->compass = compass;
  for (guint i = 0; i < localiser->hypotheses->len; i++) {
    Hypothesis *hypothesis = hypothesis_at (localiser, i);
    hypothesis_advance (hypothesis, sector, localiser->aid, field);

    const double *beams = hypothesis->tally.beams;
    if (beams[VERDICT_CONFLICT] > TELLING_BEAMS && tally_fit (&hypothesis->tally) < LOST_FIT)
      hypothesis->is_trusted = FALSE;
  }

  localiser->moved = pose2_compose (localiser->moved, sector->move);
  localiser->turns += sector->turns;
  for (guint i = 0; i < sector->ray_count; i++) {
    ScanRay ray = scan_ray_move (sector->rays[i], localiser->moved);
    g_array_append_val (localiser->turn, ray);
  }
  if (localiser->turns >= 1)
    end_turn (localiser, field);

  weed (localiser, sector->turns);
  return believe (localiser, field);
}
