/* Turns matches into factors, and takes wrong ones back. */
#include "chart.h"

#include "pose-factors.h"
#include "scalar.h"

#define SQUARE_SIZE 32.0 /* m, of the index */

#define RANGE_SCALE_SIGMA 0.003 /* without fixes the sonar is the only yardstick, so its sound speed is trusted */
#define TOWED_RANGE_SCALE_SIGMA 0.015 /* a sound speed that nobody measured */
#define RANGE_OFFSET_SIGMA 0.15       /* m */

/* Half of a view's noise lies between its track and its point, and half between its point and another. A mixture
 * needs the second half, to tell its components apart. */
#define MATCH_SHARE 0.5

#define TIE_GATE 12.0        /* chi2 at which a match of texture is refused */
#define TIE_FALSE_ODDS 0.01  /* of one that the matcher gives */
#define RETRACTION_GATE 16.0 /* chi2 against all other factors; above the gates of entry, so no match flickers */
#define CLUTTER_DENSITY 1e-4 /* per m², of a mixture's null hypothesis */
#define TIE_REACH 10.0       /* m: a texture match with a greater sigma along some direction says nothing of it */
#define VIEW_SIGMA 0.05      /* m, where all the noise is in the match */

Chart *
chart_new (Model *model)
{
  Chart *chart = g_new0 (Chart, 1);
  double scale_sigma = model->klass->is_towed ? TOWED_RANGE_SCALE_SIGMA : RANGE_SCALE_SIGMA;

  chart->model = model;
  chart->sonar = graph_add_unknown (model->graph, SONAR_SIZE, NULL, (double[]){ scale_sigma, RANGE_OFFSET_SIGMA });
  chart->spots = g_ptr_array_new ();
  chart->matches = g_ptr_array_new_with_free_func (g_free);
  chart->squares = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, (GDestroyNotify) g_ptr_array_unref);
  return chart;
}

void
chart_free (Chart *chart)
{
  for (guint i = 0; i < chart->spots->len; i++) {
    Spot *spot = chart->spots->pdata[i];
    g_clear_pointer (&spot->rivals, g_ptr_array_unref);
    g_free (spot);
  }
  g_ptr_array_unref (chart->spots);
  g_ptr_array_unref (chart->matches);
  g_hash_table_unref (chart->squares);
  model_free (chart->model);
  g_free (chart);
}

static gint64
square_index (double metres)
{
  return (gint64) floor (CLAMP (known_or (metres, 0), -1e8, 1e8) / SQUARE_SIZE);
}

static gint64
square_key (gint64 north, gint64 east)
{
  return north * 1000003 + east;
}

static void
index_spot (Chart *chart, Spot *spot)
{
  spot->place = model_place (chart->model, spot->variable);
  gint64 key = square_key (square_index (spot->place.x), square_index (spot->place.y));

  if (!g_hash_table_contains (chart->squares, &key))
    g_hash_table_insert (chart->squares, g_memdup2 (&key, sizeof key), g_ptr_array_new ());
  g_ptr_array_add (g_hash_table_lookup (chart->squares, &key), spot);
}

GPtrArray *
chart_find_near (const Chart *chart, Vec2 place, double radius)
{
  GPtrArray *near = g_ptr_array_new ();

  for (gint64 north = square_index (place.x - radius); north <= square_index (place.x + radius); north++)
    for (gint64 east = square_index (place.y - radius); east <= square_index (place.y + radius); east++) {
      const GPtrArray *spots = g_hash_table_lookup (chart->squares, &(gint64){ square_key (north, east) });
      for (guint i = 0; spots && i < spots->len; i++)
        if (vec2_distance (((Spot *) spots->pdata[i])->place, place) <= radius)
          g_ptr_array_add (near, spots->pdata[i]);
    }
  return near;
}

void
chart_refresh (Chart *chart)
{
  g_hash_table_remove_all (chart->squares);

  for (guint i = 0; i < chart->spots->len; i++) {
    Spot *spot = chart->spots->pdata[i];
    spot->covariance = model_place_covariance (chart->model, spot->variable);
    index_spot (chart, spot);
  }
}

static void
add_spot (Chart *chart, Spot model)
{
  Spot *spot = g_memdup2 (&model, sizeof model);
  g_ptr_array_add (chart->spots, spot);
  index_spot (chart, spot);
}

void
chart_add_control_point (Chart *chart, Vec2 place, double sigma)
{
  guint variable =
      graph_add_unknown (chart->model->graph, 2, (double[]){ place.x, place.y }, (double[]){ sigma, sigma });

  add_spot (chart, (Spot){ .variable = variable, .covariance = covariance2_round (square (sigma)) });
  chart->control_points++;
}

Vec2
chart_view_place (Chart *chart, const View *view)
{
  Vec2 offset = true_offset (view->offset, view->outward, graph_value (chart->model->graph, chart->sonar));
  return pose2_apply (model_pose (chart->model, view->time), offset);
}

/* Gives the variable of the view's place, about which its noise has the north and east @covariance. */
static guint
add_view (Chart *chart, const View *view, Covariance2 covariance)
{
  Model *model = chart->model;
  Instant instant = model_instant (model, view->time);
  Vec2 place = chart_view_place (chart, view);
  guint variable = graph_add_vector (model->graph, 2, (double[]){ place.x, place.y });

  graph_add_factor (
      model->graph,
      &(Factor){ &factor_view,
                 { model_knot (model, instant.knot), model_knot (model, instant.knot + 1), chart->sonar, variable },
                 &(Beside){ instant, view->offset, view->outward },
                 .covariance = (double[]){ covariance.xx, covariance.xy, covariance.xy, covariance.yy } });
  return variable;
}

void
chart_add_sighting (Chart *chart, const Sighting *sighting)
{
  Covariance2 noise = sighting_covariance (sighting, model_pose (chart->model, sighting->view.time).angle);
  guint variable = add_view (chart, &sighting->view, covariance2_scale (noise, 1 - MATCH_SHARE));

  add_spot (chart, (Spot){ sighting, variable, .noise = covariance2_scale (noise, MATCH_SHARE) });
}

Spot *
chart_find_spot (const Chart *chart, const Sighting *sighting)
{
  return chart->spots->pdata[chart->control_points + sighting->number - 1];
}

const Sighting *
spot_first_sighting (const Spot *spot)
{
  while (spot->match && spot->match->target->sighting)
    spot = spot->match->target;
  return spot->sighting;
}

Covariance2
spots_noise (const Spot *a, const Spot *b)
{
  return covariance2_add (a->noise, b->noise);
}

static void
count_match (Chart *chart, const Match *match, int sign)
{
  chart->standing[match->evidence] += sign;
  chart->evidence += sign * match->gain;
}

static Match *
add_match (Chart *chart, const Match *model)
{
  Match *match = g_memdup2 (model, sizeof *model);
  g_ptr_array_add (chart->matches, match);
  count_match (chart, match, 1);
  return match;
}

static void
aim (Match *match, Spot *target)
{
  const Sighting *later = match->subject->sighting, *earlier = target->sighting;

  match->target = target;
  match->evidence = earlier ? SUBSEA_EVIDENCE_OBJECT : SUBSEA_EVIDENCE_CONTROL;
  match->variables[0] = target->variable;
  match->variables[1] = match->subject->variable;
  match->views[0] = (earlier ? earlier : later)->view;
  match->views[1] = later->view;
  match->original_gap = vec2_sub (later->original.position, earlier ? earlier->original.position : target->place);
  match->covariance = covariance2_scale (spots_noise (match->subject, target), 1 / MATCH_SHARE);
}

static void
store_matrix (Covariance2 covariance, double matrix[4])
{
  matrix[0] = covariance.xx;
  matrix[1] = matrix[2] = covariance.xy;
  matrix[3] = covariance.yy;
}

void
chart_match_spots (Chart *chart, Spot *subject, Spot *const *targets, const double *probabilities, guint count,
                   double gain)
{
  Graph *graph = chart->model->graph;
  Match match = { .gain = gain, .subject = subject, .target_count = count };
  Factor factors[MATCH_MOST_TARGETS];
  double noises[MATCH_MOST_TARGETS][4];

  for (guint i = 0; i < count; i++) {
    store_matrix (spots_noise (subject, targets[i]), noises[i]);
    factors[i] =
        (Factor){ &factor_same_point, { targets[i]->variable, subject->variable }, .covariance = noises[i] };
    match.targets[i] = targets[i];
    match.probability = fmin (match.probability + probabilities[i], 1);
  }

  if (count == 1) {
    match.factor = graph_add_factor (graph, factors);
  } else {
    match.factor = graph_add_mixture (graph, factors, probabilities, count, CLUTTER_DENSITY);
    graph_hold_component (graph, match.factor, 0);
  }
  aim (&match, targets[0]);
  subject->match = add_match (chart, &match);
}

gboolean
chart_match_views (Chart *chart, const View views[2], Covariance2 covariance)
{
  Model *model = chart->model;
  Ellipse ellipse = covariance2_ellipse (covariance);
  Match match = { SUBSEA_EVIDENCE_TEXTURE, .views = { views[0], views[1] }, .covariance = covariance };
  Vec2 originals[2];
  double noise[4];

  for (guint i = 0; i < 2; i++) {
    Pose2 vehicle = trail_original_pose (model->trail, views[i].time);
    match.variables[i] = add_view (chart, &views[i], covariance2_round (square (VIEW_SIGMA)));
    originals[i] = pose2_apply (vehicle, views[i].offset);
  }
  match.original_gap = vec2_sub (originals[1], originals[0]);
  store_matrix (covariance, noise);
  match.factor = graph_add_factor (
      model->graph,
      &(Factor){ &factor_same_point, { match.variables[0], match.variables[1] }, .covariance = noise });
  graph_switch_factor (model->graph, match.factor, FALSE);

  Surprise surprise = graph_factor_surprise (model->graph, match.factor);
  if (!(surprise.chi2 < TIE_GATE)) {
    graph_remove_factor (model->graph, match.factor);
    return FALSE;
  }

  /* Against a chance match, which would lie anywhere in the search. */
  match.gain = log (fmax (TIE_REACH, ellipse.major) * TIE_REACH) - (surprise.chi2 + surprise.vagueness) / 2;
  match.probability = 1 / (1 + TIE_FALSE_ODDS * exp (-match.gain));
  graph_switch_factor (model->graph, match.factor, TRUE);
  add_match (chart, &match);
  return TRUE;
}

Vec2
chart_gap (Chart *chart, const Match *match)
{
  Vec2 first = match->evidence == SUBSEA_EVIDENCE_CONTROL ? model_place (chart->model, match->variables[0])
                                                          : chart_view_place (chart, &match->views[0]);
  return vec2_sub (chart_view_place (chart, &match->views[1]), first);
}

double
match_length (const Match *match, Vec2 gap)
{
  Ellipse ellipse = covariance2_ellipse (match->covariance);
  return ellipse.major < TIE_REACH ? vec2_norm (gap) : fabs (vec2_rotate (gap, -ellipse.orientation).y);
}

static void
retract (Chart *chart, Match *match)
{
  graph_remove_factor (chart->model->graph, match->factor);
  count_match (chart, match, -1);
  match->retracted = TRUE;
  if (match->subject)
    match->subject->match = NULL;
}

/* A wrong match bends the graph until it fits, so it is held against the graph of all the other factors. */
static double
contradiction (Chart *chart, Match *match)
{
  if (match->target_count <= 1)
    return graph_factor_surprise (chart->model->graph, match->factor).chi2;

  int chosen = graph_chosen_component (chart->model->graph, match->factor);
  if (chosen == MIXTURE_NULL)
    return INFINITY;

  count_match (chart, match, -1);
  aim (match, match->targets[chosen]);
  count_match (chart, match, 1);
  return 0;
}

static void
settle (Chart *chart)
{
  Graph *graph = chart->model->graph;

  if (chart->settled < chart->matches->len)
    graph_update (graph);
  for (; chart->settled < chart->matches->len; chart->settled++) {
    const Match *match = chart->matches->pdata[chart->settled];
    if (match->target_count > 1)
      graph_hold_component (graph, match->factor, MIXTURE_BEST);
  }
}

guint
chart_review (Chart *chart, guint first)
{
  for (guint retracted = 0;; retracted++) {
    Match *worst = NULL;
    double greatest = RETRACTION_GATE;

    settle (chart);
    for (guint i = first; i < chart->matches->len; i++) {
      Match *match = chart->matches->pdata[i];
      double chi2 = match->retracted ? 0 : contradiction (chart, match);
      if (chi2 > greatest) {
        greatest = chi2;
        worst = match;
      }
    }
    if (!worst)
      return retracted;
    retract (chart, worst);
    graph_update (chart->model->graph);
  }
}
