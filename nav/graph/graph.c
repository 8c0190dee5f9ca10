/* The graph's variables and factors, and the record of what has changed. */
#include "graph-private.h"

#include <math.h>

const GraphOptions graph_defaults = {
  /* A good start needs under ten; a tangled one may creep for hundreds. */
  .max_iterations = 500,
  /* Steps that save less move the estimate by a small share of its own uncertainty. */
  .cost_tolerance = 1e-6,
  /* Some seconds and some hundred megabytes. A track of 10,000 poses needs under a hundredth of it. */
  .max_work = 3e10,
  /* A loop closure settles in two or three, and each may cost a whole factorisation. */
  .max_passes = 3,
  /* Small, because along a track these errors have one sign and add up. */
  .linear_tolerance = 0.01,
  /* The error of a linear form goes with the square of the move, so a milliradian is far inside the tolerance. */
  .review_distance = 1e-3,
  /* Some minutes of track: a correction that bends none of that is unlikely to bend what lies behind. */
  .review_patience = 100,
};

static void
factor_free (gpointer data)
{
  Term *term = data;

  if (term)
    g_free (term->mixture);
  while (term) {
    Term *next = term->next_component;
    g_free (term);
    term = next;
  }
}

Graph *
graph_new (const GraphOptions *options)
{
  Graph *graph = g_new0 (Graph, 1);
  graph->options = options ? *options : graph_defaults;
  graph->variables = g_ptr_array_new_with_free_func (g_free);
  graph->factors = g_ptr_array_new_with_free_func (factor_free);
  graph->removed = g_ptr_array_new_with_free_func (factor_free);
  graph->queue = g_ptr_array_new ();
  graph->path = g_ptr_array_new ();
  return graph;
}

static void
free_cliques (Graph *graph)
{
  for (guint i = 0; i < graph->variables->len; i++) {
    Variable *variable = graph->variables->pdata[i];
    if (variable->clique)
      clique_free (graph, variable->clique);
  }
}

void
graph_free (Graph *graph)
{
  free_cliques (graph);
  g_ptr_array_unref (graph->variables);
  g_ptr_array_unref (graph->factors);
  g_ptr_array_unref (graph->removed);
  g_ptr_array_unref (graph->queue);
  g_ptr_array_unref (graph->path);
  g_free (graph);
}

GraphOptions *
graph_options (Graph *graph)
{
  return &graph->options;
}

void
graph_queue (Graph *graph, Term *term)
{
  if (!term->queued)
    g_ptr_array_add (graph->queue, term);
  term->queued = TRUE;
}

void
graph_start_over (Graph *graph)
{
  for (guint i = 0; i < graph->variables->len; i++) {
    Variable *variable = graph->variables->pdata[i];
    variable_settle (graph, variable);
  }
  for (guint i = 0; i < graph->variables->len; i++) {
    Variable *variable = graph->variables->pdata[i];
    variable_set_origin (variable, variable->value);
  }
  free_cliques (graph);

  g_ptr_array_set_size (graph->queue, 0);
  g_ptr_array_set_size (graph->removed, 0);
  for (guint i = 0; i < graph->factors->len; i++)
    for (Term *term = graph->factors->pdata[i]; term; term = term->next_component) {
      term->queued = FALSE;
      if (term->on)
        graph_queue (graph, term);
    }
  graph->needs_rebuild = graph->owes_review = FALSE;
}

static Variable *
find_variable (const Graph *graph, guint variable)
{
  g_assert (variable < graph->variables->len);
  return graph->variables->pdata[variable];
}

static guint
add_variable (Graph *graph, VariableKind kind, guint size, const double *start)
{
  g_ptr_array_add (graph->variables, variable_new (kind, size, start));
  return graph->variables->len - 1;
}

guint
graph_add_vector (Graph *graph, guint size, const double *start)
{
  return add_variable (graph, VARIABLE_VECTOR, size, start);
}

guint
graph_add_pose2 (Graph *graph, const double start[3])
{
  return add_variable (graph, VARIABLE_POSE2, 3, start);
}

guint
graph_add_pose3 (Graph *graph, const double start[7])
{
  return add_variable (graph, VARIABLE_POSE3, 6, start);
}

const double *
graph_value (Graph *graph, guint variable)
{
  const Variable *found = find_variable (graph, variable);
  variable_settle (graph, found);
  return found->value;
}

guint
graph_variable_size (const Graph *graph, guint variable)
{
  return find_variable (graph, variable)->size;
}

/* The tree cannot follow a change to a variable that it has used, so it goes. */
static void
prepare_to_change (Graph *graph, const Variable *variable)
{
  if (variable->clique)
    graph_start_over (graph);
  graph->needs_rebuild |= variable->fixed && graph->revision > 0;
  graph->changed = TRUE;
}

void
graph_set_value (Graph *graph, guint variable, const double *value)
{
  Variable *found = find_variable (graph, variable);
  prepare_to_change (graph, found);
  variable_set_origin (found, value);
}

void
graph_set_fixed (Graph *graph, guint variable, gboolean fixed)
{
  Variable *found = find_variable (graph, variable);
  if (found->fixed == !!fixed)
    return;

  prepare_to_change (graph, found);
  variable_set_origin (found, found->value);
  found->fixed = !!fixed;
}

Term *
graph_find_factor (const Graph *graph, guint factor)
{
  g_assert (factor < graph->factors->len && graph->factors->pdata[factor]);
  return graph->factors->pdata[factor];
}

static void
note_change (Graph *graph, Term *first)
{
  for (Term *term = first; term; term = term->next_component)
    graph_queue (graph, term);
  graph->changed = TRUE;
}

static Term *
make_term (Graph *graph, const Factor *factor)
{
  const FactorType *type = factor->type;
  g_assert (type->size > 0 && type->size <= FACTOR_MAX_SIZE);
  g_assert (type->variable_count > 0 && type->variable_count <= FACTOR_MAX_VARIABLES);

  Variable *variables[FACTOR_MAX_VARIABLES];
  for (guint i = 0; i < type->variable_count; i++) {
    variables[i] = find_variable (graph, factor->variables[i]);
    variables[i]->last_factor = graph->factors->len;
    for (guint j = 0; j < i; j++)
      g_assert (variables[j] != variables[i]);
  }
  return term_new (factor, variables);
}

static guint
add_terms (Graph *graph, Term *first)
{
  note_change (graph, first);
  g_ptr_array_add (graph->factors, first);
  return graph->factors->len - 1;
}

guint
graph_add_factor (Graph *graph, const Factor *factor)
{
  return add_terms (graph, make_term (graph, factor));
}

guint
graph_count_factors (const Graph *graph)
{
  return graph->factors->len;
}

guint
graph_add_mixture (Graph *graph, const Factor *components, const double *weights, guint count, double null_density)
{
  g_assert (count > 0);

  Mixture *mixture = g_new (Mixture, 1);
  *mixture = (Mixture){ .null_cost = -2 * log (null_density), .held = MIXTURE_BEST, .chosen = MIXTURE_NULL };

  double lowest = mixture->null_cost;
  for (guint i = count; i-- > 0;) {
    Term *term = make_term (graph, &components[i]);
    term->mixture = mixture;
    term->component = i;
    term->base_cost = -2 * (log (weights[i]) + term_log_density_at_zero (term));
    term->next_component = mixture->first;
    mixture->first = term;
    lowest = fmin (lowest, term->base_cost);
  }

  /* Costs count from the best that could happen, as a plain factor's do. */
  mixture->null_cost -= lowest;
  for (Term *term = mixture->first; term; term = term->next_component)
    term->base_cost -= lowest;
  return add_terms (graph, mixture->first);
}

void
graph_hold_component (Graph *graph, guint mixture, int component)
{
  Term *first = graph_find_factor (graph, mixture);
  g_assert (first->mixture);

  first->mixture->held = component;
  note_change (graph, first);
}

int
graph_chosen_component (const Graph *graph, guint mixture)
{
  const Term *first = graph_find_factor (graph, mixture);
  g_assert (first->mixture);
  return first->on ? first->mixture->chosen : MIXTURE_NULL;
}

void
graph_switch_factor (Graph *graph, guint factor, gboolean on)
{
  Term *first = graph_find_factor (graph, factor);
  if (first->on == !!on)
    return;

  for (Term *term = first; term; term = term->next_component) {
    term->on = !!on;
    graph->broken_factors -= term->broken;
    term->broken = FALSE;
  }
  note_change (graph, first);
}

void
graph_remove_factor (Graph *graph, guint factor)
{
  graph_switch_factor (graph, factor, FALSE);
  g_ptr_array_add (graph->removed, g_steal_pointer (&graph->factors->pdata[factor]));
}

void
graph_set_kernel (Graph *graph, guint factor, Kernel kernel)
{
  Term *first = graph_find_factor (graph, factor);

  for (Term *term = first; term; term = term->next_component)
    term->kernel = kernel;
  note_change (graph, first);
}

double
graph_factor_chi2 (Graph *graph, guint factor)
{
  const Term *best = graph_find_factor (graph, factor);

  for (const Term *term = best->next_component; term; term = term->next_component)
    if (term_cost (graph, term) < term_cost (graph, best))
      best = term;
  return term_chi2 (graph, best);
}
