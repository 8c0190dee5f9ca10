/* Picks a group of spots and what each might be, has the sets of pairings weighed, and acts on the sure ones. */
#include "association.h"

#include "hypotheses.h"
#include "order.h"
#include "scalar.h"

#define WAIT (120 * SUBSEA_SECOND) /* for company; by then the drift within a group is much of the whole */
#define SEARCH_SIGMAS 3.5
#define LONGEST_SEARCH 120.0  /* m */
#define HINDSIGHT_SEARCH 12.0 /* m: what the stream left open by more, it had no evidence for */
#define MOST_RIVALS 24        /* the nearest */
#define DENSITY_RADIUS 25.0   /* m */
#define DENSITY_PRIOR 2.0     /* objects that are counted in that circle beside those seen */
#define SEEN_AGAIN_ODDS 0.7   /* that an object in view of an earlier pass was detected there */
#define MIXTURE_REACH 3.0     /* m between targets; among ones further apart a mixture would stay with its first */
#define LEAST_COMPONENT 0.02  /* probability */
#define HARMFUL_SIGMA 2.0     /* m: where less is left open, a wrong match does less harm, and needs less proof */
#define MOST_LENIENCE 20.0

typedef struct {
  Spot *subject, *targets[MATCH_MOST_TARGETS];
  double probabilities[MATCH_MOST_TARGETS], gain;
  guint count;
} Decision;

static gboolean
may_be_same (const Spot *subject, const Spot *target)
{
  if (!target->sighting)
    return TRUE;
  return target->sighting->steers && !target->match && target->sighting->view.time < subject->sighting->view.time &&
         !sightings_are_simultaneous (subject->sighting, target->sighting);
}

/* Squared standard deviations between two spots. Twice the sum of their own covariances is no less than that of
 * their difference, however they are correlated. */
static double
rough_distance (const Spot *subject, const Spot *target)
{
  Covariance2 bound = covariance2_scale (covariance2_add (subject->covariance, target->covariance), 2);
  return covariance2_mahalanobis (covariance2_add (bound, spots_noise (subject, target)),
                                  vec2_sub (subject->place, target->place));
}

static int
nearest_first (gconstpointer a, gconstpointer b, gpointer subject)
{
  double first = rough_distance (subject, *(Spot *const *) a),
         second = rough_distance (subject, *(Spot *const *) b);
  return compare_doubles (&first, &second);
}

/* A rough first choice, which needs no joint covariance. */
static void
find_rivals (Chart *chart, Spot *subject, double radius)
{
  subject->covariance = model_place_covariance (chart->model, subject->variable);
  g_autoptr (GPtrArray) near = chart_find_near (chart, subject->place, radius);

  g_clear_pointer (&subject->rivals, g_ptr_array_unref);
  subject->rivals = g_ptr_array_new ();
  for (guint i = 0; i < near->len; i++)
    if (may_be_same (subject, near->pdata[i]) && rough_distance (subject, near->pdata[i]) < square (SEARCH_SIGMAS))
      g_ptr_array_add (subject->rivals, near->pdata[i]);

  g_ptr_array_sort_with_data (subject->rivals, nearest_first, subject);
  g_ptr_array_set_size (subject->rivals, (gint) MIN (subject->rivals->len, MOST_RIVALS));
}

/* Objects for each m². Where they crowd, a near one proves less. */
static double
density_around (const Chart *chart, const Spot *subject)
{
  g_autoptr (GPtrArray) near = chart_find_near (chart, subject->place, DENSITY_RADIUS);
  double count = DENSITY_PRIOR;

  for (guint i = 0; i < near->len; i++)
    count += near->pdata[i] != subject && !((Spot *) near->pdata[i])->match;
  return count / (G_PI * square (DENSITY_RADIUS));
}

static guint
index_among (GPtrArray *spots, Spot *spot)
{
  guint index = spots->len;
  if (!g_ptr_array_find (spots, spot, &index))
    g_ptr_array_add (spots, spot);
  return index;
}

static void
propose (const Chart *chart, Spot *subject, GPtrArray *spots, GArray *pairings)
{
  double odds = SEEN_AGAIN_ODDS / density_around (chart, subject);

  for (guint i = 0; i < subject->rivals->len; i++) {
    Spot *target = subject->rivals->pdata[i];
    if (!may_be_same (subject, target))
      continue;

    Pairing pairing = { .subject = index_among (spots, subject), .noise = spots_noise (subject, target) };
    pairing.target = index_among (spots, target);
    pairing.repeats = subject->sighting->repeats || (target->sighting && target->sighting->repeats);

    double likeness = target->sighting ? sighting_likeness (subject->sighting, target->sighting) : 0;
    pairing.log_odds = log (odds) + (pairing.repeats ? fmin (likeness, 0) : likeness);
    g_array_append_val (pairings, pairing);
  }
  g_ptr_array_set_size (subject->rivals, 0);
}

/* Drops the pairings that cannot be right, and gives each subject the rivals that are left. */
static void
gate (const Points *points, GPtrArray *spots, GArray *pairings)
{
  guint kept = 0;

  for (guint i = 0; i < pairings->len; i++) {
    Pairing pairing = g_array_index (pairings, Pairing, i);
    if (!pairing_is_compatible (points, &pairing))
      continue;

    g_ptr_array_add (((Spot *) spots->pdata[pairing.subject])->rivals, spots->pdata[pairing.target]);
    g_array_index (pairings, Pairing, kept++) = pairing;
  }
  g_array_set_size (pairings, kept);
}

static int
likeliest_first (const void *a, const void *b)
{
  double first = ((const Pairing *) a)->probability, second = ((const Pairing *) b)->probability;
  return compare_doubles (&second, &first);
}

/* @pairings are those of one subject. */
static void
decide (const Points *points, GPtrArray *spots, Pairing *pairings, guint count, double certainty, GArray *decisions)
{
  qsort (pairings, count, sizeof *pairings, likeliest_first);
  Decision decision = { spots->pdata[pairings->subject], .gain = pairings->gain };
  double doubt = 1;

  for (guint i = 0; i < count && decision.count < MATCH_MOST_TARGETS; i++)
    if (pairings[i].probability > LEAST_COMPONENT &&
        vec2_distance (points->places[pairings[i].target], points->places[pairings->target]) < MIXTURE_REACH) {
      decision.targets[decision.count] = spots->pdata[pairings[i].target];
      decision.probabilities[decision.count++] = pairings[i].probability;
      doubt -= pairings[i].probability;
    }

  double open = covariance2_ellipse (pairing_covariance (points, pairings)).major;
  if (decision.count > 0 && doubt <= (1 - certainty) * CLAMP (square (HARMFUL_SIGMA / open), 1, MOST_LENIENCE))
    g_array_append_val (decisions, decision);
}

static void
weigh_group (Chart *chart, GPtrArray *group, double certainty, GArray *decisions)
{
  g_autoptr (GPtrArray) spots = g_ptr_array_new ();
  g_autoptr (GArray) pairings = g_array_new (FALSE, FALSE, sizeof (Pairing));
  for (guint i = 0; i < group->len; i++)
    propose (chart, group->pdata[i], spots, pairings);
  if (spots->len == 0)
    return;

  g_autofree guint *variables = g_new (guint, spots->len);
  g_autofree Vec2 *places = g_new (Vec2, spots->len);
  g_autofree double *covariance = g_new (double, 4 * (gsize) spots->len * spots->len);
  for (guint i = 0; i < spots->len; i++)
    variables[i] = ((Spot *) spots->pdata[i])->variable;
  graph_joint_covariance (chart->model->graph, variables, spots->len, covariance);
  for (guint i = 0; i < spots->len; i++)
    places[i] = model_place (chart->model, variables[i]);

  Points points = { spots->len, places, covariance };
  gate (&points, spots, pairings);
  Pairing *all = (Pairing *) (gpointer) pairings->data;
  hypotheses_weigh (&points, all, pairings->len);

  for (guint first = 0, end = 0; first < pairings->len; first = end) {
    while (end < pairings->len && all[end].subject == all[first].subject)
      end++;
    decide (&points, spots, all + first, end - first, certainty, decisions);
  }
}

static guint
act (Chart *chart, GArray *decisions)
{
  for (guint i = 0; i < decisions->len; i++) {
    const Decision *decision = &g_array_index (decisions, Decision, i);
    chart_match_spots (chart, decision->subject, decision->targets, decision->probabilities, decision->count,
                       decision->gain);
  }
  return decisions->len;
}

guint
associate_latest (Chart *chart, double certainty)
{
  g_autoptr (GPtrArray) group = g_ptr_array_new ();
  g_autoptr (GArray) decisions = g_array_new (FALSE, FALSE, sizeof (Decision));
  gint64 now = trail_reached (chart->model->trail);

  for (guint i = chart->spots->len; i-- > 0 && group->len < HYPOTHESIS_MOST_SUBJECTS;) {
    Spot *spot = chart->spots->pdata[i];
    if (!spot->sighting || now - spot->sighting->view.time > WAIT)
      break;

    if (!spot->sighting->steers || spot->match)
      continue;

    if (!spot->rivals)
      find_rivals (chart, spot, LONGEST_SEARCH);
    if (spot->rivals->len > 0)
      g_ptr_array_add (group, spot);
  }
  weigh_group (chart, group, certainty, decisions);
  return act (chart, decisions);
}

guint
associate_all (Chart *chart, double certainty)
{
  g_autoptr (GPtrArray) group = g_ptr_array_new ();
  g_autoptr (GArray) decisions = g_array_new (FALSE, FALSE, sizeof (Decision));

  for (guint i = 0; i < chart->spots->len; i++) {
    Spot *spot = chart->spots->pdata[i];
    if (spot->sighting && spot->sighting->steers && !spot->match) {
      find_rivals (chart, spot, HINDSIGHT_SEARCH);
      if (spot->rivals->len > 0)
        g_ptr_array_add (group, spot);
    }

    if (group->len == HYPOTHESIS_MOST_SUBJECTS || i + 1 == chart->spots->len) {
      weigh_group (chart, group, certainty, decisions);
      g_ptr_array_set_size (group, 0);
    }
  }
  return act (chart, decisions);
}
