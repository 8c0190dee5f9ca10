/* The options of every side-scan format's parser. */
#pragma once

#include <glib.h>

typedef enum {
  PORT_ORDER_AUTO,
  PORT_ORDER_FAR_FIRST,
  PORT_ORDER_NEAR_FIRST,
} PortOrder;

typedef enum {
  POSITION_SENSOR, /* or the ship's, where the file has none for the sensor */
  POSITION_SHIP,
} PositionChoice;

/* All zeros are the defaults. */
typedef struct {
  char *input_crs;      /* of positions that are not longitudes and latitudes on WGS 84 */
  double sound_speed;   /* of the water; 0 takes the vehicle file's, or else leaves the ranges as they are */
  double frequency_khz; /* the nearest is read; 0 takes the first */
  guint channel_pair;   /* counted from 1, for files that do not state their frequencies */
  PortOrder port_order;
  PositionChoice position; /* of files that hold two */
} SonarOptions;
