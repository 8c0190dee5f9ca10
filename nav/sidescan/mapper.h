/* Lays pings on a grid, and emits the map as patches. */
#pragma once

#include "stage.h"

typedef enum {
  MAP_FAST,          /* fills the strip between each two pings, from samples averaged to the cell size */
  MAP_KNN,           /* the nearest samples to each cell (Haraldstad 5.2), with their variance */
  MAP_PROBABILISTIC, /* weighs pings by the chance that they saw the cell (Haraldstad 5.4), with that chance */
} MapMethod;

static inline SubseaExtraLayer
map_method_extra (MapMethod method)
{
  return method == MAP_KNN             ? SUBSEA_EXTRA_VARIANCE
         : method == MAP_PROBABILISTIC ? SUBSEA_EXTRA_PROBABILITY
                                       : SUBSEA_EXTRA_NONE;
}

#define MOST_NEIGHBOURS 8

typedef struct {
  MapMethod method;
  SubseaOverlap overlap;
  double resolution;    /* m; 0 suits the sonar */
  char *crs;            /* NULL is the UTM zone of the data */
  gboolean is_optional; /* a stream without pings that can be mapped is no error */

  /* The thesis's values. */
  guint neighbours;
  double neighbour_radius;  /* m */
  double variance_limit;    /* above it, a cell takes its neighbours' tenth percentile, against bright outliers */
  double least_probability; /* a ping less likely to have seen a cell does not count for it */
} MapperOptions;

extern const MapperOptions mapper_defaults;

/* Its pings must be PING_READY. It passes all records on, and adds the patches. */
Stage *mapper_new (const MapperOptions *options, Notes *notes);
