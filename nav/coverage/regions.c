/* Traces regions along the edges of their cells. A ring joins the middles of those edges, so it cuts each corner
 * and can touch neither itself nor another ring. */
#include "regions.h"

#include "order.h"

typedef struct {
  int x, y;
} Step;

/* The side of @cell that faces @out. */
typedef struct {
  Step cell, out;
} CellEdge;

typedef struct {
  const CountGrid *grid;
  guint8 least, most;
  GHashTable *owners; /* the Region of each left and right edge that has been traced */
} Tracer;

static inline gboolean
holds (const Tracer *self, int column, int row)
{
  const CountGrid *grid = self->grid;
  if (column < 0 || row < 0 || column >= grid->box.width || row >= grid->box.height)
    return FALSE;

  gsize index = row * grid->box.width + column;
  return grid->counts[index] >= self->least && grid->counts[index] <= self->most &&
         (!grid->inside || grid->inside[index]);
}

static gpointer
edge_key (const Tracer *self, CellEdge edge)
{
  return GSIZE_TO_POINTER (edge.cell.y * (self->grid->box.width + 1) + edge.cell.x + (edge.out.x > 0));
}

static CellEdge
next_edge (const Tracer *self, CellEdge edge)
{
  Step along = { -edge.out.y, edge.out.x };
  Step ahead = { edge.cell.x + along.x, edge.cell.y + along.y },
       round = { ahead.x + edge.out.x, ahead.y + edge.out.y };

  if (!holds (self, ahead.x, ahead.y))
    return (CellEdge){ edge.cell, along };
  if (!holds (self, round.x, round.y))
    return (CellEdge){ ahead, edge.out };
  return (CellEdge){ round, { -along.x, -along.y } };
}

/* A corner that only lengthens a straight edge takes the place of the one before it. */
static void
add_corner (Ring *ring, Vec2 corner)
{
  Vec2 *last = ring->len >= 2 ? &ring_corners (ring)[ring->len - 1] : NULL;

  if (last && vec2_cross (vec2_sub (*last, last[-1]), vec2_sub (corner, *last)) == 0)
    *last = corner;
  else
    g_array_append_val (ring, corner);
}

static void
trace (Tracer *self, CellEdge start, Region *region)
{
  Ring *ring = shape_add_ring (region->shape);
  CellEdge edge = start;

  do {
    if (edge.out.x != 0)
      g_hash_table_insert (self->owners, edge_key (self, edge), region);
    add_corner (ring, vec2 (edge.cell.x + (1 + edge.out.x) / 2.0, edge.cell.y + (1 + edge.out.y) / 2.0));
    edge = next_edge (self, edge);
  } while (edge.cell.x != start.cell.x || edge.cell.y != start.cell.y || edge.out.x != start.out.x ||
           edge.out.y != start.out.y);
}

/* In reading order, an outline is first met where a run starts, and a hole where one ends. */
static void
add_run (Tracer *self, CellRun run, GPtrArray *regions)
{
  CellEdge left = { { run.first, run.row }, { -1, 0 } }, right = { { run.end - 1, run.row }, { 1, 0 } };
  Region *region = g_hash_table_lookup (self->owners, edge_key (self, left));

  if (!region) {
    region = g_new (Region, 1);
    *region = (Region){ shape_new (), g_array_new (FALSE, FALSE, sizeof (CellRun)) };
    g_ptr_array_add (regions, region);
    trace (self, left, region);
  }
  if (!g_hash_table_contains (self->owners, edge_key (self, right)))
    trace (self, right, region);

  g_array_append_val (region->runs, run);
  region->cells += run.end - run.first;
}

static void
free_region (gpointer data)
{
  Region *region = data;
  g_ptr_array_unref (region->shape);
  g_array_unref (region->runs);
  g_free (region);
}

static int
compare_sizes (gconstpointer a, gconstpointer b)
{
  guint64 first = (*(Region *const *) a)->cells, second = (*(Region *const *) b)->cells;
  return COMPARE (second, first);
}

GPtrArray *
regions_find (const CountGrid *grid, guint8 least, guint8 most, double fewest_cells)
{
  g_autoptr (GHashTable) owners = g_hash_table_new (NULL, NULL);
  GPtrArray *regions = g_ptr_array_new_with_free_func (free_region);
  Tracer tracer = { grid, least, most, owners };

  for (int row = 0; row < grid->box.height; row++) {
    for (int column = 0; column < grid->box.width; column++) {
      int first = column;
      while (holds (&tracer, column, row))
        column++;
      if (column > first)
        add_run (&tracer, (CellRun){ row, first, column }, regions);
    }
  }

  g_ptr_array_sort (regions, compare_sizes);
  while (regions->len > 0 && ((Region *) regions->pdata[regions->len - 1])->cells < fewest_cells)
    g_ptr_array_remove_index (regions, regions->len - 1);
  return regions;
}
