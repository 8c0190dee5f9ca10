/* The seabed of one sub-map, as a grid of small planes that are fitted to its soundings. */
#pragma once

#include "vec2.h"

#include <glib.h>

typedef struct {
  float x, y, depth;
  float weight;
  guint32 ping;
} SurfacePoint;

typedef struct {
  float depth; /* NaN where the soundings do not surround the node */
  float slope_x, slope_y;
  float variance; /* of the depth */
  guint32 ping;   /* one of those that saw it */
} Node;

typedef struct {
  double cell;
  Vec2 corner;       /* the place of the first node */
  int rows, columns; /* along x and y */
  guint known;       /* nodes that have a depth */
  double scatter;    /* the usual root mean square of the soundings about a node's plane */
  Node nodes[];
} Surface;

#define SURFACE_REACH 200 /* cells from the origin; points beyond are left out */

/* Free it with g_free. */
Surface *surface_new (const SurfacePoint *points, gsize count, double cell);

static inline const Node *
surface_node (const Surface *surface, int row, int column)
{
  return &surface->nodes[row * surface->columns + column];
}

static inline Vec2
surface_place (const Surface *surface, int row, int column)
{
  return vec2_add (surface->corner, vec2 (row * surface->cell, column * surface->cell));
}

/* Interpolates. Returns FALSE unless all four nodes around @place are known, so the border is never used. */
static inline gboolean
surface_sample (const Surface *surface, Vec2 place, Node *sample)
{
  Vec2 at = vec2_scale (vec2_sub (place, surface->corner), 1 / surface->cell);
  if (!(at.x >= 0 && at.y >= 0 && at.x < surface->rows - 1 && at.y < surface->columns - 1))
    return FALSE;

  const Node *near = surface_node (surface, (int) at.x, (int) at.y), *far = near + surface->columns;
  const Node *corners[] = { near, near + 1, far, far + 1 };
  float x = at.x - (int) at.x, y = at.y - (int) at.y, rise = 0;
  float shares[] = { (1 - x) * (1 - y), (1 - x) * y, x * (1 - y), x * y };

  *sample = (Node){ .ping = near->ping };
  for (guint i = 0; i < 4; i++) {
    rise += shares[i] * (corners[i]->depth - near->depth);
    sample->slope_x += shares[i] * corners[i]->slope_x;
    sample->slope_y += shares[i] * corners[i]->slope_y;
    sample->variance += shares[i] * corners[i]->variance;
  }
  sample->depth = near->depth + rise;
  return !isnan (rise);
}

static inline Vec2
node_slope (const Node *node)
{
  return vec2 (node->slope_x, node->slope_y);
}
