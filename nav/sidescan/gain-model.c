/* Learns how bright ordinary seabed is: three piecewise-linear curves, by least squares with a prior for
 * smoothness. */
#include "gain-model.h"

#include "angle.h"
#include "cholesky.h"
#include "kernels.h"
#include "scalar.h"

#include <string.h>

/* These lie evenly in acosh (range / nadir), which is the angle near nadir and a logarithm far out. */
#define INCIDENCE_KNOTS 48
#define INCIDENCE_STEP 0.1
#define BEAM_KNOTS 23 /* from nadir to the horizontal, and the greatest roll beyond both ends */
#define BEAM_STEP (6 * DEGREE)
#define GREATEST_ROLL (21 * DEGREE)
#define RANGE_KNOTS 44 /* from 1/128 of the first ping's range to 13 times it */
#define RANGE_STEP (G_LN2 / 4)
#define NEAREST_KNOT (1 / 128.0)
#define UNKNOWNS (INCIDENCE_KNOTS + BEAM_KNOTS + RANGE_KNOTS)

#define SPANS 64          /* a ping is learnt from as about this many means */
#define OUTLIER 0.5       /* in the logarithm; beyond it a mean's pull stops growing, and then fades */
#define STIFFNESS 3.0     /* against bending, in pings' worth of evidence */
#define BEAM_SHYNESS 30.0 /* against a slope that roll does not show */
/* Against a slope that changes of altitude do not show. It is high because a change of seabed that happens to come
 * with a change of altitude lasts for hundreds of pings, and looks just the same. */
#define RANGE_SHYNESS 600.0
#define DARKEST 0.002 /* of the ping's mean echo */

#define BEAM_TABLE_STEPS 3 /* between two knots */
#define APPLY_STEPS 100    /* of the table by angle that each ping gets */

typedef struct {
  int index;
  double share; /* of the next knot */
} Knot;

struct _GainModel {
  double range_unit;                 /* 0 until the first ping */
  double normal[UNKNOWNS][UNKNOWNS]; /* the lower triangle */
  double right[UNKNOWNS];
  double curves[UNKNOWNS];
  gboolean is_solved;

  /* The curves as factors, for applying them quickly. */
  float step_incidence[APPLY_STEPS + 2], by_incidence[APPLY_STEPS + 2];
  float by_beam[BEAM_KNOTS * BEAM_TABLE_STEPS];

  /* The factor for each sample from the curve by range, for pings laid out like @layout. */
  Floats by_sample;
  Echoes layout;
};

GainModel *
gain_model_new (void)
{
  return g_new0 (GainModel, 1);
}

void
gain_model_free (GainModel *model)
{
  floats_clear (&model->by_sample);
  g_free (model);
}

static Knot
knot_at (double position, int first, int count)
{
  double held = CLAMP (position, 0, count - 1);
  int index = MIN ((int) held, count - 2);
  return (Knot){ first + index, held - index };
}

static Knot
incidence_knot (float range_in_nadirs)
{
  float ground = sqrtf (range_in_nadirs * range_in_nadirs - 1);
  return knot_at (logf (range_in_nadirs + ground) / INCIDENCE_STEP, 0, INCIDENCE_KNOTS);
}

/* A beam that is turned down meets the same place with a part of it that is further up. */
static Knot
beam_knot (double incidence, double roll)
{
  return knot_at ((incidence + roll + GREATEST_ROLL) / BEAM_STEP, INCIDENCE_KNOTS, BEAM_KNOTS);
}

static Knot
range_knot (const GainModel *model, double range)
{
  return knot_at (logf (range / model->range_unit) / RANGE_STEP, INCIDENCE_KNOTS + BEAM_KNOTS, RANGE_KNOTS);
}

static double
curve_at (const GainModel *model, Knot knot)
{
  return lerp (model->curves[knot.index], model->curves[knot.index + 1], knot.share);
}

static void
add_equation (GainModel *model, const Knot knots[3], double level, double weight)
{
  int index[6];
  double factor[6];
  for (int i = 0; i < 6; i++) {
    index[i] = knots[i / 2].index + i % 2;
    factor[i] = i % 2 ? knots[i / 2].share : 1 - knots[i / 2].share;
  }

  for (int row = 0; row < 6; row++) {
    model->right[index[row]] += weight * factor[row] * level;
    for (int column = 0; column <= row; column++)
      model->normal[index[row]][index[column]] += weight * factor[row] * factor[column];
  }
}

static void
learn_span (GainModel *model, const Echoes *echoes, double centre, double level, double weight)
{
  double range = echoes_slant_range (echoes, centre), incidence = acosf (echoes->nadir / range);
  Knot knots[3] = { incidence_knot (range / echoes->nadir), beam_knot (incidence, echoes->roll),
                    range_knot (model, range) };

  if (model->is_solved) {
    double error = level - curve_at (model, knots[0]) - curve_at (model, knots[1]) - curve_at (model, knots[2]);
    weight /= sqrt (1 + square (square (error / OUTLIER)));
  }
  add_equation (model, knots, level, weight);
}

void
gain_model_learn (GainModel *model, const Echoes *echoes, double weight)
{
  double mean = floats_mean (echoes->samples + echoes->first, echoes->count - echoes->first);
  if (!(mean > 0 && isfinite (mean)))
    return;
  if (model->range_unit == 0)
    model->range_unit = NEAREST_KNOT * echoes_slant_range (echoes, echoes->count);

  /* Near nadir the angle changes fast with range, so the spans start short and grow. */
  guint longest = MAX (echoes->count / SPANS, 1);
  for (guint from = echoes->first, length; from < echoes->count; from += length) {
    length = MIN (CLAMP ((from - echoes->first) / 3, 1, longest), echoes->count - from);
    double level = logf (floats_mean (echoes->samples + from, length) + DARKEST * mean);
    learn_span (model, echoes, from + (length - 1) / 2.0, level, weight * sqrt ((double) length / longest));
  }
}

/* Adds weight * (the stencil applied to each run of knots)^2 to the cost. */
static void
add_prior (double normal[][UNKNOWNS], int first, int count, const double *stencil, int size, double weight)
{
  for (int start = first; start + size <= first + count; start++)
    for (int row = 0; row < size; row++)
      for (int column = 0; column <= row; column++)
        normal[start + row][start + column] += weight * stencil[row] * stencil[column];
}

static void
tabulate (GainModel *model)
{
  for (int i = 0; i < APPLY_STEPS + 2; i++) {
    double range_in_nadirs = 1 / square (1 - square (MIN (i, APPLY_STEPS - 1) / (double) APPLY_STEPS));
    model->step_incidence[i] = acos (1 / range_in_nadirs);
    model->by_incidence[i] = exp (-curve_at (model, incidence_knot (range_in_nadirs)));
  }
  for (guint i = 0; i < G_N_ELEMENTS (model->by_beam); i++)
    model->by_beam[i] =
        exp (-curve_at (model, knot_at ((double) i / BEAM_TABLE_STEPS, INCIDENCE_KNOTS, BEAM_KNOTS)));

  model->layout.count = 0;
  model->is_solved = TRUE;
}

void
gain_model_solve (GainModel *model, double memory)
{
  static const double bend[] = { 1, -2, 1 }, slope[] = { 1, -1 }, value[] = { 1 };
  g_autofree double (*normal)[UNKNOWNS] = g_memdup2 (model->normal, sizeof model->normal);
  double curves[UNKNOWNS];
  memcpy (curves, model->right, sizeof curves);

  add_prior (normal, 0, INCIDENCE_KNOTS, bend, 3, STIFFNESS);
  add_prior (normal, 0, INCIDENCE_KNOTS, slope, 2, STIFFNESS / 100);
  add_prior (normal, INCIDENCE_KNOTS, BEAM_KNOTS, bend, 3, STIFFNESS);
  add_prior (normal, INCIDENCE_KNOTS, BEAM_KNOTS, slope, 2, BEAM_SHYNESS);
  add_prior (normal, INCIDENCE_KNOTS + BEAM_KNOTS, RANGE_KNOTS, bend, 3, STIFFNESS);
  add_prior (normal, INCIDENCE_KNOTS + BEAM_KNOTS, RANGE_KNOTS, slope, 2, RANGE_SHYNESS);
  add_prior (normal, INCIDENCE_KNOTS, BEAM_KNOTS + RANGE_KNOTS, value, 1, 1e-4);

  /* With nothing learnt, the level is free and this fails. */
  if (model->range_unit > 0 && cholesky_solve (&normal[0][0], curves, UNKNOWNS)) {
    memcpy (model->curves, curves, sizeof curves);
    tabulate (model);
  }

  for (int row = 0; row < UNKNOWNS; row++) {
    model->right[row] *= memory;
    for (int column = 0; column <= row; column++)
      model->normal[row][column] *= memory;
  }
}

gboolean
gain_model_is_solved (const GainModel *model)
{
  return model->is_solved;
}

static const float *
find_factors_by_sample (GainModel *model, const Echoes *echoes)
{
  if (echoes_are_laid_out_alike (echoes, &model->layout))
    return model->by_sample.values;

  float *factors = floats_reserve (&model->by_sample, echoes->count);
  for (guint i = 0; i < echoes->count; i++)
    factors[i] = expf (-curve_at (model, range_knot (model, echoes->start + (i + 0.5) * echoes->spacing)));
  model->layout = *echoes;
  return factors;
}

void
gain_model_apply (GainModel *model, const Echoes *echoes)
{
  if (!model->is_solved)
    return;

  if (echoes->is_ground_range) {
    for (guint i = echoes->first; i < echoes->count; i++) {
      double range = echoes_slant_range (echoes, i);
      double level = curve_at (model, incidence_knot (range / echoes->nadir)) +
                     curve_at (model, beam_knot (acosf (echoes->nadir / range), echoes->roll)) +
                     curve_at (model, range_knot (model, range));
      echoes->samples[i] *= expf (-level);
    }
    return;
  }

  float by_angle[APPLY_STEPS + 2], turn = CLAMP (echoes->roll, -GREATEST_ROLL, GREATEST_ROLL) + GREATEST_ROLL;
  for (int i = 0; i < APPLY_STEPS + 2; i++) {
    float position = (model->step_incidence[i] + turn) * (float) (BEAM_TABLE_STEPS / BEAM_STEP);
    const float *beam = model->by_beam + (int) position;
    by_angle[i] = model->by_incidence[i] * (beam[0] + (position - (int) position) * (beam[1] - beam[0]));
  }

  kernels ()->apply_gain (echoes->samples + echoes->first, find_factors_by_sample (model, echoes) + echoes->first,
                          echoes->count - echoes->first, echoes_slant_range (echoes, echoes->first) / echoes->nadir,
                          echoes->spacing / echoes->nadir, by_angle, APPLY_STEPS);
}
