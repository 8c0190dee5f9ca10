/* All that can be chosen about the camera payload, which inspects the wall of a net pen from inside. */
#pragma once

#include <glib.h>

typedef enum {
  SIM_NET_FOULED, /* patches of growth, and ropes */
  SIM_NET_CLEAN,  /* only the mesh, and ropes that all look alike */
  SIM_NET_ROPE,   /* only the mesh, and one level rope with growth along it */
} SimNetLook;

/* Metres, seconds and radians. */
typedef struct {
  /* The pen. */
  gboolean is_square; /* the middle of each pass is then at a corner */
  double radius;      /* or half the side */
  double wall_depth;  /* where the conical bottom starts */
  SimNetLook net;
  double fish; /* in view, on average */

  /* The path goes to and fro, deeper with each pass, and then back up across them. */
  guint passes;
  double pass_length, pass_step;
  double skipped; /* more depth between the last two passes */

  double rate;
  double light;        /* 0 gives black video */
  double clock_offset; /* must be added to the camera's times */
} SimCameraOptions;

#define SIM_CAMERA_DEFAULTS                                                                                        \
  {                                                                                                                \
    .radius = 25, .wall_depth = 15, .fish = 0.3, .passes = 3, .pass_length = 9, .pass_step = 0.9, .rate = 1,       \
    .light = 1                                                                                                     \
  }
