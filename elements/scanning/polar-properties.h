/* The properties that scan-view and scan-view-sink share. Those of a video can be changed while it plays. */
#pragma once

#include "property.h"
#include "scan-view.h"

#define POLAR_AT(member) offsetof (ScanViewOptions, picture.member)

/* clang-format off */
#define POLAR_PROPERTIES(how)                                                                                      \
  { "size", PROPERTY_COUNT, POLAR_AT (size), "The picture's width and height, in pixels", 16, 4096 },              \
  { "range", PROPERTY_NUMBER, POLAR_AT (range), "Metres to the picture's rim; 0 follows the sonar's range", 0,     \
    10000, .control = (how) },                                                                                     \
  { "palette", PROPERTY_CHOICE, POLAR_AT (palette), "The colours", .choices = PALETTE_NAMES, .control = (how) },   \
  { "display-gain", PROPERTY_NUMBER, POLAR_AT (display_gain), "Decibels by which the picture is drawn brighter",   \
    -40, 40, .control = (how) },                                                                                   \
  { "range-marks", PROPERTY_SWITCH, POLAR_AT (range_marks), "Dotted rings with their range", .control = (how) },   \
  { "echoes", PROPERTY_SWITCH, POLAR_AT (shows_echoes), "Mark the echoes that scan-detect finds" }
/* clang-format on */
