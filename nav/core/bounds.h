/* The upright box around some points of a plane. */
#pragma once

#include "vec2.h"

#include <glib.h>

typedef struct {
  Vec2 low, high;
} Bounds;

#define BOUNDS_EMPTY ((Bounds){ { INFINITY, INFINITY }, { -INFINITY, -INFINITY } })

static inline Bounds
bounds_add (Bounds bounds, Vec2 point)
{
  return (Bounds){ { MIN (bounds.low.x, point.x), MIN (bounds.low.y, point.y) },
                   { MAX (bounds.high.x, point.x), MAX (bounds.high.y, point.y) } };
}

/* With @margin more on each side. */
static inline Bounds
bounds_widen (Bounds bounds, double margin)
{
  return (Bounds){ { bounds.low.x - margin, bounds.low.y - margin },
                   { bounds.high.x + margin, bounds.high.y + margin } };
}

static inline Vec2
bounds_size (Bounds bounds)
{
  return vec2_sub (bounds.high, bounds.low);
}
