/* All that can be chosen about the scanning payload. */
#pragma once

#include <glib.h>

typedef struct {
  double rate;
} SimScanningOptions;

#define SIM_SCANNING_DEFAULTS                                                                                      \
  {                                                                                                                \
    .rate = 1                                                                                                      \
  }
