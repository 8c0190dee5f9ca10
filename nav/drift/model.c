/* What all accounts of the positions share: knots, fixes, links, and reading the result. */
#include "model.h"

#include "pose-factors.h"
#include "prediction.h"
#include "readings.h"
#include "scalar.h"

#define LINEAR_TOLERANCE 0.05                /* sigmas, on the way; the final solution is exact */
#define FIX_WANDER_STEP (10 * SUBSEA_SECOND) /* for which the slow error of fixes counts as constant */
#define LEAST_SIGMA 1e-5                     /* of a calibration that is held */

Model *
model_new (const ModelClass *klass, const Trail *trail, gboolean start_in_doubt)
{
  Model *model = g_new (Model, 1);
  *model = (Model){ klass, trail, start_in_doubt, .graph = graph_new (NULL),
                    .knots = g_array_new (FALSE, FALSE, sizeof (guint)) };

  graph_options (model->graph)->linear_tolerance = LINEAR_TOLERANCE;

  double navigation[NAVIGATION_SIZE] = { 0 };
  if (klass->begin)
    klass->begin (model, navigation);
  for (guint i = 0; i < NAVIGATION_SIZE; i++)
    navigation[i] = fmax (navigation[i], LEAST_SIGMA);

  model->navigation = graph_add_unknown (model->graph, NAVIGATION_SIZE, NULL, navigation);
  return model;
}

void
model_free (Model *model)
{
  graph_free (model->graph);
  g_array_unref (model->knots);
  g_free (model);
}

void
model_follow_trail (Model *model)
{
  for (guint index = model->knots->len; index < model->trail->knots->len; index++) {
    const double *start = index > 0 ? graph_value (model->graph, model_knot (model, index - 1)) : (double[3]){ 0 };
    guint variable = graph_add_vector (model->graph, 3, start);

    g_array_append_val (model->knots, variable);
    model->klass->add_knot (model, index);
  }
}

void
model_add_compass (Model *model, guint index, double keep, double sigma)
{
  const Knot *knot = trail_knot (model->trail, index);
  CompassLeg leg = { { 0, knot->plain.angle }, { model->compass, known_or (knot->compass, model->compass) }, keep };
  Factor factor = { &factor_compass_start, { model_knot (model, index), model->navigation }, &leg, &sigma };

  if (index > 0) {
    leg.heading[0] = knot[-1].plain.angle;
    factor = (Factor){ &factor_compass_leg,
                       { model_knot (model, index - 1), model_knot (model, index), model->navigation },
                       &leg,
                       &sigma,
                       .kernel = OUTLIER_KERNEL };
  }
  graph_add_factor (model->graph, &factor);
  model->compass = leg.reading[1];
}

Instant
model_instant (const Model *model, gint64 time)
{
  Instant instant = trail_find (model->trail, time);
  instant.plain.angle -= model->klass->is_towed ? instant.flutter : 0;
  return instant;
}

void
model_add_fix (Model *model, const SubseaFix *fix)
{
  const Vehicle *vehicle = &model->trail->vehicle;
  Wander *wander = &model->fixes[fix->source == SUBSEA_FIX_USBL];
  double sigma = fix_sigma (fix, vehicle);

  if (wander_is_due (wander, fix->header.time, FIX_WANDER_STEP))
    wander_extend_markov (wander, model->graph, fix->header.time, 2, sigma * fix_wander (fix, vehicle),
                          VEHICLE_FIX_WANDER_TIME);

  Instant instant = model_instant (model, fix->header.time);
  Vec3 mount = fix_mount_position (fix, vehicle);
  FixAt at = { instant, vec2 (mount.x, mount.y),
               local_plane_from_geo (&model->trail->plane, (GeoPoint){ fix->latitude, fix->longitude }) };
  graph_add_factor (model->graph, &(Factor){ &factor_fix,
                                             { model_knot (model, instant.knot),
                                               model_knot (model, instant.knot + 1), wander->variable },
                                             &at,
                                             (double[]){ sigma, sigma },
                                             .kernel = OUTLIER_KERNEL });
}

/* Instants that are close in time share knots, which a factor may name only once. */
Link
model_describe_link (const Model *model, gint64 earlier, gint64 later, guint variables[LINK_MOST_KNOTS])
{
  Link link = { 0 };

  for (guint end = 0; end < 2; end++) {
    Instant instant = model_instant (model, end ? later : earlier);
    link.plain[end] = instant.plain;

    for (guint side = 0; side < 2; side++) {
      guint variable = model_knot (model, instant.knot + side), slot = 0;
      while (slot < link.knot_count && variables[slot] != variable)
        slot++;
      variables[slot] = variable;
      link.weights[end][slot] = side ? instant.share : 1 - instant.share;
      link.knot_count = MAX (link.knot_count, slot + 1);
    }
  }
  return link;
}

Pose2
model_predict_link (Model *model, gint64 earlier, gint64 later, double covariance[9])
{
  Factor factor = { NULL };
  Link link = model_describe_link (model, earlier, later, factor.variables);
  double relative[3];

  factor.type = &factor_link[link.knot_count];
  factor.data = &link;
  graph_predict (model->graph, &factor, 1, relative, covariance);
  return pose2_load (relative);
}

Pose2
model_pose (Model *model, gint64 time)
{
  Instant instant = model_instant (model, time);
  Pose2 from = pose2_load (graph_value (model->graph, model_knot (model, instant.knot)));
  Pose2 to = pose2_load (graph_value (model->graph, model_knot (model, instant.knot + 1)));

  return (Pose2){ vec2_add (instant.plain.position, vec2_lerp (from.position, to.position, instant.share)),
                  angle_wrap (instant.plain.angle + lerp (from.angle, to.angle, instant.share)) };
}

Vec2
model_place (Model *model, guint variable)
{
  return vec2_load (graph_value (model->graph, variable));
}

Covariance2
model_place_covariance (Model *model, guint variable)
{
  double covariance[4];
  graph_covariance (model->graph, variable, covariance);
  return (Covariance2){ covariance[0], covariance[1], covariance[3] };
}

Covariance2
model_drift (Model *model, gint64 earlier, gint64 later)
{
  guint knots[] = { model_knot (model, trail_find (model->trail, earlier).knot),
                    model_knot (model, trail_find (model->trail, later).knot + 1) };
  double joint[6][6];
  graph_joint_covariance (model->graph, knots, 2, &joint[0][0]);

  return (Covariance2){ joint[0][0] + joint[3][3] - 2 * joint[0][3],
                        joint[0][1] + joint[3][4] - joint[0][4] - joint[3][1],
                        joint[1][1] + joint[4][4] - 2 * joint[1][4] };
}

SubseaPose
model_correct_point (Model *model, const TrailPoint *point)
{
  const Trail *trail = model->trail;
  Instant instant = trail_find (trail, point->time);
  double covariance[2][3][3], mean[3][3];

  for (guint end = 0; end < 2; end++)
    graph_covariance (model->graph, model_knot (model, instant.knot + end), &covariance[end][0][0]);
  for (guint i = 0; i < 9; i++)
    mean[i / 3][i % 3] = lerp (covariance[0][i / 3][i % 3], covariance[1][i / 3][i % 3], instant.share);

  /* Past the last knot, dead reckoning goes on along the corrected heading. */
  Vec2 beyond = vec2_sub (point->plain.position, instant.plain.position);
  Pose2 corrected = model_pose (model, point->time);
  double turn = angle_wrap (corrected.angle - instant.plain.angle);
  Vec2 place = vec2_add (corrected.position, vec2_rotate (beyond, model->klass->is_towed ? 0 : turn));

  GeoPoint original = pose_position (&point->pose);
  double north = local_plane_north_at (&trail->plane, original);
  Vec2 shift = vec2_rotate (vec2_sub (place, local_plane_from_geo (&trail->plane, original)), -north);
  Covariance2 spread = covariance2_rotate ((Covariance2){ mean[0][0], mean[0][1], mean[1][1] }, -north);

  /* What is not corrected stays as an error. */
  Vec2 blind = vec2_rotate (model->blind, -north), withheld = vec2_scale (blind, vec2_dot (shift, blind));
  shift = vec2_sub (shift, withheld);
  spread = covariance2_add (spread, covariance2_outer (withheld));

  SubseaPose pose = point->pose;
  pose_set_position (&pose, geo_move (original, shift));
  pose.heading = angle_wrap (pose.heading + turn);
  pose_mark_corrected (&pose, spread, sqrt (mean[2][2]));
  return pose;
}
