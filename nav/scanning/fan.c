/* The cells inside a piece of a sonar's beam, which is what four planes and two spheres enclose. Each vertical line
 * meets those in one or two stretches, so the cells are updated a column at a time. All lengths here are in cells,
 * from the apex. */
#include "fan.h"

#include "angle.h"
#include "scalar.h"

#define WIDEST (170 * DEGREE) /* a wider pyramid has no corners */

typedef struct {
  double low, high;
} Stretch;

typedef struct {
  Vec3 apex;       /* from the origin */
  Vec3 inward[4];  /* the normals of the sides */
  Vec3 corners[8]; /* of a frustum around it all */
  double near, far, ceiling;
} Shape;

static Shape
shape_of (const Fan *fan, double resolution)
{
  double spread[2] = { tan (MIN (fan->width, WIDEST) / 2), tan (MIN (fan->height, WIDEST) / 2) };
  Shape shape = { .apex = vec3_scale (fan->apex, 1 / resolution),
                  .near = fmax (fan->near, 0) / resolution,
                  .far = fan->far / resolution,
                  .ceiling = (fan->ceiling - fan->apex.z) / resolution };

  for (int i = 0; i < 4; i++) {
    double right = i & 1 ? 1 : -1, up = i & 2 ? 1 : -1;
    Vec3 edge = vec3_add (fan->axis, vec3_add (vec3_scale (fan->across, right * spread[0]),
                                               vec3_scale (fan->upright, up * spread[1])));

    shape.inward[i] =
        vec3_add (vec3_scale (fan->axis, spread[i / 2]), vec3_scale (i & 2 ? fan->upright : fan->across, right));
    shape.corners[i] = vec3_scale (edge, shape.near / vec3_norm (edge));
    shape.corners[i + 4] = vec3_scale (edge, shape.far);
  }
  return shape;
}

static inline void
include (Stretch *stretch, double value)
{
  stretch->low = MIN (stretch->low, value);
  stretch->high = MAX (stretch->high, value);
}

/* Where the frustum's shadow on the level plane crosses the line at @x. */
static Stretch
find_row (const Shape *shape, double x)
{
  Stretch row = { INFINITY, -INFINITY };

  for (int i = 0; i < 8; i++)
    for (int bit = 1; bit < 8; bit *= 2) {
      Vec3 from = shape->corners[i], to = shape->corners[i ^ bit];
      if (from.x <= x && x < to.x)
        include (&row, lerp (from.y, to.y, (x - from.x) / (to.x - from.x)));
    }
  return (Stretch){ MAX (row.low, -shape->far), MIN (row.high, shape->far) };
}

/* The first cell whose centre is not below @place, which is counted from the origin. */
static inline gint32
first_cell (double place)
{
  gint32 cell = (gint32) (place - 0.5);
  return cell + (cell < place - 0.5);
}

static inline void
update_stretch (const Shape *shape, Octree *tree, Cell cell, Stretch stretch, const Evidence *evidence)
{
  if (stretch.low < stretch.high) {
    cell.z = first_cell (shape->apex.z + stretch.low);
    octree_update_column (tree, cell, first_cell (shape->apex.z + stretch.high) - cell.z, evidence);
  }
}

static void
update_column (const Shape *shape, Octree *tree, Cell cell, const Evidence *evidence)
{
  double x = cell.x + 0.5 - shape->apex.x, y = cell.y + 0.5 - shape->apex.y, level = x * x + y * y;
  if (level >= square (shape->far))
    return;

  double outer = sqrt (square (shape->far) - level);
  Stretch inside = { -outer, MIN (outer, shape->ceiling) };
  for (int i = 0; i < 4; i++) {
    Vec3 inward = shape->inward[i];
    double depth = inward.x * x + inward.y * y;
    if (inward.z > 0)
      inside.low = MAX (inside.low, -depth / inward.z);
    else if (inward.z < 0)
      inside.high = MIN (inside.high, -depth / inward.z);
    else if (depth < 0)
      return;
  }

  if (level >= square (shape->near)) {
    update_stretch (shape, tree, cell, inside, evidence);
    return;
  }
  double inner = sqrt (square (shape->near) - level);
  update_stretch (shape, tree, cell, (Stretch){ inside.low, MIN (inside.high, -inner) }, evidence);
  update_stretch (shape, tree, cell, (Stretch){ MAX (inside.low, inner), inside.high }, evidence);
}

void
fan_update (const Fan *fan, Octree *tree, const Evidence *evidence)
{
  Shape shape = shape_of (fan, octree_resolution (tree));
  if (!(shape.near < shape.far && vec3_norm (shape.apex) + shape.far < 2 * OCTREE_REACH))
    return;

  Stretch rows = { 0, 0 };
  for (int i = 0; i < 8; i++)
    include (&rows, CLAMP (shape.corners[i].x, -shape.far, shape.far));

  for (gint32 x = first_cell (shape.apex.x + rows.low); x + 0.5 < shape.apex.x + rows.high; x++) {
    Stretch row = find_row (&shape, x + 0.5 - shape.apex.x);
    if (row.low > row.high)
      continue;
    for (gint32 y = first_cell (shape.apex.y + row.low); y + 0.5 < shape.apex.y + row.high; y++)
      update_column (&shape, tree, (Cell){ x, y }, evidence);
  }
}
