/* Pictures of a grid for a report: depths as shaded relief, and errors in colours. */
#pragma once

#include "canvas.h"
#include "palette.h"
#include "report.h"

/* One band of a grid of any size, averaged down to a size that a page can hold. */
typedef struct {
  CellBox box;
  guint factor; /* cells along the side of a pixel */
  guint width, height;
  float *means; /* NaN where it is empty */
  guint *counts;
} Thumbnail;

Thumbnail *thumbnail_new (CellBox box);
void thumbnail_free (Thumbnail *thumbnail);

/* @values has the cells of @box, row by row. */
void thumbnail_add (Thumbnail *thumbnail, CellBox box, const float *values);

/* The value that @share of the pixels lie below; NaN if all are empty. */
double thumbnail_find_quantile (const Thumbnail *thumbnail, double share);

/* Colours at even steps from one value to another. */
typedef struct {
  const Colour *stops;
  guint count;
  double from, to;
} Ramp;

Ramp ramp_for_depths (double least, double greatest);
Ramp ramp_for_errors (double least, double greatest);

/* Adds it to a report as the member @name, for addRamp. */
void ramp_report (const Ramp *ramp, const char *name, JsonBuilder *data);

/* These give PNG files, transparent where it is empty. Relief is lit from the north-west. */
GBytes *thumbnail_draw (const Thumbnail *thumbnail, const Ramp *ramp);
GBytes *thumbnail_draw_relief (const Thumbnail *depths, const Ramp *ramp, double cell_size);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Thumbnail, thumbnail_free)
