/* The smooth starts and the swings from which the paths are made. */
#pragma once

#include "sim-random.h"

#define SIM_RUN_UP 8.0 /* seconds from rest to full speed */

/* Rises from 0 to 1 as @share does, but starts and ends gently. */
static inline double
sim_ease (double share)
{
  return (1 - cos (G_PI * CLAMP (share, 0, 1))) / 2;
}

typedef struct {
  double distance;
  double pace; /* the share of full speed */
} SimProgress;

/* Of a vehicle that moved off @seconds ago, toward @speed. */
static inline SimProgress
sim_run_up (double speed, double seconds)
{
  double phase = fmax (seconds, 0) / SIM_RUN_UP;
  double covered = phase >= 1 ? phase - 0.5 : (phase - sin (G_PI * phase) / G_PI) / 2;
  return (SimProgress){ speed * SIM_RUN_UP * covered, sim_ease (phase) };
}

/* Between -1 and 1. It takes its phase from @phases. */
static inline double
sim_wave (SimRandom *phases, double seconds, double period)
{
  return sin (2 * G_PI * seconds / period + sim_random_range (phases, 0, 2 * G_PI));
}
