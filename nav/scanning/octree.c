/* The occupancy octree. A key is a cell's number along one axis, moved so that it is never negative. */
#include "octree.h"

#include <string.h>

#define LEAF_LEVEL OCTREE_LEAF_LEVEL
#define LEAF_WIDTH (1 << LEAF_LEVEL)
#define LEAF_CELLS (LEAF_WIDTH * LEAF_WIDTH * LEAF_WIDTH)

/* Leaves that were written lately are found without a descent: those in any box of this many, which at 0.1 m
 * holds a whole turn of a sonar with a range of 25 m. */
#define RECENT_ACROSS 64
#define RECENT_UP 16
#define RECENT_LEAVES (RECENT_ACROSS * RECENT_ACROSS * RECENT_UP)

/* Without memory it is a cube of one value. With it, it is a leaf at LEAF_LEVEL and a branch above that. */
typedef union Node {
  guintptr uniform; /* Odds */
  union Node *children;
  Odds *cells; /* upward first, since a sonar's fan is tall and thin */
} Node;

typedef struct {
  guint32 x, y, z;
} Key;

typedef struct {
  guint64 name;
  Odds *cells;
} RecentLeaf;

struct _Octree {
  double resolution;
  GeoPoint origin;
  Node root;
  gsize bytes;
  gboolean has_overflowed;
  RecentLeaf recent[RECENT_LEAVES];
  Odds discarded[LEAF_CELLS]; /* stands in for the leaves that there is no room for */
};

static inline gboolean
is_uniform (Node node)
{
  return node.uniform <= G_MAXUINT8;
}

static inline Key
key_of (Cell cell)
{
  return (Key){ (guint32) cell.x + OCTREE_REACH, (guint32) cell.y + OCTREE_REACH, (guint32) cell.z + OCTREE_REACH };
}

static inline gboolean
is_in_reach (Key key)
{
  return (key.x | key.y | key.z) >> OCTREE_LEVELS == 0;
}

/* Which child of a branch at @level holds @key. */
static inline guint
child_index (Key key, guint level)
{
  level--;
  return (key.x >> level & 1) | (key.y >> level & 1) << 1 | (key.z >> level & 1) << 2;
}

static inline guint
index_in_leaf (Key key)
{
  return (key.x % LEAF_WIDTH * LEAF_WIDTH + key.y % LEAF_WIDTH) * LEAF_WIDTH + key.z % LEAF_WIDTH;
}

static gsize
node_size (guint level)
{
  return level == LEAF_LEVEL ? LEAF_CELLS : 8 * sizeof (Node);
}

Evidence
evidence_from_probability (double probability)
{
  int change = lround (CLAMP (log (probability / (1 - probability)), -8, 8) * ODDS_STEPS);
  Evidence evidence;

  for (int odds = 0; odds <= G_MAXUINT8; odds++)
    evidence.after[odds] = CLAMP ((odds == ODDS_UNKNOWN ? ODDS_EVEN : odds) + change, ODDS_FREE, ODDS_OCCUPIED);
  return evidence;
}

Octree *
octree_new (double resolution, GeoPoint origin)
{
  Octree *tree = g_new0 (Octree, 1);
  tree->resolution = resolution;
  tree->origin = origin;
  tree->bytes = sizeof *tree;
  return tree;
}

static void
free_node (Octree *tree, Node node, guint level)
{
  if (is_uniform (node))
    return;

  for (guint i = 0; i < 8 && level > LEAF_LEVEL; i++)
    free_node (tree, node.children[i], level - 1);
  g_free (node.cells);
  tree->bytes -= node_size (level);
}

void
octree_free (Octree *tree)
{
  free_node (tree, tree->root, OCTREE_LEVELS);
  g_free (tree);
}

double
octree_resolution (const Octree *tree)
{
  return tree->resolution;
}

GeoPoint
octree_origin (const Octree *tree)
{
  return tree->origin;
}

void
octree_set_origin (Octree *tree, GeoPoint origin)
{
  tree->origin = origin;
}

gboolean
octree_has_overflowed (const Octree *tree)
{
  return tree->has_overflowed;
}

static inline gint32
cell_number (double cells)
{
  return fabs (cells) <= OCTREE_REACH ? floor (cells) : 2 * OCTREE_REACH;
}

Cell
octree_cell_at (const Octree *tree, Vec3 place)
{
  Vec3 cells = vec3_scale (place, 1 / tree->resolution);
  return (Cell){ cell_number (cells.x), cell_number (cells.y), cell_number (cells.z) };
}

Vec3
octree_cell_centre (const Octree *tree, Cell cell)
{
  return vec3_scale (vec3 (cell.x + 0.5, cell.y + 0.5, cell.z + 0.5), tree->resolution);
}

/* Reading. */

/* The node of @level that holds @key, or a uniform one above it. */
static Node
find_node (const Octree *tree, Key key, guint level)
{
  Node node = is_in_reach (key) ? tree->root : (Node){ ODDS_UNKNOWN };
  for (guint above = OCTREE_LEVELS; above > level && !is_uniform (node); above--)
    node = node.children[child_index (key, above)];
  return node;
}

gboolean
octree_is_uniform (const Octree *tree, Cell cell, guint level, Odds *odds)
{
  Node node = find_node (tree, key_of (cell), level);
  *odds = is_uniform (node) ? node.uniform : ODDS_UNKNOWN;
  return is_uniform (node);
}

void
octree_read_block (const Octree *tree, Cell cell, OddsBlock *block)
{
  Node leaf = find_node (tree, key_of (cell), LEAF_LEVEL);
  if (is_uniform (leaf))
    memset (block, (int) leaf.uniform, sizeof *block);
  else
    memcpy (block, leaf.cells, sizeof *block);
}

Odds
octree_get (const Octree *tree, Cell cell)
{
  Node leaf = find_node (tree, key_of (cell), LEAF_LEVEL);
  return is_uniform (leaf) ? leaf.uniform : leaf.cells[index_in_leaf (key_of (cell))];
}

typedef struct {
  Odds least;
  gint32 bottom, top;
  CubeFunc func;
  gpointer data;
  gboolean (*take_leaf) (const Odds *cells, Cell lowest, gpointer data); /* TRUE to skip its cells; optional */
} Visit;

static void
visit_node (const Visit *visit, Node node, Cell lowest, guint level)
{
  if (lowest.z > visit->top || lowest.z + (1 << level) <= visit->bottom)
    return;

  if (is_uniform (node)) {
    if (node.uniform >= visit->least)
      visit->func (&(Cube){ lowest, 1 << level, node.uniform }, visit->data);
  } else if (level > LEAF_LEVEL) {
    for (guint i = 0; i < 8; i++)
      visit_node (visit, node.children[i], cell_of_child (lowest, level, i), level - 1);
  } else if (!visit->take_leaf || !visit->take_leaf (node.cells, lowest, visit->data)) {
    for (int i = 0; i < LEAF_CELLS; i++) {
      Cell cell = { lowest.x + i / LEAF_WIDTH / LEAF_WIDTH, lowest.y + i / LEAF_WIDTH % LEAF_WIDTH,
                    lowest.z + i % LEAF_WIDTH };
      if (node.cells[i] >= visit->least && cell.z >= visit->bottom && cell.z <= visit->top)
        visit->func (&(Cube){ cell, 1, node.cells[i] }, visit->data);
    }
  }
}

static void
visit_tree (const Octree *tree, Visit visit)
{
  visit_node (&visit, tree->root, (Cell){ -OCTREE_REACH, -OCTREE_REACH, -OCTREE_REACH }, OCTREE_LEVELS);
}

void
octree_foreach_between (const Octree *tree, gint32 bottom, gint32 top, CubeFunc func, gpointer data)
{
  visit_tree (tree, (Visit){ ODDS_UNKNOWN + 1, bottom, top, func, data });
}

void
octree_foreach_occupied (const Octree *tree, CubeFunc func, gpointer data)
{
  visit_tree (tree, (Visit){ ODDS_EVEN + 1, -OCTREE_REACH, OCTREE_REACH, func, data });
}

static void
count_cube (const Cube *cube, gpointer data)
{
  OctreeCensus *census = data;
  Cell low = cube->lowest, *lowest = &census->lowest, *highest = &census->highest;
  gint32 last = cube->width - 1;

  *lowest = (Cell){ MIN (lowest->x, low.x), MIN (lowest->y, low.y), MIN (lowest->z, low.z) };
  *highest =
      (Cell){ MAX (highest->x, low.x + last), MAX (highest->y, low.y + last), MAX (highest->z, low.z + last) };
  *(odds_are_occupied (cube->odds) ? &census->occupied_cells : &census->free_cells) +=
      (double) cube->width * cube->width * cube->width;
}

/* A leaf that cannot widen the box need only be counted. */
static gboolean
count_inner_leaf (const Odds *cells, Cell low, gpointer data)
{
  OctreeCensus *census = data;
  Cell lowest = census->lowest, highest = census->highest;
  int known = 0, occupied = 0, last = LEAF_WIDTH - 1;
  if (low.x < lowest.x || low.y < lowest.y || low.z < lowest.z || low.x + last > highest.x ||
      low.y + last > highest.y || low.z + last > highest.z)
    return FALSE;

  for (int i = 0; i < LEAF_CELLS; i++) {
    known += cells[i] != ODDS_UNKNOWN;
    occupied += odds_are_occupied (cells[i]);
  }
  census->free_cells += known - occupied;
  census->occupied_cells += occupied;
  return TRUE;
}

OctreeCensus
octree_take_census (const Octree *tree)
{
  OctreeCensus census = { { OCTREE_REACH, OCTREE_REACH, OCTREE_REACH },
                          { -OCTREE_REACH, -OCTREE_REACH, -OCTREE_REACH } };
  visit_tree (tree,
              (Visit){ ODDS_UNKNOWN + 1, -OCTREE_REACH, OCTREE_REACH, count_cube, &census, count_inner_leaf });
  return census;
}

/* Writing. */

static gboolean
divide (Octree *tree, Node *node, guint level)
{
  Node value = *node;
  if (!is_uniform (value))
    return TRUE;
  if (tree->bytes >= OCTREE_MOST_BYTES) {
    tree->has_overflowed = TRUE;
    return FALSE;
  }

  tree->bytes += node_size (level);
  node->cells = g_malloc (node_size (level));
  if (level == LEAF_LEVEL)
    memset (node->cells, (int) value.uniform, LEAF_CELLS);
  for (guint i = 0; i < 8 && level > LEAF_LEVEL; i++)
    node->children[i] = value;
  return TRUE;
}

/* The node of @level that holds @key, or NULL if it is out of reach or there is no room for it. */
static Node *
open_node (Octree *tree, Key key, guint level)
{
  Node *node = is_in_reach (key) ? &tree->root : NULL;
  for (guint above = OCTREE_LEVELS; above > level && node; above--)
    node = divide (tree, node, above) ? &node->children[child_index (key, above)] : NULL;
  return node;
}

static inline Odds *
open_leaf (Octree *tree, Key key)
{
  if (!is_in_reach (key))
    return tree->discarded;

  guint64 x = key.x >> LEAF_LEVEL, y = key.y >> LEAF_LEVEL, z = key.z >> LEAF_LEVEL;
  guint64 name = ~(x << 2 * (OCTREE_LEVELS - LEAF_LEVEL) | y << (OCTREE_LEVELS - LEAF_LEVEL) | z); /* never 0 */
  RecentLeaf *recent =
      &tree->recent[(x % RECENT_ACROSS * RECENT_ACROSS + y % RECENT_ACROSS) * RECENT_UP + z % RECENT_UP];

  if (G_UNLIKELY (recent->name != name)) {
    Node *leaf = open_node (tree, key, LEAF_LEVEL);
    *recent = (RecentLeaf){ name, leaf && divide (tree, leaf, LEAF_LEVEL) ? leaf->cells : tree->discarded };
  }
  return recent->cells;
}

void
octree_fill (Octree *tree, Cell cell, guint level, Odds odds)
{
  Key key = key_of (cell);

  if (level < LEAF_LEVEL) {
    Odds *cells = open_leaf (tree, key);
    guint width = 1 << level;
    for (guint i = 0; i < width * width * width; i++)
      cells[index_in_leaf ((Key){ key.x ^ i / width / width, key.y ^ i / width % width, key.z ^ i % width })] =
          odds;
    return;
  }

  Node *node = open_node (tree, key, level);
  if (node && !is_uniform (*node)) {
    free_node (tree, *node, level);
    memset (tree->recent, 0, sizeof tree->recent);
  }
  if (node)
    node->uniform = odds;
}

/* Most water has been seen so often that more evidence of it changes nothing. */
static inline gboolean
is_settled_water (const Odds *column, const Evidence *evidence)
{
  guint64 cells;
  memcpy (&cells, column, LEAF_WIDTH);
  return cells == ODDS_FREE * (G_MAXUINT64 / G_MAXUINT8) && evidence->after[ODDS_FREE] == ODDS_FREE;
}

void
octree_update_column (Octree *tree, Cell lowest, int count, const Evidence *evidence)
{
  for (Key key = key_of (lowest); count > 0;) {
    Odds *cells = open_leaf (tree, key) + index_in_leaf (key);
    int run = MIN (count, LEAF_WIDTH - (int) (key.z % LEAF_WIDTH));

    if (!is_settled_water (cells - key.z % LEAF_WIDTH, evidence))
      for (int i = 0; i < run; i++)
        cells[i] = evidence->after[cells[i]];
    key.z += run;
    count -= run;
  }
}

/* A ray's way along one axis. Distances are shares of the ray's length. */
typedef struct {
  double next_face, between_faces;
  guint32 step, last;
} Crossing;

static Crossing
start_crossing (double from, double to, guint32 first, guint32 last)
{
  if (first == last)
    return (Crossing){ INFINITY, 0, 0, last };

  double face = (double) first - OCTREE_REACH + (last > first);
  return (Crossing){ (face - from) / (to - from), 1 / fabs (to - from), last > first ? 1 : -1, last };
}

static inline void
cross (Crossing *crossing, guint32 *key)
{
  *key += crossing->step;
  crossing->next_face = *key == crossing->last ? INFINITY : crossing->next_face + crossing->between_faces;
}

static inline void
update_cell (Octree *tree, Key key, const Evidence *evidence)
{
  Odds *cell = open_leaf (tree, key) + index_in_leaf (key);
  *cell = evidence->after[*cell];
}

/* The traversal of Amanatides and Woo: each step goes through whichever face of the cell comes first. */
void
octree_insert_ray (Octree *tree, Vec3 from, Vec3 to, const Evidence *along, const Evidence *end)
{
  Key key = key_of (octree_cell_at (tree, from)), last = key_of (octree_cell_at (tree, to));
  if (!is_in_reach (key) || !is_in_reach (last))
    return;

  from = vec3_scale (from, 1 / tree->resolution);
  to = vec3_scale (to, 1 / tree->resolution);
  Crossing x = start_crossing (from.x, to.x, key.x, last.x), y = start_crossing (from.y, to.y, key.y, last.y),
           z = start_crossing (from.z, to.z, key.z, last.z);

  while (key.x != last.x || key.y != last.y || key.z != last.z) {
    update_cell (tree, key, along);
    if (x.next_face < y.next_face && x.next_face < z.next_face)
      cross (&x, &key.x);
    else if (y.next_face < z.next_face)
      cross (&y, &key.y);
    else
      cross (&z, &key.z);
  }
  if (end)
    update_cell (tree, last, end);
}
