/* Positions from speed and heading: an error of either builds up along the track. */
#include "model.h"

#include "pose-factors.h"
#include "scalar.h"
#include "sensor-errors.h"
#include "utc.h"

#define GYRO_SCALE_SIGMA 0.003
#define GYRO_BIAS_STEP (6 * SUBSEA_SECOND) /* for which the bias counts as constant */
#define GYRO_TIMING 0.002                  /* s between the gyro's clock and the track's */
#define LEAST_GYRO_WALK 1e-6               /* rad/s in one such step */
#define LEAST_GYRO_NOISE 2e-5      /* rad per root of a second: summing its samples between knots is no better */
#define COMPASS_READINGS 20        /* in the mean at a knot */
#define FILTER_HEADING_TIME 1000.0 /* s for which the error of a heading without a compass lasts */
#define LEAST_HEADING_SIGMA (0.01 * DEGREE) /* of one that is given as exact */
#define SPEED_ANGLE_SIGMA (0.3 * DEGREE)    /* how well a DVL and a sonar line up on one hull */

#define DVL_PERIOD 0.2       /* s */
#define DVL_WANDER_TIME 5.0  /* s for which its slow error counts as one */
#define FILE_WALK 0.05       /* m per root of a second: a file does not tell when its DVL lost the bottom */
#define FILE_JUMP 0.5        /* m/s of change from one leg to the next; more is a reset to a fix */
#define GAP_DRIFT 0.05       /* m/s, while nothing is recorded */
#define EXACT 0.01           /* m */
#define DIVE_SIGMA 3.0       /* m: the GNSS position that dead reckoning starts from */
#define UNKNOWN_START 1000.0 /* m */

/* A heading that was given may be a rough one, so it gives way to a compass that is far from it. */
static const Kernel given_heading_kernel = { KERNEL_CAUCHY, 3 };

/* Otherwise the heading is a filter's, with an error that only its sigma tells of. */
static gboolean
has_compass (const Trail *trail)
{
  return !trail->filtered || isfinite (trail_knot (trail, 0)->compass);
}

static void
begin (Model *model, double navigation[NAVIGATION_SIZE])
{
  const Vehicle *vehicle = &model->trail->vehicle;
  double compass = has_compass (model->trail) ? vehicle->attitude.heading_bias_sigma : 0;

  navigation[COMPASS_OFFSET] = compass * sqrt (COMPASS_OFFSET_SHARE);
  navigation[COMPASS_COSINE] = navigation[COMPASS_SINE] = compass * sqrt (COMPASS_DEVIATION_SHARE);
  navigation[GYRO_SCALE] = GYRO_SCALE_SIGMA;
  navigation[SPEED_SCALE] = vehicle->dvl.scale_sigma;
  navigation[SPEED_ANGLE] = SPEED_ANGLE_SIGMA;
}

/* A start that a filter took from fixes is left free, because the graph is given the same fixes. */
static void
add_start (Model *model)
{
  const Trail *trail = model->trail;
  const TrailPoint *first = trail_point (trail, 0);
  double stated = trail->vehicle.start_pose.sigma, sigma = stated > 0 ? stated : DIVE_SIGMA;
  Vec2 mean = { 0 };

  if (trail->filtered && isfinite (trail->vehicle.start.latitude) &&
      geo_distance (trail->vehicle.start, pose_position (&first->pose)) < 3 * stated + DIVE_SIGMA) {
    mean = stated > 0 ? local_plane_from_geo (&trail->plane, trail->vehicle.start) : mean;
    sigma = stated > 0 || model->start_in_doubt ? sigma : EXACT;
  } else if (trail->filtered && first->pose.sigma_north > stated + 10 * EXACT) {
    sigma = UNKNOWN_START;
  }
  graph_add_vector_prior (model->graph, model_knot (model, 0), (double[]){ mean.x, mean.y, 0 },
                          (double[]){ sigma, sigma, G_PI });
}

/* No match can show north. Without a compass, the filter's heading and its sigma already hold the given one. */
static void
add_given_heading (Model *model)
{
  const Trail *trail = model->trail;
  const SubseaPose *first = &trail_point (trail, 0)->pose;
  double error = angle_wrap (trail->vehicle.start_pose.heading - first->heading);
  if (!trail->filtered || !has_compass (trail) || !isfinite (error + first->sigma_heading))
    return;

  double sigma = fmax (start_heading_sigma (&trail->vehicle), LEAST_HEADING_SIGMA);
  guint factor = graph_add_vector_prior (model->graph, model_knot (model, 0), (double[]){ 0, 0, error },
                                         (double[]){ INFINITY, INFINITY, sigma });
  graph_set_kernel (model->graph, factor, given_heading_kernel);
}

static void
add_heading (Model *model, guint index, double duration)
{
  const Trail *trail = model->trail;
  const Vehicle *vehicle = &trail->vehicle;
  double sigma = vehicle->attitude.heading_bias_sigma * sqrt (COMPASS_SLOW_SHARE), before = sigma;
  double keep = index > 0 ? exp (-duration / vehicle->attitude.heading_bias_time) : 0;

  if (!has_compass (trail)) {
    sigma = known_or (trail_point (trail, trail_knot (trail, index)->point)->pose.sigma_heading, sigma);
    before =
        known_or (trail_point (trail, trail_knot (trail, index - (index > 0))->point)->pose.sigma_heading, sigma);
    keep = index > 0 ? exp (-duration / FILTER_HEADING_TIME) : 0;
  }
  double variance = square (sigma) - square (keep * fmin (sigma, before));
  model_add_compass (model, index, keep,
                     sqrt (variance + square (vehicle->attitude.heading_sigma) / COMPASS_READINGS));
}

static void
add_gyro (Model *model, guint index, double duration)
{
  const Vehicle *vehicle = &model->trail->vehicle;
  const Knot *knot = trail_knot (model->trail, index);
  Wander *bias = &model->motion;

  if (wander_is_due (bias, knot->time, GYRO_BIAS_STEP)) {
    double walk = vehicle->imu.gyro_bias_walk * sqrt (utc_to_seconds (knot->time - bias->time));
    double sigma = fmax (bias->begun ? walk : vehicle->imu.gyro_bias_sigma, LEAST_GYRO_WALK);
    wander_extend (bias, model->graph, knot->time, 1, (double[]){ 1 }, &sigma);
  }

  GyroLeg leg = { angle_wrap (knot->plain.angle - knot[-1].plain.angle), knot->gyro_turn, duration };
  double sigma = hypot (fmax (vehicle->imu.gyro_noise, LEAST_GYRO_NOISE) * sqrt (duration),
                        GYRO_TIMING * leg.gyro_turn / duration);
  graph_add_factor (model->graph, &(Factor){ &factor_gyro_leg,
                                             { model_knot (model, index - 1), model_knot (model, index),
                                               model->navigation, bias->variable },
                                             &leg,
                                             &sigma,
                                             .kernel = OUTLIER_KERNEL });
}

static Vec2
leg_velocity (const Knot *knot)
{
  return vec2_scale (vec2_sub (knot->plain.position, knot[-1].plain.position),
                     1 / utc_to_seconds (knot->time - knot[-1].time));
}

static double
step_variance (const Trail *trail, guint index, double duration)
{
  const Knot *knot = trail_knot (trail, index);
  double dvl =
      square (trail->vehicle.dvl.sigma) * (DVL_PERIOD + 2 * DVL_WANDER_TIME * square (trail->vehicle.dvl.wander));

  if (knot->after_gap)
    return square (DIVE_SIGMA) + square (GAP_DRIFT * duration);
  if (trail->filtered)
    return dvl * duration + knot->coast_variance + square (EXACT / 10);

  double change =
      knot[-1].after_gap ? 0 : fabs (vec2_norm (leg_velocity (knot)) - vec2_norm (leg_velocity (knot - 1)));
  return (dvl + square (FILE_WALK)) * duration + square (2 * fmax (change - FILE_JUMP, 0) * duration);
}

static void
add_knot (Model *model, guint index)
{
  const Knot *knot = trail_knot (model->trail, index);
  double duration = index > 0 ? utc_to_seconds (knot->time - knot[-1].time) : 0;

  add_heading (model, index, duration);
  if (index == 0) {
    add_start (model);
    add_given_heading (model);
    return;
  }

  Vec2 step = vec2_sub (knot->plain.position, knot[-1].plain.position);
  double sigma = sqrt (step_variance (model->trail, index, duration));
  graph_add_factor (model->graph,
                    &(Factor){ &factor_reckoned_step,
                               { model_knot (model, index - 1), model_knot (model, index), model->navigation },
                               &step,
                               (double[]){ sigma, sigma } });
  if (model->trail->filtered && has_compass (model->trail) && isfinite (knot->gyro_turn))
    add_gyro (model, index, duration);
}

static void
report (Model *model, Notes *notes)
{
  const double *navigation = graph_value (model->graph, model->navigation);

  if (has_compass (model->trail)) {
    notes_figure (notes, "compass_offset_deg", g_variant_new_double (degrees (navigation[COMPASS_OFFSET])));
    notes_figure (notes, "compass_cosine_deg", g_variant_new_double (degrees (navigation[COMPASS_COSINE])));
    notes_figure (notes, "compass_sine_deg", g_variant_new_double (degrees (navigation[COMPASS_SINE])));
  }
  notes_figure (notes, "speed_scale_percent", g_variant_new_double (100 * navigation[SPEED_SCALE]));
}

const ModelClass reckoned_model = { "reckoned", FALSE, begin, add_knot, report };
