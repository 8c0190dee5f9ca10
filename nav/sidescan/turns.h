/* Flags the pings that were made in turns, where a swath is smeared on the outside and folded on the inside. */
#pragma once

#include "angle.h"
#include "stage.h"

typedef enum {
  TRIM_NOTHING,
  TRIM_ECHOES, /* the pings go on without samples, so the track stays whole */
  TRIM_PINGS,
} TurnTrim;

typedef struct {
  double rate; /* radians a second, from which the vehicle is turning */
  TurnTrim trim;
} TurnOptions;

/* At 4 knots this is a circle of 60 m, inside which a usual swath folds over itself. */
#define TURN_RATE_DEFAULT (2 * DEGREE)

extern const TurnOptions turn_defaults;

/* Sets SUBSEA_PING_TURNING, and trims as @options say. Its pings must be georeferenced. */
Stage *turns_new (const TurnOptions *options, Notes *notes);
