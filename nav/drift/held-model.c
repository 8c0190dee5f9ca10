/* Positions that do not drift, such as a ship's: each knot stays within the error that its pose states. */
#include "model.h"

#include "pose-factors.h"
#include "scalar.h"

#define USUAL_SIGMA 0.3  /* m, of a track that states none */
#define LEAST_SIGMA 0.02 /* m */
#define HEADING_SIGMA (0.3 * DEGREE)

static void
add_knot (Model *model, guint index)
{
  const SubseaPose *pose = &trail_point (model->trail, trail_knot (model->trail, index)->point)->pose;
  double sigma = fmax (known_or (fmax (pose->sigma_north, pose->sigma_east), USUAL_SIGMA), LEAST_SIGMA);

  graph_add_vector_prior (model->graph, model_knot (model, index), (double[]){ 0, 0, 0 },
                          (double[]){ sigma, sigma, HEADING_SIGMA });
}

const ModelClass held_model = { "held", .add_knot = add_knot };
