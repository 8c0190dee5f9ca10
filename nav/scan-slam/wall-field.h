/* A map seen from above as the distance to the nearest wall, so that an echo is judged by one look-up. Places are
 * north and east of the map's origin. */
#pragma once

#include "octree.h"
#include "scan-ray.h"

#define FIELD_REACH 0.8   /* m: greater distances read as this */
#define FIELD_UNIT 0.01f  /* m for each step of a cell's distance */
#define FIELD_OPEN 0x80   /* the bit of a cell that is not known to be water */
#define FIELD_WIDEST 1000 /* m along each side, or the same area */

typedef struct {
  Vec2 low; /* the corner of the first cell */
  double cell_size;
  double grain;        /* the size of the cells that it was made from */
  guint rows, columns; /* along north and east */
  guint8 *cells;       /* the distance, and FIELD_OPEN */
  guint walls;         /* how many points have been added */
} WallField;

/* Without walls, and all water. NULL if it would be too wide. */
WallField *wall_field_new (Vec2 low, Vec2 high, double grain);

/* Of the level of @map at @depth. With NaN it is the level that has most walls. */
WallField *wall_field_from_map (const Octree *map, double depth, GError **error);
void wall_field_free (WallField *field);

void wall_field_add (WallField *field, Vec2 wall);

static inline Vec2
wall_field_high (const WallField *field)
{
  return vec2_add (field->low, vec2_scale (vec2 (field->rows, field->columns), field->cell_size));
}

static inline guint8
wall_field_cell (const WallField *field, Vec2 place)
{
  double scale = 1 / field->cell_size, row = (place.x - field->low.x) * scale,
         column = (place.y - field->low.y) * scale;

  if (row >= 0 && row < field->rows && column >= 0 && column < field->columns)
    return field->cells[(gsize) (int) row * field->columns + (int) column];
  return FIELD_OPEN | (guint8) (FIELD_REACH / FIELD_UNIT);
}

static inline float
wall_field_distance (const WallField *field, Vec2 place)
{
  return (float) (wall_field_cell (field, place) & ~FIELD_OPEN) * FIELD_UNIT;
}

/* The variance of an echo's distance from the map's walls at the true pose. */
double wall_field_echo_variance (const WallField *field, const ScanRay *ray);

typedef enum {
  VERDICT_QUIET,    /* no echo, and none expected */
  VERDICT_MATCH,    /* an echo on a wall */
  VERDICT_UNKNOWN,  /* an echo where the map knows nothing */
  VERDICT_CONFLICT, /* an echo in open water, or a beam that passed through a wall */
  VERDICT_COUNT,
} Verdict;

/* @ray is in the map's frame. */
Verdict wall_field_judge (const WallField *field, const ScanRay *ray);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (WallField, wall_field_free)
