/* All that can be chosen about the camera payload. */
#pragma once

#include <glib.h>

typedef struct {
  double rate;
} SimCameraOptions;

#define SIM_CAMERA_DEFAULTS                                                                                        \
  {                                                                                                                \
    .rate = 1                                                                                                      \
  }
