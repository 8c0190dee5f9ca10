/* The properties of each element that makes a chart from a single beam. */
#pragma once

#include "lake-results.h"
#include "property.h"

/* The rows for a LakeOptions at @offset. */
/* clang-format off */
#define LAKE_PROPERTIES(offset) \
  { "shoreline", PROPERTY_LOCATION, (offset) + offsetof (LakeOptions, shoreline), \
    "The water's edge, where the depth is 0, as polygons in GeoJSON, KML or KMZ; their holes are islands" }, \
  { "reach", PROPERTY_NUMBER, (offset) + offsetof (LakeOptions, chart.reach), \
    "Metres from a single beam's sounding, beyond which no depth is given; 0 suits the spacing of the lines", \
    0, 5000 }, \
  { "draft", PROPERTY_NUMBER, (offset) + offsetof (LakeOptions, draft), \
    "Metres to add to each depth, for a transducer below the water line", -100, 100 }, \
  { "water-level", PROPERTY_NUMBER, (offset) + offsetof (LakeOptions, water_level), \
    "Metres by which the water stood above the level that a single beam's chart is to show", -1000, 1000 }, \
  { "tide", PROPERTY_LOCATION, (offset) + offsetof (LakeOptions, tide), \
    "A table of times and of the water's level above the chart's datum" }, \
  { "spike-sigmas", PROPERTY_NUMBER, (offset) + offsetof (LakeOptions, chart.spike_sigmas), \
    "How many times the noise a sounding must lie from its neighbours to be false; 0 keeps all", 0, 1000 }, \
  { "contour-interval", PROPERTY_NUMBER, (offset) + offsetof (LakeOptions, chart.contour_interval), \
    "Metres of depth between the contours of a single beam's chart; 0 suits the depths", 0, 1000 }
/* clang-format on */
