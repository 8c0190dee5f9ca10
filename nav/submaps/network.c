/* Proposes links, registers them, and holds each against the rest of the graph. */
#include "network.h"

#include "order.h"
#include "pose-factors.h"

#include <string.h>

#define CURL_SIGMA 0.005 /* a sound speed that is out by several metres a second */
#define MOST_LINKS 6     /* from each sub-map, so that ground which is covered often costs no more */
#define GATE 25.0        /* chi2 against all other factors; a link fixes up to five numbers */
#define SUSPECT 3.0      /* a link that the solution fits better than this is not worth testing */

/* Every link moves the compass's calibration, and with it the whole track, a little. Old factors need not follow so
 * closely on the way, since the final solution is exact. */
#define REVIEW_DISTANCE 0.01
#define REVIEW_PATIENCE 16

typedef struct {
  Submap *earlier;
  double area;
  Vec2 centre; /* of the overlap, in the earlier frame */
} Candidate;

Network *
network_new (Model *model)
{
  double sigmas[CALIBRATION_SIZE];
  Network *network = g_new0 (Network, 1);

  for (guint i = 0; i < CALIBRATION_SIZE; i++)
    sigmas[i] = i == SWATH_CURL ? CURL_SIGMA : HEAD_SIGMA;
  graph_options (model->graph)->review_distance = REVIEW_DISTANCE;
  graph_options (model->graph)->review_patience = REVIEW_PATIENCE;
  network->model = model;
  network->calibration = graph_add_unknown (model->graph, CALIBRATION_SIZE, NULL, sigmas);

  network->submaps = g_ptr_array_new_with_free_func ((GDestroyNotify) submap_free);
  network->links = g_ptr_array_new_with_free_func (g_free);
  network->pairs = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  return network;
}

void
network_free (Network *network)
{
  g_hash_table_unref (network->pairs);
  g_ptr_array_unref (network->links);
  g_ptr_array_unref (network->submaps);
  g_free (network);
}

static void
start_round (Network *network)
{
  network->round++;
  memcpy (network->placing, graph_value (network->model->graph, network->calibration), sizeof network->placing);
}

static void
place (Network *network, Submap *submap)
{
  if (submap->round != network->round)
    submap_place (submap, network->model, network->placing);
  submap->round = network->round;
}

void
network_refresh (Network *network)
{
  for (guint i = 0; i < network->submaps->len; i++) {
    Submap *submap = network->submaps->pdata[i];
    submap->pose = model_pose (network->model, submap->time);
  }
}

static int
by_area (gconstpointer a, gconstpointer b)
{
  return compare_doubles (&((const Candidate *) b)->area, &((const Candidate *) a)->area);
}

/* The greatest overlaps of the sub-map at @index with earlier ones. */
static GArray *
find_candidates (Network *network, guint index)
{
  const Submap *later = network->submaps->pdata[index];
  GArray *candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));

  for (guint i = 0; i < index; i++) {
    Candidate candidate = { network->submaps->pdata[i] };
    Submap *earlier = candidate.earlier;
    if (vec2_distance (earlier->pose.position, later->pose.position) > earlier->radius + later->radius)
      continue;

    earlier->pose = model_pose (network->model, earlier->time);
    candidate.area = surfaces_overlap (earlier->surface, later->surface, pose2_between (earlier->pose, later->pose),
                                       &candidate.centre);
    if (candidate.area > 0)
      g_array_append_val (candidates, candidate);
  }
  g_array_sort (candidates, by_area);
  return g_array_set_size (candidates, MIN (candidates->len, MOST_LINKS));
}

static SubmapLink *
find_link (Network *network, Submap *earlier, Submap *later)
{
  gint64 key = (gint64) earlier->record.id << 32 | later->record.id;
  SubmapLink *link = g_hash_table_lookup (network->pairs, &key);

  if (!link) {
    link = g_new (SubmapLink, 1);
    *link = (SubmapLink){ network->links->len + 1, { earlier, later } };
    g_ptr_array_add (network->links, link);
    g_hash_table_insert (network->pairs, g_memdup2 (&key, sizeof key), link);
  }
  return link;
}

/* Of the shift between the two sub-maps at @centre, in the earlier frame. */
static Covariance2
find_doubt (Network *network, const SubmapLink *link, Vec2 centre)
{
  Mat3 covariance;
  Pose2 guess =
      model_predict_link (network->model, link->submaps[0]->time, link->submaps[1]->time, (double *) &covariance);
  Vec2 swing = vec2_swing (vec2_sub (centre, guess.position));
  Vec3 x = vec3 (1, 0, swing.x), y = vec3 (0, 1, swing.y);

  return (Covariance2){ vec3_dot (x, mat3_apply (covariance, x)), vec3_dot (x, mat3_apply (covariance, y)),
                        vec3_dot (y, mat3_apply (covariance, y)) };
}

/* Leaves the graph as it is. A link that the graph holds is already where it should be, and needs no search. */
static void
attempt (Network *network, SubmapLink *link, Vec2 centre)
{
  Submap *earlier = link->submaps[0], *later = link->submaps[1];
  Covariance2 doubt = link->in_graph ? (Covariance2){ 0 } : find_doubt (network, link, centre);

  place (network, earlier);
  Pose2 guess = pose2_between (earlier->pose, later->pose);
  g_autoptr (Registration) registration = registration_new (earlier->surface, later->surface, guess, doubt);

  link->round = network->round;
  link->verdict = registration->verdict;
  link->area = registration->area;
  link->misfit = registration->misfit;
  link->directions = registration->directions;
  link->seen = covariance2_rotate (registration->seen, earlier->pose.angle);
  if (link->verdict == SUBSEA_LINK_ACCEPTED)
    link->tie = tie_measure ((const Submap *[]){ earlier, later }, registration, network->placing);
  else
    link->tie = (Tie){ { earlier->time, later->time }, { centre, pose2_unapply (guess, centre) } };
}

static void
attempt_overlaps (Network *network, guint index)
{
  g_autoptr (GArray) candidates = find_candidates (network, index);

  for (guint i = 0; i < candidates->len; i++) {
    const Candidate *candidate = &g_array_index (candidates, Candidate, i);
    attempt (network, find_link (network, candidate->earlier, network->submaps->pdata[index]), candidate->centre);
  }
}

/* Makes the graph hold the link's latest tie if it is accepted, and nothing of it if not. */
static void
renew_factor (Network *network, SubmapLink *link)
{
  if (link->in_graph)
    graph_remove_factor (network->model->graph, link->factor);
  link->in_graph = link->verdict == SUBSEA_LINK_ACCEPTED;
  if (link->in_graph)
    link->factor = tie_add (&link->tie, network->model, network->calibration);
}

/* A wrong link bends the graph until it fits, so each from the @first on is held against the graph of all the other
 * factors. The worst goes first, since it makes its neighbours look wrong too. */
static void
drop_contradicted (Network *network, guint first)
{
  Graph *graph = network->model->graph;

  for (;;) {
    SubmapLink *worst = NULL;
    double greatest = GATE;

    for (guint i = first; i < network->links->len; i++) {
      SubmapLink *link = network->links->pdata[i];
      gboolean is_suspect = link->in_graph && (first > 0 || graph_factor_chi2 (graph, link->factor) > SUSPECT);
      double chi2 = is_suspect ? graph_factor_surprise (graph, link->factor).chi2 : 0;
      if (chi2 > greatest) {
        greatest = chi2;
        worst = link;
      }
    }
    if (!worst)
      return;

    worst->verdict = SUBSEA_LINK_CONTRADICTED;
    renew_factor (network, worst);
    graph_update (graph);
  }
}

void
network_add (Network *network, Submap *submap)
{
  guint first = network->links->len;

  start_round (network);
  place (network, submap);
  g_ptr_array_add (network->submaps, submap);
  attempt_overlaps (network, network->submaps->len - 1);

  for (guint i = first; i < network->links->len; i++)
    renew_factor (network, network->links->pdata[i]);
  graph_update (network->model->graph);
  drop_contradicted (network, first);
}

void
network_rebuild (Network *network)
{
  start_round (network);
  for (guint i = 0; i < network->submaps->len; i++) {
    place (network, network->submaps->pdata[i]);
    attempt_overlaps (network, i);
  }

  for (guint i = 0; i < network->links->len; i++) {
    SubmapLink *link = network->links->pdata[i];
    if (link->round != network->round)
      link->verdict = SUBSEA_LINK_LITTLE_OVERLAP;
    renew_factor (network, link);
  }
  graph_solve (network->model->graph);
  drop_contradicted (network, 0);
}

guint
network_count_steering (const Network *network, Covariance2 *seen)
{
  guint count = 0;

  *seen = (Covariance2){ 0 };
  for (guint i = 0; i < network->links->len; i++) {
    const SubmapLink *link = network->links->pdata[i];
    if (link->in_graph && link->directions > 0) {
      *seen = covariance2_add (*seen, link->seen);
      count++;
    }
  }
  return count;
}
