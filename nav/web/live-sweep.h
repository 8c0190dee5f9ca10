/* Turns each beam of a scanning sonar into a wedge of the live page's round picture. */
#pragma once

#include "board.h"
#include "sweep.h"

#define WEDGES_KEPT 800 /* one for each half gradian */

/* Zero it to start. */
typedef struct {
  Sweep sweep;
  gint64 last_time;
  guint8 sensor;
  guint64 numbers[WEDGES_KEPT]; /* on the board, by direction */
} LiveSweep;

/* A beam may come by several ways, and is shown the first time. */
void live_sweep_add (LiveSweep *self, const SubseaScanBeam *beam, Board *board);
