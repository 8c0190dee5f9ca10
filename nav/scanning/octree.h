/* An occupancy octree whose leaves are dense blocks of 8 by 8 by 8 cells, each a byte of clamped log-odds.
 *
 * Unlike the rest of Subsea it has OctoMap's axes: a place is metres east, north and up from the origin, which lies
 * at the surface. Cell (0, 0, 0) has its lowest corner there. Any number of threads may read a tree at once.
 */
#pragma once

#include "geodesy.h"

#include <glib.h>

#define OCTREE_LEVELS 24                        /* a cube of level n is 2^n cells wide, and the root is of this */
#define OCTREE_REACH (1 << (OCTREE_LEVELS - 1)) /* cells from the origin along each axis; the rest is unknown */
#define OCTREE_LEAF_LEVEL 3
#define OCTREE_MOST_BYTES ((gsize) 2 << 30)
#define OCTREE_FINEST 0.001 /* m */
#define OCTREE_COARSEST 1000.0

typedef struct _Octree Octree;

typedef struct {
  gint32 x, y, z;
} Cell;

/* The lowest cell of one of the 8 halves of the cube of @level at @lowest. The bits of @child are x, y and z. */
static inline Cell
cell_of_child (Cell lowest, guint level, guint child)
{
  gint32 half = 1 << (level - 1);
  return (Cell){ lowest.x + (child & 1 ? half : 0), lowest.y + (child & 2 ? half : 0),
                 lowest.z + (child & 4 ? half : 0) };
}

/* What a cell holds: 0 if it was never seen, and otherwise 128 + 32 * its log-odds. */
typedef guint8 Odds;

#define ODDS_UNKNOWN 0
#define ODDS_EVEN 128
#define ODDS_STEPS 32.0   /* for each unit of log-odds */
#define ODDS_FREE 64      /* the clamps, at probabilities of 0.12 and 0.97 as in OctoMap, so that */
#define ODDS_OCCUPIED 240 /* a few looks can change any cell */

static inline gboolean
odds_are_occupied (Odds odds)
{
  return odds > ODDS_EVEN;
}

static inline gboolean
odds_are_free (Odds odds)
{
  return odds != ODDS_UNKNOWN && odds <= ODDS_EVEN;
}

/* That the cell is occupied; NaN if it is unknown. */
static inline double
odds_probability (Odds odds)
{
  return odds == ODDS_UNKNOWN ? NAN : 1 / (1 + exp ((ODDS_EVEN - odds) / ODDS_STEPS));
}

/* One observation, as the odds that follow from any odds before it. */
typedef struct {
  Odds after[256];
} Evidence;

/* @probability is what the observation alone would give a cell. */
Evidence evidence_from_probability (double probability);

/* @resolution is the width of a cell. @origin is NaN if the map has no place on the Earth. */
Octree *octree_new (double resolution, GeoPoint origin);
void octree_free (Octree *tree);

double octree_resolution (const Octree *tree);
GeoPoint octree_origin (const Octree *tree);
void octree_set_origin (Octree *tree, GeoPoint origin);

/* Whether something was left out because the tree had reached OCTREE_MOST_BYTES. */
gboolean octree_has_overflowed (const Octree *tree);

/* A place out of reach gives a cell out of reach. */
Cell octree_cell_at (const Octree *tree, Vec3 place);
Vec3 octree_cell_centre (const Octree *tree, Cell cell);

Odds octree_get (const Octree *tree, Cell cell);

typedef struct {
  Odds at[8][8][8]; /* by x, y and z */
} OddsBlock;

/* All of the leaf that holds @cell, for the price of one octree_get. */
void octree_read_block (const Octree *tree, Cell cell, OddsBlock *block);

/* Sets the cube of @level that holds @cell. One of level 0 is the cell alone. */
void octree_fill (Octree *tree, Cell cell, guint level, Odds odds);

/* Whether the cube of @level, a leaf or more, that holds @cell is stored as one value. That is put in @odds. */
gboolean octree_is_uniform (const Octree *tree, Cell cell, guint level, Odds *odds);

/* Applies @evidence to @count cells, from @lowest upward. */
void octree_update_column (Octree *tree, Cell lowest, int count, const Evidence *evidence);

/* Applies @along to each cell that the line passes through before its last, and @end, unless NULL, to the last. */
void octree_insert_ray (Octree *tree, Vec3 from, Vec3 to, const Evidence *along, const Evidence *end);

/* Known cells of equal odds. Only a map from a file has cubes that are wider than one cell. */
typedef struct {
  Cell lowest;
  gint32 width;
  Odds odds;
} Cube;

typedef void (*CubeFunc) (const Cube *cube, gpointer data);

/* Calls @func for all that is occupied, in an order that never changes. */
void octree_foreach_occupied (const Octree *tree, CubeFunc func, gpointer data);

/* The same for all known cubes that reach the layers of cells from @bottom to @top. */
void octree_foreach_between (const Octree *tree, gint32 bottom, gint32 top, CubeFunc func, gpointer data);

typedef struct {
  Cell lowest, highest; /* of a box around all known cells; highest is below lowest if there are none */
  double free_cells, occupied_cells;
} OctreeCensus;

OctreeCensus octree_take_census (const Octree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Octree, octree_free)
