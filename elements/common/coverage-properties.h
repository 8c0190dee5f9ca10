/* The properties of each element that counts coverage. */
#pragma once

#include "coverage.h"
#include "property.h"

/* The row for the name of the area's file, which is at @offset in an element's options. */
/* clang-format off */
#define AREA_PROPERTY(offset) \
  { "area", PROPERTY_LOCATION, (offset), \
    "The area to be covered, as polygons in GeoJSON, KML or KMZ; by default an outline of the survey" }

/* The rows for a CoverageOptions at @offset. */
#define COVERAGE_PROPERTIES(offset) \
  { "look-angle-deg", PROPERTY_DEGREES, (offset) + offsetof (CoverageOptions, nadir_angle), \
    "Degrees from the vertical, from which a look counts as coverage", 0, 80 }, \
  { "turn-rate-deg", PROPERTY_DEGREES, (offset) + offsetof (CoverageOptions, turn_rate), \
    "Degrees a second, kept up for some seconds, that make a turn", 0.01, 180 }, \
  { "min-gap", PROPERTY_NUMBER, (offset) + offsetof (CoverageOptions, least_gap), \
    "Square metres from which a gap gets a polygon and a line", 0, 1e9 }
/* clang-format on */
