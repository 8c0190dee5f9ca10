/* The graph of visual SLAM: its ties and its estimates. chain-navigation.c adds the nodes. */
#include "chain-private.h"
#include "model.h"
#include "outliers.h"
#include "utc.h"

#define RANGE_SCALE_SIGMA 0.01 /* a range is a time, so this is 15 m/s in the speed of sound */
#define TIE_KERNEL_WIDTH 4     /* sigmas; the residual has six numbers */
#define VOTE_KERNEL_WIDTH 2    /* sigmas */
#define TIE_GATE 30            /* chi2 that six numbers pass all but once in 25,000 */

Chain *
chain_new (Trail *trail)
{
  Chain *self = g_new (Chain, 1);

  *self = (Chain){ trail, &trail->vehicle, graph_new (NULL) };
  self->nodes = g_array_new (FALSE, FALSE, sizeof (Node));
  self->ties = g_ptr_array_new ();
  return self;
}

void
chain_free (Chain *chain)
{
  graph_free (chain->graph);
  g_array_unref (chain->nodes);
  g_ptr_array_unref (chain->ties);
  g_free (chain);
}

/* The camera. */

void
chain_start_clock (Chain *chain, double guess, double sigma)
{
  chain->camera = graph_add_unknown (chain->graph, CAMERA_SIZE, (double[]){ guess, 0 },
                                     (double[]){ fmax (sigma, LEAST_SIGMA), RANGE_SCALE_SIGMA });
  chain->has_clock = TRUE;
}

void
chain_drop_clock (Chain *chain)
{
  chain->has_clock = FALSE;
}

double
chain_clock (Chain *chain)
{
  return chain->has_clock ? graph_value (chain->graph, chain->camera)[CAMERA_CLOCK] : 0;
}

double
chain_clock_sigma (Chain *chain)
{
  double covariance[CAMERA_SIZE][CAMERA_SIZE];

  graph_covariance (chain->graph, chain->camera, *covariance);
  return sqrt (covariance[CAMERA_CLOCK][CAMERA_CLOCK]);
}

gint64
chain_time_of (Chain *chain, gint64 stamp)
{
  return stamp + utc_from_seconds (chain_clock (chain));
}

Pose3
chain_camera (const Chain *chain, Pose3 pose)
{
  const Mount *mount = &chain->vehicle->camera.mount;
  return pose3_compose (pose, (Pose3){ mount->position, mount->body_from_sensor });
}

gboolean
chain_separates (Chain *chain, gint64 earlier_stamp, gint64 later_stamp)
{
  return find_node (chain, chain_time_of (chain, earlier_stamp)) !=
         find_node (chain, chain_time_of (chain, later_stamp));
}

/* Ties. */

void
chain_add_tie (Chain *chain, Tie *tie)
{
  PicturePair pair = { chain->trail, chain_camera (chain, (Pose3){ .rotation = QUAT_IDENTITY }),
                       .motion = tie->view.motion };
  Factor factor = { &factor_picture_pair, .data = &pair, .covariance = tie->view.covariance,
                    .kernel = { KERNEL_CAUCHY, TIE_KERNEL_WIDTH } };

  for (guint end = 0; end < 2; end++) {
    const Node *node = find_node (chain, chain_time_of (chain, tie->stamps[end]));
    pair.stamps[end] = tie->stamps[end];
    pair.nodes[end] = node->plain;
    factor.variables[end] = node->variable;
  }
  factor.variables[2] = chain->camera;

  tie->factor = graph_add_factor (chain->graph, &factor);
  tie->is_in_graph = tie->is_kept = TRUE;
  g_ptr_array_add (chain->ties, tie);
}

gboolean
chain_try_tie (Chain *chain, Tie *tie)
{
  if (!tie->is_in_graph) {
    if (!chain_separates (chain, tie->stamps[0], tie->stamps[1]))
      return FALSE;
    chain_add_tie (chain, tie);
    graph_switch_factor (chain->graph, tie->factor, FALSE);
  }

  /* Most ties fit as they are. Only the others need the graph's covariance, whose cost grows with the dive. */
  tie->is_kept = graph_factor_chi2 (chain->graph, tie->factor) < TIE_GATE ||
                 graph_factor_surprise (chain->graph, tie->factor).chi2 < TIE_GATE;
  graph_switch_factor (chain->graph, tie->factor, tie->is_kept);
  return tie->is_kept;
}

/* Ties were tested as they came, so a few wrong ones that came first may have kept many true ones out. Huber's cost
 * has one minimum, and so gives all of them the same vote again. */
static void
hear_all_ties (Chain *self)
{
  GraphOptions *options = graph_options (self->graph);

  for (guint i = 0; i < self->ties->len; i++) {
    const Tie *tie = self->ties->pdata[i];
    graph_switch_factor (self->graph, tie->factor, TRUE);
    graph_set_kernel (self->graph, tie->factor, (Kernel){ KERNEL_HUBER, VOTE_KERNEL_WIDTH });
  }

  options->cost_tolerance = outlier_defaults.cost_tolerance;
  graph_solve (self->graph);
  options->cost_tolerance = graph_defaults.cost_tolerance;
}

void
chain_settle (Chain *chain)
{
  guint count = graph_count_factors (chain->graph);
  g_autofree gboolean *trusted = g_new (gboolean, count);
  g_autofree gboolean *kept = g_new (gboolean, count);
  OutlierOptions options = outlier_defaults;

  for (guint factor = 0; factor < count; factor++)
    trusted[factor] = TRUE;
  for (guint i = 0; i < chain->ties->len; i++)
    trusted[((Tie *) chain->ties->pdata[i])->factor] = FALSE;

  /* The ties' noise is stated with room to spare, so the gate need not follow their median. */
  options.gate = TIE_GATE;
  options.least_sample = G_MAXUINT;
  hear_all_ties (chain);
  if (outliers_reject (chain->graph, count, trusted, kept, &options).converged) {
    for (guint i = 0; i < chain->ties->len; i++) {
      Tie *tie = chain->ties->pdata[i];
      tie->is_kept = kept[tie->factor];
    }
  }
  graph_solve (chain->graph);
}

/* Estimates. */

Pose3
chain_pose (Chain *chain, gint64 time)
{
  const Node *before = find_node (chain, time);
  if (before == last_node (chain) || time <= before->time || trail_breaks_before (point_of (chain, before + 1)))
    return reckon_from (chain, before, time);

  double share = (double) (time - before->time) / (double) (before[1].time - before->time);
  return pose3_lerp (reckon_from (chain, before, time), reckon_from (chain, before + 1, time), share);
}

void
chain_mark_corrected (Chain *chain, gint64 time, SubseaPose *pose)
{
  double covariance[6][6];

  graph_covariance (chain->graph, find_node (chain, time)->variable, *covariance);
  pose_mark_corrected (pose, (Covariance2){ covariance[0][0], covariance[0][1], covariance[1][1] },
                       sqrt (covariance[5][5]));
}
