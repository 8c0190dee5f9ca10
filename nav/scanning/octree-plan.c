/* A map seen from above. */
#include "octree-plan.h"

#include "notes.h"
#include "text.h"

typedef struct {
  gint32 bottom, top;
  gint32 west, east, south, north;
  OctreePlan *plan;
} Slab;

static void
widen (const Cube *cube, gpointer data)
{
  Slab *slab = data;

  slab->west = MIN (slab->west, cube->lowest.x);
  slab->south = MIN (slab->south, cube->lowest.y);
  slab->east = MAX (slab->east, cube->lowest.x + cube->width);
  slab->north = MAX (slab->north, cube->lowest.y + cube->width);
}

static void
flatten (const Cube *cube, gpointer data)
{
  const Slab *slab = data;

  for (gint32 y = cube->lowest.y; y < cube->lowest.y + cube->width; y++) {
    Odds *row =
        slab->plan->odds + (gsize) (slab->north - 1 - y) * slab->plan->width + (cube->lowest.x - slab->west);
    for (gint32 i = 0; i < cube->width; i++)
      row[i] = MAX (row[i], cube->odds);
  }
}

OctreePlan *
octree_plan_new (const Octree *tree, double lowest, double highest, GError **error)
{
  double resolution = octree_resolution (tree), reach = (OCTREE_REACH - 1) * resolution;
  Slab slab = {
    .bottom = octree_cell_at (tree, vec3 (0, 0, CLAMP (lowest, -reach, reach))).z,
    .top = octree_cell_at (tree, vec3 (0, 0, CLAMP (highest, -reach, reach))).z,
    .west = OCTREE_REACH,
    .east = -OCTREE_REACH,
    .south = OCTREE_REACH,
    .north = -OCTREE_REACH,
  };
  octree_foreach_between (tree, slab.bottom, slab.top, widen, &slab);

  guint width = MAX (slab.east - slab.west, 0), height = MAX (slab.north - slab.south, 0);
  if ((guint64) width * height > PLAN_MOST_CELLS) {
    g_set_error (
        error, NAV_ERROR, NAV_ERROR_OUTPUT,
        "A plan of the map would have %s by %s cells, past the limit of %s. Choose a coarser --resolution.",
        text_count (width).text, text_count (height).text, text_count (PLAN_MOST_CELLS).text);
    return NULL;
  }

  slab.plan = g_new (OctreePlan, 1);
  *slab.plan = (OctreePlan){
    slab.west * resolution, slab.north * resolution, resolution, width, height, g_malloc0 ((gsize) width * height)
  };
  octree_foreach_between (tree, slab.bottom, slab.top, flatten, &slab);
  return slab.plan;
}

void
octree_plan_free (OctreePlan *plan)
{
  g_free (plan->odds);
  g_free (plan);
}
