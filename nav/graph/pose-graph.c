/* Building a pose graph, and finding a start for vertices that have none. */
#include "pose-graph.h"

#include "order.h"

PoseGraph *
pose_graph_new (void)
{
  PoseGraph *graph = g_new0 (PoseGraph, 1);
  graph->vertices = g_array_new (FALSE, FALSE, sizeof (Vertex));
  graph->edges = g_array_new (FALSE, FALSE, sizeof (Edge));
  graph->information = g_array_new (FALSE, FALSE, sizeof (double));
  return graph;
}

void
pose_graph_free (PoseGraph *graph)
{
  g_array_unref (graph->vertices);
  g_array_unref (graph->edges);
  g_array_unref (graph->information);
  g_free (graph->text);
  g_free (graph);
}

guint
pose_graph_add_vertex (PoseGraph *graph, Vertex vertex)
{
  g_array_append_val (graph->vertices, vertex);
  return graph->vertices->len - 1;
}

void
pose_graph_add_edge (PoseGraph *graph, Edge edge, const double *information)
{
  guint size = vertex_kind_size (edge_kind (graph, &edge));

  edge.information = graph->information->len;
  g_array_append_vals (graph->information, information, size * size);
  g_array_append_val (graph->edges, edge);
}

static int
compare_ids (gconstpointer a, gconstpointer b, gpointer graph)
{
  gint64 first = pose_graph_vertex (graph, *(const guint *) a)->id;
  gint64 second = pose_graph_vertex (graph, *(const guint *) b)->id;
  return COMPARE (first, second);
}

/* The indexes of the poses, in the order of their ids. */
static GArray *
sort_poses (const PoseGraph *graph)
{
  GArray *poses = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < graph->vertices->len; i++)
    if (pose_graph_vertex (graph, i)->kind != VERTEX_POINT2)
      g_array_append_val (poses, i);
  g_array_sort_with_data (poses, compare_ids, (gpointer) graph);
  return poses;
}

gboolean *
pose_graph_find_odometry (const PoseGraph *graph)
{
  g_autoptr (GArray) poses = sort_poses (graph);
  g_autofree int *ranks = g_new0 (int, graph->vertices->len);
  for (guint i = 0; i < poses->len; i++)
    ranks[g_array_index (poses, guint, i)] = i;

  gboolean *is_odometry = g_new0 (gboolean, graph->edges->len);
  g_autofree gboolean *has_next = g_new0 (gboolean, poses->len);
  for (guint i = 0; i < graph->edges->len; i++) {
    const Edge *edge = pose_graph_edge (graph, i);
    int earlier = MIN (ranks[edge->from], ranks[edge->to]), later = MAX (ranks[edge->from], ranks[edge->to]);
    if (edge_kind (graph, edge) != VERTEX_POINT2 && later == earlier + 1 && !has_next[earlier])
      is_odometry[i] = has_next[earlier] = TRUE;
  }
  return is_odometry;
}

/* A walk over the edges. Each edge has two ends, numbered 2 * edge at its @from and 2 * edge + 1 at its @to. */
typedef struct {
  PoseGraph *graph;
  gboolean *placed;
  const gboolean *is_odometry;
  int *first_end, *next_end; /* a list for each vertex, ended by -1 */
  GQueue ends;               /* at placed vertices; odometry first */
} Walk;

static void
reach (Walk *walk, guint vertex)
{
  walk->placed[vertex] = TRUE;
  for (int end = walk->first_end[vertex]; end >= 0; end = walk->next_end[end])
    (walk->is_odometry[end / 2] ? g_queue_push_head : g_queue_push_tail) (&walk->ends, GINT_TO_POINTER (end));
}

static void
follow (Walk *walk, const Edge *edge, gboolean backward)
{
  const Vertex *near = pose_graph_vertex (walk->graph, backward ? edge->to : edge->from);
  guint index = backward ? edge->from : edge->to;
  Vertex *far = pose_graph_vertex (walk->graph, index);
  if (walk->placed[index] || near->kind == VERTEX_POINT2)
    return;

  if (far->kind == VERTEX_POSE3)
    far->value.pose3 =
        pose3_compose (near->value.pose3, backward ? pose3_inverse (edge->value.pose3) : edge->value.pose3);
  else if (far->kind == VERTEX_POSE2)
    far->value.pose2 =
        pose2_compose (near->value.pose2, backward ? pose2_inverse (edge->value.pose2) : edge->value.pose2);
  else
    far->value.point2 = pose2_apply (near->value.pose2, edge->value.point2);
  reach (walk, index);
}

static void
walk_on (Walk *walk)
{
  while (!g_queue_is_empty (&walk->ends)) {
    int end = GPOINTER_TO_INT (g_queue_pop_head (&walk->ends));
    follow (walk, pose_graph_edge (walk->graph, end / 2), end % 2);
  }
}

void
pose_graph_place_vertices (PoseGraph *graph, gboolean *placed)
{
  g_autofree gboolean *is_odometry = pose_graph_find_odometry (graph);
  g_autofree int *first_end = g_new0 (int, graph->vertices->len);
  g_autofree int *next_end = g_new0 (int, 2 * graph->edges->len);
  Walk walk = { graph, placed, is_odometry, first_end, next_end, G_QUEUE_INIT };

  for (guint i = 0; i < graph->vertices->len; i++)
    first_end[i] = -1;
  for (guint end = 0; end < 2 * graph->edges->len; end++) {
    const Edge *edge = pose_graph_edge (graph, end / 2);
    guint vertex = end % 2 ? edge->to : edge->from;
    next_end[end] = first_end[vertex];
    first_end[vertex] = end;
  }

  for (guint i = 0; i < graph->vertices->len; i++)
    if (placed[i])
      reach (&walk, i);
  walk_on (&walk);

  /* A piece in which nothing is placed starts at the origin. */
  g_autoptr (GArray) poses = sort_poses (graph);
  for (guint i = 0; i < poses->len; i++) {
    guint index = g_array_index (poses, guint, i);
    Vertex *vertex = pose_graph_vertex (graph, index);
    if (placed[index])
      continue;

    if (vertex->kind == VERTEX_POSE3)
      vertex->value.pose3 = (Pose3){ .rotation = QUAT_IDENTITY };
    else
      vertex->value.pose2 = (Pose2){ 0 };
    reach (&walk, index);
    walk_on (&walk);
  }
}
