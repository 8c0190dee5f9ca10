/* Draws looks on a grid, so that each pass counts once. */
#pragma once

#include "count-grid.h"

/* A look in columns and rows. */
typedef struct {
  const Look *look;
  Vec2 position, forward, right; /* the last two are steps of a metre */
  guint area;                    /* as in SubseaGrid */
} PlacedLook;

static inline Vec2
placed_look_at (const PlacedLook *placed, Reach reach)
{
  return vec2_add (placed->position,
                   vec2_add (vec2_scale (placed->forward, reach.forward), vec2_scale (placed->right, reach.right)));
}

/* @looks holds PlacedLook, in the grid's points. */
void count_looks (CountGrid *grid, const GArray *looks);

/* Where an edge crosses the middles of the rows: from @first to before @end, at @x and then @slope further. */
typedef struct {
  int first, end;
  double x, slope;
} RowCrossings;

static inline RowCrossings
cross_rows (const CountGrid *grid, Vec2 a, Vec2 b)
{
  Vec2 top = a.y < b.y ? a : b, bottom = a.y < b.y ? b : a;
  int first = CLAMP (ceil (top.y - 0.5), 0, grid->box.height),
      end = CLAMP (ceil (bottom.y - 0.5), 0, grid->box.height);
  double slope = end > first ? (bottom.x - top.x) / (bottom.y - top.y) : 0;

  return (RowCrossings){ first, end, top.x + slope * (first + 0.5 - top.y), slope };
}

/* The first column whose middle is not left of @x. */
static inline int
column_from (const CountGrid *grid, double x)
{
  return CLAMP (ceil (x - 0.5), 0, grid->box.width);
}
