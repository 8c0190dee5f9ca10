/* Takes spikes out of soundings, by medians within a ping and across pings (Roman, 2.3). */
#pragma once

#include "stage.h"

typedef struct {
  double sigmas;      /* times the noise of the beams around it, from which on a sounding is off; 0 keeps all */
  double least_share; /* of its range, below which a sounding is never off */
} SpikeOptions;

extern const SpikeOptions spike_defaults;

/* Soundings that are filtered already pass through. It delays the stream by two pings. */
Stage *spike_filter_new (const SpikeOptions *options, Notes *notes);
