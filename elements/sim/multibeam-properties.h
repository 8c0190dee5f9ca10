/* The properties of sim-src for the multibeam payload, whose options are at @offset. */
#pragma once

#define SIM_MULTIBEAM_PROPERTIES(offset)                                                                           \
  {                                                                                                                \
    "multibeam-rate", PROPERTY_NUMBER, (offset) + offsetof (SimMultibeamOptions, rate), "In Hz", 0.01, 2000        \
  }
