/* Turns pings of raw chirp data into pings of echo strength. All other records pass untouched. */
#pragma once

#include "matched-filter.h"
#include "stage.h"

/* All zeros are the defaults, with which the pings tell the chirp. */
typedef struct {
  double frequency_khz; /* at the chirp's middle */
  double bandwidth_khz; /* negative if it sweeps down */
  double duration_ms;
  ChirpWindow window;
} CompressOptions;

/* @options may be NULL. */
Stage *pulse_compressor_new (const CompressOptions *options, Notes *notes);
