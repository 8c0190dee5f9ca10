/* The properties of sim-src for the scanning payload, whose options are at @offset. */
#pragma once

#define SIM_SCANNING_PROPERTIES(offset)                                                                            \
  {                                                                                                                \
    "scanning-rate", PROPERTY_NUMBER, (offset) + offsetof (SimScanningOptions, rate), "In Hz", 0.01, 2000          \
  }
