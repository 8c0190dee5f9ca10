/* What all accounts of the positions share: knots, fixes, links, and reading the result. */
#include "model.h"

#include "pose-factors.h"
#include "readings.h"
#include "scalar.h"
#include "utc.h"

#include <string.h>

#define LINEAR_TOLERANCE 0.05                /* sigmas, on the way; the final solution is exact */
#define FIX_WANDER_TIME 60.0                 /* s, as in the navigation filter */
#define FIX_WANDER_STEP (10 * SUBSEA_SECOND) /* for which that error counts as constant */
#define LEAST_FIX_WANDER 1e-3                /* m */

static const Kernel outlier_kernel = { KERNEL_HUBER, 3 };
static const double zeros[VARIABLE_MAX_SIZE];

Model *
model_new (const ModelClass *klass, const Trail *trail, gboolean start_in_doubt)
{
  Model *model = g_new (Model, 1);
  *model = (Model){ klass, trail, start_in_doubt, .graph = graph_new (NULL),
                    .knots = g_array_new (FALSE, FALSE, sizeof (guint)) };

  graph_options (model->graph)->linear_tolerance = LINEAR_TOLERANCE;

  double navigation[NAVIGATION_SIZE];
  klass->begin (model, navigation);
  for (guint i = 0; i < NAVIGATION_SIZE; i++)
    navigation[i] = fmax (navigation[i], 1e-5);

  model->navigation = graph_add_vector (model->graph, NAVIGATION_SIZE, zeros);
  graph_add_vector_prior (model->graph, model->navigation, zeros, navigation);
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
    double start[3];
    memcpy (start, index > 0 ? graph_value (model->graph, model_knot (model, index - 1)) : zeros, sizeof start);

    guint variable = graph_add_vector (model->graph, 3, start);
    g_array_append_val (model->knots, variable);
    model->klass->add_knot (model, index);
  }
}

void
model_extend_wander (Model *model, Wander *wander, gint64 time, guint size, const double *keep,
                     const double *sigmas)
{
  double start[VARIABLE_MAX_SIZE];
  memcpy (start, wander->begun ? graph_value (model->graph, wander->variable) : zeros, size * sizeof *start);
  guint variable = graph_add_vector (model->graph, size, start);

  if (wander->begun)
    graph_add_factor (model->graph, &(Factor){ &factor_decay[size], { wander->variable, variable }, keep, sigmas });
  else
    graph_add_vector_prior (model->graph, variable, zeros, sigmas);
  *wander = (Wander){ TRUE, variable, time };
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
                       .kernel = outlier_kernel };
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
  gboolean is_usbl = fix->source == SUBSEA_FIX_USBL;
  Wander *wander = &model->fixes[is_usbl];
  double sigma = fix_sigma (fix, vehicle);

  if (!wander->begun || fix->header.time - wander->time >= FIX_WANDER_STEP) {
    double keep = wander->begun ? exp (-utc_to_seconds (fix->header.time - wander->time) / FIX_WANDER_TIME) : 0;
    double size = sigma * (is_usbl ? vehicle->usbl.wander : vehicle->gnss.wander);
    double noise = fmax (size * sqrt (1 - square (keep)), LEAST_FIX_WANDER);
    model_extend_wander (model, wander, fix->header.time, 2, (double[]){ keep, keep }, (double[]){ noise, noise });
  }

  Instant instant = model_instant (model, fix->header.time);
  Vec3 mount = fix_mount_position (fix, vehicle);
  FixAt at = { instant, vec2 (mount.x, mount.y),
               local_plane_from_geo (&model->trail->plane, (GeoPoint){ fix->latitude, fix->longitude }) };
  graph_add_factor (model->graph, &(Factor){ &factor_fix,
                                             { model_knot (model, instant.knot),
                                               model_knot (model, instant.knot + 1), wander->variable },
                                             &at,
                                             (double[]){ sigma, sigma },
                                             .kernel = outlier_kernel });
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
  guint variables[LINK_MOST_KNOTS];
  Link link = model_describe_link (model, earlier, later, variables);
  guint size = 3 * link.knot_count;
  double joint[9 * LINK_MOST_KNOTS * LINK_MOST_KNOTS], slopes[LINK_MOST_KNOTS][9] = { { 0 } }, relative[3];
  const double *values[LINK_MOST_KNOTS];

  graph_joint_covariance (model->graph, variables, link.knot_count, joint);
  for (guint i = 0; i < link.knot_count; i++)
    values[i] = graph_value (model->graph, variables[i]);
  factor_link[link.knot_count].evaluate (&link, values, relative,
                                         (double *[]){ slopes[0], slopes[1], slopes[2], slopes[3] });

  for (guint entry = 0; entry < 9; entry++) {
    guint row = entry / 3, column = entry % 3;
    covariance[entry] = 0;
    for (guint i = 0; i < size; i++)
      for (guint j = 0; j < size; j++)
        covariance[entry] +=
            slopes[i / 3][3 * row + i % 3] * joint[i * size + j] * slopes[j / 3][3 * column + j % 3];
  }
  return pose2_load (relative);
}

static Pose2
correct (Model *model, Instant instant)
{
  Pose2 from = pose2_load (graph_value (model->graph, model_knot (model, instant.knot)));
  Pose2 to = pose2_load (graph_value (model->graph, model_knot (model, instant.knot + 1)));

  return (Pose2){ vec2_add (instant.plain.position, vec2_lerp (from.position, to.position, instant.share)),
                  angle_wrap (instant.plain.angle + lerp (from.angle, to.angle, instant.share)) };
}

Pose2
model_pose (Model *model, gint64 time)
{
  return correct (model, model_instant (model, time));
}

Vec2
model_place (Model *model, guint variable)
{
  const double *value = graph_value (model->graph, variable);
  return vec2 (value[0], value[1]);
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
  pose.sigma_north = sqrt (fmax (spread.xx, 0));
  pose.sigma_east = sqrt (fmax (spread.yy, 0));
  pose.covariance_north_east = spread.xy;
  pose.sigma_heading = sqrt (mean[2][2]);
  pose.flags |= SUBSEA_POSE_CORRECTED;
  return pose;
}
