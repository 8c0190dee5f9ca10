/* The properties of sim-src for the multibeam payload, whose options are at @offset. */
#pragma once

#define SIM_MULTIBEAM_AT(offset, member) ((offset) + offsetof (SimMultibeamOptions, member))

/* clang-format off */
#define SIM_MULTIBEAM_PROPERTIES(offset) \
  { "multibeam-rate", PROPERTY_NUMBER, SIM_MULTIBEAM_AT (offset, rate), "In Hz", 0.01, 2000 }, \
  { "beams", PROPERTY_COUNT, SIM_MULTIBEAM_AT (offset, beams), "Of the multibeam", 2, 4096 }, \
  { "swath-deg", PROPERTY_DEGREES, SIM_MULTIBEAM_AT (offset, swath), "From the first beam to the last", 1, 160 }, \
  { "head-roll-deg", PROPERTY_DEGREES, SIM_MULTIBEAM_AT (offset, head_roll), \
    "Of the multibeam, beyond what the vehicle file says", -10, 10 }, \
  { "head-pitch-deg", PROPERTY_DEGREES, SIM_MULTIBEAM_AT (offset, head_pitch), \
    "Of the multibeam, beyond what the vehicle file says", -10, 10 }, \
  { "sounding-noise", PROPERTY_NUMBER, SIM_MULTIBEAM_AT (offset, noise), \
    "The sigma of a range straight down, as a share of it", 0, 0.1 }, \
  { "spikes", PROPERTY_NUMBER, SIM_MULTIBEAM_AT (offset, spikes), "The share of wild soundings", 0, 1 }, \
  { "invalid-beams", PROPERTY_NUMBER, SIM_MULTIBEAM_AT (offset, invalid), \
    "The share of beams without a sounding", 0, 1 }, \
  { "terrain", PROPERTY_CHOICE, SIM_MULTIBEAM_AT (offset, terrain), "The seabed under a multibeam", \
    .choices = "mound|flat|ridges" }, \
  { "roughness", PROPERTY_NUMBER, SIM_MULTIBEAM_AT (offset, roughness), \
    "The rms height of the ground around the mound, or of the ridges, in metres", 0, 10 }, \
  { "ridge-heading-deg", PROPERTY_DEGREES, SIM_MULTIBEAM_AT (offset, ridge_heading), "Of the crests", -360, 360 }, \
  { "ridge-spacing", PROPERTY_NUMBER, SIM_MULTIBEAM_AT (offset, ridge_spacing), "In metres", 1, 1000 }
/* clang-format on */
