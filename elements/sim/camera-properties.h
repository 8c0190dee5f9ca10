/* The properties of sim-src for the camera payload, whose options are at @offset. */
#pragma once

#define CAMERA_AT(offset, member) ((offset) + offsetof (SimCameraOptions, member))

/* clang-format off */
#define SIM_CAMERA_PROPERTIES(offset) \
  { "pen-square", PROPERTY_SWITCH, CAMERA_AT (offset, is_square), \
    "The camera's pen is square, not round, and each pass goes round a corner" }, \
  { "pen-radius", PROPERTY_NUMBER, CAMERA_AT (offset, radius), "Or half the side, in metres", 5, 200 }, \
  { "pen-wall-depth", PROPERTY_NUMBER, CAMERA_AT (offset, wall_depth), \
    "Where the conical bottom starts, in metres", 2, 100 }, \
  { "pen-net", PROPERTY_CHOICE, CAMERA_AT (offset, net), \
    "What there is to recognise: growth, nothing, or growth along one rope", .choices = "fouled|clean|rope" }, \
  { "pen-fish", PROPERTY_NUMBER, CAMERA_AT (offset, fish), "Fish in each frame, on average", 0, 20 }, \
  { "pen-passes", PROPERTY_COUNT, CAMERA_AT (offset, passes), "To and fro, each deeper than the last", 1, 50 }, \
  { "pen-pass-length", PROPERTY_NUMBER, CAMERA_AT (offset, pass_length), "In metres", 1, 600 }, \
  { "pen-pass-step", PROPERTY_NUMBER, CAMERA_AT (offset, pass_step), "Metres down to the next pass", 0, 5 }, \
  { "pen-skipped", PROPERTY_NUMBER, CAMERA_AT (offset, skipped), \
    "Metres more between the last two passes, to leave a strip unseen", 0, 5 }, \
  { "camera-rate", PROPERTY_NUMBER, CAMERA_AT (offset, rate), "Frames a second", 0.1, 60 }, \
  { "camera-light", PROPERTY_NUMBER, CAMERA_AT (offset, light), "0 gives black video", 0, 2 }, \
  { "camera-clock-offset", PROPERTY_NUMBER, CAMERA_AT (offset, clock_offset), \
    "Seconds that must be added to the camera's times", -10, 10 }
/* clang-format on */
