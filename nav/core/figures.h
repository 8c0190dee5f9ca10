/* Figures of the summary that many stages set alike. */
#pragma once

#include "notes.h"

#include <math.h>

/* A value that is not known is left out. */
static inline void
figure_set_rounded (Notes *notes, const char *name, double value, int decimals)
{
  double steps = pow (10, decimals);

  if (isfinite (value))
    notes_figure (notes, name, g_variant_new_double (round (value * steps) / steps));
}

/* Sets "crs", "resolution_m", "width" and "height". */
static inline void
figure_set_grid (Notes *notes, guint epsg, double resolution, gint64 width, gint64 height)
{
  notes_figure (notes, "crs", g_variant_new_take_string (g_strdup_printf ("EPSG:%u", epsg)));
  figure_set_rounded (notes, "resolution_m", resolution, 3);
  notes_figure (notes, "width", g_variant_new_int64 (width));
  notes_figure (notes, "height", g_variant_new_int64 (height));
}
