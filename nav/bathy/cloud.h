/* A survey's soundings as points on a map's grid, before or after SLAM. */
#pragma once

#include "bathy-outcome.h"
#include "canvas.h"
#include "map-grid.h"
#include "records.h"
#include "scratch.h"

typedef struct {
  Vec2 cell;    /* column and row; a cell's top left corner is at whole numbers */
  double depth; /* below the chart's datum */
} CloudPoint;

/* A piece is a short, straight stretch of the survey. Where two pieces overlap, the ground was seen twice. */
typedef void (*CloudFunc) (const CloudPoint *points, guint count, guint piece, gpointer data);

typedef struct {
  Scratch *spool;
  const BathyOutcome *outcome;
  MapGrid *map;

  SubseaGrid grid;
  double resolution;
  double spacing; /* m between neighbouring soundings, typically */
  double north;   /* the direction of true north, clockwise from up */

  /* Of the corrected soundings. */
  guint64 count;
  CellBox box;
  double least_depth, greatest_depth;
} Cloud;

/* Chooses the grid and measures the cloud. @resolution may be 0, and @crs NULL. NULL after notes_fail. */
Cloud *cloud_new (Scratch *spool, const BathyOutcome *outcome, const char *crs, double resolution, Notes *notes);
void cloud_free (Cloud *cloud);

/* Calls @func with the points of each ping in turn. */
void cloud_play (const Cloud *cloud, gboolean is_corrected, CloudFunc func, gpointer data);

/* The cell of @point; NaN if it is not on this grid. */
Vec2 cloud_locate (const Cloud *cloud, GeoPoint point);

/* The next in @spool, which holds nothing else, or NULL. */
static inline const SubseaSoundings *
soundings_read (Scratch *spool)
{
  return (const SubseaSoundings *) scratch_read_record (spool);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Cloud, cloud_free)
