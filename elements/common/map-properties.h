/* The properties that the elements which make maps share. */
#pragma once

#include "mapper.h"
#include "property.h"

/* clang-format off */
#define CRS_PROPERTY(offset) \
  { "crs", PROPERTY_TEXT, (offset), "The map's CRS as an EPSG code; by default the UTM zone of the data" }

/* The rows for a MapperOptions at @offset in an element's options. */
#define MAPPER_PROPERTIES(offset) \
  { "resolution", PROPERTY_NUMBER, (offset) + offsetof (MapperOptions, resolution), \
    "The size of the map's cells in metres; 0 suits the sonar's samples", 0, 1000 }, \
  CRS_PROPERTY ((offset) + offsetof (MapperOptions, crs)), \
  { "method", PROPERTY_CHOICE, (offset) + offsetof (MapperOptions, method), \
    "How cells get their echo; knn adds a band of variance, and probabilistic one of the chance that a cell was " \
    "seen", \
    .choices = "fast|knn|probabilistic" }, \
  { "overlap", PROPERTY_CHOICE, (offset) + offsetof (MapperOptions, overlap), \
    "Where passes overlap: blend them by quality, show the one best look, which keeps shadows black, or put the " \
    "first or the last on top", \
    .choices = "blend|best|first|last" }

/* The row for the memory_mb of a MosaicOptions, which is at @offset. */
#define MOSAIC_MEMORY_PROPERTY(offset) \
  { "memory-mb", PROPERTY_COUNT, (offset), \
    "Megabytes for the mosaic's cells; the rest waits in a scratch file beside the output", 1, 1e6 }
/* clang-format on */
