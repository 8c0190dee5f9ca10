/* Removes the stripes across the track that pitching, yawing, bubbles and weak pings leave. */
#pragma once

#include "stage.h"

/* Its pings must be normalised. */
Stage *destripe_new (Notes *notes);
