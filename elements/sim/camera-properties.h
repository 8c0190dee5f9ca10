/* The properties of sim-src for the camera payload, whose options are at @offset. */
#pragma once

#define SIM_CAMERA_PROPERTIES(offset)                                                                              \
  {                                                                                                                \
    "camera-rate", PROPERTY_NUMBER, (offset) + offsetof (SimCameraOptions, rate), "In Hz", 0.01, 2000              \
  }
