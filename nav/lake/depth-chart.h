/* A depth chart from a single beam's soundings. */
#pragma once

#include "area.h"
#include "contours.h"
#include "count-grid.h"
#include "notes.h"
#include "plumb.h"

/* Lengths are in metres, and 0 suits the soundings. */
typedef struct {
  char *crs;
  double resolution;
  double reach;
  double contour_interval;
  double spike_sigmas; /* 0 keeps all */
} ChartOptions;

/* The water below one depth. */
typedef struct {
  double depth, area, volume;
} Stratum;

typedef struct {
  GArray *plumbs;
  guint64 verdicts[PLUMB_VERDICTS]; /* how many plumbs have each */

  guint64 traced; /* plumbs whose ranges are now those traced in the echoes */

  CountGrid *grid; /* has no counts */
  double north;    /* the direction of true north, clockwise from up */
  Shapes *shore;   /* in cells; NULL without one */

  /* Row by row, and NaN where nothing is mapped. */
  float *depths;
  float *distances; /* to the nearest sounding */

  double line_spacing; /* NaN for a lone line */
  double reach;
  double noise;  /* of a sounding along its track */
  double misfit; /* the same, from the surface */

  double area, volume, greatest_depth;
  double lake_area; /* inside the shoreline; NaN without one */
  double interval;
  GArray *contours; /* of Contour */
  GArray *strata;   /* of Stratum: from 0, at each interval */
} DepthChart;

/* Gives @plumbs, of which one must have a bottom, their places and verdicts. @shoreline may be NULL. NULL after
 * notes_fail. */
DepthChart *depth_chart_new (GArray *plumbs, const Area *shoreline, const ChartOptions *options, Notes *notes);
void depth_chart_free (DepthChart *chart);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DepthChart, depth_chart_free)
