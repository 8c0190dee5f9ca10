/* A survey's mosaic before and after SLAM, as two pictures of bounded size that are drawn alike. */
#pragma once

#include "kernels.h"
#include "palette.h"
#include "ping-spool.h"
#include "projection.h"
#include "slam-outcome.h"

#define OVERVIEW_PALETTE PALETTE_COPPER
#define OVERVIEW_EMPTY ((Colour){ 16, 24, 32 }) /* where nothing was seen; the page has the same */

/* Places in an overview are in metres right of and below the top left corner of its frame. */
typedef struct {
  GBytes *jpeg; /* NULL if no ping covered a cell */
  Vec2 corner, size;
} OverviewPicture;

typedef struct {
  Projection *projection; /* the survey's UTM zone, whatever CRS the GeoTIFF has */
  MapPoint corner;
  Vec2 size;
  double resolution;

  Tone tone;
  Colour chip_colours[256]; /* give a contact's picture that tone */
  OverviewPicture before, after;
} Overview;

/* The track of @outcome has a point. Pixels are no finer than @finest, in metres. */
Overview *overview_new (const SlamOutcome *outcome, PingSpool *pings, SubseaOverlap overlap, double finest,
                        GError **error);
void overview_free (Overview *overview);

/* NaN for a point that is not known. */
Vec2 overview_project (const Overview *overview, GeoPoint point);

/* Also NaN for one that lies far outside the frame. */
Vec2 overview_locate (const Overview *overview, GeoPoint point);

/* The direction of true north in the middle of the frame, clockwise from up. */
double overview_get_north (const Overview *overview);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Overview, overview_free)
