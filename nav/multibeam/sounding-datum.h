/* Settles what soundings are measured from: whose roll, pitch and heave count, the draft, and the tide. */
#pragma once

#include "stage.h"

typedef enum {
  MOTION_SONAR,      /* what the sonar itself allowed for, where it did */
  MOTION_NAVIGATION, /* always the pose's */
} MotionSource;

/* All zeros are the defaults. */
typedef struct {
  char *tide;   /* the location of a tide file, or NULL */
  double draft; /* m that are added to each depth */
  MotionSource motion;
} DatumOptions;

/* Soundings that are filtered already pass through. NULL after notes_fail. */
Stage *sounding_datum_new (const DatumOptions *options, Notes *notes);
