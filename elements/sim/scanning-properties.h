/* The properties of sim-src for the scanning payload, whose options are at @offset. */
#pragma once

#define SCANNING_AT(offset, member) ((offset) + offsetof (SimScanningOptions, member))

/* clang-format off */
#define SIM_SCANNING_PROPERTIES(offset) \
  { "scanning-site", PROPERTY_CHOICE, SCANNING_AT (offset, site), \
    "What surrounds a scanning sonar; a basin is symmetric, and a canal is a long ring", \
    .choices = "harbour|tank|basin|canal|wall" }, \
  { "scanning-layout", PROPERTY_COUNT, SCANNING_AT (offset, layout), \
    "Chooses the walls and piles of a harbour or canal; the seed chooses the path", 0, G_MAXUINT }, \
  { "scanning-duration", PROPERTY_NUMBER, SCANNING_AT (offset, duration), "In seconds", 1, 86400 }, \
  { "scanning-speed", PROPERTY_NUMBER, SCANNING_AT (offset, speed), \
    "In m/s; 0 is at rest, and -1 suits the site", -1, 2 }, \
  { "scanning-anywhere", PROPERTY_SWITCH, SCANNING_AT (offset, anywhere), \
    "Begin anywhere on the path, though the vehicle file still gives the site's origin as the start" }, \
  { "scanning-buoy", PROPERTY_SWITCH, SCANNING_AT (offset, buoy), "A buoy moves through the site" }, \
  { "scanning-range", PROPERTY_NUMBER, SCANNING_AT (offset, range), "In metres; 0 suits the site", 0, 100 }, \
  { "scanning-step-deg", PROPERTY_DEGREES, SCANNING_AT (offset, step), "From one beam to the next", 0.1, 15 }, \
  { "scanning-rate", PROPERTY_NUMBER, SCANNING_AT (offset, rate), "Beams a second", 1, 2000 }
/* clang-format on */
