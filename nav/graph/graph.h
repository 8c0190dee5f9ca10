/* A sparse factor graph and its solver, which knows nothing of sensors. docs/graph.md gives the method.
 *
 * Variables and factors are each numbered from 0, in the order in which they are added.
 */
#pragma once

#include "factor.h"

#include <gio/gio.h>

typedef struct {
  guint max_iterations;      /* of graph_solve */
  double cost_tolerance;     /* graph_solve ends when a step saves less than this share of the cost */
  double max_work;           /* multiplications in one iteration, beyond which graph_solve does not start */
  GCancellable *cancellable; /* ends graph_solve after the present iteration; may be NULL */
  guint max_passes;          /* of graph_update; what is left to do waits for the next update */
  double linear_tolerance;   /* sigmas by which a factor may differ from its linear form before that is renewed */
  double review_distance; /* metres, radians or ratios by which variables move before their factors are checked */
  guint review_patience;  /* cliques in a row that pass that check before the rest are left for later */
} GraphOptions;

extern const GraphOptions graph_defaults;

typedef struct {
  guint iterations;
  gboolean converged;
  gboolean too_dense;    /* for max_work, so nothing has moved */
  guint eliminated;      /* variables that were factorised, over all iterations: a measure of the work */
  guint free_directions; /* that no factor fixes, as far as rounding shows; the solver leaves them alone */
  guint broken_factors;  /* left out because their noise, residual or Jacobian is not a finite number */
} GraphReport;

typedef struct _Graph Graph;

/* @options may be NULL. */
Graph *graph_new (const GraphOptions *options);
void graph_free (Graph *graph);

/* They may be changed between calls. */
GraphOptions *graph_options (Graph *graph);

/* Variables */

guint graph_add_vector (Graph *graph, guint size, const double *start);
guint graph_add_pose2 (Graph *graph, const double start[3]);
guint graph_add_pose3 (Graph *graph, const double start[7]);

/* The estimate as of the last update or solve, good until the next. It is worked out when asked for, so the first
 * look at an old variable after an update costs a pass over the variables since. */
const double *graph_value (Graph *graph, guint variable);

/* The number of its degrees of freedom. */
guint graph_variable_size (const Graph *graph, guint variable);

/* Once a variable has been solved for, either of these makes the next update factorise the whole graph. */
void graph_set_value (Graph *graph, guint variable, const double *value);
void graph_set_fixed (Graph *graph, guint variable, gboolean fixed);

/* Factors */

guint graph_add_factor (Graph *graph, const Factor *factor);

/* How many have been added, removed ones too. */
guint graph_count_factors (const Graph *graph);

/* A factor that is switched off has no effect, and can be switched on again. A removed one is gone. */
void graph_switch_factor (Graph *graph, guint factor, gboolean on);
void graph_remove_factor (Graph *graph, guint factor);

void graph_set_kernel (Graph *graph, guint factor, Kernel kernel);

/* The squared residual in sigmas, before any kernel, also of a factor that is off. Of a mixture, that of its most
 * likely component. */
double graph_factor_chi2 (Graph *graph, guint factor);

/* Max-mixtures */

enum {
  MIXTURE_NULL = -1, /* none of the components: the measurement is clutter */
  MIXTURE_BEST = -2, /* whichever is most likely at the estimate */
};

/* One factor of which only the most likely component acts. The components may be on different variables. The
 * likelihood of each is its entry in @weights times the Gaussian density of its residual; that of the null
 * hypothesis is @null_density, in the same units, or 0 if there is none. */
guint graph_add_mixture (Graph *graph, const Factor *components, const double *weights, guint count,
                         double null_density);

/* Makes a mixture use one component, or MIXTURE_NULL, until it is given MIXTURE_BEST. After a long drift a true
 * match looks like clutter, so hold it for one update. */
void graph_hold_component (Graph *graph, guint mixture, int component);

/* The component that acted in the last update or solve, or MIXTURE_NULL. */
int graph_chosen_component (const Graph *graph, guint mixture);

/* Solving. The two ways can be mixed freely. */

/* Takes in the changes since the last call, and factorises only the part of the graph that they reach. If it has
 * not converged, the next call goes on, with or without new changes. */
GraphReport graph_update (Graph *graph);

/* Iterates over the whole graph until the cost stops falling. The cost never rises. */
GraphReport graph_solve (Graph *graph);

/* The sum over the factors that are on of their chi2, after kernels and mixtures. */
double graph_cost (Graph *graph);

/* Covariances, row by row. These update the graph first if it has changed. A fixed variable has a variance of 0,
 * and a direction that nothing fixes has GRAPH_FREE_VARIANCE or more. */

#define GRAPH_FREE_VARIANCE 1e12

/* Asking for every variable in turn costs about as much as two factorisations. */
void graph_covariance (Graph *graph, guint variable, double *covariance);

/* Of @count variables together, in their order. */
void graph_joint_covariance (Graph *graph, const guint *variables, guint count, double *covariance);

/* How a factor fits the graph of all the others. The sum of the two is -2 log of the density of its residual. */
typedef struct {
  double chi2;      /* what switching it on would add to the cost, or switching it off would save */
  double vagueness; /* log det (2 pi S), where S is the covariance that its residual has in that graph */
} Surprise;

/* For a factor that is on or off, and is no mixture. One that nothing else checks has a chi2 of about 0. */
Surprise graph_factor_surprise (Graph *graph, guint factor);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Graph, graph_free)
