/* Positions from fixes of a ship: their error is bounded, but the sonar trails behind by the layback, which is zero
 * on a hull, and its compass may be far out. It does point roughly where it goes. */
#include "towed-model.h"

#include "scalar.h"
#include "sensor-errors.h"
#include "slam-factors.h"
#include "utc.h"

#define LAYBACK_SIGMA 25.0 /* m that the file does not allow for */

#define COMPASS_SIGMA (8 * DEGREE)  /* beside the cable and the ship's steel */
#define COMPASS_TIME 2000.0         /* s, which is a quarter of a degree for each root of a second */
#define COMPASS_TURN (360 * DEGREE) /* that leaves little of its error as it was */
#define CRAB_SIGMA (3 * DEGREE)     /* a tenth of a metre a second across the way */
#define CRAB_TIME 600.0             /* s */
#define CRAB_TURN (90 * DEGREE)
#define WANDER_SIGMA 1.0  /* m: the fixes' slow error, and the cable's swing */
#define WANDER_TIME 120.0 /* s */

#define LEAST_SCATTER 0.2   /* m, of the fixes */
#define UNKNOWN_SCATTER 1.0 /* m, before it has been measured */
#define SHARED_KNOTS 2.5    /* whose positions were smoothed from the same fixes */
#define TURN_LAG 15.0       /* m of error for each rad/s: a cable is no straight rod */
#define SURGE 0.1           /* m per root of a second, along the way */
#define SWAY 0.04           /* and across it */
#define TURN_SURGE 20.0     /* more of each for each rad/s; in a turn, the ship's speed is not the fish's */
#define TURN_SWAY 2.0
#define LEAST_LINE_DURATION 20.0 /* s */
#define LINE_BEND (30 * DEGREE)

static void
begin (Model *model, double navigation[NAVIGATION_SIZE])
{
  navigation[LAYBACK] = LAYBACK_SIGMA;
}

static void
add_errors (Model *model, guint index, double duration)
{
  const Knot *knot = trail_knot (model->trail, index);
  double turn = index == 0        ? 0
                : knot->after_gap ? fabs (angle_wrap (knot->course - knot[-1].course))
                                  : knot->turning * duration;

  double keep = knot->after_gap ? 0 : exp (-duration / COMPASS_TIME - turn / COMPASS_TURN);
  model_add_compass (model, index, keep, markov_noise (COMPASS_SIGMA, keep));

  double place = exp (-duration / WANDER_TIME), crab = exp (-duration / CRAB_TIME - turn / CRAB_TURN);
  double place_sigma = markov_noise (WANDER_SIGMA, place), crab_sigma = markov_noise (CRAB_SIGMA, crab);
  wander_extend (&model->motion, model->graph, knot->time, TOW_SIZE, (double[]){ place, place, crab },
                 (double[]){ place_sigma, place_sigma, crab_sigma });
}

static double
steady_heading (const Trail *trail, const Knot *knot)
{
  return knot->plain.angle - trail_point (trail, knot->point)->flutter;
}

static void
add_knot (Model *model, guint index)
{
  const Knot *knot = trail_knot (model->trail, index);
  double duration = index > 0 ? utc_to_seconds (knot->time - knot[-1].time) : INFINITY;
  add_errors (model, index, duration);

  double heading = steady_heading (model->trail, knot);
  double scatter =
      sqrt (SHARED_KNOTS * (known_or (knot->roughness, square (UNKNOWN_SCATTER)) + square (LEAST_SCATTER)) +
            square (TURN_LAG * knot->turning));
  graph_add_factor (model->graph,
                    &(Factor){ &factor_towed_fix,
                               { model_knot (model, index), model->navigation, model->motion.variable },
                               &heading,
                               (double[]){ scatter, scatter } });
  if (knot->after_gap)
    return;

  TowedLeg leg = { vec2_sub (knot->plain.position, knot[-1].plain.position),
                   angle_lerp (steady_heading (model->trail, knot - 1), steady_heading (model->trail, knot), 0.5),
                   (knot[-1].speed + knot->speed) / 2 * duration };

  graph_add_factor (model->graph,
                    &(Factor){ &factor_towed_leg,
                               { model_knot (model, index - 1), model_knot (model, index), model->motion.variable },
                               &leg,
                               (double[]){ (SURGE + TURN_SURGE * knot->turning) * sqrt (duration),
                                           (SWAY + TURN_SWAY * knot->turning) * sqrt (duration) } });
}

/* The knot after the straight line that starts at @first. */
static guint
line_end (const Trail *trail, guint first)
{
  const Knot *start = trail_knot (trail, first);
  guint end = first + 1;

  for (; start->turning == 0 && end < trail->knots->len; end++) {
    const Knot *knot = trail_knot (trail, end);
    double bend = fabs (angle_wrap (knot->plain.angle - start->plain.angle));
    if (knot->after_gap || bend > LINE_BEND)
      break;
  }
  return end;
}

static void
report (Model *model, Notes *notes)
{
  const Trail *trail = model->trail;
  GVariantBuilder errors = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("ad"));
  GVariantBuilder courses = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("ad"));

  for (guint first = 0, end; first < trail->knots->len; first = end) {
    end = line_end (trail, first);
    const Knot *from = trail_knot (trail, first), *to = trail_knot (trail, end - 1);
    if (utc_to_seconds (to->time - from->time) < LEAST_LINE_DURATION)
      continue;

    double error = 0;
    for (guint i = first; i < end; i++)
      error -= graph_value (model->graph, model_knot (model, i))[2] / (end - first);
    g_variant_builder_add (&errors, "d", degrees (error));
    g_variant_builder_add (
        &courses, "d",
        degrees (angle_wrap_positive (vec2_angle (vec2_sub (to->plain.position, from->plain.position)))));
  }

  notes_figure (notes, "layback_m", g_variant_new_double (graph_value (model->graph, model->navigation)[LAYBACK]));
  notes_figure (notes, "line_courses_deg", g_variant_builder_end (&courses));
  notes_figure (notes, "line_heading_errors_deg", g_variant_builder_end (&errors));
}

const ModelClass towed_model = { "fixed", TRUE, begin, add_knot, report };
