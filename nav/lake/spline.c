/* The surface is a sum of quadratic B-splines on a square lattice. Their heights minimise
 *
 *   sum (surface - depth)^2 + STIFFNESS * sum (z_xx^2 + 2 z_xy^2 + z_yy^2 + (z_x^2 + z_y^2) / slack^2)
 *
 * and are found by conjugate gradients. The same problem on ever coarser lattices (multigrid) preconditions them,
 * so the count of iterations hardly grows with the lattice. */
#include "spline.h"

#include "scalar.h"

#define STIFFNESS 0.1 /* evens out what is shorter than about three steps */
#define BORDER 3      /* nodes around the lattice, so that no stencil needs a check */
#define SIDE 5        /* of a stencil */
#define MIDDLE (SIDE * SIDE / 2)
#define RIDGE 1e-9     /* holds a node that nothing else does */
#define TOLERANCE 2e-4 /* m: the largest change in an iteration, at which they end */
#define MOST_ITERATIONS 200

typedef double Stencil[SIDE * SIDE];

/* Its arrays have a value for every node, but the pages of those that are not in use are never touched. */
typedef struct _Level Level;
struct _Level {
  int width, height; /* with the border */
  double scale;      /* its steps in one of the finest level's */
  guint *numbers;    /* from 1 for the nodes in use, and 0 for the others */
  GArray *nodes;     /* of int: those in use */
  Stencil *stencils; /* their rows of the normal equations */
  double *load, *answer;
  Level *coarser;
};

struct _Spline {
  Level *finest;
  double slack;
  double *heights;
};

#define FOR_EACH_NODE(level, i, node)                                                                              \
  for (int i = 0, node; i < (int) (level)->nodes->len && (node = g_array_index ((level)->nodes, int, i), TRUE); i++)

/* A weighted sum of a few nodes. */
typedef struct {
  int count;
  int columns[9], rows[9]; /* from the node at which it is applied */
  double weights[9];
} Term;

static double *
values_new (const Level *level)
{
  return g_new0 (double, (gsize) level->width * level->height);
}

static Level *
level_new (int width, int height, double scale)
{
  Level *level = g_new (Level, 1);

  *level = (Level){ width + 2 * BORDER + 1, height + 2 * BORDER + 1, scale };
  level->numbers = g_new0 (guint, (gsize) level->width * level->height);
  level->nodes = g_array_new (FALSE, FALSE, sizeof (int));
  level->load = values_new (level);
  level->answer = values_new (level);
  level->coarser = MAX (width, height) > 1 ? level_new ((width + 1) / 2, (height + 1) / 2, scale / 2) : NULL;
  return level;
}

/* The nine B-splines that reach @place, around the node that it returns. */
static int
find_basis (const Level *level, Vec2 place, Term *term)
{
  Vec2 at = vec2_scale (place, level->scale);
  double x = at.x - floor (at.x), y = at.y - floor (at.y);
  double across[] = { square (1 - x) / 2, 0.5 + x * (1 - x), x * x / 2 };
  double down[] = { square (1 - y) / 2, 0.5 + y * (1 - y), y * y / 2 };

  term->count = 9;
  for (int i = 0; i < 9; i++) {
    term->columns[i] = i % 3 - 1;
    term->rows[i] = i / 3 - 1;
    term->weights[i] = across[i % 3] * down[i / 3];
  }
  return ((int) floor (at.y) + BORDER) * level->width + (int) floor (at.x) + BORDER;
}

static inline int
term_node (const Level *level, const Term *term, int node, int index)
{
  return node + term->rows[index] * level->width + term->columns[index];
}

static gboolean
term_is_covered (const Level *level, const Term *term, int node)
{
  for (int i = 0; i < term->count; i++)
    if (!level->numbers[term_node (level, term, node, i)])
      return FALSE;
  return TRUE;
}

/* The four coarser B-splines of which @node is a part, from the node that it returns. */
static inline int
find_parents (const Level *level, int node, Term *term)
{
  int column = node % level->width - BORDER + 1, row = node / level->width - BORDER + 1;
  double x = column % 2 ? 0.75 : 0.25, y = row % 2 ? 0.75 : 0.25;

  *term = (Term){ 4, { 0, 1, 0, 1 }, { 0, 0, 1, 1 }, { (1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y } };
  return (row / 2 + BORDER - 1) * level->coarser->width + column / 2 + BORDER - 1;
}

static void
use_nodes (Level *level, const Term *term, int origin)
{
  for (int i = 0; i < term->count; i++) {
    int node = term_node (level, term, origin, i);
    if (level->numbers[node])
      continue;

    Term parents;
    level->numbers[node] = g_array_append_val (level->nodes, node)->len;
    if (level->coarser)
      use_nodes (level->coarser, &parents, find_parents (level, node, &parents));
  }
}

/* Adds @weight times the term's square to what is minimised. */
static void
add_square (Level *level, const Term *term, int node, double weight)
{
  if (!term_is_covered (level, term, node))
    return;

  for (int i = 0; i < term->count; i++) {
    double *stencil = level->stencils[level->numbers[term_node (level, term, node, i)] - 1];
    for (int k = 0; k < term->count; k++)
      stencil[MIDDLE + (term->rows[k] - term->rows[i]) * SIDE + term->columns[k] - term->columns[i]] +=
          weight * term->weights[i] * term->weights[k];
  }
}

static void
assemble (Level *level, const GArray *stations, double slack)
{
  static const Term bends[] = {
    { 3, { -1, 0, 1 }, { 0 }, { 1, -2, 1 } },
    { 3, { 0 }, { -1, 0, 1 }, { 1, -2, 1 } },
    { 4, { 0, 1, 0, 1 }, { 0, 0, 1, 1 }, { G_SQRT2, -G_SQRT2, -G_SQRT2, G_SQRT2 } },
  };
  static const Term slopes[] = { { 2, { 0, 1 }, { 0 }, { -1, 1 } }, { 2, { 0 }, { 0, 1 }, { -1, 1 } } };

  g_free (level->stencils);
  level->stencils = g_new0 (Stencil, level->nodes->len);
  FOR_EACH_NODE (level, i, node) {
    level->stencils[i][MIDDLE] += RIDGE;
    for (guint k = 0; k < G_N_ELEMENTS (bends); k++)
      add_square (level, &bends[k], node, STIFFNESS * square (level->scale));
    for (guint k = 0; k < G_N_ELEMENTS (slopes); k++)
      add_square (level, &slopes[k], node, STIFFNESS / square (slack));
  }

  for (guint i = 0; i < stations->len; i++) {
    Term basis;
    add_square (level, &basis, find_basis (level, g_array_index (stations, Station, i).place, &basis), 1);
  }
}

static inline double
apply_stencil (const Level *level, int index, const double *at)
{
  const double *stencil = level->stencils[index], *row = at - (gssize) (SIDE / 2) * (level->width + 1);
  double sum = 0;

  for (int i = 0; i < SIDE; i++, stencil += SIDE, row += level->width)
    sum += (stencil[0] * row[0] + stencil[1] * row[1]) + (stencil[2] * row[2] + stencil[3] * row[3]) +
           stencil[4] * row[4];
  return sum;
}

/* One step of Gauss and Seidel. */
static inline void
relax (Level *level, int index)
{
  int node = g_array_index (level->nodes, int, index);
  level->answer[node] +=
      (level->load[node] - apply_stencil (level, index, level->answer + node)) / level->stencils[index][MIDDLE];
}

static inline double
term_value (const Level *level, const Term *term, int node, const double *values)
{
  double sum = 0;
  for (int i = 0; i < term->count; i++)
    sum += term->weights[i] * values[term_node (level, term, node, i)];
  return sum;
}

static inline void
term_share_out (const Level *level, const Term *term, int node, double amount, double *values)
{
  for (int i = 0; i < term->count; i++)
    values[term_node (level, term, node, i)] += term->weights[i] * amount;
}

/* A rough answer to the level's load: one V-cycle. */
static void
solve_roughly (Level *level)
{
  Level *coarser = level->coarser;
  Term parents;

  FOR_EACH_NODE (level, i, node)
    level->answer[node] = 0;
  for (guint i = 0; i < level->nodes->len; i++)
    relax (level, i);

  if (coarser) {
    FOR_EACH_NODE (coarser, i, node)
      coarser->load[node] = 0;
    FOR_EACH_NODE (level, i, node)
      term_share_out (coarser, &parents, find_parents (level, node, &parents),
                      level->load[node] - apply_stencil (level, i, level->answer + node), coarser->load);
    solve_roughly (coarser);
    FOR_EACH_NODE (level, i, node)
      level->answer[node] += term_value (coarser, &parents, find_parents (level, node, &parents), coarser->answer);
  }

  for (guint i = level->nodes->len; i > 0; i--)
    relax (level, i - 1);
}

/* The finest level's load is the residual, and its answer serves twice in each iteration. */
static void
solve (Level *level, double *heights)
{
  g_autofree double *direction = values_new (level);
  double last_product = INFINITY, change = INFINITY;

  for (int iteration = 0; iteration < MOST_ITERATIONS && change > TOLERANCE; iteration++) {
    double product = 0, curvature = 0;

    solve_roughly (level);
    FOR_EACH_NODE (level, i, node)
      product += level->load[node] * level->answer[node];
    if (!(product > 0))
      return;

    FOR_EACH_NODE (level, i, node)
      direction[node] = level->answer[node] + product / last_product * direction[node];
    FOR_EACH_NODE (level, i, node) {
      level->answer[node] = apply_stencil (level, i, direction + node);
      curvature += direction[node] * level->answer[node];
    }

    double step = product / curvature;
    change = 0;
    FOR_EACH_NODE (level, i, node) {
      heights[node] += step * direction[node];
      level->load[node] -= step * level->answer[node];
      change = MAX (change, fabs (step * direction[node]));
    }
    last_product = product;
  }
}

void
spline_fit (Spline *spline, const GArray *stations)
{
  Level *finest = spline->finest;

  assemble (finest, stations, spline->slack);
  for (Level *level = finest->coarser; level; level = level->coarser)
    assemble (level, stations, spline->slack);

  FOR_EACH_NODE (finest, i, node)
    finest->load[node] = -apply_stencil (finest, i, spline->heights + node);
  for (guint i = 0; i < stations->len; i++) {
    const Station *station = &g_array_index (stations, Station, i);
    Term basis;
    term_share_out (finest, &basis, find_basis (finest, station->place, &basis), station->depth, finest->load);
  }
  solve (finest, spline->heights);
}

double
spline_at (const Spline *spline, Vec2 place)
{
  Term basis;
  return term_value (spline->finest, &basis, find_basis (spline->finest, place, &basis), spline->heights);
}

void
spline_cover (Spline *spline, Vec2 place)
{
  Term basis;
  use_nodes (spline->finest, &basis, find_basis (spline->finest, place, &basis));
}

gboolean
spline_covers (const Spline *spline, Vec2 place)
{
  const Level *level = spline->finest;
  Term basis;

  return place.x >= 0 && place.y >= 0 && place.x < level->width - 2 * BORDER - 1 &&
         place.y < level->height - 2 * BORDER - 1 &&
         term_is_covered (level, &basis, find_basis (level, place, &basis));
}

Spline *
spline_new (int width, int height, double slack)
{
  Spline *spline = g_new (Spline, 1);

  *spline = (Spline){ level_new (width, height, 1), slack };
  spline->heights = values_new (spline->finest);
  return spline;
}

void
spline_free (Spline *spline)
{
  for (Level *level = spline->finest, *coarser; level; level = coarser) {
    coarser = level->coarser;
    g_free (level->numbers);
    g_array_unref (level->nodes);
    g_free (level->stencils);
    g_free (level->load);
    g_free (level->answer);
    g_free (level);
  }
  g_free (spline->heights);
  g_free (spline);
}
