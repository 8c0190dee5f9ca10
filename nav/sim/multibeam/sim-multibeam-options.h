/* All that can be chosen about the multibeam payload. */
#pragma once

#include <glib.h>

typedef struct {
  double rate;
} SimMultibeamOptions;

#define SIM_MULTIBEAM_DEFAULTS                                                                                     \
  {                                                                                                                \
    .rate = 1                                                                                                      \
  }
