/* Serves a recording on loopback as the devices that could have made it. */
#pragma once

#include "kind-set.h"
#include "mock-device.h"

typedef enum {
  REHEARSAL_XTF,
  REHEARSAL_OMNISCAN,
} RehearsalSonar;

typedef struct {
  double rate; /* 1 is the speed at which it was recorded */
  Roughness roughness;
  RehearsalSonar sonar;
  guint first_port; /* the devices count up from it; 0 takes any that are free */
} RehearsalOptions;

/* A source that emits nothing. It starts to play once each device has a client, or soon after any has one.
 * @reader, which it takes over, gives the recording, which holds records of @kinds. */
Stage *rehearsal_new (Stage *reader, KindSet kinds, const RehearsalOptions *options, const Vehicle *vehicle);

/* The addresses of its devices. */
GStrv rehearsal_list_locations (const Stage *rehearsal);
