/* Writing a graph that was built in memory, and reading damaged text. tests/tools/test_optimize.py has the rest. */
#include "g2o.h"
#include "optimize.h"
#include "support.h"

#include <string.h>

static const char written[] = "VERTEX_SE2 7 1 2 0.5\n"
                              "FIX 7\n"
                              "VERTEX_SE2 8 6400000.123456 -2 0\n"
                              "VERTEX_XY 100 3 4\n"
                              "VERTEX_SE3:QUAT 20 1 2 3 0.6 0 0 0.8\n"
                              "VERTEX_SE3:QUAT 21 0 0 0 0 0 0 1\n"
                              "EDGE_SE2 7 8 1 0 0.25 9 1 2 8 3 7\n"
                              "EDGE_SE2_XY 8 100 5 6 4 1 3\n"
                              "EDGE_SE3:QUAT 20 21 1 2 3 0.6 0 0 0.8 1 0 0 0 0 0 2 0 0 0 0 3 0 0 0 4 0 0 5 0 6\n";

static void
test_writes_what_was_built (void)
{
  g_autoptr (PoseGraph) graph = pose_graph_new ();
  Pose3 turned = { { 1, 2, 3 }, { 0.8, 0.6, 0, 0 } };
  double diagonal[36] = { [0] = 1, [7] = 2, [14] = 3, [21] = 4, [28] = 5, [35] = 6 };

  pose_graph_add_vertex (graph, (Vertex){ 7, VERTEX_POSE2, TRUE, .value.pose2 = { { 1, 2 }, 0.5 } });
  pose_graph_add_vertex (graph, (Vertex){ 8, VERTEX_POSE2, .value.pose2 = { { 6400000.123456, -2 }, 0 } });
  pose_graph_add_vertex (graph, (Vertex){ 100, VERTEX_POINT2, .value.point2 = { 3, 4 } });
  pose_graph_add_vertex (graph, (Vertex){ 20, VERTEX_POSE3, .value.pose3 = turned });
  pose_graph_add_vertex (graph, (Vertex){ 21, VERTEX_POSE3, .value.pose3 = { .rotation = QUAT_IDENTITY } });
  pose_graph_add_edge (graph, (Edge){ 0, 1, .value.pose2 = { { 1, 0 }, 0.25 } },
                       (double[]){ 9, 1, 2, 1, 8, 3, 2, 3, 7 });
  pose_graph_add_edge (graph, (Edge){ 1, 2, .value.point2 = { 5, 6 } }, (double[]){ 4, 1, 1, 3 });
  pose_graph_add_edge (graph, (Edge){ 3, 4, .value.pose3 = turned }, diagonal);

  char text[1000] = "";
  FILE *stream = fmemopen (text, sizeof text, "w");
  g2o_write (graph, stream);
  fclose (stream);
  g_assert_cmpstr (text, ==, written);
}

static void
test_damaged_text_is_solved_or_refused (void)
{
  static const char letters[] = "0123456789 -.e\n#\t";
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree char *path = scratch_path ("damaged.g2o");
  guint solved = 0, refused = 0;

  for (int i = 0; i < 120; i++) {
    g_autofree char *text = g_strdup (written);
    for (int k = g_rand_int_range (random, 1, 3); k > 0; k--)
      text[g_rand_int_range (random, 0, sizeof written - 1)] =
          letters[g_rand_int_range (random, 0, sizeof letters)];
    gsize length = i % 4 ? sizeof written - 1 : (gsize) g_rand_int_range (random, 0, sizeof written);
    g_assert_true (g_file_set_contents_full (path, text, length, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));

    g_autoptr (GError) error = NULL;
    g_autoptr (Notes) notes = notes_new (NULL, NULL);
    g_autoptr (PoseGraph) graph = g2o_read (path, notes, &error);
    if (graph) {
      OptimizeResult result = pose_graph_optimize (graph, i % 2, NULL, path, notes);
      g_assert_cmpfloat (result.final_chi2, <=, result.initial_chi2);
      solved++;
    } else {
      assert_holds (error->message, "damaged.g2o");
      refused++;
    }
  }
  g_assert_cmpuint (MIN (solved, refused), >, 10);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/g2o/writes-what-was-built", test_writes_what_was_built);
  g_test_add_func ("/g2o/damaged-text-is-solved-or-refused", test_damaged_text_is_solved_or_refused);
  return g_test_run ();
}
