/* Cuts a sweep of echoes into straight pieces of wall, and piles. What is neither, such as a fish, is left out. */
#pragma once

#include "model.h"
#include "scan-ray.h"

/* The mean of a few neighbouring echoes, in the vehicle's level frame at their mean time. */
typedef struct {
  gint64 time;
  Vec2 head, echo;
  double sigma; /* across a wall, or of the range to a pile */
} Glimpse;

typedef struct {
  gboolean is_pile;
  double turns;
  Glimpse glimpses[2]; /* of each half of a piece of wall; a pile has only the first */
} ScanSighting;

/* The rays that wait to be cut. Zero it to start, and give it the array. */
typedef struct {
  GArray *rays;         /* of ScanRay */
  double earlier_range; /* of the ray before the first */
  double ring_range;    /* at which the echoes have stayed, */
  double ring_turns;    /* and since when */
} ScanCutter;

/* Takes the next sighting out of the rays that @model covers. Unless @is_ending, it leaves those that later rays
 * may belong with. */
gboolean scan_cutter_next (ScanCutter *cutter, Model *model, gboolean is_ending, ScanSighting *sighting);
