/* A beam search over the sets. The first pairing of a set is judged against the whole drift, and each further one
 * against what the others leave of it, which is one more pair of rows in a Cholesky factor. */
#include "hypotheses.h"

#include "order.h"
#include "scalar.h"

#define GATE 14.0       /* squared standard deviations that hold 99.9 % in the plane */
#define BEAM_WIDTH 200  /* sets that are kept after each subject */
#define BEAM_DEPTH 16.0 /* log-likelihood below the best at which a set is dropped */
#define REPEAT_GAIN 0.3 /* log-likelihood: so little that a longer run of a pattern cannot outvote the odometry */
#define ROWS (2 * HYPOTHESIS_MOST_SUBJECTS)

/* A set is its last pairing, and the set without that. NULL is the empty set. */
typedef struct _Set Set;
struct _Set {
  const Set *rest;
  Pairing *pairing;
  guint size;
  gboolean repeats;
  double score;         /* log-likelihood, over that of the empty set */
  double root[2][ROWS]; /* the pairing's rows of the factor */
  double whitened[2];   /* its residual */
};

/* Between one axis of the difference of @a's points and one of @b's. */
static double
covariance_between (const Points *points, const Pairing *a, guint a_axis, const Pairing *b, guint b_axis)
{
  gsize width = 2 * (gsize) points->count;
  const double *subject = points->covariance + (2 * a->subject + a_axis) * width + b_axis;
  const double *target = points->covariance + (2 * a->target + a_axis) * width + b_axis;
  gsize b_subject = 2 * (gsize) b->subject, b_target = 2 * (gsize) b->target;

  return subject[b_subject] - subject[b_target] - target[b_subject] + target[b_target];
}

static Vec2
difference (const Points *points, const Pairing *pairing)
{
  return vec2_sub (points->places[pairing->subject], points->places[pairing->target]);
}

Covariance2
pairing_covariance (const Points *points, const Pairing *pairing)
{
  return covariance2_add (pairing->noise, (Covariance2){ covariance_between (points, pairing, 0, pairing, 0),
                                                         covariance_between (points, pairing, 0, pairing, 1),
                                                         covariance_between (points, pairing, 1, pairing, 1) });
}

gboolean
pairing_is_compatible (const Points *points, const Pairing *pairing)
{
  return covariance2_mahalanobis (pairing_covariance (points, pairing), difference (points, pairing)) < GATE;
}

static double
score_of (const Set *set)
{
  return set ? set->score : 0;
}

/* Takes what @member and the sets before it explain out of the pairing's @residual and its @spread. */
static void
condition (const Points *points, Set *set, const Set *member, Vec2 *residual, Covariance2 *spread)
{
  for (guint axis = 0; axis < 2; axis++) {
    guint column = 2 * (member->size - 1) + axis;

    for (guint row = 0; row < 2; row++) {
      double sum = covariance_between (points, set->pairing, row, member->pairing, axis);
      for (guint k = 0; k < column; k++)
        sum -= set->root[row][k] * member->root[axis][k];
      set->root[row][column] = sum / member->root[axis][column];
    }

    Vec2 share = vec2 (set->root[0][column], set->root[1][column]);
    *residual = vec2_sub (*residual, vec2_scale (share, member->whitened[axis]));
    *spread = covariance2_add (*spread, covariance2_scale (covariance2_outer (share), -1));
  }
}

/* Makes @set of @rest and @pairing, or returns FALSE if they do not fit. */
static gboolean
extend (const Points *points, const Set *rest, Pairing *pairing, Set *set)
{
  const Set *members[HYPOTHESIS_MOST_SUBJECTS];
  guint size = rest ? rest->size : 0;

  for (const Set *member = rest; member; member = member->rest) {
    if (member->pairing->target == pairing->target)
      return FALSE;
    members[member->size - 1] = member;
  }

  Vec2 residual = difference (points, pairing);
  Covariance2 spread = pairing_covariance (points, pairing);
  set->rest = rest;
  set->pairing = pairing;
  set->size = size + 1;
  for (guint i = 0; i < size; i++)
    condition (points, set, members[i], &residual, &spread);

  double *first = set->root[0] + 2 * (gsize) size, *second = set->root[1] + 2 * (gsize) size;
  first[0] = sqrt (spread.xx);
  second[0] = spread.xy / first[0];
  second[1] = sqrt (spread.yy - square (second[0]));
  set->whitened[0] = residual.x / first[0];
  set->whitened[1] = (residual.y - second[0] * set->whitened[0]) / second[1];

  double chi2 = square (set->whitened[0]) + square (set->whitened[1]);
  if (!(chi2 < GATE))
    return FALSE;

  double gain = pairing->log_odds - chi2 / 2 - log (2 * G_PI * first[0] * second[1]);
  gboolean repeats_again = pairing->repeats && rest && rest->repeats;
  set->score = score_of (rest) + (repeats_again ? fmin (gain, REPEAT_GAIN) : gain);
  set->repeats = pairing->repeats || (rest && rest->repeats);
  return TRUE;
}

static int
best_first (gconstpointer a, gconstpointer b)
{
  double first = score_of (*(const Set *const *) a), second = score_of (*(const Set *const *) b);
  return compare_doubles (&second, &first);
}

/* Adds to the @beam each way to give one subject one of its @pairings, and prunes it. */
static void
branch (const Points *points, Pairing *pairings, guint count, GPtrArray *beam, GPtrArray *all)
{
  Set set = { 0 };

  for (guint i = 0, length = beam->len; i < length; i++)
    for (guint k = 0; k < count; k++)
      if (extend (points, beam->pdata[i], &pairings[k], &set)) {
        g_ptr_array_add (all, g_memdup2 (&set, sizeof set));
        g_ptr_array_add (beam, all->pdata[all->len - 1]);
      }

  g_ptr_array_sort (beam, best_first);
  guint kept = MIN (beam->len, BEAM_WIDTH);
  while (score_of (beam->pdata[kept - 1]) < score_of (beam->pdata[0]) - BEAM_DEPTH)
    kept--;
  g_ptr_array_set_size (beam, (gint) kept);

  /* The right set may start at any subject. */
  if (!g_ptr_array_find (beam, NULL, NULL))
    g_ptr_array_add (beam, NULL);
}

void
hypotheses_weigh (const Points *points, Pairing *pairings, guint count)
{
  g_autoptr (GPtrArray) all = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) beam = g_ptr_array_new ();
  g_ptr_array_add (beam, NULL);

  for (guint first = 0, end = 0; first < count; first = end) {
    for (; end < count && pairings[end].subject == pairings[first].subject; end++)
      pairings[end].probability = pairings[end].gain = 0;
    branch (points, pairings + first, end - first, beam, all);
  }

  double total = 0, best = score_of (beam->pdata[0]);
  for (guint i = 0; i < beam->len; i++)
    total += exp (score_of (beam->pdata[i]) - best);

  for (guint i = 0; i < beam->len; i++) {
    double probability = exp (score_of (beam->pdata[i]) - best) / total;
    for (const Set *member = beam->pdata[i]; member; member = member->rest) {
      member->pairing->probability += probability;
      if (i == 0)
        member->pairing->gain = best / ((const Set *) beam->pdata[0])->size;
    }
  }
}
