/* Finds objects on the seabed in side-scan pings, in one pass. docs/contacts.md gives the method. */
#pragma once

#include "stage.h"

typedef struct {
  double min_confidence; /* 0 to 1: weaker sightings are left out */
  double min_size;       /* metres along the track; it has no effect below two cells */
  double min_height;     /* metres, up or down: ripples cast lower shadows */
  double point_size;     /* metres: the middle of anything larger depends too much on the view to steer by */

  /* A cell is marked when it differs from the seabed around it by both a ratio and a number of spreads. */
  double shadow_ratio; /* of its echo to the seabed's; noise fills far shadows, so it is well above zero */
  double echo_ratio;   /* what a facet of sand gives when it leans toward the sonar */
  double spreads;      /* standard deviations of that seabed, which rise with speckle and with ripples */

  double lone_echo_ratio; /* that an echo needs when it has no shadow: more than gravel gives beside sand */

  gboolean is_optional; /* pings without a position are no error */
} DetectorOptions;

extern const DetectorOptions detector_defaults;

/* Passes on every record but an echo sounder's pings, and adds a sighting for each object. Its pings must be
 * PING_READY; those that have been searched already are left alone. */
Stage *detector_new (const DetectorOptions *options, Notes *notes);
