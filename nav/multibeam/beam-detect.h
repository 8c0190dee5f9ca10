/* Finds the seabed in each beam's amplitudes: a range, and the length of the echo (Roman, 2.2 and 2.3.1). */
#pragma once

#include "stage.h"

typedef struct {
  double min_range; /* m within which the transmit pulse and the hull ring */
  double threshold; /* the share of a ping's strongest echo that a beam must reach, at the first try */
} BeamDetectOptions;

extern const BeamDetectOptions beam_detect_defaults;

/* Replaces beam echoes with soundings. */
Stage *beam_detect_new (const BeamDetectOptions *options, Notes *notes);
