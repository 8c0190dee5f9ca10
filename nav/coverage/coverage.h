/* How often each piece of seabed was seen well, where the gaps are, and which lines would fill them.
 *
 *   Area *area = area_read (location, &error);                       optional
 *   Looks *looks = looks_new ();
 *   Stage *finder = look_finder_new (looks, area, &options, notes);  push the pings through it, and finish it
 *   Coverage *coverage = coverage_new (looks, area, &options, notes, &error);
 *   coverage_write (coverage, "coverage.tif", "gaps.geojson", "fill-lines.gpx", &error);
 */
#pragma once

#include "area.h"
#include "count-grid.h"
#include "looks.h"

typedef struct {
  double nadir_angle; /* from the vertical; steeper looks do not count */
  double turn_rate;   /* radians a second, from which looks do not count */
  double least_gap;   /* m²; smaller gaps lower the shares, but get no polygon and no line */
  double resolution;  /* m; 0 suits the range */
  char *crs;          /* NULL is the UTM zone of the data */
  guint most_cells;   /* the cells grow until the grid has no more */
  guint most_looks;   /* at which they are thinned */
} CoverageOptions;

extern const CoverageOptions coverage_defaults;

/* Whether it is a side-scan ping that is placed, normalized and in ground range. */
gboolean ping_can_give_looks (const SubseaPing *ping);

/* Adds what each ping saw well to @looks, and passes all records on at once and unchanged. If there is an @area, it
 * fails as soon as that proves to be in another part of the world. */
Stage *look_finder_new (Looks *looks, const Area *area, const CoverageOptions *options, Notes *notes);

/* In the shapes and the lines, x is the longitude and y the latitude, in degrees. */
typedef struct {
  Shape *shape;
  double size; /* m² */
} Gap;

typedef struct {
  Vec2 from, to;
  double length, heading;
} FillLine;

typedef struct {
  CountGrid *grid;
  Shapes *outline; /* the area, or else one that is drawn around the good looks */
  gboolean is_own_outline;
  double size;        /* of that, in m² */
  double once, twice; /* the shares of it that were seen at least so often */
  GArray *gaps;       /* of Gap, the largest first */
  GArray *lines;      /* of FillLine, in the order in which to run them */
  double near, far;   /* m to either side, between which the lines count on good looks */
  double altitude;    /* at which they do */
} Coverage;

/* @area may be NULL. Sets the figures of the summary. Fails if there are no looks, or none near the area. */
Coverage *coverage_new (const Looks *looks, const Area *area, const CoverageOptions *options, Notes *notes,
                        GError **error);
void coverage_free (Coverage *self);

/* Inside the outline. */
Shapes *coverage_find_seen_twice (const Coverage *self);

/* Rounded down to a tenth, so that 100 means all. */
static inline double
share_in_percent (double share)
{
  return floor (share * 1000) / 10;
}

gboolean coverage_write (const Coverage *self, const char *tiff, const char *geojson, const char *gpx,
                         GError **error);

/* For a page: {"area_m2", "seen_once", "seen_twice", "own_outline", "outline": [POLYGON], "twice": [POLYGON],
 * "gaps": [{"area_m2", "polygon": POLYGON}], "lines": [{"name", "length_m", "heading_deg", "from", "to"}]}, with
 * the coordinates of GeoJSON. "twice" is what was seen at least twice inside the outline. */
char *coverage_to_json (const Coverage *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Coverage, coverage_free)
