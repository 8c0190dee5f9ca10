/* Covariances from the Cholesky factor L that the cliques hold. */
#include "graph-private.h"

#include "order.h"

#include <string.h>

/* Numbers the clique's variables by their rows, without padding. */
static void
number_rows (const Clique *clique)
{
  int row = 0;

  for (guint i = 0; i < clique->count; i++) {
    clique->variables[i]->slot = row;
    row += clique->variables[i]->size;
  }
}

/* Column @j of the panel, from the diagonal down, with the rows numbered without padding. */
static void
read_column (const Clique *clique, gsize j, double *column)
{
  const double *padded = clique->panel + j * clique_panel_stride (clique);

  memcpy (column + j, padded + j, (clique->frontal_size - j) * sizeof (double));
  memcpy (column + clique->frontal_size, padded + front_pad (clique->frontal_size),
          clique->separator_size * sizeof (double));
}

/* The slot of each row of the variables from @first on. */
static void
list_rows (const Clique *clique, guint first, gsize *rows)
{
  for (guint i = first; i < clique->count; i++)
    for (guint j = 0; j < clique->variables[i]->size; j++)
      *rows++ = clique->variables[i]->slot + j;
}

static void
copy_separator_covariance (Clique *clique)
{
  const Clique *parent = clique->parent;
  gsize size = clique->frontal_size + clique->separator_size;
  gsize parent_size = parent->frontal_size + parent->separator_size;
  g_autofree gsize *rows = g_new0 (gsize, clique->separator_size);
  number_rows (parent);
  list_rows (clique, clique->frontal_count, rows);

  double *corner = clique->covariance + clique->frontal_size * (size + 1);
  for (gsize i = 0; i < clique->separator_size; i++)
    for (gsize j = 0; j < clique->separator_size; j++)
      corner[i * size + j] = parent->covariance[rows[i] * parent_size + rows[j]];
}

/* Takahashi's recursion: each row of the covariance follows from those after it. */
static void
find_clique_covariance (Clique *clique)
{
  gsize size = clique->frontal_size + clique->separator_size;
  g_autofree double *column = g_new (double, size);

  g_free (clique->covariance);
  clique->covariance = g_new0 (double, size *size);
  if (clique->parent)
    copy_separator_covariance (clique);

  for (gsize j = clique->frontal_size; j-- > 0;) {
    double *restrict row = clique->covariance + j * size;
    read_column (clique, j, column);

    for (gsize k = j + 1; k < size; k++) {
      const double *later = clique->covariance + k * size;
      double gain = column[k] / column[j];
      for (gsize i = j + 1; i < size; i++)
        row[i] -= gain * later[i];
    }

    row[j] = 1 / (column[j] * column[j]);
    for (gsize i = j + 1; i < size; i++) {
      row[j] -= column[i] / column[j] * row[i];
      clique->covariance[i * size + j] = row[i];
    }
  }
}

static void
update_clique_covariance (Graph *graph, Clique *clique)
{
  GPtrArray *path = graph->path;

  for (; clique && clique->covariance_revision != graph->revision; clique = clique->parent)
    g_ptr_array_add (path, clique);

  while (path->len > 0) {
    clique = g_ptr_array_steal_index_fast (path, path->len - 1);
    find_clique_covariance (clique);
    clique->covariance_revision = graph->revision;
  }
}

/* The clique whose variables include all of @chosen that are in the tree, or NULL if there is none. */
static Clique *
common_clique (Variable *const *chosen, guint count)
{
  Clique *lowest = NULL;
  for (guint i = 0; i < count; i++)
    if (chosen[i]->clique && (!lowest || chosen[i]->clique->serial < lowest->serial))
      lowest = chosen[i]->clique;
  if (!lowest)
    return NULL;

  for (guint i = 0; i < count; i++)
    chosen[i]->slot = -1;
  number_rows (lowest);
  for (guint i = 0; i < count; i++)
    if (chosen[i]->clique && chosen[i]->slot < 0)
      return NULL;
  return lowest;
}

static void
copy_from_clique (Graph *graph, Clique *clique, Variable *const *chosen, guint count, double *covariance)
{
  gsize size = clique->frontal_size + clique->separator_size;
  update_clique_covariance (graph, clique);
  number_rows (clique);

  for (guint a = 0; a < count; a++)
    for (guint i = 0; i < chosen[a]->size; i++)
      for (guint b = 0; b < count; b++)
        for (guint j = 0; j < chosen[b]->size; j++, covariance++)
          if (chosen[a]->clique && chosen[b]->clique)
            *covariance = clique->covariance[(chosen[a]->slot + i) * size + chosen[b]->slot + j];
}

static int
compare_serials (gconstpointer a, gconstpointer b)
{
  guint64 first = (*(Clique *const *) a)->serial, second = (*(Clique *const *) b)->serial;
  return COMPARE (first, second);
}

/* The cliques from those of @chosen up to the roots, children first. Numbers their frontal variables' rows. */
static GPtrArray *
find_paths (Variable *const *chosen, guint count, gsize *row_count)
{
  GPtrArray *cliques = g_ptr_array_new ();
  for (guint i = 0; i < count; i++)
    for (Clique *clique = chosen[i]->clique; clique && !clique->marked; clique = clique->parent) {
      clique->marked = TRUE;
      g_ptr_array_add (cliques, clique);
    }
  g_ptr_array_sort (cliques, compare_serials);

  *row_count = 0;
  for (guint i = 0; i < cliques->len; i++) {
    Clique *clique = cliques->pdata[i];
    clique->marked = FALSE;
    for (guint j = 0; j < clique->frontal_count; j++) {
      clique->variables[j]->slot = *row_count;
      *row_count += clique->variables[j]->size;
    }
  }
  return cliques;
}

/* One clique's part in solving L Y = E, where @solution starts as E and has rows of @width numbers. */
static void
forward_substitute (const Clique *clique, double *solution, gsize width)
{
  gsize size = clique->frontal_size + clique->separator_size;
  g_autofree gsize *rows = g_new0 (gsize, size);
  g_autofree double *column = g_new (double, size);
  list_rows (clique, 0, rows);

  for (gsize j = 0; j < clique->frontal_size; j++) {
    double *solved = solution + rows[j] * width;
    read_column (clique, j, column);

    /* Only the variables below this clique have reached it. */
    gsize start = 0, end = width;
    while (start < end && solved[start] == 0)
      start++;
    while (start < end && solved[end - 1] == 0)
      end--;

    for (gsize k = start; k < end; k++)
      solved[k] /= column[j];
    for (gsize i = j + 1; i < size; i++) {
      double *restrict later = solution + rows[i] * width;
      for (gsize k = start; k < end; k++)
        later[k] -= column[i] * solved[k];
    }
  }
}

/* With E the columns of the identity that belong to @chosen, their covariance is Y' Y. Only the cliques on the
 * paths to the root have rows of Y that are not zero. */
static void
solve_along_paths (Variable *const *chosen, guint count, gsize size, double *covariance)
{
  gsize row_count, width = front_pad (size);
  g_autoptr (GPtrArray) cliques = find_paths (chosen, count, &row_count);
  if (row_count == 0)
    return;

  g_autofree double *solution = g_new0 (double, row_count *width);
  for (gsize i = 0, column = 0; i < count; column += chosen[i++]->size)
    for (guint j = 0; chosen[i]->clique && j < chosen[i]->size; j++)
      solution[(chosen[i]->slot + j) * width + column + j] = 1;

  g_autofree double *lower = g_new0 (double, width *width);
  for (guint i = 0; i < cliques->len; i++) {
    const Clique *clique = cliques->pdata[i];
    forward_substitute (clique, solution, width);
    front_kernels ()->add_square (lower, width, 1, solution + clique->variables[0]->slot * width, width,
                                  clique->frontal_size);
  }

  for (gsize i = 0; i < size; i++)
    for (gsize j = 0; j < size; j++)
      covariance[i * size + j] = lower[MIN (i, j) * width + MAX (i, j)];
}

void
graph_step_covariance (Graph *graph, Variable *const *chosen, guint count, gsize size, double *covariance)
{
  if (graph->changed)
    graph_update (graph);
  memset (covariance, 0, size * size * sizeof (double));

  Clique *clique = common_clique (chosen, count);
  if (clique)
    copy_from_clique (graph, clique, chosen, count, covariance);
  else
    solve_along_paths (chosen, count, size, covariance);

  /* A variable that no factor uses is in no clique. */
  for (gsize i = 0, first = 0; i < count; first += chosen[i++]->size)
    for (gsize j = first; !chosen[i]->clique && !chosen[i]->fixed && j < first + chosen[i]->size; j++)
      covariance[j * size + j] = GRAPH_FREE_VARIANCE;
}

void
graph_joint_covariance (Graph *graph, const guint *variables, guint count, double *covariance)
{
  if (count == 0)
    return;

  g_autofree Variable **chosen = g_new (Variable *, count);
  gsize size = 0;
  for (guint i = 0; i < count; i++) {
    size += graph_variable_size (graph, variables[i]);
    chosen[i] = graph->variables->pdata[variables[i]];
  }
  graph_step_covariance (graph, chosen, count, size, covariance);

  for (gsize i = 0, first = 0; i < count; first += chosen[i++]->size) {
    if (chosen[i]->kind != VARIABLE_POSE3)
      continue;

    variable_settle (graph, chosen[i]);
    for (gsize j = 0; j < size; j++)
      variable_covariance_to_value (chosen[i], covariance + j * size + first, 1);
    for (gsize j = 0; j < size; j++)
      variable_covariance_to_value (chosen[i], covariance + first * size + j, size);
  }
}

void
graph_covariance (Graph *graph, guint variable, double *covariance)
{
  graph_joint_covariance (graph, &variable, 1, covariance);
}
