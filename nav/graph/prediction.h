/* What a graph expects of measurements that it does not hold. */
#pragma once

#include "graph.h"

#define PREDICTION_MOST_ROWS 8     /* in the residuals of all the factors together */
#define PREDICTION_MOST_COLUMNS 48 /* in the steps of all their variables, each counted once */

/* Gives the @residuals of @factors at the estimate, end to end, and returns their number. @covariance is what the
 * uncertainty of the variables gives to them, row by row. The factors' own noise is not used. */
guint graph_predict (Graph *graph, const Factor *factors, guint count, double *residuals, double *covariance);
