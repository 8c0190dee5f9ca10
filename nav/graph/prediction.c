/* Stacks the factors' Jacobians, and carries the joint covariance of their variables through them. */
#include "prediction.h"

#include <string.h>

/* Several factors as one linear system over all their variables. */
typedef struct {
  guint variables[PREDICTION_MOST_COLUMNS], starts[PREDICTION_MOST_COLUMNS];
  guint variable_count, rows, columns;
  double jacobian[PREDICTION_MOST_ROWS][PREDICTION_MOST_COLUMNS];
} System;

static guint
find_columns (System *system, const Graph *graph, guint variable)
{
  for (guint i = 0; i < system->variable_count; i++)
    if (system->variables[i] == variable)
      return system->starts[i];

  g_assert (system->columns + graph_variable_size (graph, variable) <= PREDICTION_MOST_COLUMNS);
  system->variables[system->variable_count] = variable;
  system->starts[system->variable_count] = system->columns;
  system->columns += graph_variable_size (graph, variable);
  return system->starts[system->variable_count++];
}

static void
add_rows (System *system, Graph *graph, const Factor *factor, double *residuals)
{
  const FactorType *type = factor->type;
  const double *values[FACTOR_MAX_VARIABLES];
  double entries[FACTOR_MAX_VARIABLES][PREDICTION_MOST_ROWS * VARIABLE_MAX_SIZE], *slopes[FACTOR_MAX_VARIABLES];

  g_assert (system->rows + type->size <= PREDICTION_MOST_ROWS);
  for (guint i = 0; i < type->variable_count; i++) {
    gsize size = graph_variable_size (graph, factor->variables[i]);
    values[i] = graph_value (graph, factor->variables[i]);
    slopes[i] = memset (entries[i], 0, type->size * size * sizeof (double));
  }
  type->evaluate (factor->data, values, residuals + system->rows, slopes);

  for (guint i = 0; i < type->variable_count; i++) {
    gsize size = graph_variable_size (graph, factor->variables[i]);
    guint column = find_columns (system, graph, factor->variables[i]);
    for (guint row = 0; row < type->size; row++)
      memcpy (&system->jacobian[system->rows + row][column], slopes[i] + row * size, size * sizeof (double));
  }
  system->rows += type->size;
}

guint
graph_predict (Graph *graph, const Factor *factors, guint count, double *residuals, double *covariance)
{
  System system = { .rows = 0 };
  for (guint i = 0; i < count; i++)
    add_rows (&system, graph, &factors[i], residuals);

  gsize rows = system.rows, columns = system.columns;
  double joint[PREDICTION_MOST_COLUMNS * PREDICTION_MOST_COLUMNS];
  graph_joint_covariance (graph, system.variables, system.variable_count, joint);

  memset (covariance, 0, rows * rows * sizeof (double));
  for (gsize row = 0; row < rows; row++)
    for (gsize column = 0; column < columns; column++) {
      double spread = 0;
      for (gsize i = 0; i < columns; i++)
        spread += system.jacobian[row][i] * joint[column * columns + i];
      for (gsize other = 0; other < rows; other++)
        covariance[row * rows + other] += spread * system.jacobian[other][column];
    }
  return system.rows;
}
