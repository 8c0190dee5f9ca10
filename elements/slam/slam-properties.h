/* The properties that sidescan-slam and slam-sink share. */
#pragma once

#include "property.h"
#include "sidescan-slam.h"

/* The rows for a SlamOptions at @offset in an element's options. */
/* clang-format off */
#define SLAM_PROPERTIES(offset) \
  { "positioning", PROPERTY_CHOICE, (offset) + offsetof (SlamOptions, positioning), \
    "How the positions were made: by dead reckoning, or from GNSS or USBL fixes; auto finds out", \
    .choices = "auto|reckoned|fixed" }, \
  { "texture", PROPERTY_SWITCH, (offset) + offsetof (SlamOptions, texture), \
    "Match the texture of the seabed as well as objects" }, \
  { "min-certainty", PROPERTY_NUMBER, (offset) + offsetof (SlamOptions, certainty), \
    "The least probability at which two sightings are taken for one object", 0.5, 1 }, \
  { "control-points", PROPERTY_LOCATION, (offset) + offsetof (SlamOptions, control_points), \
    "A CSV file of surveyed objects, with latitude, longitude and perhaps sigma in metres" }
/* clang-format on */
