/* Lends the matcher a model's track. */
#include "texture-ties.h"

#include "scalar.h"

#define HEADING_SIGMA (2 * DEGREE) /* of one pass against another, which swings what both see */

static Pose2
find_pose (gint64 time, gpointer model)
{
  return model_pose (model, time);
}

static Covariance2
find_drift (const TextureView *earlier, const TextureView *later, gpointer model)
{
  double swing = square (HEADING_SIGMA) * (square (earlier->offset.y) + square (later->offset.y));
  return covariance2_add (model_drift (model, earlier->time, later->time), covariance2_round (swing));
}

gboolean
tie_texture (Texture *texture, GPtrArray *charts, guint most)
{
  Model *model = ((Chart *) charts->pdata[0])->model;
  TextureTrack track = { trail_knot (model->trail, model->knots->len - 1)->time, find_pose, find_drift, model };
  g_autoptr (GArray) ties = g_array_new (FALSE, FALSE, sizeof (TextureTie));

  guint steps = 0;
  while (steps < most && texture_step (texture, &track, ties))
    steps++;

  for (guint i = 0; i < ties->len; i++) {
    const TextureTie *tie = &g_array_index (ties, TextureTie, i);
    View views[] = { { tie->earlier.time, tie->earlier.offset }, { tie->later.time, tie->later.offset } };
    for (guint k = 0; k < charts->len; k++)
      chart_match_views (charts->pdata[k], views, tie->covariance);
  }
  return steps == most;
}
