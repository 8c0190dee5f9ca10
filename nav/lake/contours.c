/* Marching squares. A square has the middles of four cells as its corners. An edge's number is twice the index of
 * its upper or left cell, and one more if it runs down. */
#include "contours.h"

typedef struct {
  const float *depths;
  int width;
  double interval;
  GTree *levels; /* for each multiple of the interval, a GArray of Link */
} Tracer;

/* A line's way through a square, with the deeper water always on the same side. */
typedef struct {
  guint from, to;
} Link;

static int
compare_levels (gconstpointer a, gconstpointer b, gpointer unused)
{
  return GPOINTER_TO_INT (a) - GPOINTER_TO_INT (b);
}

static void
link_square (Tracer *self, guint cell, const float corners[4], int level)
{
  guint edges[] = { 2 * cell, 2 * (cell + 1) + 1, 2 * (cell + self->width), 2 * cell + 1 };
  double depth = level * self->interval;
  GArray *links = g_tree_lookup (self->levels, GINT_TO_POINTER (level));

  if (!links)
    g_tree_insert (self->levels, GINT_TO_POINTER (level), links = g_array_new (FALSE, FALSE, sizeof (Link)));

  for (guint in = 0; in < 4; in++) {
    if (corners[in] >= depth || corners[(in + 1) % 4] < depth)
      continue;

    guint out = (in + 1) % 4;
    while (corners[(out + 1) % 4] >= depth)
      out = (out + 1) % 4;
    Link link = { edges[in], edges[out] };
    g_array_append_val (links, link);
  }
}

static void
visit_square (Tracer *self, guint cell)
{
  const float *at = self->depths + cell, corners[] = { at[0], at[1], at[self->width + 1], at[self->width] };
  if (isnan (corners[0] + corners[1] + corners[2] + corners[3]))
    return;

  float least = MIN (MIN (corners[0], corners[1]), MIN (corners[2], corners[3]));
  float most = MAX (MAX (corners[0], corners[1]), MAX (corners[2], corners[3]));
  for (int level = floor (least / self->interval); level * self->interval <= most; level++)
    if (level != 0 && level * self->interval > least)
      link_square (self, cell, corners, level);
}

static void
add_crossing (const Tracer *self, guint edge, Contour *contour)
{
  guint cell = edge / 2, row = cell / self->width;
  double first = self->depths[cell], second = self->depths[cell + (edge % 2 ? self->width : 1)];
  double share = (contour->depth - first) / (second - first);
  Vec2 point = vec2_add (vec2 (cell % self->width + 0.5, row + 0.5), edge % 2 ? vec2 (0, share) : vec2 (share, 0));

  g_array_append_val (contour->points, point);
}

/* Open lines are followed first, from their starts. What is then left is closed. */
static void
join_links (const Tracer *self, const GArray *links, double depth, GArray *contours)
{
  g_autoptr (GHashTable) onward = g_hash_table_new (NULL, NULL), ends = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < links->len; i++) {
    Link link = g_array_index (links, Link, i);
    g_hash_table_insert (onward, GUINT_TO_POINTER (link.from), GUINT_TO_POINTER (link.to));
    g_hash_table_add (ends, GUINT_TO_POINTER (link.to));
  }

  for (guint i = 0; i < 2 * links->len; i++) {
    gpointer edge = GUINT_TO_POINTER (g_array_index (links, Link, i % links->len).from);
    if (!g_hash_table_contains (onward, edge) || (i < links->len && g_hash_table_contains (ends, edge)))
      continue;

    Contour contour = { depth, g_array_new (FALSE, FALSE, sizeof (Vec2)) };
    do
      add_crossing (self, GPOINTER_TO_UINT (edge), &contour);
    while (g_hash_table_steal_extended (onward, edge, NULL, &edge));
    g_array_append_val (contours, contour);
  }
}

static void
clear_contour (gpointer contour)
{
  g_array_unref (((Contour *) contour)->points);
}

GArray *
contours_trace (const float *depths, int width, int height, double interval)
{
  g_autoptr (GTree) levels = g_tree_new_full (compare_levels, NULL, NULL, (GDestroyNotify) g_array_unref);
  Tracer tracer = { depths, width, interval, levels };
  GArray *contours = g_array_new (FALSE, FALSE, sizeof (Contour));

  for (int row = 0; row + 1 < height; row++)
    for (int column = 0; column + 1 < width; column++)
      visit_square (&tracer, row * width + column);

  g_array_set_clear_func (contours, clear_contour);
  for (GTreeNode *node = g_tree_node_first (levels); node; node = g_tree_node_next (node))
    join_links (&tracer, g_tree_node_value (node), GPOINTER_TO_INT (g_tree_node_key (node)) * interval, contours);
  return contours;
}
