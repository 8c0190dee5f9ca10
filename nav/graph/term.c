/* A factor inside the graph: its cost, its weight and its linear form. */
#include "graph-private.h"
#include "noise.h"
#include "scalar.h"

#include <string.h>

/* A kernel's weight may drift this far before covariances would show it. */
#define WEIGHT_TOLERANCE 0.05

static gboolean
find_root (const Factor *factor, double *root)
{
  guint size = factor->type->size;

  if (factor->sigmas)
    return noise_root_from_sigmas (factor->sigmas, size, root);
  if (factor->covariance)
    return noise_root_from_covariance (factor->covariance, size, root);
  if (factor->information)
    return noise_root_from_information (factor->information, size, root);

  for (guint i = 0; i < size; i++)
    root[i * size + i] = 1;
  return TRUE;
}

Term *
term_new (const Factor *factor, Variable *const *variables)
{
  const FactorType *type = factor->type;
  guint columns = 0;
  for (guint i = 0; i < type->variable_count; i++)
    columns += variables[i]->size;

  gsize root_length = type->size * type->size, rows_length = type->size * front_pad (columns + 1);
  Term *term = g_malloc0 (sizeof (Term) + (root_length + rows_length) * sizeof (double) + type->data_size);
  term->type = *type;
  term->kernel = factor->kernel;
  term->on = TRUE;
  term->columns = columns;
  term->root = term->storage;
  term->rows = term->root + root_length;
  term->data = term->rows + rows_length;
  memcpy (term->variables, variables, type->variable_count * sizeof (Variable *));
  if (type->data_size > 0)
    memcpy (term->data, factor->data, type->data_size);

  /* Noise often comes from data, so a bad one breaks the factor and not the program. */
  if (!find_root (factor, term->root))
    term->root[0] = NAN;
  return term;
}

double
term_log_density_at_zero (const Term *term)
{
  guint size = term->type.size;
  double sum = 0;

  for (guint i = 0; i < size; i++)
    if (term->root[i * size + i] > 0)
      sum += log (term->root[i * size + i] / sqrt (2 * G_PI));
  return sum;
}

static double
kernel_cost (Kernel kernel, double chi2)
{
  double limit = square (kernel.width);

  switch (kernel.kind) {
  case KERNEL_HUBER:
    return chi2 <= limit ? chi2 : 2 * kernel.width * sqrt (chi2) - limit;
  case KERNEL_CAUCHY:
    return limit * log1p (chi2 / limit);
  default:
    return chi2;
  }
}

/* The derivative of the cost by chi2. */
static double
kernel_weight (Kernel kernel, double chi2)
{
  double limit = square (kernel.width);

  switch (kernel.kind) {
  case KERNEL_HUBER:
    return chi2 <= limit ? 1 : kernel.width / sqrt (chi2);
  case KERNEL_CAUCHY:
    return limit / (limit + chi2);
  default:
    return 1;
  }
}

static double
weight_at (const Term *term, double chi2)
{
  gboolean acts = !term->mixture || term->mixture->chosen == term->component;
  return acts ? kernel_weight (term->kernel, chi2) : 0;
}

/* Gives the @residual in sigmas, and the @jacobians as the factor does. Returns chi2. */
static double
evaluate (Graph *graph, const Term *term, double *residual, double *const *jacobians)
{
  const double *values[FACTOR_MAX_VARIABLES];
  for (guint i = 0; i < term->type.variable_count; i++) {
    variable_settle (graph, term->variables[i]);
    values[i] = term->variables[i]->value;
  }
  term->type.evaluate (term->data, values, residual, jacobians);

  guint size = term->type.size;
  double chi2 = 0;
  for (guint i = 0; i < size; i++) {
    double sum = 0;
    for (guint k = i; k < size; k++)
      sum += term->root[i * size + k] * residual[k];
    residual[i] = sum;
    chi2 += square (sum);
  }
  return chi2;
}

double
term_chi2 (Graph *graph, const Term *term)
{
  double residual[FACTOR_MAX_SIZE];
  return evaluate (graph, term, residual, NULL);
}

double
term_cost (Graph *graph, const Term *term)
{
  return term->base_cost + kernel_cost (term->kernel, term_chi2 (graph, term));
}

/* One @row of A times the steps. */
static double
times_steps (const Term *term, const double *row)
{
  double sum = 0;

  for (guint i = 0; i < term->type.variable_count; i++) {
    const Variable *variable = term->variables[i];
    for (guint j = 0; j < variable->size; j++)
      sum += *row++ * variable->step[j];
  }
  return sum;
}

/* Adds row @index of the root times the @jacobians to @row. */
static void
whiten_row (const Term *term, guint index, double *const *jacobians, double *row)
{
  guint size = term->type.size;
  const double *root = term->root + index * size;

  for (guint i = 0; i < term->type.variable_count; i++) {
    guint width = term->variables[i]->size;
    for (guint k = index; k < size; k++)
      if (root[k] != 0)
        for (guint j = 0; j < width; j++)
          row[j] += root[k] * jacobians[i][k * width + j];
    variable_jacobian_to_origin (term->variables[i], row);
    row += width;
  }
}

double
term_fill_rows (Graph *graph, Term *term)
{
  guint size = term->type.size;
  double residual[FACTOR_MAX_SIZE], entries[FACTOR_MAX_SIZE * TERM_MAX_COLUMNS];
  double *jacobians[FACTOR_MAX_VARIABLES] = { entries };
  for (guint i = 1; i < term->type.variable_count; i++)
    jacobians[i] = jacobians[i - 1] + size * term->variables[i - 1]->size;
  memset (entries, 0, size * term->columns * sizeof (double));
  double chi2 = evaluate (graph, term, residual, jacobians);

  memset (term->rows, 0, size * front_pad (term->columns + 1) * sizeof (double));
  for (guint i = 0; i < size; i++) {
    double *row = term_row (term, i);
    whiten_row (term, i, jacobians, row);
    row[term->columns] = residual[i] - times_steps (term, row);
    if (!isfinite (row[term->columns]))
      chi2 = NAN;
  }
  return chi2;
}

void
term_linearize (Graph *graph, Term *term)
{
  double chi2 = term_fill_rows (graph, term);
  gboolean broken = !isfinite (chi2);

  graph->broken_factors += broken - term->broken;
  term->broken = broken;
  term->weight = broken ? 0 : weight_at (term, chi2);
}

double
term_linear_residual (const Term *term, guint index)
{
  const double *row = term_row (term, index);
  return times_steps (term, row) + row[term->columns];
}

gboolean
term_is_stale (Graph *graph, const Term *term)
{
  double residual[FACTOR_MAX_SIZE];
  double chi2 = evaluate (graph, term, residual, NULL);
  if (term->broken || !isfinite (chi2))
    return term->broken == (isfinite (chi2) != 0);

  /* Compares the pull of the factor with that of its linear form. */
  double weight = weight_at (term, chi2), error = 0;
  for (guint i = 0; i < term->type.size; i++)
    error += square (weight * residual[i] - term->weight * term_linear_residual (term, i));
  return error > square (graph->options.linear_tolerance) || fabs (weight - term->weight) > WEIGHT_TOLERANCE;
}

int
mixture_choose (Graph *graph, const Mixture *mixture, double *cost)
{
  int best = MIXTURE_NULL;
  *cost = mixture->held >= 0 ? INFINITY : mixture->null_cost;

  for (const Term *term = mixture->first; term; term = term->next_component) {
    if (mixture->held != MIXTURE_BEST && mixture->held != term->component)
      continue;

    double own_cost = term_cost (graph, term);
    if (own_cost < *cost) {
      best = term->component;
      *cost = own_cost;
    }
  }
  return best;
}
