/* The surface that passes near given depths and bends least: a thin-plate smoothing spline with a little tension.
 *
 * Unlike a weighted mean, it carries slopes across the gaps between lines, so it leaves no terraces along them.
 * Places are in steps of its lattice, from 0, 0 to its width and height. */
#pragma once

#include "vec2.h"

#include <glib.h>

typedef struct {
  Vec2 place;
  double depth;
} Station;

typedef struct _Spline Spline;

/* @slack is the length over which tension flattens a slope. */
Spline *spline_new (int width, int height, double slack);
void spline_free (Spline *spline);

/* Makes the surface reach to @place. It costs time and memory only where it reaches. */
void spline_cover (Spline *spline, Vec2 place);
gboolean spline_covers (const Spline *spline, Vec2 place);

/* Each of the @stations must be covered. A later fit starts from the one before. */
void spline_fit (Spline *spline, const GArray *stations);

double spline_at (const Spline *spline, Vec2 place);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Spline, spline_free)
