/* g2o has no calibrations and no correlated errors, so this is a likeness of the graph: the knots with the
 * corrected steps between them, and each matched place as the knots saw it. */
#include "graph-file.h"

#include "g2o.h"
#include "scalar.h"
#include "utc.h"

/* Of a step, for each root of a second: about what the graph's own odometry allows. */
#define STEP_SIGMA 0.03
#define TURN_SIGMA (0.1 * DEGREE)

static void
add_knots (PoseGraph *file, Model *model)
{
  for (guint i = 0; i < model->knots->len; i++) {
    const Knot *knot = trail_knot (model->trail, i);
    Pose2 pose = model_pose (model, knot->time);
    pose_graph_add_vertex (file, (Vertex){ i, VERTEX_POSE2, i == 0, { .pose2 = pose } });
    if (i == 0)
      continue;

    double duration = utc_to_seconds (knot->time - knot[-1].time);
    double along = 1 / (square (STEP_SIGMA) * duration + knot->coast_variance);
    double around = 1 / (square (TURN_SIGMA) * duration);
    Pose2 step = pose2_between (pose_graph_vertex (file, i - 1)->value.pose2, pose);
    pose_graph_add_edge (file, (Edge){ i - 1, i, { .pose2 = step } },
                         (double[]){ along, 0, 0, 0, along, 0, 0, 0, around });
  }
}

static void
add_view (PoseGraph *file, Chart *chart, const View *view, Covariance2 covariance, guint point)
{
  guint knot = trail_find (chart->model->trail, view->time).knot;
  Pose2 from = pose_graph_vertex (file, knot)->value.pose2;
  Vec2 seen = pose2_unapply (from, chart_view_place (chart, view));
  Covariance2 weight = covariance2_invert (covariance2_rotate (covariance, -from.angle));

  pose_graph_add_edge (file, (Edge){ knot, point, { .point2 = seen } },
                       (double[]){ weight.xx, weight.xy, weight.xy, weight.yy });
}

/* @points gives the vertex of each variable that has one, plus 1. */
static void
add_match (PoseGraph *file, Chart *chart, const Match *match, GHashTable *points)
{
  Covariance2 each = covariance2_scale (match->covariance, 0.5);
  guint point = GPOINTER_TO_UINT (g_hash_table_lookup (points, GUINT_TO_POINTER (match->variables[0]))) - 1;

  if (point == G_MAXUINT) {
    gboolean is_control = match->evidence == SUBSEA_EVIDENCE_CONTROL;
    Vertex vertex = {
      file->vertices->len, VERTEX_POINT2, is_control, { .point2 = model_place (chart->model, match->variables[0]) }
    };
    point = pose_graph_add_vertex (file, vertex);
    g_hash_table_insert (points, GUINT_TO_POINTER (match->variables[0]), GUINT_TO_POINTER (point + 1));
    if (!is_control)
      add_view (file, chart, &match->views[0], each, point);
  }
  add_view (file, chart, &match->views[1], each, point);
}

void
graph_file_write (Chart *chart, FILE *stream)
{
  g_autoptr (PoseGraph) file = pose_graph_new ();
  g_autoptr (GHashTable) points = g_hash_table_new (NULL, NULL);

  if (chart)
    add_knots (file, chart->model);
  for (guint i = 0; chart && i < chart->matches->len; i++)
    if (!((Match *) chart->matches->pdata[i])->retracted)
      add_match (file, chart, chart->matches->pdata[i], points);
  g2o_write (file, stream);
}
