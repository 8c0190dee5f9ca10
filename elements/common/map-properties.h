/* The properties that slam-sink shares with cartesian-mapper and geotiff-sink. */
#pragma once

#include "mapper.h"
#include "property.h"

/* The rows for a MapperOptions at @offset in an element's options. */
/* clang-format off */
#define MAPPER_PROPERTIES(offset) \
  { "resolution", PROPERTY_NUMBER, (offset) + offsetof (MapperOptions, resolution), \
    "The size of the map's cells in metres; 0 suits the sonar's samples", 0, 1000 }, \
  { "crs", PROPERTY_TEXT, (offset) + offsetof (MapperOptions, crs), \
    "The map's CRS as an EPSG code; by default the UTM zone of the data" }, \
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
